//! What the threads that search one block share: its settings, its counters and its stop signal.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::BATCH;
use crate::Status;
use crate::findings::{BlockState, WHOLE_SHARE};
use crate::options::Options;
use crate::problem::Problem;

pub(crate) struct Control<'a> {
    pub options: &'a Options,
    pub problem: &'a Problem,
    pub precision: f64,
    node_limit: u64,
    box_limit: u64,
    nodes: AtomicU64,
    boxes: AtomicU64,
    roots: AtomicU64,
    share_done: AtomicU64,
    has_first: AtomicBool,
    stopped: OnceLock<Status>,
}

/// What one batch did.
pub(super) struct Step {
    pub taken: usize,
    pub children: usize,
    pub boxes: usize,
    pub roots: usize,
    pub share_done: u64,
}

impl<'a> Control<'a> {
    pub fn new(
        options: &'a Options,
        problem: &'a Problem,
        precision: f64,
        node_limit: Option<u64>,
        state: &BlockState,
    ) -> Self {
        let open = state.pending.iter().fold(0_u64, |sum, node| sum.saturating_add(node.share));
        let is_fresh = matches!(&state.pending[..], [root] if root.share == WHOLE_SHARE);
        let counted_open = if problem.has_isolated_roots() { 0 } else { state.pending.len() };
        Self {
            options,
            problem,
            precision,
            node_limit: node_limit.unwrap_or(u64::MAX),
            box_limit: options.box_limit(problem.variables.len()) as u64,
            nodes: AtomicU64::new(u64::from(is_fresh)),
            boxes: AtomicU64::new((state.findings.len() + counted_open) as u64),
            roots: AtomicU64::new(state.findings.roots.len() as u64),
            share_done: AtomicU64::new(WHOLE_SHARE.saturating_sub(open)),
            has_first: AtomicBool::new(false),
            stopped: OnceLock::new(),
        }
    }

    /// Stops the search. The first reason given stands.
    pub fn stop(&self, reason: Status) {
        self.stopped.get_or_init(|| reason);
    }

    pub fn stopped(&self) -> Option<Status> {
        self.stopped.get().copied()
    }

    pub fn nodes(&self) -> u64 {
        self.nodes.load(Relaxed)
    }

    pub fn roots(&self) -> u64 {
        self.roots.load(Relaxed)
    }

    pub fn share_done(&self) -> f64 {
        (self.share_done.load(Relaxed) as f64 / WHOLE_SHARE as f64).min(1.0)
    }

    /// How many nodes to take next: a full batch, unless that could overshoot a limit.
    pub(super) fn batch_size(&self) -> usize {
        let splits = self.node_limit.saturating_sub(self.nodes()) / 2;
        let boxes = self.box_limit.saturating_sub(self.boxes.load(Relaxed));
        splits.min(boxes).clamp(1, BATCH as u64) as usize
    }

    /// Whether a proven piece may be kept. When only the first is wanted, the others stay pending.
    pub(super) fn admits_proof(&self) -> bool {
        if self.options.first {
            self.stop(Status::First);
            return !self.has_first.swap(true, Relaxed);
        }
        true
    }

    /// Counts a batch, and stops the search if it has reached a limit.
    pub(super) fn count(&self, step: &Step) {
        let children = step.children as u64;
        let nodes = self.nodes.fetch_add(children, Relaxed) + children;
        // A paving keeps its open nodes in breadth, so they count as boxes; a stack stays small.
        let mut growth = step.boxes as u64;
        if !self.problem.has_isolated_roots() {
            growth = (growth + children).wrapping_sub(step.taken as u64);
        }
        let boxes = self.boxes.fetch_add(growth, Relaxed).wrapping_add(growth);
        self.roots.fetch_add(step.roots as u64, Relaxed);
        self.share_done.fetch_add(step.share_done, Relaxed);
        if nodes >= self.node_limit || boxes >= self.box_limit {
            self.stop(Status::Limit);
        }
    }
}
