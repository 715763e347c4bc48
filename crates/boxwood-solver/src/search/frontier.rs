//! The open nodes of one thread.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// An open node.
pub(super) struct Node<E> {
    pub element: E,
    /// Its part of the whole search tree.
    pub share: u64,
}

pub(super) enum Frontier<E> {
    /// Depth first, which keeps few nodes.
    Stack(Vec<Node<E>>),
    /// Largest first, so that a paving which stops early is even.
    Heap(BinaryHeap<Ranked<E>>),
}

pub(super) struct Ranked<E> {
    size: f64,
    node: Node<E>,
}

impl<E> Frontier<E> {
    pub fn new(largest_first: bool) -> Self {
        if largest_first { Self::Heap(BinaryHeap::new()) } else { Self::Stack(Vec::new()) }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Stack(nodes) => nodes.len(),
            Self::Heap(nodes) => nodes.len(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Adds a node. Its `size` is measured only if the order needs it.
    pub fn push(&mut self, node: Node<E>, size: impl FnOnce(&E) -> f64) {
        match self {
            Self::Stack(nodes) => nodes.push(node),
            Self::Heap(nodes) => nodes.push(Ranked { size: size(&node.element), node }),
        }
    }

    pub fn pop(&mut self) -> Option<Node<E>> {
        match self {
            Self::Stack(nodes) => nodes.pop(),
            Self::Heap(nodes) => nodes.pop().map(|ranked| ranked.node),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Node<E>> {
        let (stack, heap) = match self {
            Self::Stack(nodes) => (Some(nodes), None),
            Self::Heap(nodes) => (None, Some(nodes)),
        };
        stack.into_iter().flatten().chain(heap.into_iter().flatten().map(|ranked| &ranked.node))
    }

    /// Gives up every other node, so that both halves have large subtrees and small ones.
    pub fn halve(&mut self) -> Self {
        fn alternate<T>(items: Vec<T>) -> (Vec<T>, Vec<T>) {
            let mut is_given = false;
            items.into_iter().partition(|_| {
                is_given = !is_given;
                is_given
            })
        }
        match self {
            Self::Stack(nodes) => {
                let given;
                (given, *nodes) = alternate(std::mem::take(nodes));
                Self::Stack(given)
            }
            Self::Heap(nodes) => {
                let (given, kept) = alternate(std::mem::take(nodes).into_vec());
                *nodes = kept.into();
                Self::Heap(given.into())
            }
        }
    }
}

impl<E> Ord for Ranked<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        // Among unbounded pieces, the one that has been split least comes first.
        self.size.total_cmp(&other.size).then(self.node.share.cmp(&other.node.share))
    }
}

impl<E> PartialOrd for Ranked<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<E> PartialEq for Ranked<E> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<E> Eq for Ranked<E> {}
