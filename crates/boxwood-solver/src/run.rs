//! One call of the solver from start to end: the blocks in turn, checkpoints, and the report.

use std::sync::Arc;
use std::time::Instant;

use boxwood_contract::{Cancel, Context};
use boxwood_domain::AbstractDomain;
use boxwood_expr::Model;
use boxwood_expr::internal::{Normalisation, normalise};

use crate::checkpoint::{self, Checkpoint};
use crate::combine::combine;
use crate::findings::BlockState;
use crate::options::Options;
use crate::precision::{self, ROOT_PRECISION};
use crate::problem::Problem;
use crate::report::Effort;
use crate::search::{Control, Search, Watch};
use crate::{CheckpointError, Hint, Kind, Piece, Report, SolveError, Stats, Status, merge};

/// The search goes on for at least this many times as long as a save took before the next, so that
/// a large checkpoint never takes over.
const SEARCH_PER_SAVE: u32 = 4;

pub(crate) struct Run<'o> {
    options: &'o Options,
    watch: Watch<'o>,
    problems: Vec<Problem>,
    /// One block state for each problem. Its fingerprint is set only when a file needs it.
    state: Checkpoint,
    next_save: Option<Instant>,
    tally: Tally,
}

/// What the report needs to know of the blocks that were searched.
#[derive(Default)]
struct Tally {
    effort: Effort,
    /// The nodes of this call alone, which is what the limit counts.
    nodes: u64,
    threads: usize,
    auxiliaries: usize,
    picked_precision: Option<f64>,
    stopped: Option<Status>,
}

impl<'o> Run<'o> {
    /// `may_split` allows independent blocks to be solved apart.
    pub fn new(model: &Model, options: &'o Options, may_split: bool) -> Result<Self, SolveError> {
        options.validate()?;
        let watch = Watch::start(options);
        let uses_files = options.checkpoint.is_some() || options.resume.is_some();
        let fingerprint = if uses_files { checkpoint::fingerprint(model) } else { 0 };
        // A shared sum stays whole, for the extraction to find.
        let collected = Normalisation { collect: true, expand_shared: false };
        let prepared = if options.keep_form { model.clone() } else { normalise(model, collected) };

        let (problems, state) = match &options.resume {
            Some(path) => Checkpoint::load(path)
                .and_then(|saved| saved.fit(prepared, fingerprint, may_split))
                .map_err(|problem| problem.at(path))?,
            None => {
                let problems = Problem::from_model(prepared, may_split);
                let state = Checkpoint::new(fingerprint, &problems);
                (problems, state)
            }
        };
        Ok(Self { options, watch, problems, state, next_save: None, tally: Tally::default() })
    }

    /// `build` gives the domain for a block, and the number of auxiliaries in it.
    pub fn solve<D: AbstractDomain>(
        mut self,
        mut build: impl FnMut(&Model, &Cancel) -> Result<(D, usize), SolveError>,
    ) -> Result<Report, SolveError> {
        let problems = std::mem::take(&mut self.problems);
        let mut earlier_roots = 1_u64;
        for (index, problem) in problems.iter().enumerate() {
            let (domain, auxiliaries) = build(&problem.model, self.watch.cancel())?;
            self.tally.auxiliaries += auxiliaries;
            if index == 0 {
                self.begin(domain.name())?;
            }
            // A root of a block is part of a whole solution only once all the others have theirs.
            let multiplier = if index + 1 == problems.len() { earlier_roots } else { 0 };
            self.watch.enter_block(index, problems.len(), self.state.nodes, multiplier);
            self.search_block(index, problem, domain)?;

            let block = &self.state.blocks[index].1;
            earlier_roots = earlier_roots.saturating_mul(block.findings.roots.len() as u64);
            if block.is_infeasible() || self.tally.stopped.is_some_and(|s| s != Status::First) {
                break;
            }
        }
        let checkpoint_error = self.save().err().map(Arc::new);
        Ok(Report { checkpoint_error, ..self.report(&problems) })
    }

    /// Refuses a checkpoint of another domain, and finds out at once if none can be written.
    fn begin(&mut self, domain: &str) -> Result<(), SolveError> {
        if let Some(path) = self.options.resume.as_ref().filter(|_| self.state.domain != domain) {
            return Err(CheckpointError::OtherDomain(self.state.domain.clone()).at(path));
        }
        domain.clone_into(&mut self.state.domain);
        self.save()
    }

