//! The schedule of BC3rwa (Algorithm 2 of Goualard and Jermann): in each round, every variable gets
//! the heaviest of its projections that are awake.
//!
//! One set for all the variables would let a few projections that wake one another starve the rest.

use std::sync::Arc;

use boxwood_interval::Interval;

use super::network::{Network, Projection};
use super::propagation::{Schedule, reward};
use super::tournament::Tournament;
use crate::estimate::Estimate;

/// A weight and a projection in one word: doubles that are not negative are ordered as their bits
/// are. Weights that agree to six digits tie, and then the earlier constraint goes first.
fn key(weight: Estimate, projection: u32) -> u64 {
    (weight.value().to_bits() >> 32 << 32) | u64::from(!projection)
}

fn projection_of(key: u64) -> u32 {
    !(key as u32)
}

#[derive(Clone, Debug)]
pub(super) struct Priorities {
    network: Arc<Network>,
    pub alpha: f64,
    /// A weight changes only while its projection is out of its set, so the sets stay in order.
    weights: Vec<Estimate>,
    /// For each variable, its projections that are awake and not in the round.
    sets: Vec<Tournament>,
    /// The variables whose sets are not empty.
    waiting: Vec<u32>,
    /// What is left of the round, last first.
    round: Vec<u32>,
}

impl Priorities {
    /// Every projection awake, with these weights.
    pub fn new(network: Arc<Network>, alpha: f64, weights: impl Iterator<Item = f64>) -> Self {
        let mut priorities = Self {
            alpha,
            weights: weights.map(Estimate::new).collect(),
            sets: network.readers.iter().map(|rows| Tournament::new(rows.len())).collect(),
            waiting: Vec::new(),
            round: Vec::new(),
            network,
        };
        (0..priorities.weights.len() as u32).for_each(|projection| priorities.push(projection));
        priorities
    }

    pub fn weight(&self, projection: usize) -> Option<f64> {
        self.weights.get(projection).map(|weight| weight.value())
    }

    fn start_round(&mut self) {
        self.waiting.retain(|&variable| {
            let set = &mut self.sets[variable as usize];
            if let Some(projection) = set.winner().map(projection_of) {
                set.vacate(self.network.projections[projection as usize].place);
                self.round.push(projection);
            }
            set.winner().is_some()
        });
        self.round.reverse();
    }
}

impl Schedule for Priorities {
    fn restart(&mut self, asleep: impl Iterator<Item = u32>) {
        while let Some(projection) = self.round.pop() {
            self.push(projection);
        }
        asleep.for_each(|projection| self.push(projection));
        self.waiting.sort_unstable();
    }

    #[inline]
    fn push(&mut self, projection: u32) {
        let Projection { variable, place, .. } = self.network.projections[projection as usize];
        let set = &mut self.sets[variable as usize];
        if set.winner().is_none() {
            self.waiting.push(variable);
        }
        set.enter(place, key(self.weights[projection as usize], projection));
    }

    #[inline]
    fn pop(&mut self) -> Option<u32> {
        if self.round.is_empty() {
            self.start_round();
        }
        self.round.pop()
    }

    #[inline]
    fn learn(&mut self, projection: u32, before: Interval, after: Interval) {
        self.weights[projection as usize].update(reward(before, after), self.alpha);
    }
}
