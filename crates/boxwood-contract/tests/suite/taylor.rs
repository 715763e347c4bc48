//! The Taylor relaxation, where its polynomials and their remainders decide.

use boxwood_contract::{Context, Contractor, Outcome, Relaxation};
use boxwood_expr::{Model, Term, Var};
use boxwood_interval::{Arithmetic, Interval};
use fastrand::Rng;

use crate::pruning::plane;

fn contracted(mut relaxation: Relaxation, mut bounds: Vec<Interval>) -> Option<Vec<Interval>> {
    assert!(relaxation.applies());
    (relaxation.contract(&mut bounds, &mut Context::new()) == Outcome::Kept).then_some(bounds)
}

#[test]
fn it_sees_the_terms_that_cancel_between_two_equations() {
    // The left sides are one function, so there is no solution.
    let model = plane(0.0, 1.0, |x, y| [(x + y).exp().eq(3.0), (x.exp() * y.exp()).eq(3.01)]);
    for arithmetic in Arithmetic::available() {
        assert!(contracted(Relaxation::new(&model, arithmetic), model.domain()).is_some());
        assert_eq!(contracted(Relaxation::taylor(&model, arithmetic), model.domain()), None);
    }
}

#[test]
fn each_series_keeps_the_root_and_closes_in_on_it() {
    let functions: [fn(&Term) -> Term; 11] = [
        Term::exp,
        Term::ln,
        Term::sqrt,
        Term::sin,
        Term::cos,
        Term::sinh,
        Term::cosh,
        |x| x.powi(3),
        |x| x.powi(9),
        |x| 1.0 / x,
        |x| x.pow(-2.5),
    ];
    let mut rng = Rng::with_seed(1);
    for (index, function) in functions.into_iter().enumerate() {
        for reach in [1e-3, 0.02, 0.1, 0.3, 1.0].repeat(20) {
            let root = 0.3 + rng.f64();
            let mut model = Model::new();
            let x: Var = model.variable("x", ..).unwrap();
            // With x in a second term, HC4 alone does not solve it.
            let value = model.intern(function(&x.into()) + 300.0 * x);
            let known = model.dag().evaluate(value, &[Interval::point(root)]);
            let known = model.dag_mut().uncertain(known);
            let difference = model.dag_mut().sub(value, known);
            model.constrain(difference, boxwood_expr::Relation::Equal);
            let side = Interval::new(root - reach * rng.f64(), root + reach * rng.f64());
            for arithmetic in Arithmetic::available() {
                let after = contracted(Relaxation::taylor(&model, arithmetic), vec![side]);
                let after = after.map_or(Interval::EMPTY, |after| after[0]);
                assert!(after.contains(root), "function {index}: {side:?} became {after:?}");
                assert!(reach > 1e-3 || after.width() < 1e-4, "function {index}: {after:?}");
            }
        }
    }
}

#[test]
fn a_system_of_many_variables_is_left_alone() {
    let mut model = Model::new();
    let x: Vec<_> = (0..200).map(|i| model.variable(format!("x{i}"), ..).unwrap()).collect();
    x.windows(2).for_each(|pair| model.add((pair[0] * pair[1]).eq(1.0)));
    assert!(!Relaxation::taylor(&model, Arithmetic::best()).applies());
}
