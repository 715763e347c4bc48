//! RealPaver's compound constraints have exactly the solutions that their definitions give.

use boxwood_expr::{Interval, Model, Node};

use crate::support::{Random, model, solves};

/// A constraint on `x` and `y`, and where it holds.
type Case = (&'static str, fn(f64, f64) -> bool);

const BODIES: [Case; 9] = [
    ("y == x", |x, y| y == x),
    ("y == 1", |_, y| y == 1.0),
    ("y == -x", |x, y| y == -x),
    ("y <= x", |x, y| y <= x),
    ("y > 0", |_, y| y > 0.0),
    ("x + y in [0, 1]", |x, y| (0.0..=1.0).contains(&(x + y))),
    ("0*sqrt(x) + y == 0", |x, y| x >= 0.0 && y == 0.0),
    ("0*log(-x) + 0*(1/y) + x^2 >= 1", |x, y| x < 0.0 && y != 0.0 && x * x >= 1.0),
    ("table({x, y}, {0, 1, 1, 2, -1, [0, 1]})", |x, y| {
        (x, y) == (0.0, 1.0) || (x, y) == (1.0, 2.0) || x == -1.0 && (0.0..=1.0).contains(&y)
    }),
];

const GUARDS: [Case; 12] = [
    ("0*sqrt(x) + 0*log(y) + x <= 1", |x, y| (0.0..=1.0).contains(&x) && y > 0.0),
    ("0*x^y + x <= 1", |x, y| x > 0.0 && x <= 1.0 || x == 0.0 && y > 0.0),
    ("0*asin(x) + 0*atanh(y) + 0*atan2(x, y) < 1", |x, y| {
        x.abs() <= 1.0 && y.abs() < 1.0 && (x, y) != (0.0, 0.0)
    }),
    ("0*acosh(x) + 0*tan(x) + 0*(1/y) == 0", |x, y| x >= 1.0 && y != 0.0),
    ("x <= 0", |x, _| x <= 0.0),
    ("x >= 0", |x, _| x >= 0.0),
    ("x < 1", |x, _| x < 1.0),
    ("x > -1", |x, _| x > -1.0),
    ("x == 1", |x, _| x == 1.0),
    ("x in [-1, 0.5]", |x, _| (-1.0..=0.5).contains(&x)),
    ("x <= y", |x, y| x <= y),
    ("y in [-inf, +inf]", |_, _| true),
];

fn on_the_plane(constraints: &str) -> Model {
    let text = format!("Variables x in [-9, 9], y in [-9, 9]; Constraints {constraints};");
    boxwood_format::read(text.as_bytes(), "a.rp")
        .unwrap_or_else(|error| panic!("{error}"))
        .into_model()
}

/// Compares on a grid of halves, where the arithmetic is exact and every edge is met.
fn assert_solutions(model: &Model, expected: impl Fn(f64, f64) -> bool) {
    let grid = || (-5..=5).map(|halves| f64::from(halves) / 2.0);
    for (x, y) in grid().flat_map(|x| grid().map(move |y| (x, y))) {
        assert_eq!(solves(model, &[x, y]), expected(x, y), "at ({x}, {y}) in\n{model}");
    }
}

fn equations(model: &Model) -> usize {
    model.constraints().iter().filter(|constraint| constraint.is_equation()).count()
}

#[test]
fn conditionals() {
    let mut random = Random(1);
    for _ in 0..300 {
        let rules: Vec<_> =
            (0..=random.below(4)).map(|_| (random.pick(&GUARDS), random.pick(&BODIES))).collect();
        let texts: Vec<_> =
            rules.iter().map(|(guard, body)| format!("{} -> {}", guard.0, body.0)).collect();
        assert_solutions(&on_the_plane(&texts.join(", ")), |x, y| {
            rules.iter().all(|(guard, body)| !guard.1(x, y) || body.1(x, y))
        });
    }
}

#[test]
fn pieces() {
    let ranges = [(1.5, 2.0), (-2.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (0.0, 0.0), (1.0, 1.5)];
    let mut random = Random(2);
    for trial in 0..300 {
        let bodies = if trial % 2 == 0 {
            &BODIES[..]
        } else {
            &[BODIES[0], BODIES[1], BODIES[2], BODIES[6]]
        };
        let mut pieces = ranges.map(|range| (range, random.pick(bodies))).to_vec();
        (0..random.below(5)).for_each(|_| _ = pieces.remove(random.below(pieces.len())));
        let texts: Vec<_> =
            pieces.iter().map(|((lo, hi), body)| format!("[{lo}, {hi}]: {}", body.0)).collect();
        assert_solutions(
            &on_the_plane(&format!("piecewise(x, {{{}}})", texts.join(", "))),
            |x, y| pieces.iter().any(|&((lo, hi), body)| (lo..=hi).contains(&x) && body.1(x, y)),
        );
    }
}

#[test]
fn tables() {
    assert_solutions(&on_the_plane(BODIES[8].0), BODIES[8].1);
    let both = on_the_plane("table({x, y}, {0, 1, 0.5, 1, 2, 2, 20, 0}), table({x}, {2, 0.5, 1})");
    assert_solutions(&both, |x, y| [(0.5, 1.0), (2.0, 2.0)].contains(&(x, y)));
    assert_solutions(&on_the_plane("table({x}, {10, 11})"), |_, _| false);
    let of_sums = on_the_plane("table({x + y}, {2, -1, 0.5, 0, 2})");
    assert_solutions(&of_sums, |x, y| [2.0, -1.0, 0.5, 0.0].contains(&(x + y)));
}

#[test]
fn union_domains() {
    let model = model(
        "Variables x in {[1, 2], -2, [-1, 0], [-0.5, 0.5]}, y integer in {[-2.5, -1], 0.5, 2};",
    );
    assert_solutions(&model, |x, y| {
        (x == -2.0 || (-1.0..=2.0).contains(&x)) && [-2.0, -1.0, 2.0].contains(&y)
    });
    let gap =
        crate::support::model("Variables x in {[1, 2], [-inf, 0]}, y integer in {1, 1.5, -1};");
    assert_solutions(&gap, |x, y| (x <= 0.0 || (1.0..=2.0).contains(&x)) && y.abs() == 1.0);
}

#[test]
fn alternatives_count_as_one_equation() {
    assert_eq!(equations(&on_the_plane("x <= 0 -> y == 1, 0 <= x -> y == 2")), 1);
    assert_eq!(
        equations(&on_the_plane("x <= PI -> y == 1, x in [PI, 4] -> y == 2, x >= 5 -> y == 0")),
        1
    );
    assert_eq!(equations(&on_the_plane("x <= y -> y == 1, x >= y -> y == 2")), 1);
    assert_eq!(
        equations(&on_the_plane("x == 0 -> y == 1, x == 1 -> y == 2, x == 0 -> y^2 == 1")),
        2
    );
    assert_eq!(equations(&on_the_plane("piecewise(x, {[0, 1]: y == 1, [1, 2]: y == x})")), 1);
    assert_eq!(equations(&on_the_plane("table({x}, {PI, 1, -PI})")), 1);
}

/// Newton needs continuity, so no `chi` may switch near a root that lies inside a case.
#[test]
fn nothing_jumps_near_a_root_inside_a_case() {
    let near_root = [Interval::new(0.99, 1.01); 2];
    for constraints in [
        "x <= 0 -> y == sqrt(-x), x >= 0 -> y == x",
        "x >= 0 -> y == x, x <= 0 -> y == 1/(y - 1)",
        "piecewise(x, {[-9, 0]: y == sqrt(-x), [0, 2]: y == x, [2, 9]: y == log(x - 1)})",
    ] {
        let model = on_the_plane(constraints);
        let dag = model.dag();
        for id in dag.reachable([model.constraints()[0].expr()]) {
            if let Node::Chi(test, ..) = dag[id] {
                assert!(!dag.evaluate(test, &near_root).contains(0.0), "{model}");
            }
        }
    }
}
