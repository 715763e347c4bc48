//! The interval search and exact algebra in turns, on counted work. The first to finish decides.

use boxwood_algebra::Budget;
use boxwood_algebra::internal::finite_solutions;
use boxwood_domain::AbstractDomain;
use boxwood_expr::{Model, Node, VarId};
use boxwood_interval::Interval;
use boxwood_interval::internal::boxes::hull;

use super::census::Census;
use super::doubts::{doubts, is_open};
use crate::answer::Status;
use crate::error::SolveError;
use crate::goals::Announcer;
use crate::options::Options;
use crate::problem::Problem;
use crate::search::{MainGoal, Search, Session};
use crate::state::{BlockState, Solutions};

/// The work that the search does alone at first. More spares easy models the setting up of algebra.
const HEAD_START: u64 = 150_000;

/// The algebra's work for each unit of the search's, while an open node is unbounded or there are
/// surplus equations: the search can then seldom give a full answer.
const NEEDED_SHARE: f64 = 6.0;

/// The same once contraction has found the bounds that the model lacks.
const CONTRACTED_SHARE: f64 = 0.5;

/// The same for a bounded square system, from each amount of algebra's work on. A short search
/// nearly always finishes first. Beside a longer one with few nonlinear equations, algebra often needs only
/// milliseconds, and seldom ends if it has not ended soon.
const FEW_EQUATIONS: usize = 9;
const SMALL_SHARES: &[(f64, f64)] = &[(0.0, 0.01), (8e4, 0.7), (2e8, 0.15)];
const LARGE_SHARES: &[(f64, f64)] = &[(0.0, 0.01), (1e7, 0.06)];

/// With more variables than this algebra seldom ends, and gets at most [`CONTRACTED_SHARE`].
const PROMISING_VARIABLES: usize = 16;

/// After this much work algebra gets no more than the search does.
const PATIENCE: f64 = 2e10;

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
        let scope = hull(doubts(&session.state().blocks[self.block]));
        let is_brief = self.options.max_nodes.is_some_and(|nodes| nodes < FEW_NODES);
        let (census, search) = (Census::Over, Some(search));
        let mut turns =
            Turns { helper: self, session, search, census, earlier_stop, work: 0, allowed: 0.0 };
        turns.run_search(if is_brief { u64::MAX } else { HEAD_START }, 0.0)?;

        let (mut fault, mut solutions) = (None, None);
        let model = scope.filter(|_| turns.allowed > 0.0).and_then(|scope| self.within(&scope));
        if let Some(model) = &model {
            if self.problem.shape.is_square {
                turns.census = Census::Unwritten(model);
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
            turns.close();
            let state = session.state();
            let stopped = self.adopt(solutions.as_slice(), &mut state.blocks[self.block]);
            state.tally.stopped = stopped.or(earlier_stop);
        } else {
            turns.run_search(u64::MAX, 0.0)?;
            let (work, cancel) = (turns.work, session.cancel().clone());
            self.look_precisely(&mut session.state().blocks[self.block], work, &cancel);
        }
        Ok(())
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

    /// How many equations are more than a sum of variables.
    fn nonlinear(&self) -> usize {
        let (dag, constraints) = (self.problem.model.dag(), self.problem.model.constraints());
        let is_plain = |id| matches!(dag[id], Node::Variable(_));
        let is_linear = |id| {
            is_plain(id)
                || matches!(&dag[id], sum @ Node::Sum { .. } if sum.children().all(is_plain))
        };
        constraints.iter().filter(|c| c.is_equation() && !is_linear(c.expr())).count()
    }

    fn share(&self, is_bounded: bool, spent: f64) -> f64 {
        let Problem { model, program, shape } = self.problem;
        let unknowns = &model.variables()[..program.unknowns()];
        if shape.is_square && unknowns.iter().all(|variable| variable.domain().is_bounded()) {
            let shares =
                if self.nonlinear() <= FEW_EQUATIONS { SMALL_SHARES } else { LARGE_SHARES };
            shares.iter().rfind(|&&(from, _)| from <= spent).map_or(0.0, |step| step.1)
        } else if (shape.is_square && is_bounded) || unknowns.len() > PROMISING_VARIABLES {
            CONTRACTED_SHARE
        } else if spent < PATIENCE {
            NEEDED_SHARE
        } else {
            1.0
        }
    }
}

struct Turns<'t, 'o, D: AbstractDomain, G> {
    helper: &'t Helper<'t>,
    session: &'t mut Session<'o, Solutions>,
    /// Until it is closed.
    search: Option<Search<D, G>>,
    census: Census<'t>,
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
            let work =
                (spent + turn - self.allowed) / self.helper.share(search.is_bounded(), spent);
            self.run_search(self.work.saturating_add(work as u64), spent)?;
        }
        Ok((self.search.is_some() || spent < self.allowed) && !self.session.cancel().is_cancelled())
    }

    /// Takes the search to this much work, and settles how far algebra may then go.
    fn run_search(&mut self, work: u64, spent: f64) -> Result<(), SolveError> {
        let Some(search) = &mut self.search else { return Ok(()) };
        let Helper { problem, options, block, .. } = *self.helper;
        while let Some(due) = self
            .census
            .due(search.threads())
            .map(|due| due.saturating_sub(spent as u64))
            .filter(|&due| due <= work)
        {
            self.session.run(search, due)?;
            if search.is_over() {
                break;
            } else if let Some(roots) = self.census.advance(problem, options, self.session.cancel())
            {
                self.close();
                let state = self.session.state();
                state.tally.stopped =
                    self.helper.adopt_roots(roots, &mut state.blocks[block]).or(self.earlier_stop);
                self.allow_last_turn(spent);
                return Ok(());
            }
        }
        if !search.is_over() {
            self.session.run(search, work)?;
        }
        let done = search.work() - std::mem::replace(&mut self.work, search.work());
        if !search.is_over() {
            self.allowed += (done.max(1) as f64) * self.helper.share(search.is_bounded(), spent);
            return Ok(());
        }
        self.close();
        self.allow_last_turn(spent);
        Ok(())
    }

    fn allow_last_turn(&mut self, spent: f64) {
        let (fixed, multiple) = last_turn(&self.session.state().blocks[self.helper.block]);
        self.allowed = if fixed > 0.0 { spent + fixed + multiple * self.work as f64 } else { 0.0 };
    }

    fn close(&mut self) {
        if let Some(search) = self.search.take() {
            self.session.close(search);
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
