//! Branch and prune, for any domain: what happens to one batch of open nodes.

use boxwood_contract::{Cancel, Context, Outcome};
use boxwood_domain::AbstractDomain;

use super::control::Step;
use super::frontier::{Frontier, Node};
use super::{BATCH, Control};
use crate::findings::Findings;
use crate::judge::{Judge, Quagmire};
use crate::report::Effort;
use crate::{Kind, Piece};

/// One batch in this many is probed for signs that the search crawls. Fewer probes notice it later.
const PROBE_INTERVAL: u64 = 128;

/// One thread's machinery and findings.
pub(super) struct Worker<'a, D: AbstractDomain> {
    pub control: &'a Control<'a>,
    pub domain: D,
    pub context: Context,
    pub judge: Judge<'a>,
    pub quagmire: Quagmire<'a>,
    pub findings: Findings,
    /// How many more closer looks may fail before they are given up.
    pub closer_looks: u32,
    /// Nodes of the current batch that were put off, and go back to the frontier.
    pub deferred: Vec<Node<D::Element>>,
    /// The children that closer looks made during the current batch.
    pub extra_nodes: usize,
    spare: Option<Batch<D::Element>>,
    effort: Effort,
}

/// Nodes that are treated together.
pub(super) struct Batch<E> {
    pub elements: Vec<E>,
    pub shares: Vec<u64>,
    /// The parts that each element was split into.
    parts: [Vec<E>; BATCH],
    pub children: Vec<Node<E>>,
    /// The nodes that are too narrow to split, and undecided.
    pub leaves: Vec<Node<E>>,
}

impl<E> Batch<E> {
    pub fn new() -> Self {
        Self {
            elements: Vec::with_capacity(BATCH),
            shares: Vec::with_capacity(BATCH),
            parts: Default::default(),
            children: Vec::new(),
            leaves: Vec::new(),
        }
    }

    pub fn push(&mut self, node: Node<E>) {
        self.elements.push(node.element);
        self.shares.push(node.share);
    }

    fn remove(&mut self, index: usize) -> Node<E> {
        Node { element: self.elements.remove(index), share: self.shares.remove(index) }
    }

    /// Drops the nodes whose outcome is empty.
    fn discard(&mut self, outcomes: &[Outcome]) {
        for index in (0..self.elements.len()).rev().filter(|&i| outcomes[i] == Outcome::Empty) {
            self.remove(index);
        }
    }
}

impl<'a, D: AbstractDomain> Worker<'a, D> {
    pub fn new(domain: D, control: &'a Control<'a>, cancel: &Cancel) -> Self {
        let (problem, options) = (control.problem, control.options);
        Self {
            control,
            domain,
            context: Context::new().with_cancel(cancel.clone()),
            judge: Judge::new(problem, options.arithmetic),
            quagmire: Quagmire::new(problem, options.arithmetic, control.precision),
            findings: Findings::default(),
            closer_looks: Self::closer_looks(control),
            deferred: Vec::new(),
            extra_nodes: 0,
            spare: None,
            effort: Effort::default(),
        }
    }

    pub fn effort(&self) -> Effort {
        Effort { revisions: self.context.revisions(), ..self.effort }
    }

    pub fn piece(&self, kind: Kind, element: &D::Element) -> Piece {
        let diagonals = self.domain.diagonals(element).into();
        Piece { diagonals, ..Piece::new(kind, self.domain.bounds(element)) }
    }

    /// Takes a batch from the frontier, and puts back what is still open of it.
    pub fn step(&mut self, frontier: &mut Frontier<D::Element>) {
        let mut batch = self.spare.take().unwrap_or_else(Batch::new);
        let nodes = std::iter::from_fn(|| frontier.pop()).take(self.control.batch_size());
        nodes.for_each(|node| batch.push(node));
        let taken = batch.elements.len();
        let share = batch.shares.iter().fold(0_u64, |sum, &share| sum.saturating_add(share));
        let (boxes, roots) = (self.findings.len(), self.findings.roots.len());

        self.expand(&mut batch, self.control.precision);
        for leaf in batch.leaves.drain(..) {
            self.settle_leaf(leaf);
        }

        let mut step = Step {
            taken: taken.saturating_sub(self.deferred.len()),
            children: batch.children.len() + std::mem::take(&mut self.extra_nodes),
            boxes: self.findings.len() - boxes,
            roots: self.findings.roots.len() - roots,
            share_done: share,
        };
        // In reverse, so that the children of the node that was on top come out on top.
        for node in self.deferred.drain(..).chain(batch.children.drain(..).rev()) {
            step.share_done = step.share_done.saturating_sub(node.share);
            frontier.push(node, |element| self.domain.precision(element));
        }
        self.control.count(&step);
        self.spare = Some(batch);
    }

