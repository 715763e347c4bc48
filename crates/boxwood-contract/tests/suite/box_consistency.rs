//! What BC3 and its variants prune, and what they learn.

use boxwood_contract::{
    AnyContractor, Bc3, Bc3Rwa, Cancel, Context, Contractor, Hc4, InitialWeights, Outcome,
    Transversal,
};
use boxwood_expr::{Model, VarId};
use boxwood_interval::{Arithmetic, Interval};

use crate::planted::{Flavour, Planted};
use crate::pruning::{assert_contracts, plane};

const INF: f64 = f64::INFINITY;

/// The methods that use every projection.
fn complete_methods(model: &Model, arithmetic: Arithmetic, ratio: f64) -> [AnyContractor; 4] {
    let rwa = |weights| Bc3Rwa::new(model, arithmetic, weights).ratio(ratio).boxed();
    [
        Bc3::new(model, arithmetic).ratio(ratio).boxed(),
        rwa(InitialWeights::Ones),
        rwa(InitialWeights::Revision),
        rwa(InitialWeights::Jacobian),
    ]
}

fn assert_all_contract(model: &Model, expected: Option<[(f64, f64); 2]>) {
    for method in 0..4 {
        let build =
            |model: &Model, arithmetic| complete_methods(model, arithmetic, 0.0)[method].clone();
        assert_contracts(model, build, expected);
    }
}

/// The box that a contractor leaves, and its number of revisions.
fn run(contractor: &mut impl Contractor, mut bounds: Vec<Interval>) -> (Vec<Interval>, u64) {
    let mut context = Context::new();
    assert_eq!(contractor.contract(&mut bounds, &mut context), Outcome::Kept);
    (bounds, context.revisions())
}

/// Whether no constraint refutes the slice at any bound that takes this share of its side.
fn is_box_consistent(model: &Model, bounds: &[Interval], share: f64) -> bool {
    let centre: Vec<_> = bounds.iter().map(|side| Interval::point(side.mid())).collect();
    // A change below the ratio wakes nothing, and nor does one to a side that has converged.
    let unnoticed = |side: Interval| Interval::new(-1.0, 1.0) * (2e-4 * side.width() + 1e-13);
    let last_revised: Vec<_> = bounds.iter().map(|&side| side + unnoticed(side)).collect();
    bounds.iter().enumerate().all(|(variable, side)| {
        let reach = share * side.width() + 1e-12;
        [side.lo(), side.hi()].into_iter().all(|bound| {
            let mut slice = last_revised.clone();
            slice[variable] = side.intersect(Interval::new(bound - reach, bound + reach));
            model.constraints().iter().all(|constraint| {
                let value = model.dag().evaluate(constraint.expr(), &slice);
                // The graph and the tape round differently.
                let rounding = 10.0 * model.dag().evaluate(constraint.expr(), &centre).width();
                !(value + Interval::new(-rounding, rounding))
                    .intersect(constraint.range())
                    .is_empty()
            })
        })
    })
}

#[test]
fn results_are_box_consistent() {
    let mut inconsistent_before = 0;
    for seed in 0..100 {
        let planted = Planted::new(seed, Flavour::Polynomial);
        let start: Vec<_> = planted.point.iter().map(|x| Interval::new(x - 0.3, x + 0.5)).collect();
        inconsistent_before += u32::from(!is_box_consistent(&planted.model, &start, 1e-2));
        for mut method in complete_methods(&planted.model, Arithmetic::best(), 1e-4) {
            let (bounds, _) = run(&mut method, start.clone());
            let model = &planted.model;
            assert!(is_box_consistent(model, &bounds, 1e-2), "seed {seed}: {bounds:?}\n{model}");
        }
    }
    assert!(inconsistent_before > 50);
}

#[test]
fn many_occurrences_stop_hc4_and_not_bc3() {
    // (x − 1)(x − 2)(x − 3), multiplied out.
    let model = plane(-100.0, 100.0, |x, _| [(x * x * x - 6.0 * x * x + 11.0 * x).eq(6.0)]);
    assert_all_contract(&model, Some([(1.0, 3.0), (-100.0, 100.0)]));
    let (by_hc4, _) = run(&mut Hc4::new(&model, Arithmetic::best()).ratio(0.0), model.domain());
    assert!(by_hc4[0].width() > 100.0, "{by_hc4:?}");
}

#[test]
fn inequalities_prune() {
    let model = plane(-9.0, 9.0, |x, y| [(x * (x - 2.0)).le(3.0), y.ge(x.sqr() + 4.0)]);
    assert_all_contract(&model, Some([(-1.0, 5_f64.sqrt()), (4.0, 9.0)]));
}

#[test]
fn bounds_come_in_from_infinity() {
    let model = plane(-INF, INF, |x, y| [(x * (x - 1.0)).eq(6.0), y.exp().ge(1.0)]);
    assert_all_contract(&model, Some([(-2.0, 3.0), (0.0, INF)]));
}

#[test]
fn newton_does_not_step_over_a_jump_or_a_pole() {
    let model = plane(-7.0, 9.0, |x, y| [(x + x.floor()).eq(4.5), (1.0 / y).eq(4.0)]);
    // The slice around the pole has every value, so it is a quasi-zero.
    assert_all_contract(&model, Some([(2.5, 2.5), (0.0, 0.25)]));
}

