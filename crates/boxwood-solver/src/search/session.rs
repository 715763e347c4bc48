//! One run from start to end: a state's blocks are searched under one set of limits, and saved.

use std::sync::Arc;
use std::time::Instant;

use boxwood_contract::Cancel;
use boxwood_domain::{AbstractDomain, Diagonal};

use super::batch::{Node, Tools};
use super::control::{Control, Counts};
use super::goal::MainGoal;
use super::team::Search;
use super::watch::Watch;
use crate::answer::{Kind, Status};
use crate::error::{CheckpointError, SolveError};
use crate::options::Options;
use crate::state::{Findings, Pending, SearchState, WHOLE_SHARE};

/// The search goes on for at least this many times as long as a save took before the next, so that
/// a large checkpoint never takes over.
const SEARCH_PER_SAVE: u32 = 4;

/// Takes a [`SearchState`] further.
pub struct Session<'o, F> {
    options: &'o Options,
    watch: Watch<'o>,
    state: SearchState<F>,
    /// Whether open nodes are recorded so that they can be restored, or only as outlines.
    keeps_nodes: bool,
    next_save: Option<Instant>,
    /// The nodes of this run's closed searches, which is what the limit counts.
    nodes: u64,
    /// The nodes of the state when the current search was opened.
    earlier_nodes: u64,
}

impl<'o, F: Findings> Session<'o, F> {
    /// `goes_on` says whether anything but a report or a checkpoint is made of the state afterwards.
    pub fn new(
        options: &'o Options,
        watch: Watch<'o>,
        mut state: SearchState<F>,
        goes_on: bool,
    ) -> Self {
        state.tally.stopped = None;
        let keeps_nodes = goes_on || options.checkpoint.is_some();
        Self { options, watch, state, keeps_nodes, next_save: None, nodes: 0, earlier_nodes: 0 }
    }

    /// What long work between searches must look at.
    pub fn cancel(&self) -> &Cancel {
        self.watch.cancel()
    }

    /// The state, as of the last search that was closed.
    pub fn state(&mut self) -> &mut SearchState<F> {
        &mut self.state
    }

    /// The state, and what tells long work on it when to stop.
    pub(crate) fn state_and_watch(&mut self) -> (&mut SearchState<F>, &Watch<'o>) {
        (&mut self.state, &self.watch)
    }

    /// Why the last search was closed with nodes still open, if it was.
    pub fn stopped(&self) -> Option<Status> {
        self.state.tally.stopped
    }

    /// Searches a block until it is done or stopped. Each of its roots makes `multiplier` whole
    /// solutions, for the reports of progress.
    ///
    /// # Errors
    ///
    /// As for [`open`](Self::open) and [`run`](Self::run).
    pub fn search<D: AbstractDomain>(
        &mut self,
        block: usize,
        domain: D,
        goal: impl MainGoal<D, Findings = F>,
        multiplier: u64,
    ) -> Result<(), SolveError> {
        let mut search = self.open(block, domain, goal, multiplier)?;
        self.run(&mut search, u64::MAX)?;
        self.close(search);
        Ok(())
    }

    /// Starts from the open nodes of a block. The first search of a run also finds out whether a
    /// checkpoint can be written.
    ///
    /// # Errors
    ///
    /// If it cannot, or the nodes belong to another domain.
    pub fn open<D: AbstractDomain, G: MainGoal<D, Findings = F>>(
        &mut self,
        block: usize,
        domain: D,
        goal: G,
        multiplier: u64,
    ) -> Result<Search<D, G>, SolveError> {
        let refusal = |problem| self.options.refusal(problem);
        let name = self.state.domain.get_or_insert_with(|| domain.name().to_owned());
        if name != domain.name() {
            return Err(refusal(CheckpointError::OtherDomain(name.clone())));
        }
        let state = &self.state.blocks[block];
        let nodes = state.pending.iter().map(|node| restore(&domain, node));
        let nodes: Vec<_> = nodes.collect::<Result<_, _>>().map_err(refusal)?;

        let open_share = nodes.iter().fold(0_u64, |sum, node| sum.saturating_add(node.share));
        let counted_open = if goal.counts_open_nodes() { nodes.len() } else { 0 };
        let start = Counts {
            nodes: nodes.iter().filter(|node| node.share == WHOLE_SHARE).count() as u64,
            boxes: (state.findings.boxes() + counted_open) as u64,
            roots: state.findings.roots() as u64,
            share_done: WHOLE_SHARE.saturating_sub(open_share),
        };
        let node_limit =
            self.options.max_nodes.map_or(u64::MAX, |most| most.saturating_sub(self.nodes));
        let variables = state.variables.len();
        let box_limit = self.options.box_limit(variables) as u64;
        let control = Control::new(node_limit, box_limit, start);

        if self.next_save.is_none() {
            self.save()?;
        }
        self.earlier_nodes = self.state.nodes;
        self.watch.enter_block(
            block,
            self.state.blocks.len(),
            self.state.nodes,
            multiplier,
            variables,
        );
        Ok(Search::new(block, control, (domain, goal), nodes, self.options.threads, self.cancel()))
    }

