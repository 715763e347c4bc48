//! The hash-consed graph, and the constructors that keep its nodes in shape.

use std::ops::Index;

use boxwood_interval::Interval;

use crate::arena::Arena;
use crate::operator::function::Function;
use crate::rational::split_decimal;
use crate::{BinaryOp, Node, NodeId, Rational, RationalError, UnaryOp, VarId};

/// The longest sum or product that is copied into the one that uses it. Copying gives flat nodes;
/// the limit keeps a long chain of `add` calls linear, and repeated doubling from exploding.
const MAX_FLATTENED: usize = 64;

/// The most bits in a coefficient that is moved out of a power. Beyond it, the coefficient alone
/// might overflow or underflow a double where the power as written does not.
const MAX_RAISED_BITS: usize = 256;

/// What is known of a node from its form alone.
#[derive(Clone, Copy, Debug)]
struct Facts {
    total: bool,
    constant: bool,
}

/// A graph of expressions in which equal nodes are stored once.
///
/// The constructors flatten sums and products and fold rational constants, exactly. They do not
/// collect like terms or expand `3(x + y)`, and never change where an expression is defined. Nodes
/// are never removed, so a graph may hold some that nothing uses.
///
/// A [`NodeId`] belongs to the graph that gave it. Another graph may panic on it.
#[derive(Clone, Debug, Default)]
pub struct Dag {
    arena: Arena,
    facts: Vec<Facts>,
    /// Above the id of every uncertain number in the graph.
    next_uncertain: u32,
}