#[test]
fn what_has_no_solution_is_refuted() {
    assert_all_contract(&plane(-9.0, 9.0, |x, _| [(x * x - x).eq(-1.0)]), None);
    assert_all_contract(&plane(-9.0, -1.0, |x, y| [(x + y.sqrt()).le(0.0)]), None);
    assert_all_contract(&plane(1.0, 1.0, |x, y| [(x + y).eq(3.0)]), None);

    let mut model = plane(0.0, 1.0, |x, y| [x.eq(y)]);
    let one = model.dag_mut().number(1_i64);
    model.constrain(one, boxwood_expr::Relation::Equal);
    assert_all_contract(&model, None);
}

/// x ≤ 4 and x ≤ 1, on [0, 8].
fn two_ceilings() -> Model {
    plane(0.0, 8.0, |x, _| [x.le(4.0), x.le(1.0)])
}

fn assert_weights(contractor: &Bc3Rwa, variable: usize, expected: [f64; 2]) {
    let weights = [0, 1].map(|row| contractor.weight(row, VarId::from_index(variable)).unwrap());
    let near = weights.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9);
    assert!(near, "{weights:?} is not {expected:?}");
}

#[test]
fn weights_follow_the_rewards_from_box_to_box() {
    let model = two_ceilings();
    let mut rwa = Bc3Rwa::new(&model, Arithmetic::best(), InitialWeights::Ones).alpha(0.5);
    // The first takes 8 to 4 and earns 1/2. The second takes 4 to 1, earns 3/4, and wakes the first,
    // which earns nothing: 1 → 3/4 → 3/8, and 1 → 7/8.
    assert_eq!(run(&mut rwa, model.domain()).1, 3);
    assert_weights(&rwa, 0, [0.375, 0.875]);
    // Now the second goes first and earns 7/8, which saves a revision.
    assert_eq!(run(&mut rwa, model.domain()).1, 2);
    assert_weights(&rwa, 0, [0.1875, 0.875]);
    // A side of no width earns nothing, and an infinite bound is half of the whole line.
    run(&mut rwa, vec![Interval::ZERO; 2]);
    assert_weights(&rwa, 0, [0.09375, 0.4375]);
    run(&mut rwa, vec![Interval::ENTIRE; 2]);
    assert_weights(&rwa, 0, [0.046875, 0.46875]);
    // Refuting a box earns 1.
    let outcome = rwa.contract(&mut [Interval::new(2.0, 3.0); 2], &mut Context::new());
    assert_eq!(outcome, Outcome::Empty);
    assert_weights(&rwa, 0, [0.046875, 0.734375]);
    assert_eq!(rwa.weight(0, VarId::from_index(1)), None);
}

#[test]
fn weights_start_from_one_revision() {
    let model = two_ceilings();
    let mut rwa = Bc3Rwa::new(&model, Arithmetic::best(), InitialWeights::Revision).alpha(0.0);
    run(&mut rwa, model.domain());
    assert_weights(&rwa, 0, [0.5, 0.875]);
}

#[test]
fn weights_start_from_the_jacobian() {
    // The Jacobian is ([−2, 4], 8; −3, [−2, 4]).
    let model = plane(-1.0, 2.0, |x, y| [(x.sqr() + 8.0 * y).eq(0.0), (y.sqr() - 3.0 * x).eq(0.0)]);
    let mut rwa = Bc3Rwa::new(&model, Arithmetic::best(), InitialWeights::Jacobian).alpha(0.0);
    run(&mut rwa, model.domain());
    assert_weights(&rwa, 0, [0.5, 4.0]);
    assert_weights(&rwa, 1, [9.0, 0.5]);
}

#[test]
fn best1_keeps_its_transversal_and_gh_chooses_again() {
    // Both transversals converge or stall as the box decides: x ← y²/9 contracts near the root at 0,
    // and y ← 3√x near the root at 9.
    let model = plane(0.0, 1.0, |x, y| [(9.0 * x).eq(y.sqr()), (9.0 * y).eq(x.sqr())]);
    let far = vec![Interval::new(8.0, 10.0); 2];
    let mut best1 = Transversal::best1(&model, Arithmetic::best()).unwrap();
    let mut gh = Transversal::gh(&model, Arithmetic::best()).unwrap();
    for method in [&mut best1, &mut gh] {
        assert!(run(method, model.domain()).0[0].width() < 1e-9);
    }
    assert_eq!(run(&mut best1, far.clone()), (far.clone(), 2));
    assert!(run(&mut gh, far).0[0].width() < 1e-9);
}

#[test]
fn a_system_with_no_transversal_is_refused() {
    let refusal = |model| Transversal::gh(&model, Arithmetic::best()).unwrap_err().to_string();
    assert!(refusal(plane(0.0, 1.0, |x, y| [x.eq(y), x.le(y)])).contains("fewer equations"));
    assert!(refusal(plane(0.0, 1.0, |x, _| [x.eq(0.0), x.sqr().eq(0.0)])).contains("outnumber"));
}

#[test]
fn cancellation_leaves_the_box_alone() {
    let model = plane(0.0, 8.0, |x, y| [x.eq(1.0), y.eq(2.0)]);
    let cancel = Cancel::new();
    cancel.cancel();
    let best1 = Transversal::best1(&model, Arithmetic::best()).unwrap().boxed();
    for mut method in complete_methods(&model, Arithmetic::best(), 0.1).into_iter().chain([best1]) {
        let (mut bounds, mut context) =
            (model.domain(), Context::new().with_cancel(cancel.clone()));
        assert_eq!(method.contract(&mut bounds, &mut context), Outcome::Kept);
        assert_eq!((bounds, context.revisions()), (model.domain(), 0));
        assert!(run(&mut method, model.domain()).0.iter().all(|side| side.width() < 1e-9));
    }
}
