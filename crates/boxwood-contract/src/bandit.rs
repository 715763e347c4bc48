//! Learning which contractors pay: the bandit of BC3rwa, with whole contractors as its arms.

use std::collections::BTreeMap;

use boxwood_interval::Interval;

use crate::contractor::contract_alone;
use crate::estimate::Estimate;
use crate::progress::{NEGLIGIBLE_WIDTH, extent, reduction};
use crate::selection::Selection;
use crate::{AnyContractor, Batch, Context, Contractor, Outcome};

/// How fast a record forgets. Rewards are noisy, since a box is often either emptied or untouched.
const ALPHA: f64 = 0.03;

/// An arm pays if it earns, for its work, at least this share of what the best arm does. It is well
/// under one because arms prune different boxes, and a box that survives them all is paid for twice.
const SHARE_OF_BEST: f64 = 0.25;

/// No arm pays with a smaller mean reward, however cheap it is: splitting does better.
const LEAST_REWARD: f64 = 0.01;

/// An arm that does not pay may waste this share of the work of all the arms, in case that changes:
/// at first, and after [`LONG_SEARCH`], when there is more to gain from a better arm.
const EXPLORATION: [f64; 2] = [0.02, 0.05];
const LONG_SEARCH: u64 = 30_000_000;

/// An arm with this much work for a box is tried seldom, and one failure would shut it out for long.
/// So a trial earns it this many times its reward, in further trials.
const DEAR: f64 = 1e6;
const BONUS: f64 = 5.0;

/// For its first trials on a size of box, an arm may overdraw its allowance by [`ADVANCE`]. So cheap
/// arms are tried everywhere, and a dear one that fails is not tried again soon.
const FIRST_TRIALS: u32 = 4;
const ADVANCE: f64 = 300_000.0;

/// An arm is played again at once on a box where it earned this much, which is to leave a hundredth
/// of the volume. On large systems that often ends the search before a dearer arm is tried.
const PLAY_AGAIN: f64 = 0.9;

/// Boxes are of one size if their sides are within about this many powers of two. Fewer tell more
/// sizes apart, and leave less to learn each from.
const OCTAVES: i64 = 2;

/// What one contractor has done on some boxes.
#[derive(Clone, Copy, Debug)]
struct Record {
    reward: Estimate,
    work: Estimate,
    trials: u32,
}

impl Record {
    fn new() -> Self {
        Self { reward: Estimate::new(0.0), work: Estimate::new(0.0), trials: 0 }
    }

    /// The first trials are plainly averaged, so that the start has no weight.
    fn learn(&mut self, reward: f64, work: f64) {
        self.trials = self.trials.saturating_add(1);
        let alpha = ALPHA.max(1.0 / f64::from(self.trials));
        self.reward.update(reward, alpha);
        self.work.update(work, alpha);
    }

    fn rate(&self) -> f64 {
        self.reward.value() / self.work.value().max(1.0)
    }

    fn pays_among(&self, all: &[Self], share: f64) -> bool {
        let best = all.iter().map(Self::rate).fold(0.0, f64::max);
        self.reward.value() > LEAST_REWARD && self.rate() >= share * best
    }
}

#[derive(Clone, Debug)]
struct Arm {
    contractor: AnyContractor,
    /// On boxes of every size.
    overall: Record,
    /// The work that it may still waste on boxes where it is not known to pay.
    allowance: f64,
}

impl Arm {
    /// Its work for one box. Until that is known it sorts last.
    fn price(&self) -> f64 {
        if self.overall.trials == 0 { f64::MAX } else { self.overall.work.value() }
    }
}

/// Runs each of several contractors, the cheapest first, on the boxes where it has been paying.
///
/// The reward is the volume that a contractor removes, for the [work](Context::work) that it
/// reports; one that reports none counts as the best whenever it removes anything. Records are kept
/// apart for boxes of different sizes, because shaving tends to pay on wide boxes and linear
/// methods on narrow ones. No clock is read, so the same boxes always lead to the same choices.
#[derive(Clone, Debug)]
pub struct Bandit {
    variables: usize,
    share: f64,
    arms: Vec<Arm>,
    order: Vec<usize>,
    /// For each size of box, a record for each arm.
    records: BTreeMap<i64, Vec<Record>>,
    /// The size of each box of the batch, unless it has converged.
    sizes: Vec<Option<i64>>,
    rewards: Vec<(usize, f64)>,
    selection: Selection,
}

