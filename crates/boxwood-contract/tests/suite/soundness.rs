//! No contractor, on any back end, removes a planted solution.

use boxwood_contract::{
    Acid, AnyContractor, Bandit, Batch, Bc3, Bc3Rwa, Cid, Context, Contractor, Hc4, InitialWeights,
    Newton, Outcome, Relaxation, Transversal,
};
use boxwood_expr::Model;
use boxwood_interval::Arithmetic;

use crate::planted::{Flavour, Planted};

/// Systems of each flavour. `BOXWOOD_SYSTEMS` asks for a longer run.
const SYSTEMS: u64 = 150;

/// More than one vector of boxes, and not a whole number of them.
const BOXES: usize = 11;

/// Runs a contractor on boxes around planted points, in a batch and alone.
pub fn keeps_planted_points(build: impl Fn(&Model, Arithmetic) -> AnyContractor) {
    use Flavour::*;
    let systems = std::env::var("BOXWOOD_SYSTEMS").map_or(SYSTEMS, |n| n.parse().unwrap());
    let mut narrowed = 0;
    for flavour in [Polynomial, General, BadlyScaled, IllConditioned] {
        for seed in 0..systems {
            let mut planted = Planted::new(seed, flavour);
            let boxes: Vec<_> = (0..BOXES).map(|_| planted.random_box()).collect();
            for arithmetic in Arithmetic::available() {
                let mut contractor = build(&planted.model, arithmetic);
                let mut batch = Batch::new(planted.point.len());
                boxes.iter().for_each(|bounds| batch.push(bounds));
                contractor.contract_batch(&mut batch, &mut Context::new());
                let mut alone = boxes[0].clone();
                let outcome = contractor.contract(&mut alone, &mut Context::new());

                let results = (0..BOXES).map(|index| (&boxes[index], batch.get(index)));
                let alone = (&boxes[0], (outcome == Outcome::Kept).then_some(&alone[..]));
                for (before, after) in results.chain([alone]) {
                    let inside =
                        |after: &[_]| after.iter().zip(before).all(|(a, b)| b.intersect(*a) == *a);
                    assert!(
                        after.is_some_and(|after| planted.is_in(after) && inside(after)),
                        "{flavour:?} {seed} on {arithmetic}: {:?} in {before:?} became {after:?}\n{}",
                        planted.point,
                        planted.model
                    );
                    narrowed += u64::from(after != Some(before));
                }
            }
        }
    }
    assert!(narrowed > systems, "only {narrowed} boxes shrank, which tests little");
}

#[test]
fn hc4() {
    keeps_planted_points(|model, arithmetic| Hc4::new(model, arithmetic).ratio(0.01).boxed());
}

#[test]
fn cid() {
    keeps_planted_points(|model, arithmetic| Cid::new(Hc4::new(model, arithmetic), 5).boxed());
}

#[test]
fn acid() {
    keeps_planted_points(|model, arithmetic| Acid::new(Hc4::new(model, arithmetic), model).boxed());
}

#[test]
fn bc3() {
    keeps_planted_points(|model, arithmetic| Bc3::new(model, arithmetic).ratio(0.01).boxed());
}

#[test]
fn bc3rwa() {
    for weights in [InitialWeights::Ones, InitialWeights::Revision, InitialWeights::Jacobian] {
        keeps_planted_points(|model, arithmetic| {
            Bc3Rwa::new(model, arithmetic, weights).ratio(0.01).boxed()
        });
    }
}

#[test]
fn best1_and_gh() {
    for method in [Transversal::best1, Transversal::gh] {
        keeps_planted_points(|model, arithmetic| {
            method(model, arithmetic).ok().map(|method| method.ratio(0.01)).boxed()
        });
    }
}

#[test]
fn relaxation() {
    keeps_planted_points(|model, arithmetic| {
        Relaxation::new(model, arithmetic).fixpoint(0.2).boxed()
    });
}

#[test]
fn taylor_relaxation() {
    keeps_planted_points(|model, arithmetic| {
        Relaxation::taylor(model, arithmetic).fixpoint(0.2).boxed()
    });
}

#[test]
fn bandit() {
    keeps_planted_points(|model, arithmetic| {
        Bandit::new(model.variables().len())
            .arm(Newton::new(model, arithmetic))
            .arm(Acid::new(Hc4::new(model, arithmetic), model))
            .arm(Relaxation::new(model, arithmetic))
            .boxed()
    });
}
