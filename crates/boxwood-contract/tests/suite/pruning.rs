//! Each contractor prunes what it should, on cases worked out by hand.

use boxwood_contract::{Acid, Cancel, Cid, Context, Contractor, Hc4, Outcome, Relaxation};
use boxwood_expr::{Comparison, Model, Var};
use boxwood_interval::{Arithmetic, Interval};

/// A model in x and y, both in `[lo, hi]`.
pub fn plane<const N: usize>(lo: f64, hi: f64, of: fn(Var, Var) -> [Comparison; N]) -> Model {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.variable(name, lo..=hi).unwrap());
    of(x, y).into_iter().for_each(|constraint| model.add(constraint));
    model
}

/// Asserts that on every back end the domain shrinks to `expected`, give or take rounding.
pub fn assert_contracts<C: Contractor>(
    model: &Model,
    build: impl Fn(&Model, Arithmetic) -> C,
    expected: Option<[(f64, f64); 2]>,
) {
    for arithmetic in Arithmetic::available() {
        let mut bounds = model.domain();
        let outcome = build(model, arithmetic).contract(&mut bounds, &mut Context::new());
        assert_eq!(outcome == Outcome::Kept, expected.is_some(), "{arithmetic}: {bounds:?}");
        for (side, (lo, hi)) in bounds.iter().zip(expected.into_iter().flatten()) {
            let near = |a: f64, b: f64| a == b || (a - b).abs() < 1e-9;
            assert!(near(side.lo(), lo) && near(side.hi(), hi), "{arithmetic}: {bounds:?}");
        }
    }
}

#[test]
fn hc4_propagates_from_a_later_constraint_to_an_earlier_one() {
    let model = plane(0.0, 10.0, |x, y| [(x + 2.0 * y).eq(7.0), y.sqr().le(4.0)]);
    assert_contracts(&model, Hc4::new, Some([(3.0, 7.0), (0.0, 2.0)]));
}

#[test]
fn hc4_bounds_the_one_unbounded_term_of_a_sum() {
    let infinity = f64::INFINITY;
    let model = plane(-infinity, infinity, |x, y| [(x + y.sin()).eq(3.0)]);
    assert_contracts(&model, Hc4::new, Some([(2.0, 4.0), (-infinity, infinity)]));
}

#[test]
fn hc4_splits_a_division_by_an_interval_that_holds_zero() {
    let model = plane(-2.0, 2.0, |x, y| [(x * y).eq(1.0), x.ge(-0.25)]);
    assert_contracts(&model, Hc4::new, Some([(0.5, 2.0), (0.5, 2.0)]));
}

#[test]
fn hc4_removes_where_a_constraint_is_undefined() {
    let model = plane(-1.0, 1.0, |x, y| [(0.0 * x.sqrt() + y).le(5.0)]);
    assert_contracts(&model, Hc4::new, Some([(0.0, 1.0), (-1.0, 1.0)]));
}

#[test]
fn shaving_refutes_what_hc4_cannot() {
    let model = plane(-1.0, 1.0, |x, y| [(x * y).eq(1.0), (x + y).eq(0.0)]);
    assert_contracts(&model, Hc4::new, Some([(-1.0, 1.0), (-1.0, 1.0)]));
    assert_contracts(&model, |m, a| Cid::new(Hc4::new(m, a), 2), None);
    assert_contracts(&model, |m, a| Acid::new(Hc4::new(m, a), m), None);
}

#[test]
fn shaving_one_variable_narrows_another() {
    // On the slices of x, of width 1/4, x - x ranges over [-1/4, 1/4].
    let model = plane(-1.0, 1.0, |x, y| [(x - x).eq(y)]);
    let shave_x = |model: &Model, arithmetic| Cid::new(Hc4::new(model, arithmetic), 1);
    assert_contracts(&model, shave_x, Some([(-1.0, 1.0), (-0.25, 0.25)]));
}

#[test]
fn sides_after_the_model_are_left_alone() {
    let model = plane(0.0, 10.0, |x, y| [(x + y).eq(1.0)]);
    let mut bounds = [model.domain(), vec![Interval::PI]].concat();
    let mut contractor = Acid::new(Hc4::new(&model, Arithmetic::best()), &model);
    assert_eq!(contractor.contract(&mut bounds, &mut Context::new()), Outcome::Kept);
    assert!(bounds[0].hi() < 1.1 && bounds[2] == Interval::PI);
}

#[test]
fn a_cancelled_parent_stops_a_contractor_before_it_revises() {
    let model = plane(0.0, 10.0, |x, y| [(x + y).eq(1.0)]);
    let parent = Cancel::new();
    parent.child().cancel();
    assert!(!parent.is_cancelled());
    let mut context = Context::new().with_cancel(parent.child());
    parent.cancel();
    let mut bounds = model.domain();
    let mut contractor = Cid::new(Hc4::new(&model, Arithmetic::best()), 2);
    assert_eq!(contractor.contract(&mut bounds, &mut context), Outcome::Kept);
    assert_eq!((bounds, context.revisions()), (model.domain(), 0));
}

#[test]
fn the_relaxation_cancels_a_term_that_constraints_share() {
    let model = plane(-1.0, 1.0, |x, y| [(x * y + x).eq(0.25), (x * y - x).eq(-0.25)]);
    assert_contracts(
        &model,
        |m, a| Relaxation::new(m, a).fixpoint(0.1),
        Some([(0.25, 0.25), (0.0, 0.0)]),
    );
    let mut bounds = model.domain();
    let mut once = Relaxation::new(&model, Arithmetic::best());
    assert_eq!(once.contract(&mut bounds, &mut Context::new()), Outcome::Kept);
    assert!(bounds[0].contains(0.25) && bounds[0].width() < 1e-12, "{bounds:?}");
}

#[test]
fn the_relaxation_converges_on_functions_of_every_kind() {
    let model = plane(0.9, 1.05, |x, y| {
        [
            (x.ln() + y.powi(3) / x + (x - y).sin()).eq(1.0),
            (x.pow(y) - (y - 1.0).tan()).eq(y.sqrt()),
        ]
    });
    assert_contracts(&model, |m, a| Relaxation::new(m, a).fixpoint(0.01), Some([(1.0, 1.0); 2]));
}
