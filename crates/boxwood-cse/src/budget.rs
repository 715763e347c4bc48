//! The limit on a transformation's work, and its cancellation.

use thiserror::Error;

/// The steps that any model may take; one step is one term looked at. It admits a dense system of
/// about 90 variables, whose 8,000 new equations are already more than a solver gains from.
const BASE_STEPS: usize = 1_000_000;

/// The further steps for each term of the model, so that a sparse system of any size fits.
const STEPS_PER_TERM: usize = 100;

pub(crate) type IsCancelled = dyn Fn() -> bool + Send + Sync;

/// Why a model was not rewritten.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum CseError {
    /// The model's sums or products overlap too much for full I-CSE.
    #[error(
        "the model is too dense for full I-CSE: its {terms} terms need over {limit} \
         steps; use the `auto` variant (--cse auto), whose cost follows the model's size"
    )]
    #[non_exhaustive]
    TooLarge {
        /// The size of the model.
        terms: usize,
        /// The steps that a model of that size may take.
        limit: usize,
    },
    /// The cancellation callback asked to stop.
    #[error("the transformation was cancelled")]
    Cancelled,
}

pub(crate) struct Budget<'a> {
    terms: usize,
    spent: usize,
    is_cancelled: Option<&'a IsCancelled>,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(terms: usize, is_cancelled: Option<&'a IsCancelled>) -> Self {
        Self { terms, spent: 0, is_cancelled }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), CseError> {
        self.spent += steps;
        let limit = BASE_STEPS + STEPS_PER_TERM * self.terms;
        if self.spent > limit {
            return Err(CseError::TooLarge { terms: self.terms, limit });
        }
        self.check_cancelled()
    }

    pub(crate) fn check_cancelled(&self) -> Result<(), CseError> {
        match self.is_cancelled {
            Some(is_cancelled) if is_cancelled() => Err(CseError::Cancelled),
            _ => Ok(()),
        }
    }
}
