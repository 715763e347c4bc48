//! Minibex text.

use boxwood_expr::{Interval, Model, Rational, Term, VarDomain};
use insta::assert_snapshot;

use crate::{constraints, space};

#[test]
fn parentheses_are_where_minibex_needs_them() {
    let (mut model, x, y, z) = space();
    let third = Term::from(Rational::new(1, 3).unwrap());
    for term in [
        -x.sqr() + (-y).powi(3) - (x + y).powi(-2),
        x.pow(y.pow(z)) + x.pow(y).pow(z),
        x.pow(&third) + x.pow(-0.5) + Term::from(-2).pow(y) + x.pow(3),
        x / (y * z) - x / y * z + x.recip().recip(),
        &third * x / y + 3 * (x - y) + third,
        x.chi(y.min(z), y.atan2(Term::pi())),
    ] {
        model.add(term.lt(0));
    }
    assert_snapshot!(constraints(&model));
}

#[test]
fn declarations_are_legal_and_exact() {
    let mut model = Model::new();
    let tenth = "0.1".parse::<Rational>().unwrap().enclosure();
    let first = model.variable("x(1)", VarDomain::between(-tenth, tenth)).unwrap();
    model.variable("x(2)", 0.1..).unwrap();
    for name in ["m(1,1)", "m(1,2)", "m(2,1)", "m(2,2)", "y(3)", "y_3", "sin", "2 θ", "", "k1"] {
        model.variable(name, ..).unwrap();
    }
    model.variable("n", VarDomain::integer(0.0..=9.0)).unwrap();
    model.variable("s", VarDomain::finite([-1, 4])).unwrap();
    let gain = Term::from(Interval::new(1.0, 1.5));
    model.add((&gain * first).ge(gain.sqr()));
    assert_snapshot!(model);
}
