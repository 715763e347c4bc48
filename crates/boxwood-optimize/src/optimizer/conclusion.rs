//! From the state of a search to its verdict.

use boxwood_interval::{Interval, check_environment};
use boxwood_solver::internal::BlockState;
use boxwood_solver::{SearchState, SolveError, Status};

use super::Optimizer;
use crate::error::OptimizeError;
use crate::gap::oriented;
use crate::optimum::{Optimum, Outcome};
use crate::parts::Parts;
use crate::search::{BEYOND_REASON, Found};

impl Optimizer<'_> {
    pub(super) fn conclude(
        &self,
        parts: &Parts,
        mut state: SearchState<Found>,
    ) -> Result<Optimum, OptimizeError> {
        check_environment().map_err(SolveError::from)?;
        let ((model, options), sense) = (self.solver.parts(), self.objective()?.sense());
        state.fill_gaps(&model.domain());
        let (is_partial, stats, tally) = (
            state.open_nodes() > 0,
            state.stats(options.arithmetic, options.threads),
            state.tally().clone(),
        );
        let blocks = &*state.blocks_mut();
        let least = parts.constant + blocks.iter().map(Found::enclosure).sum::<Interval>();
        let outcome = if least.is_empty() {
            Outcome::Infeasible
        } else if self.gap.is_closed(least) {
            Outcome::Optimal
        } else if least.lo() == f64::NEG_INFINITY && least.hi() < -BEYOND_REASON && !is_partial {
            Outcome::Unbounded
        } else {
            Outcome::Open
        };
        let has_integers = model.variables().iter().any(|variable| !variable.is_real());
        let least = if has_integers { self.gap.loosened(least, self.tolerance) } else { least };
        let best = assemble(blocks, |found| found.best.as_ref().map(|best| best.bounds.clone()));
        let better = |found: &Found| {
            found.unproven.clone().filter(|point| point.0 < found.ceiling()).map(|point| point.1)
        };
        let guess = |found: &Found| {
            better(found).or_else(|| {
                Some(found.best.as_ref()?.bounds.iter().map(|side| side.mid()).collect())
            })
        };
        let has_guess = outcome == Outcome::Open
            && blocks.iter().any(|block| better(&block.findings).is_some());
        Ok(Optimum {
            status: if is_partial && outcome == Outcome::Open {
                tally.stopped.unwrap_or(Status::Limit)
            } else {
                Status::Complete
            },
            outcome,
            sense,
            objective: oriented(least, sense),
            best,
            unproven: assemble(blocks, guess).filter(|_| has_guess),
            equality_tolerance: self.tolerance,
            stats,
            checkpoint_error: tally.checkpoint_error,
        })
    }
}

/// A value for each variable of the model, if each part has one for each of its own.
fn assemble<T>(
    blocks: &[BlockState<Found>],
    of: impl Fn(&Found) -> Option<Vec<T>>,
) -> Option<Vec<T>> {
    let mut all = Vec::new();
    for block in blocks {
        all.extend(block.variables.iter().zip(of(&block.findings)?));
    }
    all.sort_by_key(|(variable, _)| **variable);
    Some(all.into_iter().map(|(_, value)| value).collect())
}
