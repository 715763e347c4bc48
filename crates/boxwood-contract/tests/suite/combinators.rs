//! Sequences and fixpoints of a contractor that a user wrote.

use boxwood_contract::{Batch, Context, Contractor, Outcome};
use boxwood_interval::Interval;

/// Halves the upper bound down to a floor.
#[derive(Clone)]
struct Halve {
    floor: f64,
}

impl Contractor for Halve {
    fn contract(&mut self, bounds: &mut [Interval], _: &mut Context) -> Outcome {
        let cap = (bounds[0].hi() / 2.0).max(self.floor);
        bounds[0] = bounds[0].intersect(Interval::new(0.0, cap));
        if bounds[0].is_empty() { Outcome::Empty } else { Outcome::Kept }
    }
}

/// The upper bounds that a contractor leaves, which must be the same alone and in a batch.
fn upper_bounds(mut contractor: impl Contractor, sides: &[(f64, f64)]) -> Vec<Option<f64>> {
    let mut batch = Batch::new(1);
    sides.iter().for_each(|&(lo, hi)| batch.push(&[Interval::new(lo, hi)]));
    contractor.contract_batch(&mut batch, &mut Context::new());
    let results = sides.iter().enumerate().map(|(index, &(lo, hi))| {
        let mut alone = [Interval::new(lo, hi)];
        let kept = contractor.contract(&mut alone, &mut Context::new()) == Outcome::Kept;
        assert_eq!(kept.then_some(&alone[..]), batch.get(index));
        kept.then_some(alone[0].hi())
    });
    results.collect()
}

#[test]
fn a_sequence_runs_both_in_order() {
    let sequence = Halve { floor: 6.0 }.then(Halve { floor: 1.0 }).then(None::<Halve>).boxed();
    assert_eq!(upper_bounds(sequence, &[(0.0, 8.0), (7.0, 8.0)]), [Some(3.0), None]);
}

#[test]
fn a_fixpoint_repeats_each_box_as_long_as_it_gains() {
    let sides = [(0.0, 1024.0), (100.0, 1024.0), (0.0, 2.0)];
    let halve = Halve { floor: 3.0 };
    assert_eq!(upper_bounds(halve.clone().fixpoint(0.1), &sides), [Some(3.0), None, Some(2.0)]);
    assert_eq!(upper_bounds(halve.fixpoint(0.9), &sides), [Some(512.0), Some(512.0), Some(2.0)]);
}
