//! Which symmetries are found, and that the part which is searched has an image of every point.

use boxwood_expr::{Model, Node, NodeId, Term, Var};
use boxwood_interval::Interval;
use boxwood_presolve::internal::{Literal, Symmetry, find_symmetry};
use fastrand::Rng;

fn cube<const N: usize>() -> (Model, [Var; N]) {
    let mut model = Model::new();
    let variables = std::array::from_fn(|i| model.variable(format!("x{i}"), -2.0..=2.0).unwrap());
    (model, variables)
}

fn random_point(variables: usize, random: &mut Rng) -> Vec<Interval> {
    (0..variables).map(|_| Interval::point(4.0 * random.f64() - 2.0)).collect()
}

fn orbit(symmetry: &Symmetry, point: Vec<Interval>) -> Vec<Vec<Interval>> {
    let (mut all, mut next) = (vec![point], 0);
    while let Some(point) = all.get(next).cloned() {
        for image in symmetry.images(&point) {
            if !all.contains(&image) {
                all.push(image);
            }
        }
        next += 1;
    }
    all
}

/// The sizes of the constraints' values, in order of size.
fn residuals(model: &Model, point: &[Interval]) -> Vec<f64> {
    let values = model.constraints().iter().map(|c| model.dag().evaluate(c.expr(), point));
    let mut sizes: Vec<_> = values.map(|value| value.mag()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes
}

/// The order of the group that is found, after checking it at a point.
fn order(model: &Model) -> usize {
    let model = model.canonical();
    let Some(symmetry) = find_symmetry(&model) else { return 1 };
    let point = random_point(model.variables().len(), &mut Rng::with_seed(1));
    let (expected, mut images) = (residuals(&model, &point), orbit(&symmetry, point));
    for image in &images {
        let mut pairs = residuals(&model, image).into_iter().zip(&expected);
        assert!(pairs.all(|(a, b)| (a - b).abs() <= 1e-9 * (1.0 + b)), "{model}");
    }
    let order = images.len();
    images.retain_mut(|image| symmetry.narrow(image));
    assert_eq!(images.len(), 1, "{model}");
    order
}

fn of_two(constrain: impl Fn(&mut Model, Var, Var)) -> usize {
    let (mut model, [x, y]) = cube();
    constrain(&mut model, x, y);
    order(&model)
}

#[test]
fn the_cyclic_roots_have_the_symmetries_of_a_polygon_and_a_sign() {
    let (mut model, x) = cube::<6>();
    let product =
        |from: usize, length| (1..length).fold(Term::from(x[from]), |p, i| p * x[(from + i) % 6]);
    for length in 1..6 {
        model.add((1..6).fold(product(0, length), |sum, from| sum + product(from, length)).eq(0.0));
    }
    model.add(product(0, 6).eq(1.0));
    assert_eq!(order(&model), 24);
}

#[test]
fn the_components_of_a_fit_change_places_and_take_their_signs_along() {
    let (mut model, [a, b, c, u, v, w]) = cube();
    for t in 1..=6 {
        let decay = |rate: Var| (rate * f64::from(-t)).exp();
        model.add((a * decay(u) - b * decay(v) + c * decay(w)).eq(f64::from(t)));
    }
    assert_eq!(order(&model), 6);
}

#[test]
fn odd_and_even_functions_pass_signs_on() {
    let (mut model, x) = cube::<4>();
    for i in 0..4 {
        let others = (0..4).filter(|&j| j != i).map(|j| x[i] - x[j]);
        model.add(
            others.fold(x[i].tanh(), |sum, d| sum + d.clone().sin() / (d.cos() + 2.0)).eq(0.0),
        );
    }
    assert_eq!(order(&model), 48);
    assert_eq!(of_two(|model, x, y| model.add((x.abs() + y.sqr()).eq(1.0))), 4);
    assert_eq!(of_two(|model, x, y| model.add((x.exp() + (-y).exp()).eq(1.0))), 2);
}

#[test]
fn what_is_nearly_symmetric_is_not() {
    assert_eq!(of_two(|model, x, y| model.add((x.exp() + y.exp()).eq(1.0))), 2);
    assert_eq!(of_two(|model, x, y| model.add((x.exp() + y.exp() + y.exp() * 1e-30).eq(1.0))), 1);
    assert_eq!(of_two(|model, x, y| model.add(x.exp().eq(y.exp()))), 2);
    assert_eq!(of_two(|model, x, y| model.add(x.exp().le(y.exp()))), 1);
    assert_eq!(of_two(|model, x, y| model.add(x.atan2(y).eq(1.0))), 1);
    let strict_and_weak = |model: &mut Model, x: Var, y: Var| {
        model.add(x.exp().lt(1.0));
        model.add(y.exp().le(1.0));
    };
    assert_eq!(of_two(strict_and_weak), 1);
}

#[test]
fn the_declared_bounds_must_be_symmetric_too() {
    let with_bounds = |outer: Interval, inner: Interval| {
        of_two(|model, x, y| {
            model.add((x.sqr() + y.sqr()).eq(1.0));
            model.variable_mut(y.into()).unwrap().set_domain(outer, inner);
        })
    };
    let [wide, shifted] = [-2.0, (-2.0_f64).next_up()].map(|lo| Interval::new(lo, 2.0));
    assert_eq!(with_bounds(wide, wide), 8);
    assert_eq!(with_bounds(shifted, shifted), 2);
    assert_eq!(with_bounds(wide, shifted), 2);
}

fn random_mapping(variables: usize, random: &mut Rng) -> Vec<Literal> {
    let mut order: Vec<_> = (0..variables).collect();
    random.shuffle(&mut order);
    order
        .into_iter()
        .map(|variable| Literal { variable, is_negated: random.u8(..4) == 0 })
        .collect()
}

fn random_term(x: &[Term], depth: u32, random: &mut Rng) -> Term {
    if depth == 0 {
        return x[random.usize(..x.len())].clone();
    }
    let [a, b] = [(); 2].map(|()| random_term(x, depth - 1, random));
    match random.u8(..7) {
        0 => a - b,
        1 => a + b * 2.0 + 1.0,
        2 => a * b,
        3 => a.powi(3) + b.sqr(),
        4 => a.sin() * b.cos(),
        5 => (a / 9.0).atan().exp() - b,
        _ => a.max(b),
    }
}

#[test]
fn a_planted_symmetry_is_found() {
    for seed in 0..200 {
        let mapping = random_mapping(4, &mut Rng::with_seed(seed));
        let (mut model, variables) = cube::<4>();
        let start: Vec<_> =
            (0..4).map(|variable| Literal { variable, is_negated: false }).collect();
        let (mut power, mut least) = (start.clone(), 0);
        while least == 0 || power != start {
            let sign = |l: &Literal| if l.is_negated { -1.0 } else { 1.0 };
            let x: Vec<_> = power.iter().map(|l| variables[l.variable] * sign(l)).collect();
            model.add(random_term(&x, 3, &mut Rng::with_seed(seed)).eq(0.5));
            for literal in &mut power {
                let image = mapping[literal.variable];
                *literal = Literal { is_negated: image.is_negated != literal.is_negated, ..image };
            }
            least += 1;
        }
        // A term that cancels has no sign to follow.
        let model = model.canonical();
        let mut nodes = (0..model.dag().len()).map(|index| &model.dag()[NodeId::from_index(index)]);
        let has_cancelled = nodes.any(
            |node| matches!(node, Node::Sum { terms, .. } if terms.iter().any(|term| term.0.is_zero())),
        );
        assert!(order(&model).is_multiple_of(least) || has_cancelled, "{model}");
    }
}

#[test]
fn under_any_generators_a_box_round_some_image_keeps_it() {
    let mut random = Rng::with_seed(2);
    for _ in 0..300 {
        let generators = (0..random.usize(1..3)).map(|_| random_mapping(4, &mut random)).collect();
        let order = random_mapping(4, &mut random).iter().map(|literal| literal.variable).collect();
        let Some(symmetry) = Symmetry::new(order, generators) else { continue };
        // Whole numbers, for the ties.
        let point: Vec<_> = (0..4).map(|_| Interval::point(random.i8(-2..=2).into())).collect();
        let (hull, images) = (symmetry.hull(&point), orbit(&symmetry, point));
        let is_in = |point: &[Interval], bounds: &[Interval]| {
            point.iter().zip(bounds).all(|(x, side)| x.is_subset(*side))
        };
        assert!(images.iter().all(|image| is_in(image, &hull)));
        let kept = images.iter().find(|image| symmetry.narrow(&mut image.to_vec())).unwrap();
        let widen = |&x: &Interval| x + Interval::new(-random.f64(), random.f64());
        let mut bounds: Vec<_> = kept.iter().map(widen).collect();
        assert!(symmetry.narrow(&mut bounds) && is_in(kept, &bounds));
    }
}