    fn search_block<D: AbstractDomain>(
        &mut self,
        index: usize,
        problem: &Problem,
        domain: D,
    ) -> Result<(), SolveError> {
        let precision = self.options.precision.unwrap_or_else(|| {
            let mut context = Context::new().with_cancel(self.watch.cancel().clone());
            let picked = precision::pick(problem, &domain, &mut context);
            if let Some(picked) = picked {
                self.tally.picked_precision =
                    Some(self.tally.picked_precision.unwrap_or(0.0).max(picked));
            }
            picked.unwrap_or(ROOT_PRECISION)
        });
        let block = &mut self.state.blocks[index].1;
        let node_limit = self.options.max_nodes.map(|limit| limit.saturating_sub(self.tally.nodes));
        let control = Control::new(self.options, problem, precision, node_limit, block);
        let mut search = Search::new(domain, &control, self.watch.cancel(), &block.pending)
            .ok_or_else(|| {
                CheckpointError::Damaged.at(self.options.resume.clone().unwrap_or_default())
            })?;

        let earlier_nodes = self.state.nodes;
        loop {
            search.run(&mut self.watch, self.next_save);
            search.record(&mut self.state.blocks[index].1);
            self.state.nodes = earlier_nodes.saturating_add(control.nodes());
            let is_over = search.is_done() || control.stopped().is_some();
            if self.next_save.is_some_and(|due| Instant::now() >= due)
                && control.stopped().is_none()
            {
                // A save that fails is tried again later, and the last one is reported.
                let _ = self.save();
            }
            if is_over {
                break;
            }
        }
        if !search.is_done() {
            self.tally.stopped = control.stopped();
        }
        self.tally.nodes += control.nodes();
        self.tally.effort += search.effort();
        self.tally.threads = self.tally.threads.max(search.threads());
        Ok(())
    }

    fn save(&mut self) -> Result<(), SolveError> {
        let Some(path) = &self.options.checkpoint else { return Ok(()) };
        let start = Instant::now();
        let saved = self.state.save(path).map_err(|problem| problem.at(path));
        let pause = self.options.checkpoint_interval.max(start.elapsed() * SEARCH_PER_SAVE);
        self.next_save = Instant::now().checked_add(pause);
        saved
    }

    fn report(self, problems: &[Problem]) -> Report {
        let Self { options, watch, state, tally, .. } = self;
        let precision = options.precision.or(tally.picked_precision).unwrap_or(ROOT_PRECISION);
        let is_infeasible = state.blocks.iter().any(|(_, block)| block.is_infeasible());
        let mut hint = None;
        let mut answer = |(problem, (_, block)): (&Problem, (_, BlockState))| {
            let merged = merge::merge(problem, options, precision, block);
            hint = hint.or(merged.hint);
            merged.pieces
        };
        let mut pieces = Vec::new();
        if !is_infeasible {
            let answers = problems.iter().zip(state.blocks).map(&mut answer).collect();
            pieces = combine(problems, answers, options);
        }
        Piece::sort(&mut pieces);

        let is_partial = pieces.iter().any(|piece| piece.kind == Kind::Pending);
        let is_paving = problems.iter().any(|problem| !problem.has_isolated_roots());
        let status =
            if is_partial { tally.stopped.unwrap_or(Status::Limit) } else { Status::Complete };
        let is_unbounded = |piece: &Piece| piece.bounds.iter().any(|side| !side.is_bounded());
        if is_paving && status == Status::Limit && pieces.iter().any(is_unbounded) {
            hint = Some(Hint::Unbounded);
        }
        Report {
            status,
            pieces,
            precision,
            precision_was_picked: tally.picked_precision.is_some(),
            has_volume: is_paving && problems.iter().all(|problem| problem.is_real),
            hint,
            checkpoint_error: None,
            stats: Stats {
                nodes: state.nodes,
                effort: tally.effort,
                elapsed: watch.elapsed(),
                arithmetic: options.arithmetic,
                threads: options.threads.unwrap_or(tally.threads),
                blocks: problems.len(),
                auxiliaries: tally.auxiliaries,
            },
        }
    }
}
