//! The open nodes of one thread.

use std::collections::BTreeMap;

/// The bits of a size that do not count towards its class, of 52. These make four classes for each
/// doubling; finer ones give an early stop a more even picture, and are slower to keep.
const IGNORED_BITS: u32 = 50;

/// An open node.
pub(super) struct Node<E> {
    pub element: E,
    /// Its part of the whole search tree.
    pub share: u64,
}

/// Stacks of nodes, of which the highest class comes first.
///
/// With one class the search is depth first, which keeps few nodes. With a class for each size it
/// is largest first, so that a paving which stops early is even.
pub(super) struct Frontier<E> {
    largest_first: bool,
    /// No stack is empty, unless it is the only one.
    classes: BTreeMap<u64, Vec<Node<E>>>,
    len: usize,
}

impl<E> Frontier<E> {
    pub fn new(largest_first: bool) -> Self {
        Self { largest_first, classes: BTreeMap::new(), len: 0 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Adds a node. Its `size` is measured only if the order needs it.
    pub fn push(&mut self, node: Node<E>, size: impl FnOnce(&E) -> f64) {
        let class = if self.largest_first { class(size(&node.element), node.share) } else { 0 };
        self.classes.entry(class).or_default().push(node);
        self.len += 1;
    }

    pub fn pop(&mut self) -> Option<Node<E>> {
        let mut highest = self.classes.last_entry()?;
        let node = highest.get_mut().pop()?;
        self.len -= 1;
        if self.largest_first && highest.get().is_empty() {
            highest.remove();
        }
        Some(node)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Node<E>> {
        self.classes.values().flatten()
    }

    /// Gives up every other node, so that both halves have large subtrees and small ones.
    pub fn halve(&mut self) -> Self {
        let mut halves = [Self::new(self.largest_first), Self::new(self.largest_first)];
        let classes = std::mem::take(&mut self.classes).into_iter();
        let nodes = classes.flat_map(|(class, nodes)| nodes.into_iter().map(move |n| (class, n)));
        for (position, (class, node)) in nodes.enumerate() {
            let half = &mut halves[position % 2];
            half.classes.entry(class).or_default().push(node);
            half.len += 1;
        }
        let [given, kept] = halves;
        *self = kept;
        given
    }
}

/// Rises with the size. Among unbounded pieces, those that have been split least are highest.
fn class(size: f64, share: u64) -> u64 {
    let unsplit = if size.is_finite() { 0 } else { u64::BITS - share.leading_zeros() };
    (size.abs().to_bits() >> IGNORED_BITS) + u64::from(unsplit)
}
