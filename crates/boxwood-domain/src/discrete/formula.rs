//! One constraint, evaluated with the tightest arithmetic.
//!
//! The vector back ends may widen an exact result. Whole numbers need 3 − 3 to be exactly zero, or
//! x < y could never be refuted at x = y.

use boxwood_expr::{Model, Node, NodeId, Relation};
use boxwood_interval::Interval;

use crate::inner::{always_holds, never_holds};

#[derive(Clone, Debug)]
pub(super) struct Formula {
    /// Children first, so the last is the whole expression.
    nodes: Vec<(NodeId, Node)>,
    relation: Relation,
}

impl Formula {
    pub(super) fn new(model: &Model, row: usize) -> Self {
        let (dag, constraint) = (model.dag(), model.constraints()[row]);
        let used = dag.reachable([constraint.expr()]).into_iter();
        Self {
            nodes: used.map(|id| (id, dag[id].clone())).collect(),
            relation: constraint.relation(),
        }
    }

    /// Whether the constraint holds at all points of the box, at none, or neither is proven.
    /// `values` is scratch space, indexed by node.
    pub(super) fn decide(&self, bounds: &[Interval], values: &mut Vec<Interval>) -> Option<bool> {
        let root = self.nodes.last()?.0.index();
        if values.len() <= root {
            values.resize(root + 1, Interval::EMPTY);
        }
        let mut is_defined = true;
        for (id, node) in &self.nodes {
            is_defined &= node.is_defined_on(|child| values[child.index()]);
            values[id.index()] = node.apply(bounds, |child| values[child.index()]);
        }
        if never_holds(self.relation, values[root]) {
            Some(false)
        } else {
            (is_defined && always_holds(self.relation, values[root])).then_some(true)
        }
    }
}
