//! Keeps a partial function in a case that does not apply from making a constraint undefined.
//!
//! `chi` is undefined where any of its operands is, taken or not. So each partial function is fed a
//! harmless argument wherever its value does not matter.

use boxwood_expr::{BinaryOp, Dag, Node, NodeId, Relation, UnaryOp};
use rustc_hash::FxHashMap;

use super::{Builder, Condition, NODE_STEPS};
use crate::diagnostic::Result;

/// The nodes that guard one partial function, roughly.
const GUARD_NODES: u64 = 8;

impl Builder<'_, '_> {
    /// An expression equal to `root` where `guard ≤ 0`, and defined everywhere else.
    pub(super) fn defined_unless(&mut self, guard: NodeId, root: NodeId) -> Result<NodeId> {
        self.replace_arguments(root, |dag, _, argument, harmless| {
            dag.chi(guard, argument, harmless)
        })
    }

    /// A condition that is defined everywhere, and fails where the given one is undefined. Where
    /// `guard > 0` it says nothing of use, but is continuous, so it hinders no proof.
    pub(super) fn false_where_undefined(
        &mut self,
        (value, relation): Condition,
        guard: Option<NodeId>,
    ) -> Result<Condition> {
        let value = guard.map_or(Ok(value), |guard| self.defined_unless(guard, value))?;
        let mut tests = Vec::new();
        let value = self.replace_arguments(value, |dag, function, argument, harmless| {
            let test = domain_test(dag, function, argument);
            tests.push(test);
            dag.chi(test, argument, harmless)
        })?;
        if tests.is_empty() {
            return Ok((value, relation));
        }
        let is_defined = self.extremum(BinaryOp::Max, tests)?;
        let is_lower_bound = matches!(relation, Relation::GreaterOrEqual | Relation::Greater);
        let failing = self.dag.number(if is_lower_bound { -1 } else { 1 });
        Ok((self.node(|dag| dag.chi(is_defined, value, failing))?, relation))
    }

    /// Rebuilds an expression with the first argument of each partial function passed through
    /// `replace`, which is also given a number that the function is defined around.
    fn replace_arguments(
        &mut self,
        root: NodeId,
        mut replace: impl FnMut(&mut Dag, Partial, NodeId, NodeId) -> NodeId,
    ) -> Result<NodeId> {
        let mut images = FxHashMap::default();
        for id in self.walk(root)? {
            if self.dag.is_total(id) {
                continue;
            }
            self.charge(GUARD_NODES * NODE_STEPS)?;
            let image = |child: NodeId| images.get(&child).copied().unwrap_or(child);
            let mut safe = |dag: &mut Dag, function, argument, harmless: i32| {
                let harmless = dag.number(harmless);
                replace(dag, function, image(argument), harmless)
            };
            let rebuilt = self.node(|dag| match dag[id].clone() {
                Node::Power(base, exponent) if exponent < 0 => {
                    let base = safe(dag, Partial::Reciprocal, base, 1);
                    dag.power(base, exponent)
                }
                Node::Unary(op, argument) => {
                    let argument = harmless_argument(op).map_or(image(argument), |harmless| {
                        safe(dag, Partial::Unary(op), argument, harmless)
                    });
                    dag.unary(op, argument)
                }
                Node::Binary(op @ (BinaryOp::Pow | BinaryOp::Atan2), a, b) => {
                    let a = safe(dag, Partial::Binary(op, image(b)), a, 1);
                    dag.binary(op, a, image(b))
                }
                Node::Binary(op, a, b) => dag.binary(op, image(a), image(b)),
                Node::Power(base, exponent) => dag.power(image(base), exponent),
                Node::Sum { constant, terms } => {
                    dag.sum(constant, terms.into_iter().map(|(factor, term)| (factor, image(term))))
                }
                Node::Product(factors) => dag.product(factors.into_iter().map(image)),
                Node::Chi(a, b, c) => dag.chi(image(a), image(b), image(c)),
                _ => id,
            })?;
            images.insert(id, rebuilt);
        }
        Ok(images.get(&root).copied().unwrap_or(root))
    }
}

/// A function that is not defined everywhere, seen as a function of its first argument.
#[derive(Clone, Copy)]
enum Partial {
    Reciprocal,
    Unary(UnaryOp),
    /// With its second argument.
    Binary(BinaryOp, NodeId),
}

/// A number well inside the domain of a function, or `None` if it is defined everywhere.
fn harmless_argument(op: UnaryOp) -> Option<i32> {
    match op {
        UnaryOp::Sqrt | UnaryOp::Ln => Some(1),
        UnaryOp::Tan | UnaryOp::Asin | UnaryOp::Acos | UnaryOp::Atanh => Some(0),
        UnaryOp::Acosh => Some(2),
        _ => None,
    }
}

/// An expression that is at most zero exactly where `function` is defined at `x`.
fn domain_test(dag: &mut Dag, function: Partial, x: NodeId) -> NodeId {
    let (one, minus_one) = (dag.number(1), dag.number(-1));
    let size = dag.unary(UnaryOp::Abs, x);
    let must_be_positive = match function {
        Partial::Unary(UnaryOp::Sqrt) => return dag.neg(x),
        Partial::Unary(UnaryOp::Acosh) => return dag.sub(one, x),
        Partial::Unary(UnaryOp::Asin | UnaryOp::Acos) => return dag.sub(size, one),
        Partial::Unary(UnaryOp::Atanh) => dag.sub(one, size),
        Partial::Unary(UnaryOp::Tan) => {
            let cosine = dag.unary(UnaryOp::Cos, x);
            dag.unary(UnaryOp::Abs, cosine)
        }
        Partial::Unary(_) => x,
        Partial::Reciprocal => size,
        // The base is positive, or it is zero and the exponent is positive.
        Partial::Binary(BinaryOp::Pow, exponent) => dag.chi(size, exponent, x),
        Partial::Binary(_, other) => {
            let other = dag.unary(UnaryOp::Abs, other);
            dag.add(size, other)
        }
    };
    dag.chi(must_be_positive, one, minus_one)
}
