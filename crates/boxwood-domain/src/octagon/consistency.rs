//! Octagonal consistency: HC4 in each base, and closure between them (section 3.1 of the paper).

use boxwood_contract::{Context, Outcome};
use boxwood_interval::{Arithmetic, Interval};

use super::Octagon;
use super::rotate::Rotated;
use crate::local::LocalHc4;
use crate::peel::Shape;

/// Another round follows one in which a side lost this share of its width. Smaller values come
/// closer to the fixed point, for more revisions than a split would cost.
const ROUND_RATIO: f64 = 0.1;

/// A side that closes in on zero gains in every round, until it underflows. Larger values wait
/// longer for such a side before the search goes on.
const MAX_ROUNDS: usize = 24;

/// The order in which octagonal consistency visits constraints and bases. Both orders have the
/// same fixed point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Schedule {
    /// One pass over the constraints in each base, then one closure.
    #[default]
    ByBase,
    /// One constraint in all bases, then a closure, then the next constraint.
    ByConstraint,
}

#[derive(Clone, Debug)]
pub(super) struct Consistency {
    schedule: Schedule,
    steps: Vec<LocalHc4>,
    /// The octagons that go into the next round.
    active: Vec<usize>,
    /// Octagon after octagon, the sides at the start of the round.
    before: Vec<Interval>,
}

impl Consistency {
    pub(super) fn new(rotated: &Rotated, schedule: Schedule, arithmetic: Arithmetic) -> Self {
        let groups = match schedule {
            Schedule::ByBase => &rotated.by_base,
            Schedule::ByConstraint => &rotated.by_constraint,
        };
        let steps = (groups.iter().filter(|rows| !rows.is_empty()))
            .map(|rows| LocalHc4::new(&rotated.model, rows, arithmetic))
            .collect();
        Self { schedule, steps, active: Vec::new(), before: Vec::new() }
    }

    /// Contracts the octagons whose outcome is [`Outcome::Kept`].
    pub(super) fn run(
        &mut self,
        octagons: &mut [Octagon],
        outcomes: &mut [Outcome],
        context: &mut Context,
    ) {
        let Self { schedule, steps, active, before } = self;
        let Some(sides) = octagons.first().map(|octagon| octagon.sides().len()) else { return };
        active.clear();
        active.extend((0..octagons.len()).filter(|&index| outcomes[index] == Outcome::Kept));
        for _ in 0..MAX_ROUNDS {
            before.clear();
            octagons.iter().for_each(|octagon| before.extend_from_slice(octagon.sides()));
            let last = steps.len().saturating_sub(1);
            for (position, step) in steps.iter_mut().enumerate() {
                let closes = *schedule == Schedule::ByConstraint || position == last;
                step.run(active.iter().map(|&index| octagons[index].sides()), context);
                for (lane, &index) in active.iter().enumerate() {
                    let octagon = &mut octagons[index];
                    if !step.narrow(lane, octagon.sides_mut()) || closes && !octagon.close() {
                        outcomes[index] = Outcome::Empty;
                    }
                }
                active.retain(|&index| outcomes[index] == Outcome::Kept);
            }
            active.retain(|&index| shrank(&before[index * sides..], octagons[index].sides()));
            if active.is_empty() || context.is_cancelled() {
                break;
            }
        }
    }
}

fn shrank(before: &[Interval], after: &[Interval]) -> bool {
    let width = |side: &Interval| side.hi() - side.lo();
    before.iter().zip(after).any(|(old, new)| width(new) < (1.0 - ROUND_RATIO) * width(old))
}
