//! The form in which the rewrites pass a sum along.

use boxwood_expr::internal::{collect_like_terms, nested_sum};
use boxwood_expr::{Dag, NodeId, Rational};

/// A sum in the making.
pub(super) struct Sum {
    pub(super) constant: Rational,
    pub(super) terms: Vec<(Rational, NodeId)>,
}

impl Sum {
    pub(super) fn collect(&mut self) {
        collect_like_terms(&mut self.terms);
    }

    pub(super) fn build(self, dag: &mut Dag) -> NodeId {
        nested_sum(dag, self.constant, self.terms)
    }
}
