//! Which common subexpressions can make HC4 prune more (section 3 of the paper).

use boxwood_expr::{BinaryOp, Dag, Interval, Node, NodeId, UnaryOp};

/// Whether narrowing this node's children can lose part of what was learnt about its value.
/// That never happens with a monotonic and continuous function of one child (Proposition 2).
pub(crate) fn is_useful(dag: &Dag, id: NodeId, ranges: &[Interval]) -> bool {
    let node = &dag[id];
    let range = |child: &NodeId| ranges[child.index()];
    let changes_sign = |x: Interval| x.lo() < 0.0 && x.hi() > 0.0;
    match node {
        _ if dag.is_constant(id) => false,
        Node::Variable(_) => false,
        Node::Sum { terms, .. } => {
            terms.iter().filter(|(c, term)| !c.is_zero() && !dag.is_constant(*term)).count() > 1
        }
        Node::Power(base, exponent) if *exponent < 0 => range(base).contains(0.0),
        Node::Power(base, exponent) => exponent % 2 == 0 && changes_sign(range(base)),
        Node::Unary(op, a) => match op {
            UnaryOp::Sin => changes_sign(range(a).cos()),
            UnaryOp::Cos => changes_sign(range(a).sin()),
            UnaryOp::Tan => !node.is_defined_on(|child| range(&child)),
            UnaryOp::Cosh | UnaryOp::Abs => changes_sign(range(a)),
            UnaryOp::Sign | UnaryOp::Floor | UnaryOp::Ceil => !range(&id).is_point(),
            _ => false,
        },
        Node::Chi(..) | Node::Binary(BinaryOp::Atan2, ..) => true,
        _ => node.children().filter(|&child| !dag.is_constant(child)).count() > 1,
    }
}
