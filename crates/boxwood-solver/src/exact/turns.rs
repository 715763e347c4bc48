//! The interval search and exact algebra in turns, on counted work. The first to finish decides.

use boxwood_algebra::Budget;
use boxwood_algebra::internal::finite_solutions;
use boxwood_domain::AbstractDomain;
use boxwood_expr::{Model, VarId};
use boxwood_interval::Interval;
use boxwood_interval::internal::boxes::hull;

use super::census::Census;
use super::doubts::{doubts, is_open};
use super::shares::Shares;
use crate::answer::Status;
use crate::error::SolveError;
use crate::goals::Announcer;
use crate::mirror::{Fold, Leisure, Unfolder};
use crate::options::Options;
use crate::problem::Problem;
use crate::search::{MainGoal, Search, Session};
use crate::state::{BlockState, Solutions};

/// The work that the search does alone at first. More spares easy models the setting up of algebra.
const HEAD_START: u64 = 150_000;

/// A turn of algebra is this share of its work so far, within [`TURN_WORK`]. More wastes more of
/// the last turn; less switches more often, which restarts the search's threads.
const TURN_GROWTH: f64 = 0.15;

/// The least and the most work of a turn of algebra. The most keeps reports of progress coming.
const TURN_WORK: (f64, f64) = (1e4, 5e7);

/// The work that algebra may still do once the search has ended with an unbounded undecided box,
/// with a bounded one, or only with a root on an edge: a fixed amount, and a multiple of the search's.
const LAST_TURNS: [(f64, f64); 3] = [(5e9, 4.0), (1e9, 4.0), (1e6, 0.02)];

/// Under a limit on nodes that is lower than this, the caller wants to see the search stop, so
/// algebra waits until it has ended.
const FEW_NODES: u64 = 10_000;

/// Helps the search of one block whose roots are isolated.
pub(crate) struct Helper<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub block: usize,
    pub announcer: Option<&'a Announcer<'a>>,
    pub fold: &'a Fold,
}

impl Helper<'_> {
    /// Whether there is any help for a block.
    pub fn applies(&self) -> bool {
        let shape = &self.problem.shape;
        self.options.presolves() && shape.is_real && !shape.has_uncertain_constants
    }

    /// Does what [`Session::search`] does, with help.
    pub fn search<D: AbstractDomain, G: MainGoal<D, Findings = Solutions>>(
        &self,
        session: &mut Session<'_, Solutions>,
        search: Search<D, G>,
    ) -> Result<(), SolveError> {
        let earlier_stop = session.stopped();
        let state = &session.state().blocks[self.block];
        // What a folded state leaves out may lie anywhere.
        let is_folded = state.findings.symmetry.is_some();
        let scope = hull(doubts(state))
            .map(|all| if is_folded { self.problem.model.domain() } else { all });
        let is_brief = self.options.max_nodes.is_some_and(|nodes| nodes < FEW_NODES);
        let (census, search) = (Census::Over, Some(search));
        let mut turns = Turns {
            helper: self,
            session,
            search,
            census,
            shares: Shares::of(self.problem),
            folding: self.fold.due,
            earlier_stop,
            work: 0,
            allowed: 0.0,
        };
        turns.run_search(if is_brief { u64::MAX } else { HEAD_START }, 0.0)?;

        let (mut fault, mut solutions) = (None, None);
        let model = scope.filter(|_| turns.allowed > 0.0).and_then(|scope| self.within(&scope));
        if let Some(model) = &model {
            if self.problem.shape.is_square {
                turns.census = Census::Unstaged(model);
            }
            let mut pause = |spent| {
                turns.goes_on(spent as f64).unwrap_or_else(|error| {
                    fault = Some(error);
                    false
                })
            };
            solutions = finite_solutions(model, &mut Budget::unlimited().with_pause(&mut pause))
                .ok()
                .flatten();
        }
        fault.map_or(Ok(()), Err)?;
        if let Some(solutions) = solutions {
            turns.close(true);
            let state = session.state();
            let stopped = self.adopt(solutions.as_slice(), &mut state.blocks[self.block]);
            state.tally.stopped = stopped.or(earlier_stop);
        } else {
            turns.run_search(u64::MAX, 0.0)?;
            let (work, cancel) = (turns.work, session.cancel().clone());
            self.look_precisely(&mut session.state().blocks[self.block], work, &cancel);
        }
        // Those steps may have found more roots, or made room for the images.
        if session.state().blocks[self.block].pending.is_empty() {
            self.add_images(session, false);
        }
        Ok(())
    }

    /// Mirrors what a search that was folded has found. If it `is_settled`, a list of all the
    /// solutions is about to replace its doubts.
    pub fn add_images(&self, session: &mut Session<'_, Solutions>, is_settled: bool) {
        let Self { problem, options, block, announcer, fold } = *self;
        let (state, watch) = session.state_and_watch();
        let block = &mut state.blocks[block];
        let is_done = block.pending.is_empty();
        let leisure = if is_done { Leisure::Watched(watch) } else { Leisure::Brief };
        let unfolder = Unfolder { problem, options, announcer, leisure };
        if fold.is_whole && is_settled {
            return unfolder.unfold_or_cover(block);
        }
        let added = if fold.is_whole && is_done {
            unfolder.unfold(block)
        } else {
            unfolder.add_roots(block)
        };
        if is_done {
            state.tally.stopped =
                added.err().or(state.tally.stopped.filter(|&why| why == Status::First));
        }
    }

    /// The block's system on a part of its domain. `None` if a parameter is no single double.
    fn within(&self, scope: &[Interval]) -> Option<Model> {
        let mut model = Model::clone(&self.problem.model);
        for (index, &side) in scope.iter().enumerate() {
            // Algebra takes a domain of one point for an equation, which is right for a parameter.
            let side = match index < self.problem.program.unknowns() {
                true => Interval::new(side.lo().next_down(), side.hi().next_up()),
                false => side.is_point().then_some(side)?,
            };
            let variable = model.variable_mut(VarId::from_index(index))?;
            variable.set_domain(variable.domain().intersect(side), variable.inner_domain());
        }
        Some(model)
    }
}

