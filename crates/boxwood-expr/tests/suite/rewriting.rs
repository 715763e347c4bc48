//! The canonical form, derivatives and substitution.

use boxwood_expr::{Interval, Relation, Term, Var};
use insta::assert_snapshot;

use crate::{constraints, space};

#[test]
fn canonical_form() {
    let (mut model, x, y, z) = space();
    let tenth = Term::decimal("0.1").unwrap();
    for term in [
        2 * x - y + x + z,
        &tenth * x + 2 * &tenth * x - 3 * (&tenth * x - y),
        x * y * x * z / y.powi(3) - (x + x).sqr(),
        (x + y - x).sin() + y.sin(),
        x.ln() - x.ln(),
        x / x + y.powi(3) / y,
        0.0 * x.sqrt() + 0.0 * y.exp() + z.ln().powi(0),
        x - x,
    ] {
        model.add(term.eq(0));
    }
    let canonical = model.canonical();
    assert_eq!(canonical.canonical().to_string(), canonical.to_string());
    assert_snapshot!(format!("{}\nbecomes\n\n{}", constraints(&model), constraints(&canonical)));
}

#[test]
fn rewrites_keep_undefined_points_undefined() {
    let (mut model, x, y, _) = space();
    for term in [
        x.ln() - x.ln(),
        x / x,
        x.sqr() / x,
        x.recip().recip(),
        x.powi(-2) * x.sqr() * y,
        0.0 * (x - 1).sqrt(),
        x.ln().powi(0),
        (x - 1).pow(2),
        x.pow(0),
        Term::from(1).chi(x.ln(), y),
        (x - x).recip(),
    ] {
        model.add(term.eq(0));
    }
    let point = [Interval::ZERO, Interval::ONE];
    for mut model in [model.canonical(), model] {
        for constraint in model.constraints().to_vec() {
            let slope = model.dag_mut().derivative(constraint.expr(), y.id());
            assert!(model.dag().evaluate(constraint.expr(), &point).is_empty());
            assert!(model.dag().evaluate(slope, &point).is_empty());
        }
    }
}

/// Terms that are smooth around x = 0.4, y = 0.7, and between them use every operation.
fn smooth_terms(x: Var, y: Var) -> Vec<Term> {
    let unary = [
        Term::sqrt,
        Term::exp,
        Term::ln,
        Term::sin,
        Term::cos,
        Term::tan,
        Term::asin,
        Term::acos,
        Term::atan,
        Term::sinh,
        Term::cosh,
        Term::tanh,
        Term::asinh,
        Term::atanh,
        Term::abs,
        Term::sign,
        Term::floor,
        Term::ceil,
        Term::recip,
    ];
    let mut terms: Vec<Term> = unary.iter().map(|function| function(&(x * y))).collect();
    terms.extend([(x + 2).acosh(), x.powi(5) * x * y, x.pow(y), y.pow(x), x.atan2(y), y.atan2(x)]);
    terms.extend([x.min(y), x.max(y), y.min(x), y.max(x), y.chi(x, x.sqr()), (-y).chi(x, x.sqr())]);
    terms
}

#[test]
fn derivatives_match_difference_quotients() {
    const STEP: f64 = 1e-6;
    let (mut model, x, y, _) = space();
    for (position, term) in smooth_terms(x, y).into_iter().enumerate() {
        let node = model.intern(term);
        let slope = model.dag_mut().derivative(node, x.id());
        let at = |node, x| model.dag().evaluate(node, &[x, 0.7].map(Interval::point)).mid();
        let quotient = (at(node, 0.4 + STEP) - at(node, 0.4 - STEP)) / (2.0 * STEP);
        assert!((at(slope, 0.4) - quotient).abs() < 1e-7, "term {position}");
    }
}

#[test]
fn derivatives() {
    let (mut model, x, y, _) = space();
    for term in smooth_terms(x, y) {
        let node = model.intern(term);
        let slope = model.dag_mut().derivative(node, x.id());
        model.constrain(node, Relation::Equal);
        model.constrain(slope, Relation::Equal);
    }
    let text = constraints(&model.canonical());
    let lines: Vec<&str> = text.lines().collect();
    let pairs: Vec<String> =
        lines.chunks(2).map(|pair| format!("{:22}{}", pair[0], pair[1])).collect();
    assert_snapshot!(pairs.join("\n"));
}

#[test]
fn substitution_replaces_all_variables_at_once() {
    let (mut model, x, y, z) = space();
    let term = model.intern(3 * x + 3 * y + x * y + z.sin());
    let (sum, difference) = (model.intern(x + y), model.intern(x - y));
    let rotated = model.dag_mut().substitute(term, |id| [sum, difference].get(id.index()).copied());
    model.constrain(rotated, Relation::Equal);
    assert_eq!(constraints(&model.canonical()), "6*x + sin(z) + (x + y)*(x - y) = 0;\n");
}
