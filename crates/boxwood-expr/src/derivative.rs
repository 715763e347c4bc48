//! Symbolic partial derivatives.

use rustc_hash::FxHashMap;

use crate::{BinaryOp, Dag, Node, NodeId, Rational, UnaryOp, VarId};

impl Dag {
    /// The partial derivative of an expression.
    ///
    /// It is undefined wherever the expression is. At a kink of `abs`, `min` or `max` it takes the
    /// mean of the two slopes, and it ignores the jumps of `sign`, `floor`, `ceil` and `chi`.
    pub fn derivative(&mut self, id: NodeId, variable: VarId) -> NodeId {
        // Only the nodes that depend on the variable have an entry.
        let mut slopes: FxHashMap<NodeId, NodeId> = FxHashMap::default();
        for at in self.reachable([id]) {
            let node = &self[at];
            if *node == Node::Variable(variable) {
                slopes.insert(at, self.number(1));
            } else if node.children().any(|child| slopes.contains_key(&child)) {
                let slope = self.chain_rule(at, |child| slopes.get(&child).copied());
                slopes.insert(at, slope);
            }
        }
        let slope = slopes.get(&id).map(|&slope| (Rational::ONE, slope));
        let guards = self.guards(id, slope.as_ref().map(|term| term.1));
        let guards = guards.into_iter().map(|guard| (Rational::ZERO, guard));
        self.sum(Rational::ZERO, slope.into_iter().chain(guards))
    }

    /// The partial operations of an expression that its `slope` does not use.
    fn guards(&self, id: NodeId, slope: Option<NodeId>) -> Vec<NodeId> {
        if self.is_total(id) {
            return Vec::new();
        }
        let used = self.reachable(slope);
        let mut guards = self.reachable([id]);
        guards.retain(|&at| self.is_partial_operation(at) && used.binary_search(&at).is_err());
        guards
    }

    fn chain_rule(&mut self, at: NodeId, slope: impl Fn(NodeId) -> Option<NodeId>) -> NodeId {
        let mut parts = Vec::new();
        match self[at].clone() {
            Node::Number(_) | Node::Pi | Node::Uncertain { .. } | Node::Variable(_) => {}
            Node::Sum { terms, .. } => {
                let terms = terms.into_iter().filter_map(|(c, term)| Some((c, slope(term)?)));
                return self.sum(Rational::ZERO, terms.filter(|(c, _)| !c.is_zero()));
            }
            Node::Product(factors) => {
                for (position, &factor) in factors.iter().enumerate() {
                    let Some(inner) = slope(factor) else { continue };
                    let others = factors[..position].iter().chain(&factors[position + 1..]);
                    parts.push(self.product(others.copied().chain([inner])));
                }
            }
            Node::Power(base, exponent) => {
                let lower = match exponent.checked_sub(1) {
                    Some(lower) => self.power(base, lower),
                    None => self.div(at, base),
                };
                let outer = self.scale(exponent.into(), lower);
                parts.extend(slope(base).map(|inner| self.mul(outer, inner)));
            }
            Node::Unary(op, a) => {
                let outer = self.unary_slope(op, a, at);
                parts.extend(slope(a).map(|inner| self.mul(outer, inner)));
            }
            Node::Binary(op, a, b) => {
                for (argument, outer) in [a, b].into_iter().zip(self.binary_slopes(op, a, b, at)) {
                    parts.extend(slope(argument).map(|inner| self.mul(outer, inner)));
                }
            }
            Node::Chi(a, b, c) => {
                let zero = self.number(0);
                return self.chi(a, slope(b).unwrap_or(zero), slope(c).unwrap_or(zero));
            }
        }
        self.sum(Rational::ZERO, parts.into_iter().map(|part| (Rational::ONE, part)))
    }

    /// The derivative of `op` at `a`, where `value` is `op(a)`.
    fn unary_slope(&mut self, op: UnaryOp, a: NodeId, value: NodeId) -> NodeId {
        use UnaryOp::*;
        match op {
            Sqrt => {
                let twice = self.scale(2.into(), value);
                self.power(twice, -1)
            }
            Exp => value,
            Ln => self.power(a, -1),
            Sin => self.unary(Cos, a),
            Cos => {
                let sine = self.unary(Sin, a);
                self.neg(sine)
            }
            Tan => self.quadratic(1, 1, value),
            Sinh => self.unary(Cosh, a),
            Cosh => self.unary(Sinh, a),
            Tanh => self.quadratic(1, -1, value),
            Atan | Atanh => {
                let denominator = self.quadratic(1, if op == Atan { 1 } else { -1 }, a);
                self.power(denominator, -1)
            }
            Asin | Acos | Asinh | Acosh => {
                let radicand = match op {
                    Asinh => self.quadratic(1, 1, a),
                    Acosh => self.quadratic(-1, 1, a),
                    _ => self.quadratic(1, -1, a),
                };
                let root = self.unary(Sqrt, radicand);
                let reciprocal = self.power(root, -1);
                if op == Acos { self.neg(reciprocal) } else { reciprocal }
            }
            Abs => self.unary(Sign, a),
            Sign | Floor | Ceil => self.number(0),
        }
    }

    /// The two partial derivatives of `op` at `(a, b)`, where `value` is `op(a, b)`.
    fn binary_slopes(&mut self, op: BinaryOp, a: NodeId, b: NodeId, value: NodeId) -> [NodeId; 2] {
        match op {
            BinaryOp::Pow => {
                let lower = self.sum(Rational::MINUS_ONE, [(Rational::ONE, b)]);
                let lower = self.binary(BinaryOp::Pow, a, lower);
                let logarithm = self.unary(UnaryOp::Ln, a);
                [self.mul(b, lower), self.mul(value, logarithm)]
            }
            BinaryOp::Atan2 => {
                let squares = [self.power(a, 2), self.power(b, 2)];
                let norm = self.add(squares[0], squares[1]);
                let minus_a = self.neg(a);
                [self.div(b, norm), self.div(minus_a, norm)]
            }
            BinaryOp::Min | BinaryOp::Max => {
                let lead = if op == BinaryOp::Max { self.sub(a, b) } else { self.sub(b, a) };
                let sign = self.unary(UnaryOp::Sign, lead);
                let half = Rational::new(1, 2).expect("2 is not zero");
                [half.clone(), -&half].map(|weight| self.sum(half.clone(), [(weight, sign)]))
            }
        }
    }

    /// `constant + coefficient × a²`.
    fn quadratic(&mut self, constant: i32, coefficient: i32, a: NodeId) -> NodeId {
        let square = self.power(a, 2);
        self.sum(constant.into(), [(coefficient.into(), square)])
    }
}
