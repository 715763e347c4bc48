//! Passes over a graph, from the leaves up and without recursion.

use boxwood_interval::Interval;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Dag, Node, NodeId, VarId};

/// A walk that has met one node in this many finishes by a sweep of the whole graph. A sweep is
/// cheaper for each node, but a small expression in a large graph must not pay for the graph.
const SWEEP_SHARE: usize = 32;

impl Dag {
    /// The nodes that the `roots` use, themselves included, children first.
    pub fn reachable(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let mut stack: Vec<NodeId> = roots.into_iter().collect();
        let mut seen = FxHashSet::default();
        while (seen.len() + stack.len()) * SWEEP_SHARE < self.len() {
            let Some(id) = stack.pop() else {
                let mut found: Vec<NodeId> = seen.into_iter().collect();
                found.sort_unstable();
                return found;
            };
            if seen.insert(id) {
                stack.extend(self[id].children());
            }
        }
        let mut used = vec![false; self.len()];
        seen.into_iter().chain(stack).for_each(|id| used[id.index()] = true);
        let mut found = Vec::new();
        for id in (0..self.len()).rev().map(NodeId::from_index) {
            if used[id.index()] {
                found.push(id);
                self[id].children().for_each(|child| used[child.index()] = true);
            }
        }
        found.reverse();
        found
    }

    /// Encloses an expression's values at the points of a box where it is defined.
    /// A variable beyond the end of `bounds` may be any number.
    pub fn evaluate(&self, id: NodeId, bounds: &[Interval]) -> Interval {
        let mut values = FxHashMap::default();
        for node in self.reachable([id]) {
            let value = self[node].apply(bounds, |child| values[&child]);
            values.insert(node, value);
        }
        values[&id]
    }

    /// The variables of an expression, sorted.
    pub fn variables_of(&self, id: NodeId) -> Vec<VarId> {
        let as_variable = |node| match self[node] {
            Node::Variable(variable) => Some(variable),
            _ => None,
        };
        let mut found: Vec<VarId> =
            self.reachable([id]).into_iter().filter_map(as_variable).collect();
        found.sort_unstable();
        found
    }

    /// An expression with its variables replaced, all at once, by the expressions that
    /// `replacement` gives. A variable for which it gives `None` stays.
    pub fn substitute(
        &mut self,
        id: NodeId,
        mut replacement: impl FnMut(VarId) -> Option<NodeId>,
    ) -> NodeId {
        let mut images = FxHashMap::default();
        for old in self.reachable([id]) {
            let image = match &self[old] {
                Node::Variable(variable) => replacement(*variable).unwrap_or(old),
                node if node.children().all(|child| images[&child] == child) => old,
                node => self.rebuild(&node.clone(), |child| images[&child]),
            };
            images.insert(old, image);
        }
        images[&id]
    }

    /// Copies expressions from `source`, with each variable replaced by the node of this graph that
    /// `variable` gives, and returns the copies of the `roots`.
    ///
    /// Uncertain numbers keep their ids, so a graph that has some should import only from the graph
    /// that they came from.
    pub fn import(
        &mut self,
        source: &Dag,
        roots: &[NodeId],
        mut variable: impl FnMut(&mut Dag, VarId) -> NodeId,
    ) -> Vec<NodeId> {
        let mut images = FxHashMap::default();
        for old in source.reachable(roots.iter().copied()) {
            let image = match &source[old] {
                Node::Variable(id) => variable(self, *id),
                node => self.rebuild(node, |child| images[&child]),
            };
            images.insert(old, image);
        }
        roots.iter().map(|root| images[root]).collect()
    }
}
