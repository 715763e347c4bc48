//! Hashes that tell variables apart by the parts that they play in a model.
//!
//! A symmetry takes each variable to one of the same colour. Marking one variable sets it apart,
//! and refining passes that on to those that it meets in the constraints.

use std::hash::{BuildHasher, Hash};

use boxwood_expr::internal::Parity;
use boxwood_expr::{Model, Node, NodeId, Rational, Variable};
use boxwood_interval::Interval;
use rustc_hash::FxBuildHasher;

/// How often colours pass through the graph and back in a refinement. More tells more variables
/// apart at once, which marking would do anyway.
const ROUNDS: usize = 2;

/// The work of a refinement for each operand in the graph.
const OPERAND_WORK: u64 = 12 * ROUNDS as u64;

/// What is known of a variable or a node.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Colour {
    /// The same for it and its negative.
    pub hash: u64,
    /// ±1 once it can be told from its negative, and 0 before.
    pub sign: i64,
}

impl Colour {
    fn positive(hash: u64) -> Self {
        Self { hash, sign: 1 }
    }

    fn of_number(number: &Rational) -> Self {
        Self { hash: hash(number.abs()), sign: number.cmp(&Rational::ZERO) as i64 }
    }

    fn of_bounds(variable: &Variable) -> Self {
        let side: Interval = variable.domain();
        let sign = side.hi().partial_cmp(&-side.lo()).map_or(0, |order| order as i64);
        let side = if sign < 0 { -side } else { side };
        Self { hash: hash([side.lo() + 0.0, side.hi() + 0.0].map(f64::to_bits)), sign }
    }

    /// A hash that differs between it and its negative.
    fn with_sign(self) -> u64 {
        mix(self.hash, self.sign as u64)
    }
}

/// A colour for each variable.
#[derive(Clone)]
pub(super) struct Colouring {
    pub variables: Vec<Colour>,
    /// A hash of the whole, which is the same for two colourings that a symmetry exchanges.
    pub total: u64,
}

/// Colours the variables of one model.
pub(super) struct Painter<'m> {
    model: &'m Model,
    /// The nodes of the constraints, children first.
    nodes: &'m [NodeId],
    /// For a sum, the colours of its constant and then of its coefficients.
    numbers: Vec<Vec<Colour>>,
    colours: Vec<Colour>,
    /// For each node, a hash of the paths to it from the constraints.
    uses: Vec<u64>,
}

/// The work of one refinement.
pub(super) fn refining_work(model: &Model, nodes: &[NodeId]) -> u64 {
    nodes.iter().map(|&id| 1 + model.dag()[id].children().count() as u64).sum::<u64>()
        * OPERAND_WORK
}

impl<'m> Painter<'m> {
    pub fn new(model: &'m Model, nodes: &'m [NodeId]) -> Self {
        let size = model.dag().len();
        let mut numbers = vec![Vec::new(); size];
        for &id in nodes {
            if let Node::Sum { constant, terms } = &model.dag()[id] {
                let all = std::iter::once(constant).chain(terms.iter().map(|term| &term.0));
                numbers[id.index()] = all.map(Colour::of_number).collect();
            }
        }
        Self { model, nodes, numbers, colours: vec![Colour::default(); size], uses: vec![0; size] }
    }

    /// The colouring in which nothing is marked.
    pub fn first(&mut self) -> Colouring {
        self.refine(self.model.variables().iter().map(Colour::of_bounds).collect())
    }

    /// The colouring in which one more variable stands apart, with this sign.
    pub fn mark(&mut self, colouring: &Colouring, variable: usize, sign: i64) -> Colouring {
        let mut variables = colouring.variables.clone();
        variables[variable] = Colour { hash: mix(variables[variable].hash, colouring.total), sign };
        self.refine(variables)
    }

    fn refine(&mut self, mut variables: Vec<Colour>) -> Colouring {
        for _ in 0..ROUNDS {
            for &id in self.nodes {
                self.colours[id.index()] = self.colour(id, &variables);
            }
            self.find_uses();
            for &id in self.nodes {
                if let Node::Variable(variable) = self.model.dag()[id] {
                    let colour = &mut variables[variable.index()];
                    colour.hash = mix(colour.hash, self.uses[id.index()]);
                }
            }
        }
        Colouring { total: unordered(variables.iter().map(|colour| colour.hash)), variables }
    }

