//! The automatic variant: only what tends to pay, at a cost that follows the model's size.

mod differences;
mod dominant;
mod factor;
mod polynomial;
mod simplify;
mod sum;
mod trigonometry;

use boxwood_expr::{Dag, Interval, Node, NodeId, UnaryOp};

use crate::CseError;
use crate::budget::Budget;
use crate::groups::Groups;
use crate::merge::{Matching, merge};
use crate::step1_dag::System;
use crate::useful::is_useful;

/// Steps 2 and 3, and the rewrites between them.
pub(crate) fn prepare(
    mut system: System,
    keep_form: bool,
    budget: &Budget,
) -> Result<System, CseError> {
    // First, because the rewrites would take terms out of the large sum.
    let mut groups = Groups::new(&system);
    if dominant::share(&mut groups) {
        system = groups.rebuild(&system);
    }
    drop(groups);
    differences::add_differences(&mut system);
    budget.check_cancelled()?;
    if !keep_form {
        system = simplify::simplify(&system);
    }
    let mut groups = Groups::new(&system);
    let has_shared = merge(&mut groups, Matching::Proportional, budget)?;
    Ok(if has_shared || groups.has_twins() { groups.rebuild(&system) } else { system })
}

/// Whether a node that several equations use repays an equation of its own.
pub(crate) fn pays(dag: &Dag, id: NodeId, ranges: &[Interval]) -> bool {
    match &dag[id] {
        _ if dag.is_constant(id) => false,
        Node::Unary(UnaryOp::Abs | UnaryOp::Sqrt, _) => is_useful(dag, id, ranges),
        // Even where it is monotonic, it costs more to evaluate again than to look up.
        Node::Unary(..) | Node::Binary(..) => true,
        // A power costs less to evaluate again than to propagate. Its base may still be named.
        Node::Power(_, 2..) => false,
        _ => is_useful(dag, id, ranges),
    }
}
