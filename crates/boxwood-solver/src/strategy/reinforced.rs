//! A bandit that gets more arms as its search proves to be long. A short one never builds them.

use std::sync::Arc;

use boxwood_contract::{AnyContractor, Bandit, Batch, Context, Contractor, Outcome};
use boxwood_interval::Interval;

/// The later arms prune much the same boxes as one that is there, so each must then earn more.
const SHARE_OF_BEST: f64 = 0.5;

/// Builds an arm, if it applies.
type Recruit = Arc<dyn Fn() -> Option<AnyContractor> + Send + Sync>;

/// A search is of this length once it has both.
#[derive(Clone, Copy)]
pub(super) struct Length {
    pub boxes: u64,
    pub work: u64,
}

#[derive(Clone)]
pub(super) struct Reinforced {
    bandit: Bandit,
    /// How many boxes it has been given.
    boxes: u64,
    reserves: Vec<(Length, Recruit)>,
}

impl Reinforced {
    pub fn new(bandit: Bandit) -> Self {
        Self { bandit, boxes: 0, reserves: Vec::new() }
    }

    /// Adds an arm once the search is of this length.
    pub fn after(
        mut self,
        length: Length,
        build: impl Fn() -> Option<AnyContractor> + Send + Sync + 'static,
    ) -> Self {
        self.reserves.push((length, Arc::new(build)));
        self
    }
}

impl Contractor for Reinforced {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        self.bandit.contract(bounds, context)
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        self.boxes += batch.len() as u64;
        let is_due = |length: &Length| length.boxes <= self.boxes && length.work <= context.work();
        let due = self.reserves.extract_if(.., |(length, _)| is_due(length));
        for arm in due.filter_map(|(_, build)| build()) {
            let bandit = std::mem::replace(&mut self.bandit, Bandit::new(0));
            self.bandit = bandit.arm(arm).share_of_best(SHARE_OF_BEST);
        }
        self.bandit.contract_batch(batch, context);
    }
}
