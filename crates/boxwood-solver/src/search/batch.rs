//! Open nodes, and what a thread works on them with.

use boxwood_contract::{Cancel, Context, Outcome};
use boxwood_domain::AbstractDomain;
use boxwood_interval::Interval;

use crate::answer::{BATCH, Effort, Kind, Piece};

/// An open node.
#[derive(Clone, Debug)]
pub struct Node<E> {
    /// The points that it stands for.
    pub element: E,
    /// Its part of the whole search tree.
    pub share: u64,
    /// The splits that made it, since the search started or was resumed.
    pub depth: u32,
}

impl<E> Node<E> {
    /// A node that a search starts from.
    pub fn new(element: E, share: u64) -> Self {
        Self { element, share, depth: 0 }
    }
}

/// One thread's machinery.
pub struct Tools<D> {
    /// Prunes and splits.
    pub domain: D,
    /// Counts work, and tells of a cancellation.
    pub context: Context,
    /// The children that this thread has made.
    pub(super) nodes: u64,
    effort: Effort,
}

impl<D: AbstractDomain> Tools<D> {
    /// Tools that have done nothing yet.
    pub fn new(domain: D, cancel: &Cancel) -> Self {
        let context = Context::new().with_cancel(cancel.clone());
        Self { domain, context, nodes: 0, effort: Effort::default() }
    }

    /// An element as a report shows it.
    pub fn piece(&self, kind: Kind, element: &D::Element) -> Piece {
        let diagonals = self.domain.diagonals(element).into();
        Piece { diagonals, ..Piece::new(kind, self.domain.bounds(element)) }
    }

    /// The bounding box of each node of a batch.
    pub fn boxes<'b>(&self, batch: &'b Batch<D::Element>) -> Vec<&'b [Interval]> {
        batch.elements.iter().map(|element| self.domain.bounds(element)).collect()
    }

    /// Contracts each node of a batch, and drops those that hold no solution.
    pub fn contract(&mut self, batch: &mut Batch<D::Element>) {
        self.effort.batches += 1;
        self.effort.batched += batch.len() as u64;
        let mut outcomes = [Outcome::Kept; BATCH];
        let outcomes = &mut outcomes[..batch.len()];
        self.domain.contract_batch(&mut batch.elements, outcomes, &mut self.context);
        batch.discard(outcomes);
    }

    pub(super) fn effort(&self) -> Effort {
        Effort { revisions: self.context.revisions(), ..self.effort }
    }
}

/// Up to eight nodes that are treated together.
pub struct Batch<E> {
    elements: Vec<E>,
    /// The share and the depth of each.
    places: Vec<(u64, u32)>,
    /// Nodes that go back to the frontier as they are.
    pub(super) deferred: Vec<Node<E>>,
}

impl<E> Batch<E> {
    pub(super) fn new() -> Self {
        Self { elements: Vec::new(), places: Vec::new(), deferred: Vec::new() }
    }

    /// How many nodes are left in it.
    pub fn len(&self) -> usize {
        self.elements.len()
    }

    /// Whether none is.
    pub fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    /// Their elements.
    pub fn elements(&self) -> &[E] {
        &self.elements
    }

    /// Their elements, to narrow.
    pub fn elements_mut(&mut self) -> &mut [E] {
        &mut self.elements
    }

    /// Takes a node out. Unless it is [deferred](Self::defer), the search is done with it.
    pub fn remove(&mut self, index: usize) -> Node<E> {
        let (share, depth) = self.places.remove(index);
        Node { element: self.elements.remove(index), share, depth }
    }

    /// Drops the nodes whose outcome is empty.
    pub fn discard(&mut self, outcomes: &[Outcome]) {
        for index in (0..self.len()).rev().filter(|&index| outcomes[index] == Outcome::Empty) {
            self.remove(index);
        }
    }

    /// Gives a node to the frontier, unsplit: one that was taken out, or a part of one.
    pub fn defer(&mut self, node: Node<E>) {
        self.deferred.push(node);
    }

    pub(super) fn push(&mut self, node: Node<E>) {
        self.elements.push(node.element);
        self.places.push((node.share, node.depth));
    }

    pub(super) fn drain(&mut self) -> impl Iterator<Item = Node<E>> {
        let nodes = self.elements.drain(..).zip(self.places.drain(..));
        nodes.map(|(element, (share, depth))| Node { element, share, depth })
    }
}