struct Turns<'t, 'o, D: AbstractDomain, G> {
    helper: &'t Helper<'t>,
    session: &'t mut Session<'o, Solutions>,
    /// Until it is closed.
    search: Option<Search<D, G>>,
    census: Census<'t>,
    shares: Shares,
    /// The work of the search at which symmetry is sought, until that is done.
    folding: Option<u64>,
    /// Why the search of an earlier block stopped, if it did.
    earlier_stop: Option<Status>,
    /// The work of the search.
    work: u64,
    /// The work that algebra may have done before the search's next turn, or in all.
    allowed: f64,
}

impl<D: AbstractDomain, G: MainGoal<D, Findings = Solutions>> Turns<'_, '_, D, G> {
    /// Gives the search its turn if that is due. Returns whether algebra may go on.
    fn goes_on(&mut self, spent: f64) -> Result<bool, SolveError> {
        if let Some(search) = self.search.as_ref().filter(|_| spent >= self.allowed) {
            let turn = (spent * TURN_GROWTH).clamp(TURN_WORK.0, TURN_WORK.1);
            let work = (spent + turn - self.allowed) / self.shares.at(spent, search.is_bounded());
            self.run_search(self.work.saturating_add(work as u64), spent)?;
        }
        Ok((self.search.is_some() || spent < self.allowed) && !self.session.cancel().is_cancelled())
    }

    /// Takes the search to this much work, and settles how far algebra may then go.
    fn run_search(&mut self, work: u64, spent: f64) -> Result<(), SolveError> {
        let Some(search) = &mut self.search else { return Ok(()) };
        let Helper { problem, options, block, fold, .. } = *self.helper;
        let mut run = |session: &mut Session<'_, Solutions>, search: &mut Search<D, G>, work| {
            if let Some(due) = self.folding.take_if(|due| *due <= work) {
                session.run(search, due)?;
                if !search.is_over() {
                    fold.start(problem, &mut session.state().blocks[block].findings);
                }
            }
            if search.is_over() { Ok(()) } else { session.run(search, work) }
        };
        while let Some(due) = self
            .census
            .due(search.threads())
            .map(|due| due.saturating_sub(spent as u64))
            .filter(|&due| due <= work)
        {
            run(self.session, search, due)?;
            if search.is_over() {
                break;
            } else if let Some(roots) = self.census.advance(problem, options, self.session.cancel())
            {
                self.close(true);
                let state = self.session.state();
                state.tally.stopped =
                    self.helper.adopt_roots(roots, &mut state.blocks[block]).or(self.earlier_stop);
                self.allow_last_turn(spent);
                return Ok(());
            }
        }
        run(self.session, search, work)?;
        let done = search.work() - std::mem::replace(&mut self.work, search.work());
        if !search.is_over() {
            self.allowed += (done.max(1) as f64) * self.shares.at(spent, search.is_bounded());
            return Ok(());
        }
        self.close(false);
        self.allow_last_turn(spent);
        Ok(())
    }

    fn allow_last_turn(&mut self, spent: f64) {
        let (fixed, multiple) = last_turn(&self.session.state().blocks[self.helper.block]);
        self.allowed = if fixed > 0.0 { spent + fixed + multiple * self.work as f64 } else { 0.0 };
    }

    fn close(&mut self, is_settled: bool) {
        if let Some(search) = self.search.take() {
            self.session.close(search);
            let (cancel, block) = (self.session.cancel().clone(), self.helper.block);
            self.helper.prove_double_roots(&mut self.session.state().blocks[block], &cancel);
            self.helper.add_images(self.session, is_settled);
        }
    }
}

/// Nothing for a search that was stopped, or has left no doubt.
fn last_turn(state: &BlockState<Solutions>) -> (f64, f64) {
    let mut undecided = state.findings.pieces.iter().filter(|piece| is_open(piece)).peekable();
    if !state.pending.is_empty() || doubts(state).next().is_none() {
        (0.0, 0.0)
    } else if undecided.peek().is_none() {
        LAST_TURNS[2]
    } else {
        LAST_TURNS[usize::from(
            undecided.all(|piece| piece.bounds().iter().all(|side| side.is_bounded())),
        )]
    }
}
