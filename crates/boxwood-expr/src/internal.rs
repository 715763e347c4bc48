//! What Boxwood's own crates share. It is no part of the API, and may change in any release.

pub use crate::canonical::{Normalisation, collect_like_terms};
pub use crate::operator::facts::{
    BinaryFacts, Domain, Facts, Growth, Guard, Kernel, Lanes, PairFacts, PairKernel, PairLanes,
    Parity, Period, Smoothness, Spelling, Trouble,
};
pub use crate::operator::function::Function;
pub use crate::print::spelling::spelled_out;
pub use crate::structure::Structure;
use crate::{Constraint, Dag, Model, Node, NodeId, Rational, Relation, Term, VarId};

/// The model with its sums flattened, and its like terms collected or not.
pub fn normalise(model: &Model, how: Normalisation) -> Model {
    model.normalised(how)
}

/// Gives a model the objective of `source`, whose variables and uncertain numbers it shares.
pub fn copy_objective(source: &Model, model: &mut Model) {
    let Some(objective) = source.objective() else { return };
    let copies = model.dag_mut().import(source.dag(), &[objective.expr()], Dag::variable);
    model.set_objective(Some(crate::Objective::new(objective.sense(), copies[0])));
}

/// An empty graph with room for this many nodes.
pub fn dag_with_capacity(nodes: usize) -> Dag {
    Dag::with_capacity(nodes)
}

/// A sum of exactly these terms: one that is itself a sum stays a node of its own.
pub fn nested_sum(dag: &mut Dag, constant: Rational, terms: Vec<(Rational, NodeId)>) -> NodeId {
    dag.flat_sum(constant, terms)
}

/// A product of exactly these factors: one that is itself a product stays a node of its own.
pub fn nested_product(dag: &mut Dag, factors: Vec<NodeId>) -> NodeId {
    dag.flat_product(factors)
}

/// Builds the operation of `node`, which may come from another graph, on new children.
pub fn rebuild(dag: &mut Dag, node: &Node, child: impl Fn(NodeId) -> NodeId) -> NodeId {
    dag.rebuild(node, child)
}

/// Adds the equation `variable = value`, which prints that way round.
pub fn define(model: &mut Model, variable: VarId, value: NodeId) {
    let subject = model.dag_mut().variable(variable);
    let expr = model.dag_mut().sub(subject, value);
    model.constraints.push(Constraint { expr, relation: Relation::Equal, subject: Some(subject) });
}

/// A number's numerator and denominator.
pub fn rational_parts(number: &Rational) -> (dashu_int::IBig, dashu_int::UBig) {
    number.big().into_owned().into_parts()
}

/// The fraction of these parts. The denominator must not be zero.
pub fn rational_of(numerator: dashu_int::IBig, denominator: dashu_int::UBig) -> Rational {
    Rational::from_big(dashu_ratio::RBig::from_parts(numerator, denominator))
}

/// Builds a formula of some nodes. It is given one term for each of them.
pub fn expand(dag: &mut Dag, nodes: &[NodeId], formula: impl FnOnce(&[Term]) -> Term) -> NodeId {
    dag.expand(nodes, formula)
}

/// The partial operations of some expressions that `result` does not use.
pub fn unused_partial_operations(dag: &Dag, parts: &[NodeId], result: NodeId) -> Vec<NodeId> {
    dag.guards(parts, Some(result))
}

/// Whether the expressions of two models are the same, node for node.
pub fn are_written_alike(a: &Model, b: &Model) -> bool {
    a.is_written_as(b)
}
