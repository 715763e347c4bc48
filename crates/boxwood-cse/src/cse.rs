//! The options, and each variant as a sequence of steps.

use std::fmt;
use std::sync::Arc;

use boxwood_expr::Model;

use crate::budget::{Budget, IsCancelled};
use crate::groups::Groups;
use crate::merge::{Matching, merge};
use crate::prefixes::share_prefixes;
use crate::step1_dag::System;
use crate::step2_intersect::intersect;
use crate::step3_integrate::integrate;
use crate::step4_generate::{Naming, generate};
use crate::{CseError, Rewritten, auto};

/// Which common subexpressions are sought.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Variant {
    /// I-CSE-B: equal subtrees, with sums and products read from left to right.
    Basic,
    /// I-CSE-NC: also the terms that two sums or products share, unless they overlap others.
    NoConflicts,
    /// I-CSE: every pairwise intersection, with redundant equations where they overlap.
    /// Its result is cubic in the size of a dense system.
    Full,
    /// What tends to speed up a solver, in near-linear time: sums shared up to a factor, and exact
    /// rewrites that cut the occurrences of a variable.
    #[default]
    Auto,
}

/// A configured transformation.
#[derive(Clone, Default)]
pub struct Cse {
    variant: Variant,
    keep_form: bool,
    is_cancelled: Option<Arc<IsCancelled>>,
}

impl Cse {
    /// The given variant, with like terms collected first.
    pub fn new(variant: Variant) -> Self {
        Self { variant, ..Self::default() }
    }

    /// Whether to leave like terms as they are written, so that `x + (x + y)` still holds `x + y`.
    #[must_use]
    pub fn keep_form(mut self, keep_form: bool) -> Self {
        self.keep_form = keep_form;
        self
    }

    /// Gives up with [`CseError::Cancelled`] soon after `is_cancelled` returns true.
    #[must_use]
    pub fn cancel_when(mut self, is_cancelled: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.is_cancelled = Some(Arc::new(is_cancelled));
        self
    }

    /// An equivalent model in which the useful common subexpressions are variables.
    ///
    /// # Errors
    ///
    /// If it is cancelled, or if [`Variant::Full`] would take more than a million steps and a hundred
    /// for each term of the model.
    pub fn rewrite(&self, model: &Model) -> Result<Rewritten, CseError> {
        let system = System::new(model, !self.keep_form);
        let mut budget = Budget::new(system.size(), self.is_cancelled.as_deref());
        budget.check_cancelled()?;
        if self.variant == Variant::Auto {
            let system = auto::prepare(system, self.keep_form, &budget)?;
            return Ok(generate(model, &system, Naming::Paying));
        }
        let mut groups = Groups::new(&system);
        match self.variant {
            Variant::Basic => share_prefixes(&mut groups),
            Variant::NoConflicts => _ = merge(&mut groups, Matching::Exact, &budget)?,
            _ => {
                let inclusions = intersect(&mut groups, &mut budget)?;
                integrate(&mut groups, inclusions, &mut budget)?;
            }
        }
        budget.check_cancelled()?;
        Ok(generate(model, &groups.rebuild(&system), Naming::Useful))
    }
}

impl fmt::Debug for Cse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Cse");
        fields.field("variant", &self.variant).field("keep_form", &self.keep_form);
        fields.finish_non_exhaustive()
    }
}
