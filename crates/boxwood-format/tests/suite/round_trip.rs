//! Reading what was written gives the same model.

use boxwood_expr::{Interval, Model};
use boxwood_format::write_minibex;

use crate::support::{Random, model};

const LEAVES: &[&str] = &[
    "x",
    "θ",
    "v(1)",
    "v(2)",
    "pi",
    "2",
    "0",
    "0.1",
    "(1/3)",
    "(-7)",
    "1e-30",
    "12345678901234567890",
    "[1, 2]",
];

const FORMS: &[&str] = &[
    "(A + B)",
    "(A - B)",
    "(A*B)",
    "(A/B)",
    "(-A)",
    "(A^2)",
    "(A^(-3))",
    "(A^(B + x))",
    "(A^0.5)",
    "(A*A + A)",
    "sqrt(A)",
    "ln(A)",
    "sin(A)",
    "atan(A)",
    "abs(A)",
    "floor(A)",
    "min(A, B)",
    "atan2(A, B)",
    "chi(A, B, A - B)",
];

fn expression(random: &mut Random, depth: usize) -> String {
    if depth == 0 || random.below(6) == 0 {
        return random.pick(LEAVES).to_owned();
    }
    let (a, b) = (expression(random, depth - 1), expression(random, depth - 1));
    random.pick(FORMS).replace('A', &a).replace('B', &b)
}

fn values(model: &Model, point: &[Interval]) -> Vec<Interval> {
    model
        .constraints()
        .iter()
        .map(|constraint| model.dag().evaluate(constraint.expr(), point))
        .collect()
}

#[test]
fn random_models() {
    let mut random = Random(3);
    let mut sharp_comparisons = 0;
    for _ in 0..1_000 {
        let mut text =
            "x in [-0.1, 1e300]; θ in [-oo, 4.5]; v[2] in ([0, 1]; [-3, 7]); integer(v(2))"
                .to_owned();
        for _ in 0..2 {
            let relation = random.pick(&["=", "<=", "<", ">=", ">"]);
            text += &format!(
                "; {} {relation} {}",
                expression(&mut random, 3),
                expression(&mut random, 2)
            );
        }
        let first = model(&text);
        let written = write_minibex(&first);
        let second = model(&written);
        for (a, b) in first.variables().iter().zip(second.variables()) {
            assert_eq!(
                (a.domain(), a.inner_domain(), a.is_integer()),
                (b.domain(), b.inner_domain(), b.is_integer())
            );
        }
        let relations =
            |model: &Model| Vec::from_iter(model.constraints().iter().map(|c| c.relation()));
        assert_eq!(relations(&first), relations(&second), "{written}");
        for _ in 0..4 {
            let point = [(); 4].map(|()| Interval::point(random.below(41) as f64 / 8.0 - 2.0));
            for (a, b) in values(&first, &point).into_iter().zip(values(&second, &point)) {
                // Terms may be added in another order, so only the exact value must be common.
                assert_eq!(a.is_empty(), b.is_empty(), "{text}\n{written}");
                assert!(a.is_empty() || !a.intersect(b).is_empty(), "{text}\n{written}");
                sharp_comparisons += usize::from(!a.is_empty() && a.hull(b).width() < 1e-9);
            }
        }
    }
    assert!(sharp_comparisons > 2_000, "{sharp_comparisons}");
}
