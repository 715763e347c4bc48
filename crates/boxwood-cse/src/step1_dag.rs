//! Step 1 of I-CSE: one DAG for the whole system, with n-ary sums and products.
//!
//! Hash-consing makes equal subtrees one node, so a common subexpression is a node with several
//! parents.

use boxwood_expr::internal::{
    Normalisation, dag_with_capacity, nested_product, nested_sum, normalise, rebuild,
};
use boxwood_expr::{Dag, Interval, Model, Node, NodeId, Relation};

/// The system as it passes from step to step.
pub(crate) struct System {
    pub(crate) dag: Dag,
    /// The model's own constraints, then any that follow from them.
    pub(crate) constraints: Vec<(NodeId, Relation)>,
    /// The equality nodes: an expression, and another form of the same value.
    pub(crate) equalities: Vec<(NodeId, NodeId)>,
}

impl System {
    pub(crate) fn new(model: &Model, collect: bool) -> Self {
        // Expanding 3(x + y) would hide an x + y that the model shares as it is written.
        let mut normal = normalise(model, Normalisation { collect, expand_shared: false });
        let constraints = normal.constraints().iter().map(|c| (c.expr(), c.relation())).collect();
        Self { dag: std::mem::take(normal.dag_mut()), constraints, equalities: Vec::new() }
    }

    /// The expressions that make an equation or inequality of their own.
    pub(crate) fn roots(&self) -> impl Iterator<Item = NodeId> {
        let other_forms = self.equalities.iter().map(|equality| equality.1);
        self.constraints.iter().map(|constraint| constraint.0).chain(other_forms)
    }

    /// The nodes in use, children first.
    pub(crate) fn order(&self) -> Vec<NodeId> {
        self.dag.reachable(self.roots())
    }

    /// The number of arcs.
    pub(crate) fn size(&self) -> usize {
        self.order().into_iter().map(|id| self.dag[id].children().count()).sum()
    }

    /// An enclosure of each node of `order` over the box.
    pub(crate) fn ranges(&self, order: &[NodeId], bounds: &[Interval]) -> Vec<Interval> {
        let mut ranges = vec![Interval::ENTIRE; self.dag.len()];
        for &id in order {
            ranges[id.index()] = self.dag[id].apply(bounds, |child| ranges[child.index()]);
        }
        ranges
    }

    /// The system with each node replaced, children first, by what `image` builds in a new graph.
    pub(crate) fn map(&self, mut image: impl FnMut(&mut Dag, NodeId, &Images) -> NodeId) -> Self {
        let mut dag = dag_with_capacity(self.dag.len());
        let mut images = Images::new(&self.dag);
        for id in self.order() {
            images.set(id, image(&mut dag, id, &images));
        }
        let constraints =
            self.constraints.iter().map(|&(id, kind)| (images.of(id), kind)).collect();
        let equalities =
            self.equalities.iter().map(|&(a, b)| (images.of(a), images.of(b))).collect();
        Self { dag, constraints, equalities }
    }
}

/// What stands in a new graph for each node of an old one.
pub(crate) struct Images(Vec<Option<NodeId>>);

impl Images {
    pub(crate) fn new(old: &Dag) -> Self {
        Self(vec![None; old.len()])
    }

    pub(crate) fn set(&mut self, old: NodeId, new: NodeId) {
        self.0[old.index()] = Some(new);
    }

    pub(crate) fn of(&self, old: NodeId) -> NodeId {
        self.0[old.index()].expect("children come before their parents")
    }

    /// Copies a node onto the images of its children, and keeps shared sums and products whole.
    pub(crate) fn copy(&self, dag: &mut Dag, node: &Node) -> NodeId {
        match node {
            Node::Sum { constant, terms } => {
                let terms = terms.iter().map(|(c, term)| (c.clone(), self.of(*term))).collect();
                nested_sum(dag, constant.clone(), terms)
            }
            Node::Product(factors) => {
                nested_product(dag, factors.iter().map(|&factor| self.of(factor)).collect())
            }
            _ => rebuild(dag, node, |child| self.of(child)),
        }
    }
}
