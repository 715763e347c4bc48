//! Box consistency (Benhamou, McAllester and Van Hentenryck, "CLP(Intervals) revisited", 1994), and
//! the ways to order its projections that Goualard and Jermann compare in "La propagation
//! d'intervalles vue comme un problème de bandit-manchot non stationnaire", 2006.

mod matching;
mod network;
mod priorities;
mod propagation;
mod revise;
mod rwa;
mod search;
mod slices;
mod tournament;
mod transversal;

use boxwood_expr::Model;
use boxwood_interval::{Arithmetic, Interval};

use crate::{Context, Contractor, Outcome};
use propagation::{Fifo, Propagator};

pub use rwa::{Bc3Rwa, InitialWeights};
pub use transversal::{NoTransversal, Transversal};

/// Box consistency: moves each bound of each variable inward until no constraint refutes the thin
/// slice at that bound. The projections, one for each constraint and variable in it, are revised
/// first in, first out.
///
/// It costs more than [`Hc4`](crate::Hc4), and prunes more where a variable occurs several times in
/// one constraint.
#[derive(Clone, Debug)]
pub struct Bc3 {
    propagator: Propagator,
    queue: Fifo,
}

impl Bc3 {
    /// BC3 on all the constraints of `model`.
    pub fn new(model: &Model, arithmetic: Arithmetic) -> Self {
        let propagator = Propagator::new(model, arithmetic);
        let queue = Fifo::new((0..propagator.network().projections.len() as u32).collect());
        Self { propagator, queue }
    }

    /// Sets the share of its width that a variable must lose before the projections that read it
    /// are revised again. It is 10⁻⁴ unless set. The slice at a bound is thinner than this share; at
    /// 0, it runs from one double to the next.
    #[must_use]
    pub fn ratio(mut self, ratio: f64) -> Self {
        self.propagator.set_ratio(ratio);
        self
    }
}

impl Contractor for Bc3 {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        self.propagator.propagate(&mut self.queue, bounds, context)
    }
}
