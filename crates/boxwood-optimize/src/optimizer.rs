//! The builder that sets up an optimisation and runs it.

mod conclusion;
mod passes;

use boxwood_expr::{Model, Node, Objective};
use boxwood_solver::internal::{Options, Setup, Watch};
use boxwood_solver::{CheckpointError, SearchState, Solver};

use crate::error::OptimizeError;
use crate::gap::Gap;
use crate::optimum::Optimum;
use crate::parts::Parts;
use crate::search::Found;

/// Encloses the global optimum of a model.
#[derive(Clone, Debug)]
#[must_use = "nothing is optimised until `optimize` is called"]
pub struct Optimizer<'m> {
    solver: Solver<'m>,
    gap: Gap,
    tolerance: f64,
}

/// Optimises the solver's model with its limits, threads, checkpoints, listeners, arithmetic and
/// rewriting. Its precision, domain, bisection, parameters and contractors are not used.
impl<'m> From<Solver<'m>> for Optimizer<'m> {
    fn from(solver: Solver<'m>) -> Self {
        Self { solver, gap: Gap { relative: 1e-6, absolute: 1e-7 }, tolerance: 0.0 }
    }
}

impl<'m> Optimizer<'m> {
    /// An optimiser for this model, with the default settings.
    pub fn new(model: &'m Model) -> Self {
        Solver::new(model).into()
    }

    /// Stops when the enclosure of the optimum is this narrow, relative to its size. The default is 10⁻⁶.
    pub fn gap(mut self, gap: f64) -> Self {
        self.gap.relative = gap;
        self
    }

    /// Stops when it is this narrow. The default is 10⁻⁷.
    pub fn absolute_gap(mut self, gap: f64) -> Self {
        self.gap.absolute = gap;
        self
    }

    /// Optimises the model in which each equation may be off by this much. By default equations hold
    /// exactly.
    pub fn equality_tolerance(mut self, tolerance: f64) -> Self {
        self.tolerance = tolerance;
        self
    }

    /// Runs the search.
    ///
    /// # Errors
    ///
    /// If the model has no objective or has an interval constant, or as for [`Solver::solve`]. A
    /// search that stops early is no error: see [`Optimum::status`].
    pub fn optimize(&self) -> Result<Optimum, OptimizeError> {
        let (model, options) = self.solver.parts();
        let (watch, parts) = (Watch::start(options), self.prepare()?);
        let state =
            Setup::saved(model, options, &model.domain())?.unwrap_or_else(|| self.begin(&parts));
        self.conclude(&parts, self.search(&parts, watch, state)?)
    }

    /// The state of a search that has not begun. No part of the API.
    #[doc(hidden)]
    pub fn start(&self) -> Result<SearchState<Found>, OptimizeError> {
        Ok(self.begin(&self.prepare()?))
    }

    /// Searches the open nodes of a state, within the limits. No part of the API.
    #[doc(hidden)]
    pub fn advance(&self, state: SearchState<Found>) -> Result<SearchState<Found>, OptimizeError> {
        self.search(&self.prepare()?, Watch::start(self.options()), state)
    }

    /// What a state has come to. No part of the API.
    #[doc(hidden)]
    pub fn report(&self, mut state: SearchState<Found>) -> Result<Optimum, OptimizeError> {
        let parts = self.prepare()?;
        self.check_state(&parts, &mut state)?;
        self.conclude(&parts, state)
    }

    fn options(&self) -> &Options {
        self.solver.parts().1
    }

    fn objective(&self) -> Result<Objective, OptimizeError> {
        self.solver.parts().0.objective().ok_or(OptimizeError::NoObjective)
    }

    fn prepare(&self) -> Result<Parts, OptimizeError> {
        let ((model, options), objective) = (self.solver.parts(), self.objective()?);
        Setup::check_options(model, options)?;
        let settings = [
            ("gap", self.gap.relative),
            ("absolute gap", self.gap.absolute),
            ("equality tolerance", self.tolerance),
        ];
        if let Some((setting, value)) =
            settings.into_iter().find(|(_, value)| !(0.0..f64::INFINITY).contains(value))
        {
            return Err(OptimizeError::Setting { setting, value });
        }
        let roots = model.constraints().iter().map(|c| c.expr()).chain([objective.expr()]);
        let is_uncertain = |&id: &_| matches!(model.dag()[id], Node::Uncertain { .. });
        if model.dag().reachable(roots).iter().any(is_uncertain) {
            return Err(OptimizeError::Uncertain);
        }
        Ok(Parts::new(model, objective, self.tolerance, options))
    }

    fn begin(&self, parts: &Parts) -> SearchState<Found> {
        let blocks = parts.parts.iter().map(|part| part.variables.clone());
        let mut state = SearchState::<Found>::in_blocks(self.solver.parts().0, blocks);
        state
            .blocks_mut()
            .iter_mut()
            .for_each(|block| block.findings.tolerance = Some(self.tolerance));
        state
    }

    fn check_state(
        &self,
        parts: &Parts,
        state: &mut SearchState<Found>,
    ) -> Result<(), OptimizeError> {
        let (model, options) = self.solver.parts();
        if !state.is_of(model) {
            return Err(options.refusal(CheckpointError::OtherModel).into());
        }
        let blocks = state.blocks_mut();
        if !blocks
            .iter()
            .map(|block| &block.variables)
            .eq(parts.parts.iter().map(|part| &part.variables))
        {
            return Err(options.refusal(CheckpointError::Damaged).into());
        }
        let mut tolerances =
            blocks.iter().map(|block| block.findings.tolerance.unwrap_or(f64::NAN));
        tolerances
            .find(|&saved| saved != self.tolerance)
            .map_or(Ok(()), |saved| Err(OptimizeError::OtherTolerance(saved)))
    }
}
