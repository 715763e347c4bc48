//! The loop that every method shares: revise a projection, wake those that read what shrank.

use std::collections::VecDeque;
use std::sync::Arc;

use boxwood_expr::Model;
use boxwood_interval::{Arithmetic, Interval};

use super::network::{Network, Projection};
use super::revise::Reviser;
use crate::progress::{NEGLIGIBLE_WIDTH, extent, reduction};
use crate::{Context, Outcome};

/// Larger saves revisions at each node. But a discretised differential equation on n points gains
/// only about 10/n² a sweep, and if propagation gives up on it, bisection has n variables to split.
const DEFAULT_RATIO: f64 = 1e-4;

/// The slice at a bound is this share of the ratio, so that it hides no gain that would wake anything.
const THINNESS_PER_RATIO: f64 = 0.125;

/// And it is never a larger share of its side than this. Thinner takes more rounds of search.
const MAX_THINNESS: f64 = 1e-3;

/// The order in which the projections that are awake get revised.
pub(super) trait Schedule {
    /// Wakes every projection for a new box. `asleep` lists those that were popped and revised, and
    /// not pushed since.
    fn restart(&mut self, asleep: impl Iterator<Item = u32>);

    /// Wakes a projection that is asleep.
    fn push(&mut self, projection: u32);

    fn pop(&mut self) -> Option<u32>;

    /// Hears what a revision made of its variable's side.
    fn learn(&mut self, _projection: u32, _before: Interval, _after: Interval) {}
}

/// First in, first out.
#[derive(Clone, Debug)]
pub(super) struct Fifo {
    /// The projections in use, in the order in which they start.
    pub members: Vec<u32>,
    order: VecDeque<u32>,
}

impl Fifo {
    pub fn new(members: Vec<u32>) -> Self {
        Self { members, order: VecDeque::new() }
    }
}

impl Schedule for Fifo {
    fn restart(&mut self, _: impl Iterator<Item = u32>) {
        self.order.clear();
        self.order.extend(&self.members);
    }

    fn push(&mut self, projection: u32) {
        self.order.push_back(projection);
    }

    fn pop(&mut self) -> Option<u32> {
        self.order.pop_front()
    }
}

/// The relative reduction, from 0 to 1. An infinite bound counts as a very large one, a side that has
/// converged has nothing left to lose, and refuting a box is the most that a projection can do.
#[inline]
pub(super) fn reward(before: Interval, after: Interval) -> f64 {
    if after == before {
        0.0
    } else if after.is_empty() {
        1.0
    } else {
        reduction(before, after)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Propagator {
    reviser: Reviser,
    ratio: f64,
    /// For each variable, the width below which it next wakes its readers.
    alarms: Vec<f64>,
    /// For each row, its projections that are asleep. Waking a row costs only these, which is what
    /// keeps a change in a dense system from costing n².
    asleep: Vec<Vec<u32>>,
}

impl Propagator {
    pub fn new(model: &Model, arithmetic: Arithmetic) -> Self {
        let mut propagator = Self {
            reviser: Reviser::new(Network::new(model), arithmetic),
            ratio: 0.0,
            alarms: vec![0.0; model.variables().len()],
            asleep: vec![Vec::new(); model.constraints().len()],
        };
        propagator.set_ratio(DEFAULT_RATIO);
        propagator
    }

    pub fn network(&self) -> &Arc<Network> {
        &self.reviser.network
    }

    pub fn set_ratio(&mut self, ratio: f64) {
        self.ratio = if ratio > 0.0 { ratio.min(1.0) } else { 0.0 };
        self.reviser.thinness = (self.ratio * THINNESS_PER_RATIO).min(MAX_THINNESS);
    }

    /// Revises until nothing is awake.
    pub fn propagate(
        &mut self,
        schedule: &mut impl Schedule,
        bounds: &mut [Interval],
        context: &mut Context,
    ) -> Outcome {
        self.propagate_with(schedule, bounds, context, Reviser::revise)
    }

    /// The same, with `revise` standing for bc3revise.
    pub fn propagate_with(
        &mut self,
        schedule: &mut impl Schedule,
        bounds: &mut [Interval],
        context: &mut Context,
        mut revise: impl FnMut(&mut Reviser, u32, &[Interval], &mut Context) -> Interval,
    ) -> Outcome {
        let Self { reviser, ratio, alarms, asleep } = self;
        if !reviser.begin(bounds, context) {
            return Outcome::Empty;
        }
        alarms.iter_mut().zip(&*bounds).for_each(|(level, &side)| *level = alarm(side, *ratio));
        schedule.restart(asleep.iter().flatten().copied());
        asleep.iter_mut().for_each(Vec::clear);

        while !context.is_cancelled() {
            let Some(index) = schedule.pop() else { break };
            let Projection { row, variable, .. } = reviser.network.projections[index as usize];
            let variable = variable as usize;
            let (before, after) = (bounds[variable], revise(reviser, index, bounds, context));
            schedule.learn(index, before, after);
            if after.is_empty() {
                asleep[row as usize].push(index);
                return Outcome::Empty;
            }
            bounds[variable] = after;
            if after != before && extent(after) < alarms[variable] {
                alarms[variable] = alarm(after, *ratio);
                for &reader in &reviser.network.readers[variable] {
                    asleep[reader as usize].drain(..).for_each(|woken| schedule.push(woken));
                }
            }
            // Only now, because a projection gains nothing from its own change.
            asleep[row as usize].push(index);
        }
        Outcome::Kept
    }

    /// Revises every projection on the same box and writes down its reward, then narrows the box by
    /// all that they found. What is left out, on cancellation or an empty box, has reward zero.
    pub fn survey(
        &mut self,
        bounds: &mut [Interval],
        rewards: &mut Vec<f64>,
        context: &mut Context,
    ) -> Outcome {
        let reviser = &mut self.reviser;
        rewards.clear();
        rewards.resize(reviser.network.projections.len(), 0.0);
        if !reviser.begin(bounds, context) {
            return Outcome::Empty;
        }
        let start = bounds.to_vec();
        for (index, earned) in (0..).zip(rewards) {
            if context.is_cancelled() {
                break;
            }
            let variable = reviser.network.projections[index as usize].variable as usize;
            let side = reviser.revise(index, &start, context);
            *earned = reward(start[variable], side);
            bounds[variable] = bounds[variable].intersect(side);
            if bounds[variable].is_empty() {
                return Outcome::Empty;
            }
        }
        Outcome::Kept
    }
}

fn alarm(side: Interval, ratio: f64) -> f64 {
    let width = extent(side);
    if width < NEGLIGIBLE_WIDTH { f64::NEG_INFINITY } else { width * (1.0 - ratio) }
}
