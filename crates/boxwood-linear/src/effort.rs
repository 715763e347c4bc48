//! Counting work, and asking whether to stop.

use std::fmt;

/// Counts the work of the calls that it is passed to, and tells them when to stop.
///
/// A cancelled call returns early with what it has proven so far.
#[derive(Clone, Default)]
pub struct Effort<'a> {
    work: u64,
    is_cancelled: Option<&'a dyn Fn() -> bool>,
}

impl<'a> Effort<'a> {
    /// No work so far, and no way to cancel.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops once `is_cancelled` returns true. It is asked often, so it should be cheap.
    #[must_use]
    pub fn with_cancel(mut self, is_cancelled: &'a dyn Fn() -> bool) -> Self {
        self.is_cancelled = Some(is_cancelled);
        self
    }

    /// The work done, in units of about a nanosecond. It is estimated from counts of operations,
    /// so it is the same in every run.
    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub(crate) fn add(&mut self, work: usize) {
        self.work += work as u64;
    }

    #[inline]
    pub(crate) fn is_cancelled(&self) -> bool {
        self.is_cancelled.is_some_and(|is_cancelled| is_cancelled())
    }
}

impl fmt::Debug for Effort<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Effort").field("work", &self.work).finish_non_exhaustive()
    }
}
