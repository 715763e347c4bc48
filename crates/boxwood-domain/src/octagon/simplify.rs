//! Rewrites a turned expression so that its variables occur less often.
//!
//! Turning doubles the occurrences of two variables, and HC4 is weak wherever one repeats. From the
//! leaves up, each part that is a polynomial of degree two at most is multiplied out exactly, which
//! is where occurrences cancel. Then the best of three forms is kept: as written, expanded, or with
//! its squares completed.
//!
//! Every form is the same function with the same domain. Coefficients are exact; an interval
//! constant is an atom like any other, and cancels only against itself; a partial atom that
//! cancels stays, with the coefficient zero.

use std::collections::HashMap;

use boxwood_expr::internal::rebuild;
use boxwood_expr::{Dag, Node, NodeId, Rational};

use super::quadratic::Quadratic;

/// Expressions equal to the `roots`, in which the variables `turned` occur no more often.
pub(super) fn simplify(dag: &mut Dag, roots: &[NodeId], turned: [NodeId; 2]) -> Vec<NodeId> {
    let mut pass = Pass { dag, turned, rewritten: HashMap::new(), occurrences: Vec::new() };
    for id in pass.dag.reachable(roots.iter().copied()) {
        pass.visit(id);
    }
    roots.iter().map(|&root| pass.best(root)).collect()
}

struct Pass<'a> {
    dag: &'a mut Dag,
    turned: [NodeId; 2],
    /// The best form and the polynomial of each node that depends on a turned variable. Every
    /// other node stays as it is.
    rewritten: HashMap<NodeId, (NodeId, Quadratic)>,
    /// For the leading nodes of the graph, how many variables each has when written out as a tree.
    occurrences: Vec<u64>,
}

impl Pass<'_> {
    fn visit(&mut self, id: NodeId) {
        let node = &self.dag[id];
        let depends = node.children().any(|child| self.rewritten.contains_key(&child));
        if !depends && !self.turned.contains(&id) {
            return;
        }
        let (node, rewritten) = (node.clone(), &self.rewritten);
        let written =
            rebuild(self.dag, &node, |child| rewritten.get(&child).map_or(child, |x| x.0));
        let entry = match self.multiply_out(&node) {
            Some(polynomial) => {
                let [first, second] = self.turned;
                let forms = [
                    Some(written),
                    Some(polynomial.expanded(self.dag)),
                    polynomial.completed(self.dag, [first, second]),
                    polynomial.completed(self.dag, [second, first]),
                ];
                let best = forms.into_iter().flatten().min_by_key(|&form| self.occurrences(form));
                (best.unwrap_or(written), polynomial)
            }
            None => (written, Quadratic::atom(self.dag, written)),
        };
        self.rewritten.insert(id, entry);
    }

    fn multiply_out(&self, node: &Node) -> Option<Quadratic> {
        match node {
            Node::Sum { constant, terms } => {
                let mut sum = Quadratic::constant(constant);
                for (coefficient, term) in terms {
                    sum.add_scaled(coefficient, &self.polynomial(*term))?;
                }
                Some(sum)
            }
            Node::Product(factors) => {
                let one = Quadratic::constant(&Rational::ONE);
                factors.iter().try_fold(one, |product, &x| product.times(&self.polynomial(x)))
            }
            Node::Power(base, 2) => {
                let base = self.polynomial(*base);
                base.times(&base)
            }
            _ => None,
        }
    }

    fn best(&self, id: NodeId) -> NodeId {
        self.rewritten.get(&id).map_or(id, |entry| entry.0)
    }

    fn polynomial(&self, id: NodeId) -> Quadratic {
        match self.rewritten.get(&id) {
            Some((_, polynomial)) => polynomial.clone(),
            None => Quadratic::atom(self.dag, id),
        }
    }

    /// An interval constant counts as a variable: repeating it loses as much.
    fn occurrences(&mut self, id: NodeId) -> u64 {
        for next in self.occurrences.len()..=id.index() {
            let count = match &self.dag[NodeId::from_index(next)] {
                Node::Variable(_) | Node::Uncertain { .. } => 1,
                Node::Sum { terms, .. } => (terms.iter().filter(|(c, _)| !c.is_zero()))
                    .fold(0, |n: u64, (_, term)| n.saturating_add(self.occurrences[term.index()])),
                node => (node.children())
                    .fold(0, |n: u64, child| n.saturating_add(self.occurrences[child.index()])),
            };
            self.occurrences.push(count);
        }
        self.occurrences[id.index()]
    }
}
