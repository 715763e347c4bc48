//! The search for generators, by marking and refining (McKay, *Practical graph isomorphism*, 1981).
//!
//! For each variable, from the last to the first, it seeks mappings that fix those before it and
//! take it to each literal that no known mapping reaches.

use std::cmp::Reverse;

use boxwood_expr::{Model, Node, NodeId, Variable};

use super::colours::{Colouring, Painter, refining_work};
use super::forms::Forms;
use super::group::Symmetry;
use super::literal::Literal;

/// The most refinements for each variable. A search that runs out of them keeps what it has found.
const REFINEMENTS: u64 = 100;

/// About the work of [`find_symmetry`] on a model that has none. `None` if it would not look.
pub fn symmetry_work(model: &Model) -> Option<u64> {
    let variables = model.variables();
    (variables.len() <= Symmetry::MOST_VARIABLES && variables.iter().all(Variable::is_real))
        .then(|| 2 * variables.len() as u64 * refining_work(model, &nodes(model)))
}

/// The symmetries that a model shows as it is written, declared bounds included. It may miss some.
pub fn find_symmetry(model: &Model) -> Option<Symmetry> {
    symmetry_work(model)?;
    let nodes = nodes(model);
    let order = least_linear_first(model, &nodes);
    let mut search = Search {
        painter: Painter::new(model, &nodes),
        forms: Forms::new(model, &nodes),
        refinements: REFINEMENTS * order.len() as u64,
    };

    // Each variable that is not settled by those before it, with the colouring in which they are fixed.
    let (mut levels, mut colouring) = (Vec::new(), search.painter.first());
    for &variable in &order {
        if choices(&colouring, variable, &colouring).len() > 1 {
            let marked = search.painter.mark(&colouring, variable, sign(&colouring, variable));
            levels.push((variable, std::mem::replace(&mut colouring, marked)));
        }
    }
    let mut generators: Vec<Vec<Literal>> = Vec::new();
    for (variable, before) in levels.into_iter().rev() {
        for literal in choices(&before, variable, &before) {
            let known: Vec<_> = generators.iter().map(Vec::as_slice).collect();
            if !Literal::plain(variable).orbit(&known).contains(&literal) {
                generators.extend(search.follow(&colouring, variable, &before, literal));
            }
        }
        colouring = before;
    }
    Symmetry::new(order, generators)
}

struct Search<'m> {
    painter: Painter<'m>,
    forms: Forms<'m>,
    /// How many are left.
    refinements: u64,
}

impl Search<'_> {
    /// A symmetry that takes `variable`, which is marked in `from`, to `literal`, which is about to
    /// be marked in `to`, and keeps every colour.
    fn follow(
        &mut self,
        from: &Colouring,
        variable: usize,
        to: &Colouring,
        literal: Literal,
    ) -> Option<Vec<Literal>> {
        self.refinements = self.refinements.checked_sub(1)?;
        let sign_there = from.variables[variable].sign * if literal.is_negated { -1 } else { 1 };
        let to = self.painter.mark(to, literal.variable, sign_there);
        if from.total != to.total {
            return None;
        }
        let all: Vec<_> = (0..from.variables.len()).map(|v| choices(from, v, &to)).collect();
        let open = all.iter().enumerate().filter(|(_, choices)| choices.len() != 1);
        let Some((next, choices)) = open.min_by_key(|(_, choices)| choices.len()) else {
            let mapping = all.concat();
            return self.forms.is_symmetry(&mapping).then_some(mapping);
        };
        let from = self.painter.mark(from, next, sign(from, next));
        choices.iter().find_map(|&literal| self.follow(&from, next, &to, literal))
    }
}

/// The literals that have, in `to`, the colour that a variable has in `from`.
fn choices(from: &Colouring, variable: usize, to: &Colouring) -> Vec<Literal> {
    let own = from.variables[variable];
    let alike = to.variables.iter().enumerate().filter(|(_, other)| other.hash == own.hash);
    let literals = alike.flat_map(|(variable, other)| {
        let signs = [(false, 1), (true, -1)].into_iter();
        let fitting = signs.filter(move |(_, sign)| own.sign == sign * other.sign);
        fitting.map(move |(is_negated, _)| Literal { variable, is_negated })
    });
    literals.collect()
}

/// The sign that a variable has, or gets when it is marked.
fn sign(colouring: &Colouring, variable: usize) -> i64 {
    if colouring.variables[variable].sign < 0 { -1 } else { 1 }
}

fn nodes(model: &Model) -> Vec<NodeId> {
    model.dag().reachable(model.constraints().iter().map(|constraint| constraint.expr()))
}

/// Bisection cuts those variables most, so comparisons of them discard boxes soonest.
fn least_linear_first(model: &Model, nodes: &[NodeId]) -> Vec<usize> {
    let dag = model.dag();
    let (mut depths, mut of_variables) = (vec![0_u64; dag.len()], vec![0; model.variables().len()]);
    for &id in nodes.iter().rev() {
        let depth = depths[id.index()]
            + match dag[id] {
                Node::Sum { .. } => 0,
                Node::Product(_) => 1,
                _ => 2,
            };
        dag[id]
            .children()
            .for_each(|child| depths[child.index()] = depths[child.index()].max(depth));
        if let Node::Variable(variable) = dag[id] {
            of_variables[variable.index()] = depth;
        }
    }
    let mut order: Vec<_> = (0..of_variables.len()).collect();
    order.sort_by_key(|&variable| Reverse(of_variables[variable]));
    order
}