impl Bandit {
    /// A bandit with no arms yet, which measures boxes by their first `variables` sides.
    pub fn new(variables: usize) -> Self {
        Self {
            variables,
            share: SHARE_OF_BEST,
            arms: Vec::new(),
            order: Vec::new(),
            records: BTreeMap::new(),
            sizes: Vec::new(),
            rewards: Vec::new(),
            selection: Selection::default(),
        }
    }

    /// Adds a contractor. Until their work is known, they run in the order of their adding.
    #[must_use]
    pub fn arm(mut self, contractor: impl Contractor + Clone + 'static) -> Self {
        self.order.push(self.arms.len());
        let contractor = contractor.boxed();
        self.arms.push(Arm { contractor, overall: Record::new(), allowance: 0.0 });
        self.records.values_mut().for_each(|records| records.push(Record::new()));
        self
    }

    /// Plays only the arms that earn this share of what the best one does. No part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn share_of_best(self, share: f64) -> Self {
        Self { share, ..self }
    }

    /// Selects the boxes for an arm, and returns on how many of them it is only being tried.
    fn choose(&mut self, arm: usize, batch: &Batch) -> f64 {
        let Self { variables, share, arms, records, sizes, selection, .. } = self;
        sizes.clear();
        sizes.extend((0..batch.len()).map(|index| size(batch.get(index)?, *variables)));
        let allowance = arms[arm].allowance;
        let mut trials = 0.0;
        selection.choose(batch, |index| {
            let Some(size) = sizes[index] else { return false };
            let records = records.entry(size).or_insert_with(|| vec![Record::new(); arms.len()]);
            if records[arm].pays_among(records, *share) {
                return true;
            }
            let advance = if records[arm].trials < FIRST_TRIALS { ADVANCE } else { 0.0 };
            // An arm whose price is not known gets one box.
            let is_affordable = allowance + advance >= trials * arms[arm].price();
            trials += f64::from(u8::from(is_affordable));
            is_affordable
        });
        trials
    }

    fn play(&mut self, arm: usize, batch: &mut Batch, context: &mut Context) {
        let trials = self.choose(arm, batch);
        let Self { variables, arms, records, sizes, rewards, selection, .. } = self;
        let Arm { contractor, overall, allowance } = &mut arms[arm];
        let boxes = selection.indices().len() as f64;
        if boxes == 0.0 {
            return;
        }

        let start = context.work();
        rewards.clear();
        selection.contract(contractor, batch, context, |index, before, after| {
            let reward = reward(before, after, *variables);
            rewards.push((index, reward));
            reward > PLAY_AGAIN
        });
        let work = (context.work() - start) as f64 / boxes;
        for &(index, reward) in &*rewards {
            overall.learn(reward, work);
            let bonus = if work > DEAR { BONUS * reward } else { 0.0 };
            *allowance -= (1.0 - reward - bonus) * work * trials / boxes;
            if let Some(records) = sizes[index].and_then(|size| records.get_mut(&size)) {
                records[arm].learn(reward, work);
            }
        }
        while !selection.indices().is_empty() && !context.is_cancelled() {
            selection.contract(contractor, batch, context, |_, before, after| {
                reward(before, after, *variables) > PLAY_AGAIN
            });
        }
        let share = EXPLORATION[usize::from(context.work() > LONG_SEARCH)];
        let earned = share * (context.work() - start) as f64;
        arms.iter_mut().for_each(|arm| arm.allowance += earned);
    }
}

impl Contractor for Bandit {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        contract_alone(bounds, &mut Batch::default(), |batch| self.contract_batch(batch, context))
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        self.order.sort_by(|&a, &b| self.arms[a].price().total_cmp(&self.arms[b].price()));
        for turn in 0..self.order.len() {
            self.play(self.order[turn], batch, context);
        }
    }
}

/// The size of a box, from the mean binary exponent of the sides that have not converged.
fn size(bounds: &[Interval], variables: usize) -> Option<i64> {
    let widths = bounds.iter().take(variables).map(|&side| extent(side));
    let exponents = widths.filter(|&w| w > NEGLIGIBLE_WIDTH).map(|w| (w.to_bits() >> 52) as i64);
    let (sum, count) = exponents.fold((0, 0), |(sum, count), e| (sum + e, count + 1));
    sum.checked_div(count * OCTAVES)
}

/// The share of a box's search that a contraction saved, taking that search to grow as the square
/// root of the volume.
fn reward(before: &[Interval], after: Option<&[Interval]>, variables: usize) -> f64 {
    let Some(after) = after else { return 1.0 };
    let sides = before.iter().zip(after).take(variables);
    let kept: f64 = sides.map(|(&before, &after)| 1.0 - reduction(before, after)).product();
    1.0 - kept.sqrt()
}