    /// Prunes the batch, settles what can be settled and splits the rest, which leaves it empty but
    /// for its `children` and its `leaves`.
    pub fn expand(&mut self, batch: &mut Batch<D::Element>, precision: f64) {
        let problem = self.control.problem;
        self.effort.batches += 1;
        self.effort.batched += batch.elements.len() as u64;

        let mut outcomes = [Outcome::Kept; BATCH];
        let outcomes = &mut outcomes[..batch.elements.len()];
        self.domain.contract_batch(&mut batch.elements, outcomes, &mut self.context);
        batch.discard(outcomes);

        if problem.has_strict_inequalities {
            self.drop_refuted(batch);
        }
        if !problem.has_isolated_roots() || self.quagmire.is_suspected() {
            self.take_inner(batch, precision);
        }
        if problem.has_isolated_roots() && self.quagmire.is_suspected() {
            self.give_up_hopeless(batch);
        }
        for index in (0..batch.elements.len()).rev() {
            let element = &batch.elements[index];
            if self.context.is_cancelled() {
                self.deferred.push(batch.remove(index));
            } else if self.domain.precision(element) <= precision {
                let leaf = self.try_proof(batch.remove(index));
                batch.leaves.extend(leaf);
            } else if self.is_ripe(element)
                && let Some(node) = self.try_proof(batch.remove(index))
            {
                batch.elements.insert(index, node.element);
                batch.shares.insert(index, node.share);
            }
        }
        if problem.has_isolated_roots() && self.effort.batches.is_multiple_of(PROBE_INTERVAL) {
            let boxes: Vec<_> = batch.elements.iter().map(|e| self.domain.bounds(e)).collect();
            self.quagmire.probe(&boxes, PROBE_INTERVAL);
        }
        self.split(batch, precision);
    }

    fn split(&mut self, batch: &mut Batch<D::Element>, precision: f64) {
        if batch.elements.is_empty() {
            return;
        }
        let parts = &mut batch.parts[..batch.elements.len()];
        self.domain.split_batch(&batch.elements, precision, parts);
        for ((element, share), parts) in
            batch.elements.drain(..).zip(batch.shares.drain(..)).zip(parts)
        {
            if parts.is_empty() {
                batch.leaves.extend(self.try_proof(Node { element, share }));
            } else {
                let share = share / parts.len() as u64;
                batch.children.extend(parts.drain(..).map(|element| Node { element, share }));
            }
        }
    }

    /// Contractors treat a strict inequality as a weak one, and so keep boxes where it is just
    /// false.
    fn drop_refuted(&mut self, batch: &mut Batch<D::Element>) {
        let boxes: Vec<_> = batch.elements.iter().map(|e| self.domain.bounds(e)).collect();
        let outcomes = self.judge.refute(&boxes);
        batch.discard(&outcomes);
    }

    /// Takes the elements, and the parts of elements, that hold only solutions.
    fn take_inner(&mut self, batch: &mut Batch<D::Element>, precision: f64) {
        let problem = self.control.problem;
        if batch.elements.is_empty() {
            return;
        }
        let mut is_inner = [false; BATCH];
        self.domain
            .holds_only_solutions_batch(&batch.elements, &mut is_inner[..batch.elements.len()]);
        for index in (0..batch.elements.len()).rev().filter(|&index| is_inner[index]) {
            // Among isolated roots, a single point is for the proofs to deal with.
            if problem.has_isolated_roots()
                && self.domain.precision(&batch.elements[index]) <= precision
            {
                continue;
            }
            let node = batch.remove(index);
            if self.control.admits_proof() {
                self.keep_inner(&node.element);
            } else {
                self.deferred.push(node);
            }
        }
        // Peeling would give several proven pieces at once.
        if problem.has_equations || self.control.options.first || batch.elements.is_empty() {
            return;
        }
        let (mut outcomes, mut inner) = ([Outcome::Kept; BATCH], Vec::new());
        let outcomes = &mut outcomes[..batch.elements.len()];
        self.domain.peel_batch(&mut batch.elements, outcomes, &mut inner, &mut self.context);
        inner.iter().for_each(|element| self.keep_inner(element));
        batch.discard(outcomes);
    }

    /// Reports at once the elements that no amount of splitting would decide.
    fn give_up_hopeless(&mut self, batch: &mut Batch<D::Element>) {
        let boxes: Vec<_> = batch.elements.iter().map(|e| self.domain.bounds(e)).collect();
        for (index, diagnosis) in self.quagmire.examine(&boxes).into_iter().enumerate().rev() {
            // A box that has closed in on a simple root looks just as hopeless, but can be proven.
            if diagnosis.is_some()
                && let Some(node) = self.try_proof(batch.remove(index))
            {
                self.keep_unknown(node, diagnosis);
            }
        }
    }
}
