//! The nodes of a graph in one vector, each stored once.
//!
//! A node is looked for first among the few that have the same newest operand. Those lie near what
//! was just built, whereas a table's slot is seldom in the cache once the graph is large.

use std::hash::BuildHasher;
use std::iter::successors;
use std::num::NonZeroU32;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use crate::{Node, NodeId};

/// The most nodes in the chain of one operand. Further ones, and the leaves, go to the table.
const LONGEST_CHAIN: usize = 6;

/// The first node is a leaf, and so is in no chain.
type Link = Option<NonZeroU32>;

/// The start of a node's own chain, and what follows it in that of its newest operand.
#[derive(Clone, Copy, Debug, Default)]
struct Links {
    first: Link,
    next: Link,
}

/// A node's place and its hash. With the hash at hand, neither a miss nor the table's growth reads
/// a node.
#[derive(Clone, Copy, Debug)]
struct Key {
    index: u32,
    hash: u32,
}

/// The table reads both ends of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Arena {
    nodes: Vec<Node>,
    links: Vec<Links>,
    keys: HashTable<Key>,
}

impl Arena {
    pub fn with_capacity(nodes: usize) -> Self {
        Self {
            nodes: Vec::with_capacity(nodes),
            links: Vec::with_capacity(nodes),
            keys: HashTable::new(),
        }
    }

    /// The nodes, in the order of their arrival.
    #[inline]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The node's place, and whether it is new.
    pub fn insert(&mut self, node: Node) -> (usize, bool) {
        let index = u32::try_from(self.nodes.len()).expect("a graph has under 2³² nodes");
        let (operand, mut length) = (node.children().max().map(NodeId::index), 0);
        let first = operand.and_then(|operand| self.links[operand].first);
        for known in successors(first, |at| self.links[at.get() as usize].next) {
            if self.nodes[known.get() as usize] == node {
                return (known.get() as usize, false);
            }
            length += 1;
        }
        if let Some(operand) = operand.filter(|_| length < LONGEST_CHAIN) {
            self.links[operand].first = NonZeroU32::new(index);
        } else {
            let hash = FxBuildHasher.hash_one(&node) as u32;
            let is_same = |key: &Key| key.hash == hash && self.nodes[key.index as usize] == node;
            match self.keys.entry(widened(hash), is_same, |key| widened(key.hash)) {
                Entry::Occupied(known) => return (known.get().index as usize, false),
                Entry::Vacant(vacant) => vacant.insert(Key { index, hash }),
            };
        }
        self.nodes.push(node);
        self.links.push(Links { first: None, next: first });
        (index as usize, true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_node_is_found_again_in_a_chain_or_beyond_its_end() {
        let mut arena = Arena::default();
        let leaf = NodeId::from_index(arena.insert(Node::Pi).0);
        for is_new in [true, false] {
            for place in 1..=3 * LONGEST_CHAIN {
                assert_eq!(arena.insert(Node::Power(leaf, place as i32 + 1)), (place, is_new));
            }
        }
    }
}