    /// Goes on until the search is over, or its [work](Search::work) has reached `work`.
    ///
    /// # Errors
    ///
    /// If a thread's arithmetic cannot be trusted. Nothing that it found is saved.
    pub fn run<D: AbstractDomain, G: MainGoal<D, Findings = F>>(
        &mut self,
        search: &mut Search<D, G>,
        work: u64,
    ) -> Result<(), SolveError> {
        loop {
            search.run(&mut self.watch, self.next_save, work);
            search.control.check_thread();
            if let Some(fault) = search.control.fault() {
                return Err(fault.into());
            }
            if !search.is_over() && self.next_save.is_some_and(|due| Instant::now() >= due) {
                self.record(search);
                // A save that fails is tried again later, and the last one is reported.
                let _ = self.save();
            }
            if search.is_over() || search.work() >= work {
                return Ok(());
            }
        }
    }

    /// Puts what a search found and what it left in the state.
    pub fn close<D: AbstractDomain, G: MainGoal<D, Findings = F>>(
        &mut self,
        mut search: Search<D, G>,
    ) {
        self.record(&mut search);
        self.nodes += search.control.nodes();
        let tally = &mut self.state.tally;
        if !search.is_done() {
            tally.stopped = search.control.stopped();
        }
        tally.effort += search.effort();
        tally.threads = tally.threads.max(search.threads());
        if self.stopped().is_none() && self.next_save.is_some_and(|due| Instant::now() >= due) {
            let _ = self.save();
        }
    }

    /// Saves the state a last time, and gives it back.
    pub fn finish(mut self) -> SearchState<F> {
        self.state.tally.checkpoint_error = self.save().err().map(Arc::new);
        self.state.tally.elapsed += self.watch.elapsed();
        self.state
    }

    fn record<D: AbstractDomain, G: MainGoal<D, Findings = F>>(
        &mut self,
        search: &mut Search<D, G>,
    ) {
        let block = &mut self.state.blocks[search.block];
        search.harvest(&mut block.findings);
        let pending = |node| pending(search.tools(), node, self.keeps_nodes);
        block.pending = search.open_nodes().map(pending).collect();
        self.state.nodes = self.earlier_nodes.saturating_add(search.control.nodes());
    }

    fn save(&mut self) -> Result<(), SolveError> {
        let Some(path) = &self.options.checkpoint else { return Ok(()) };
        let start = Instant::now();
        let saved = self.state.save(path).map_err(|problem| problem.at(path));
        let pause = self.options.checkpoint_interval.max(start.elapsed() * SEARCH_PER_SAVE);
        self.next_save = Instant::now().checked_add(pause);
        saved
    }
}

fn pending<D: AbstractDomain>(tools: &Tools<D>, node: &Node<D::Element>, in_full: bool) -> Pending {
    let piece = tools.piece(Kind::Pending, &node.element);
    let mut numbers = if in_full { tools.domain.save(&node.element) } else { Vec::new() };
    let ends = piece.bounds().iter().flat_map(|side| [side.lo(), side.hi()]);
    if ends.eq(numbers.iter().copied()) {
        numbers = Vec::new();
    }
    Pending { piece, numbers, share: node.share }
}

/// The node that was saved. The numbers of an octagon mean nothing under other pairs of variables,
/// even if there are as many.
fn restore<D: AbstractDomain>(
    domain: &D,
    saved: &Pending,
) -> Result<Node<D::Element>, CheckpointError> {
    let Pending { piece, numbers, share } = saved;
    if numbers.is_empty() {
        return Ok(Node::new(domain.enclose(piece.bounds()), *share));
    }
    let has_saved_pairs = |element: &D::Element| {
        let pairs = piece.diagonals().iter().map(Diagonal::pair);
        domain.diagonals(element).iter().map(Diagonal::pair).eq(pairs)
    };
    match domain.restore(numbers, piece.bounds().len()) {
        Some(element) if has_saved_pairs(&element) => Ok(Node::new(element, *share)),
        None if has_saved_pairs(&domain.enclose(piece.bounds())) => Err(CheckpointError::Damaged),
        _ => Err(CheckpointError::OtherPairs),
    }
}