impl Dag {
    /// An empty graph.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn with_capacity(nodes: usize) -> Self {
        Self {
            arena: Arena::with_capacity(nodes),
            facts: Vec::with_capacity(nodes),
            next_uncertain: 0,
        }
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.facts.len()
    }

    /// Whether there is no node.
    pub fn is_empty(&self) -> bool {
        self.facts.is_empty()
    }

    /// The value of a node that is an exact number.
    pub fn as_number(&self, id: NodeId) -> Option<&Rational> {
        match &self[id] {
            Node::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Whether an expression has no variable in it.
    pub fn is_constant(&self, id: NodeId) -> bool {
        self.facts[id.index()].constant
    }

    /// Whether an expression uses only operations that are defined everywhere.
    pub fn is_total(&self, id: NodeId) -> bool {
        self.facts[id.index()].total
    }

    /// Whether a node's own operation is undefined for some values of its children.
    pub(crate) fn is_partial_operation(&self, id: NodeId) -> bool {
        match self.as_function(id) {
            Some((function, _)) => !function.is_defined_on(Interval::ENTIRE),
            None => !self[id].is_defined_on(|_| Interval::ENTIRE),
        }
    }

    /// The function and its argument, if the node is a unary operator or a family with a number for
    /// its order. No part of the API.
    #[doc(hidden)]
    pub fn as_function(&self, id: NodeId) -> Option<(Function, NodeId)> {
        match self[id] {
            Node::Unary(op, x) => Some((op.into(), x)),
            Node::Binary(op, order, x) => Some((op.member(self.as_number(order)?.enclosure())?, x)),
            _ => None,
        }
    }

    /// An exact constant.
    pub fn number(&mut self, value: impl Into<Rational>) -> NodeId {
        self.intern(Node::Number(value.into()))
    }

    /// The exact value of decimal text. A huge exponent, as in `1e1000000`, stays a power of ten.
    ///
    /// # Errors
    ///
    /// If the text is no decimal number, or its exponent does not fit in 32 bits.
    pub fn decimal(&mut self, text: &str) -> Result<NodeId, RationalError> {
        let error = match text.parse::<Rational>() {
            Ok(value) => return Ok(self.number(value)),
            Err(error) => error,
        };
        let (digits, exponent) = split_decimal(text)?;
        let ten = self.number(10);
        let scale = self.power(ten, i32::try_from(exponent).map_err(|_| error)?);
        Ok(self.scale(digits, scale))
    }

    /// The constant π.
    pub fn pi(&mut self) -> NodeId {
        self.intern(Node::Pi)
    }

    /// A new unknown number in `range`, different from every other.
    pub fn uncertain(&mut self, range: Interval) -> NodeId {
        self.intern(Node::Uncertain { id: self.next_uncertain, range })
    }

    /// A variable.
    pub fn variable(&mut self, id: VarId) -> NodeId {
        self.intern(Node::Variable(id))
    }

    /// `constant` plus each term times its coefficient, in time linear in their number but for a sort.
    pub fn sum(
        &mut self,
        constant: Rational,
        terms: impl IntoIterator<Item = (Rational, NodeId)>,
    ) -> NodeId {
        let (constant, flat) = self.spliced(constant, terms, false);
        self.flat_sum(constant, flat)
    }

    /// The parts of a sum, with the numbers and the short sums among its terms merged in.
    /// A multiple of a sum of several terms, as in `3(x + y)`, is merged only to `distribute` it.
    pub(crate) fn spliced(
        &self,
        mut constant: Rational,
        terms: impl IntoIterator<Item = (Rational, NodeId)>,
        distribute: bool,
    ) -> (Rational, Vec<(Rational, NodeId)>) {
        let terms = terms.into_iter();
        let mut flat = Vec::with_capacity(terms.size_hint().0);
        for (coefficient, term) in terms {
            let stays = !distribute
                && matches!(&self[term], Node::Sum { terms, .. } if terms.len() > 1)
                && !(coefficient.is_one() || coefficient == Rational::MINUS_ONE);
            if stays || self.splice(&coefficient, term, &mut constant, &mut flat).is_none() {
                flat.push((coefficient, term));
            }
        }
        (constant, flat)
    }

    /// Adds the parts of a number or a short sum to a sum in the making, or else changes nothing.
    fn splice(
        &self,
        coefficient: &Rational,
        term: NodeId,
        constant: &mut Rational,
        flat: &mut Vec<(Rational, NodeId)>,
    ) -> Option<()> {
        let (offset, terms) = match &self[term] {
            Node::Number(number) => (number, &[][..]),
            Node::Sum { constant, terms } if terms.len() <= MAX_FLATTENED => (constant, &**terms),
            _ => return None,
        };
        let total = constant.checked_add(&coefficient.checked_mul(offset)?)?;
        let start = flat.len();
        for (inner, term) in terms {
            let Some(scaled) = coefficient.checked_mul(inner) else {
                flat.truncate(start);
                return None;
            };
            flat.push((scaled, *term));
        }
        *constant = total;
        Some(())
    }

    /// A sum of exactly these terms: one that is itself a sum stays a node of its own.
    pub(crate) fn flat_sum(
        &mut self,
        constant: Rational,
        mut terms: Vec<(Rational, NodeId)>,
    ) -> NodeId {
        terms.retain(|(coefficient, term)| !(coefficient.is_zero() && self.is_total(*term)));
        terms.sort_unstable_by(|a, b| a.1.cmp(&b.1).then_with(|| a.0.cmp(&b.0)));
        match &terms[..] {
            [] => self.number(constant),
            [(coefficient, term)] if coefficient.is_one() && constant.is_zero() => *term,
            _ => self.intern(Node::Sum { constant, terms: terms.into() }),
        }
    }

    /// The product of the factors; 1 if there is none.
    pub fn product(&mut self, factors: impl IntoIterator<Item = NodeId>) -> NodeId {
        let mut coefficient = Rational::ONE;
        let mut flat = Vec::new();
        for factor in factors {
            let scaled = self.split_scale(factor);
            let rest = match scaled.and_then(|(c, rest)| Some((coefficient.checked_mul(c)?, rest)))
            {
                Some((product, rest)) => {
                    coefficient = product;
                    rest
                }
                None => Some(factor),
            };
            match rest.map(|rest| &self[rest]) {
                Some(Node::Product(inner)) if inner.len() <= MAX_FLATTENED => flat.extend(inner),
                _ => flat.extend(rest),
            }
        }
        if flat.is_empty() {
            return self.number(coefficient);
        }
        let product = self.flat_product(flat);
        self.scale(coefficient, product)
    }

    /// A product of exactly these factors: one that is itself a product stays a node of its own.
    pub(crate) fn flat_product(&mut self, mut factors: Vec<NodeId>) -> NodeId {
        factors.sort_unstable();
        match factors[..] {
            [] => self.number(1),
            [factor] => factor,
            _ => self.intern(Node::Product(factors.into())),
        }
    }

    /// The two parts of a number times at most one term.
    pub(crate) fn split_scale(&self, id: NodeId) -> Option<(&Rational, Option<NodeId>)> {
        match &self[id] {
            Node::Number(number) => Some((number, None)),
            Node::Sum { constant, terms } if constant.is_zero() && terms.len() == 1 => {
                Some((&terms[0].0, Some(terms[0].1)))
            }
            _ => None,
        }
    }

    /// `coefficient × a`.
    pub fn scale(&mut self, coefficient: Rational, a: NodeId) -> NodeId {
        if coefficient.is_one() { a } else { self.sum(Rational::ZERO, [(coefficient, a)]) }
    }

    /// `a + b`. For many terms, one call of [`sum`](Self::sum) is cheaper.
    pub fn add(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.sum(Rational::ZERO, [(Rational::ONE, a), (Rational::ONE, b)])
    }

    /// `a − b`.
    pub fn sub(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.sum(Rational::ZERO, [(Rational::ONE, a), (Rational::MINUS_ONE, b)])
    }

    /// `a × b`.
    pub fn mul(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.product([a, b])
    }

    /// `a / b`, undefined where `b` is 0.
    pub fn div(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let reciprocal = self.power(b, -1);
        self.mul(a, reciprocal)
    }

    /// `−a`.
    pub fn neg(&mut self, a: NodeId) -> NodeId {
        self.scale(Rational::MINUS_ONE, a)
    }

    /// `base` to a whole power. The power 0 is 1 wherever the base is defined.
    pub fn power(&mut self, base: NodeId, exponent: i32) -> NodeId {
        match exponent {
            0 => return self.sum(Rational::ONE, [(Rational::ZERO, base)]),
            1 => return base,
            _ => {}
        }
        if let Some((coefficient, rest)) = self.split_scale(base) {
            let bits = coefficient.bits().saturating_mul(exponent.unsigned_abs() as usize);
            match (coefficient.checked_pow(exponent), rest) {
                (Some(raised), None) => return self.number(raised),
                (Some(raised), Some(rest)) if bits <= MAX_RAISED_BITS => {
                    let power = self.plain_power(rest, exponent);
                    return self.scale(raised, power);
                }
                _ => {}
            }
        }
        self.plain_power(base, exponent)
    }

    fn plain_power(&mut self, base: NodeId, exponent: i32) -> NodeId {
        // Two negative exponents stay apart: 1/(1/x) is undefined at 0, and x is not.
        if let Node::Power(inner, first) = self[base]
            && (first > 0 || exponent > 0)
            && let Some(both) = first.checked_mul(exponent)
        {
            return self.intern(Node::Power(inner, both));
        }
        self.intern(Node::Power(base, exponent))
    }

    /// A function of one argument.
    pub fn unary(&mut self, op: UnaryOp, a: NodeId) -> NodeId {
        match self.as_number(a).and_then(|number| (op.facts().exact)(number, 0)) {
            Some(value) => self.number(value),
            None => self.intern(Node::Unary(op, a)),
        }
    }

    /// A function of two arguments.
    pub fn binary(&mut self, op: BinaryOp, a: NodeId, b: NodeId) -> NodeId {
        let whole = self.as_number(b).and_then(Rational::to_i64).and_then(|n| n.try_into().ok());
        if let (BinaryOp::Pow, Some(exponent)) = (op, whole) {
            // A whole power is tighter, and a vanishing term keeps the real power's domain.
            let guard = self.unary(if exponent > 0 { UnaryOp::Sqrt } else { UnaryOp::Ln }, a);
            let is_positive = self.as_number(a).is_some_and(|base| *base > Rational::ZERO);
            let guard = (!is_positive).then_some((Rational::ZERO, guard));
            let power = (Rational::ONE, self.power(a, exponent));
            return self.sum(Rational::ZERO, guard.into_iter().chain([power]));
        }
        match self.as_number(a).zip(self.as_number(b)).and_then(|(a, b)| op.fold(a, b)) {
            Some(value) => self.number(value),
            None => self.intern(Node::Binary(op, a, b)),
        }
    }

    /// `b` where `a ≤ 0` and `c` elsewhere; undefined where any of the three is.
    pub fn chi(&mut self, a: NodeId, b: NodeId, c: NodeId) -> NodeId {
        let Some(condition) = self.as_number(a) else {
            return self.intern(Node::Chi(a, b, c));
        };
        let (taken, other) = if *condition <= Rational::ZERO { (b, c) } else { (c, b) };
        self.sum(Rational::ZERO, [(Rational::ONE, taken), (Rational::ZERO, other)])
    }

    /// Builds the operation of `node`, which may come from another graph, on new children.
    /// An uncertain number keeps its id.
    pub(crate) fn rebuild(&mut self, node: &Node, child: impl Fn(NodeId) -> NodeId) -> NodeId {
        match node {
            Node::Number(_) | Node::Pi | Node::Uncertain { .. } | Node::Variable(_) => {
                self.intern(node.clone())
            }
            Node::Sum { constant, terms } => {
                self.sum(constant.clone(), terms.iter().map(|(c, term)| (c.clone(), child(*term))))
            }
            Node::Product(factors) => self.product(factors.iter().map(|&factor| child(factor))),
            Node::Power(base, exponent) => self.power(child(*base), *exponent),
            Node::Unary(op, a) => self.unary(*op, child(*a)),
            Node::Binary(op, a, b) => self.binary(*op, child(*a), child(*b)),
            Node::Chi(a, b, c) => self.chi(child(*a), child(*b), child(*c)),
        }
    }

    fn intern(&mut self, node: Node) -> NodeId {
        let (index, is_new) = self.arena.insert(node);
        if is_new {
            let node = &self.arena.nodes()[index];
            let mut facts = Facts {
                total: !self.is_partial_operation(NodeId::from_index(index)),
                constant: !matches!(node, Node::Variable(_)),
            };
            for child in node.children() {
                facts.total &= self.is_total(child);
                facts.constant &= self.is_constant(child);
            }
            if let Node::Uncertain { id, .. } = node {
                self.next_uncertain = self.next_uncertain.max(id + 1);
            }
            self.facts.push(facts);
        }
        NodeId::from_index(index)
    }
}

impl Index<NodeId> for Dag {
    type Output = Node;

    #[inline]
    fn index(&self, id: NodeId) -> &Node {
        &self.arena.nodes()[id.index()]
    }
}