    /// A node's colour, from those of its operands.
    fn colour(&self, id: NodeId, variables: &[Colour]) -> Colour {
        let node = &self.model.dag()[id];
        let operands = node.children().map(|child| self.colours[child.index()]);
        let first = operands.clone().next().unwrap_or_default();
        let in_order = |label| operands.clone().fold(label, |all, one| mix(all, one.with_sign()));
        match node {
            _ if self.model.dag().is_constant(id) => Colour::positive(hash(id)),
            Node::Variable(variable) => variables[variable.index()],
            _ if self.is_negation(id) => Colour { sign: -first.sign, ..first },
            Node::Sum { .. } => {
                let numbers = &self.numbers[id.index()];
                let terms = numbers[1..].iter().zip(operands.clone()).map(|(c, term)| Colour {
                    hash: mix(c.hash, term.hash),
                    sign: c.sign * term.sign,
                });
                // The terms of known sign add up to a number that changes sign with the sum.
                let (mut all, mut signed) = (0_u64, 0_i64);
                for term in terms.chain([numbers[0]]) {
                    all = all.wrapping_add(term.hash);
                    signed = signed.wrapping_add(term.sign.wrapping_mul(term.hash as i64));
                }
                Colour { hash: mix(all, signed.unsigned_abs()), sign: signed.signum() }
            }
            Node::Product(_) => Colour {
                hash: mix(unordered(operands.clone().map(|factor| factor.hash)), 0),
                sign: operands.clone().map(|factor| factor.sign).product(),
            },
            Node::Power(_, n) => Colour {
                hash: mix(first.hash, hash(n)),
                sign: if n % 2 == 0 { 1 } else { first.sign },
            },
            Node::Unary(op, _) => match op.facts().parity {
                Parity::Odd => Colour { hash: mix(first.hash, hash(op)), ..first },
                Parity::Even => Colour::positive(mix(first.hash, hash(op))),
                Parity::Neither => Colour::positive(in_order(hash(op))),
            },
            Node::Binary(op, ..) => Colour::positive(in_order(hash(op))),
            _ => Colour::positive(in_order(0)),
        }
    }

    /// A sum over paths, so that it does not matter which equal nodes are shared.
    fn find_uses(&mut self) {
        self.uses.fill(0);
        for constraint in self.model.constraints() {
            let root = constraint.expr().index();
            let role = mix(self.colours[root].hash, u64::from(constraint.is_equation()));
            self.uses[root] = self.uses[root].wrapping_add(role);
        }
        for &id in self.nodes.iter().rev() {
            let (above, own) = (self.uses[id.index()], self.colours[id.index()].hash);
            let is_negation = self.is_negation(id);
            for (place, child) in self.model.dag()[id].children().enumerate() {
                let weight = self.numbers[id.index()].get(place + 1).map_or(0, |c| c.hash);
                let edge = if is_negation { 1 } else { mix(own, weight) | 1 };
                let uses = &mut self.uses[child.index()];
                *uses = uses.wrapping_add(above.wrapping_mul(edge));
            }
        }
    }

    fn is_negation(&self, id: NodeId) -> bool {
        matches!(&self.model.dag()[id], Node::Sum { constant, terms }
            if terms.len() == 1 && constant.is_zero() && terms[0].0.to_i64() == Some(-1))
    }
}

fn hash(value: impl Hash) -> u64 {
    mix(FxBuildHasher.hash_one(value), 0)
}

/// Depends on each argument in no linear way, so that sums of its results do not cancel.
fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x243f_6a88_85a3_08d3) * u128::from(b ^ 0x9e37_79b9_7f4a_7c15);
    (product >> 64) as u64 ^ product as u64
}

fn unordered(hashes: impl Iterator<Item = u64>) -> u64 {
    hashes.fold(0, u64::wrapping_add)
}
