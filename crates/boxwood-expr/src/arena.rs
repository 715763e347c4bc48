//! The nodes of a graph in one vector, each stored once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use crate::Node;

/// A node's place and its hash. With the hash at hand, neither a miss nor the table's growth reads
/// a node, which on a large graph is seldom in the cache.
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
    keys: HashTable<Key>,
}

impl Arena {
    pub fn with_capacity(nodes: usize) -> Self {
        Self { nodes: Vec::with_capacity(nodes), keys: HashTable::with_capacity(nodes) }
    }

    /// The nodes, in the order of their arrival.
    #[inline]
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// The node's place, and whether it is new.
    pub fn insert(&mut self, node: Node) -> (usize, bool) {
        let hash = FxBuildHasher.hash_one(&node) as u32;
        let is_same = |key: &Key| key.hash == hash && self.nodes[key.index as usize] == node;
        match self.keys.entry(widened(hash), is_same, |key| widened(key.hash)) {
            Entry::Occupied(known) => (known.get().index as usize, false),
            Entry::Vacant(vacant) => {
                let index = u32::try_from(self.nodes.len()).expect("a graph has under 2³² nodes");
                vacant.insert(Key { index, hash });
                self.nodes.push(node);
                (index as usize, true)
            }
        }
    }
}
