//! What a contractor is told beside its box: counters and cancellation.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use boxwood_linear::Effort;

/// A handle that stops work in progress, from any thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    ancestors: Vec<Arc<AtomicBool>>,
}

/// A handle on a flag that something else sets, such as a signal handler.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Self {
        Self { flag, ancestors: Vec::new() }
    }
}

impl Cancel {
    /// A handle that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// A handle that is cancelled when this one is, and can also be cancelled alone.
    #[must_use]
    pub fn child(&self) -> Self {
        let ancestors = self.ancestors.iter().chain([&self.flag]).cloned().collect();
        Self { flag: Arc::default(), ancestors }
    }

    /// Asks whatever holds a clone to stop.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called on any clone, or on an ancestor.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
            || self.ancestors.iter().any(|flag| flag.load(Ordering::Relaxed))
    }
}

/// The counters and the cancellation that go with one thread's contractor calls.
#[derive(Clone, Debug, Default)]
pub struct Context {
    cancel: Cancel,
    revisions: u64,
    work: u64,
}

impl Context {
    /// A context with its counters at zero, which nothing cancels.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lets `cancel` stop the contractors that are given this context.
    #[must_use]
    pub fn with_cancel(mut self, cancel: Cancel) -> Self {
        self.cancel = cancel;
        self
    }

    /// Whether to return early. What a contractor has removed by then must hold no solution.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.cancel.is_cancelled()
    }

    /// How many times one constraint or projection was revised on one box or slice.
    pub fn revisions(&self) -> u64 {
        self.revisions
    }

    /// The effort spent. A unit is roughly a nanosecond, but it is estimated from counts of
    /// operations and never from a clock, so that a strategy which steers by it repeats exactly.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Adds to [`revisions`](Self::revisions).
    #[inline]
    pub fn add_revisions(&mut self, count: u64) {
        self.revisions = self.revisions.saturating_add(count);
    }

    /// Adds to [`work`](Self::work).
    #[inline]
    pub fn add_work(&mut self, units: u64) {
        self.work = self.work.saturating_add(units);
    }

    /// Runs linear algebra under this context's cancellation, and counts its work.
    pub(crate) fn with_effort<T>(&mut self, run: impl FnOnce(&mut Effort) -> T) -> T {
        let is_cancelled = || self.is_cancelled();
        let mut effort = Effort::new().with_cancel(&is_cancelled);
        let result = run(&mut effort);
        let work = effort.work();
        self.add_work(work);
        result
    }
}
