//! News of a search that is under way.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// How far a search has come. See [`Solver::on_progress`](crate::Solver::on_progress).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub(crate) share: f64,
    pub(crate) nodes: u64,
    pub(crate) solutions: u64,
    pub(crate) elapsed: Duration,
}

impl Progress {
    /// The share of the search tree that is done, from 0 to 1. The parts of a split count equally,
    /// however much work each turns out to be.
    pub fn share(&self) -> f64 {
        self.share
    }

    /// The nodes made so far.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The roots proven so far. One that lies on a cut may count twice until the search ends.
    pub fn solutions(&self) -> u64 {
        self.solutions
    }

    /// The time since the search began.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }
}

/// The user's progress callback.
#[derive(Clone)]
pub(crate) struct Listener(pub Arc<dyn Fn(&Progress) + Send + Sync>);

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").finish_non_exhaustive()
    }
}
