//! 3BCID (Trombettoni and Chabert, "Constructive interval disjunction", 2007).

use boxwood_interval::Interval;

use crate::shaving::Shaver;
use crate::{Batch, Context, Contractor, Hc4, Outcome};

/// 3BCID: runs HC4, then cuts each variable in turn into slices, runs HC4 on every slice, and
/// keeps the hull of what is left of them.
///
/// Empty slices at the ends are shaved off, as in 3B, and the hull narrows the other variables
/// too, as in CID. The slices run side by side in the lanes, so the middle ones cost nothing more
/// and are kept apart, where the paper merges them.
#[derive(Clone, Debug)]
pub struct Cid {
    hc4: Hc4,
    shaver: Shaver,
    variables: usize,
}

impl Cid {
    /// 3BCID over `hc4`, cutting the first `variables` variables of its model.
    pub fn new(hc4: Hc4, variables: usize) -> Self {
        let shaver = Shaver::new(&hc4);
        Self { hc4, variables: variables.min(shaver.variables()), shaver }
    }

    fn shave(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        let mut variables = 0..self.variables;
        self.shaver.shave(bounds, context, &mut |_| variables.next())
    }
}

impl Contractor for Cid {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        match self.hc4.contract(bounds, context) {
            Outcome::Kept => self.shave(bounds, context),
            Outcome::Empty => Outcome::Empty,
        }
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        self.hc4.contract_batch(batch, context);
        batch.retain(|_, bounds| self.shave(bounds, context));
    }
}
