//! The search for every solution: the blocks in turn, each for the goal that its shape calls for.

use boxwood_contract::Cancel;
use boxwood_domain::AbstractDomain;
use boxwood_domain::internal::is_splittable;
use boxwood_interval::Interval;

use crate::answer::Status;
use crate::error::SolveError;
use crate::exact::Helper;
use crate::goals::{Announcer, Paving, ROOT_PRECISION, Roots, pick_precision};
use crate::mirror::Fold;
use crate::periodic::{cut_to_one_period, drop_empty_periods, one_period};
use crate::search::{Session, Watch};
use crate::setup::Setup;
use crate::state::{SearchState, Solutions};

/// What becomes of the state after a run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Afterwards {
    Report,
    /// It may be searched further, or merged with others.
    Anything,
}

pub(crate) struct Run<'s> {
    setup: &'s Setup,
    /// The box that the search is of.
    target: &'s [Interval],
    session: Session<'s, Solutions>,
    /// Whether a block with no solution here has none wherever the state will be used.
    is_whole: bool,
    /// Whether the state answers for the whole of the declared domain.
    covers_domain: bool,
}

impl<'s> Run<'s> {
    pub fn new(
        setup: &'s Setup,
        target: &'s [Interval],
        watch: Watch<'s>,
        mut state: SearchState,
        afterwards: Afterwards,
    ) -> Result<Self, SolveError> {
        check_parameters(setup, &state)?;
        let covers_domain = state.covers(&setup.model.domain());
        let is_whole = afterwards == Afterwards::Report || covers_domain;
        state.tally.auxiliaries = 0;
        let session =
            Session::new(watch.limits(), watch, state, afterwards == Afterwards::Anything);
        Ok(Self { setup, target, session, is_whole, covers_domain })
    }

    /// Has `search` see to each block, until one settles the whole or the run is stopped.
    pub fn each_block(
        mut self,
        mut search: impl FnMut(&mut Self, usize) -> Result<(), SolveError>,
    ) -> Result<SearchState, SolveError> {
        for block in 0..self.setup.problems.len() {
            if self.setup.options.presolves() {
                cut_to_one_period(
                    &self.setup.problems[block].model,
                    &mut self.state().blocks[block],
                );
            }
            search(&mut self, block)?;
            let state = &mut self.session.state().blocks[block];
            if self.is_whole {
                drop_empty_periods(state);
            }
            let is_infeasible = self.is_whole && state.is_infeasible();
            if is_infeasible || self.session.stopped().is_some_and(|why| why != Status::First) {
                break;
            }
        }
        Ok(self.session.finish())
    }

    pub fn cancel(&self) -> &Cancel {
        self.session.cancel()
    }

    pub fn state(&mut self) -> &mut SearchState {
        self.session.state()
    }

    /// Searches a block in this domain.
    pub fn search<D: AbstractDomain>(&mut self, block: usize, domain: D) -> Result<(), SolveError> {
        let (problem, options) = (&self.setup.problems[block], &self.setup.options);
        let precision = options.precision.unwrap_or_else(|| self.pick_precision(block, &domain));

        // A root of a block is part of a whole solution only once all the others have theirs.
        let (earlier, rest) = self.session.state().blocks.split_at(block);
        let is_last = rest.len() == 1;
        let roots = earlier.iter().map(|block| block.findings.roots.len() as u64);
        let multiplier = if is_last { roots.fold(1, u64::saturating_mul) } else { 0 };
        let announcer = is_last.then(|| Announcer::new(self.setup, earlier, &rest[0])).flatten();

        if !problem.shape.has_isolated_roots() {
            let goal = Paving::new(problem, options, precision);
            return self.session.search(block, domain, goal, multiplier);
        }
        let (announcer, state) = (announcer.as_ref(), self.session.state());
        let fold = Fold::new(problem, options, &state.blocks[block].findings, self.covers_domain);
        let goal = Roots::new(problem, options, precision, announcer);
        let helper = Helper { problem, options, block, announcer, fold: &fold };
        if helper.applies() {
            let search = self.session.open(block, domain, goal.folded(&fold), multiplier)?;
            helper.search(&mut self.session, search)
        } else {
            self.session.search(block, domain, goal, multiplier)?;
            helper.add_images(&mut self.session, false);
            Ok(())
        }
    }

    fn pick_precision<D: AbstractDomain>(&mut self, block: usize, domain: &D) -> f64 {
        let problem = &self.setup.problems[block];
        let mut bounds = self.setup.plan.blocks()[block].project(self.target);
        if self.setup.options.presolves() && problem.shape.border_dimension() > 0 {
            bounds = one_period(&problem.model, &bounds);
        }
        let picked = pick_precision(problem, domain, bounds, self.cancel());
        let coarsest = &mut self.state().picked_precision;
        *coarsest = coarsest.iter().copied().chain(picked).reduce(f64::max);
        picked.unwrap_or(ROOT_PRECISION)
    }
}

/// Each open node must have one value for each parameter, since no search splits those.
fn check_parameters(setup: &Setup, state: &SearchState) -> Result<(), SolveError> {
    let program = &setup.problems[0].program;
    for (place, parameter) in
        program.model().variables().iter().enumerate().skip(program.unknowns())
    {
        let mut sides = state.blocks[0].pending.iter().map(|node| node.piece.bounds()[place]);
        if sides.any(|side| is_splittable(side, 0.0) || !side.is_bounded()) {
            return Err(SolveError::NoValue(parameter.name().to_owned()));
        }
    }
    Ok(())
}
