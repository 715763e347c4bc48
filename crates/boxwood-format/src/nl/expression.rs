//! The expressions of a `.nl` file, which are written operator first.

use boxwood_expr::internal::expand;
use boxwood_expr::{BinaryOp, Dag, NodeId, Rational, Term};
use rustc_hash::FxHashMap;

use super::Reader;
use super::operators::{Operator, not, piecewise_linear};
use crate::build::{GUARD_STEPS, steps_of, whole_exponent, with_argument_replaced};
use crate::diagnostic::{ErrorKind, Result, quote};
use crate::limits;

#[derive(Clone, Copy)]
enum Value {
    Number(NodeId),
    /// At most zero where it holds.
    Test(NodeId),
}

/// An operator that waits until the stack of values is this high.
struct Open {
    operator: Operator,
    first: usize,
    height: usize,
}

impl Reader<'_> {
    pub(super) fn expression(&mut self) -> Result<NodeId> {
        let (mut open, mut values) = (Vec::<Open>::new(), Vec::new());
        loop {
            match self
                .stream
                .letter()
                .ok_or_else(|| self.stream.ends_early("an expression is complete"))?
            {
                b'o' if open.len() == limits::BRACKET_DEPTH => {
                    let message =
                        format!("operators are nested past the limit of {}", limits::BRACKET_DEPTH);
                    return Err(self.stream.fault(ErrorKind::Limit, message));
                }
                b'o' => open.push(self.operator(values.len())?),
                letter => values.push(Value::Number(self.leaf(letter)?)),
            }
            self.stream.end_line()?;
            while let Some(Open { operator, first, .. }) =
                open.pop_if(|last| last.height == values.len())
            {
                let value = self.apply(operator, &values[first..])?;
                values.truncate(first);
                values.push(value);
            }
            if open.is_empty() {
                return self.number(values[0]);
            }
        }
    }

    fn operator(&mut self, first: usize) -> Result<Open> {
        let code = self.stream.integer()?;
        let lacking = |name: &str| {
            self.stream.fault(
                ErrorKind::Unsupported,
                format!("the operator {} is not supported", quote(name)),
            )
        };
        let operator = Operator::of(code).ok_or_else(|| lacking(&format!("o{code}")))?;
        let operands = match operator {
            Operator::Lacking(name) => return Err(lacking(name)),
            Operator::Formula(operands, _) => operands,
            Operator::Unary(_) | Operator::Not => 1,
            Operator::Power | Operator::Comparison(_) | Operator::And | Operator::Or => 2,
            Operator::If => 3,
            Operator::Sum | Operator::Extremum(_) => self.list()?,
            Operator::PiecewiseLinear => 2 * self.list()?,
        };
        Ok(Open { operator, first, height: first + operands })
    }

    /// The length of a list of operands, which has a line of its own.
    fn list(&mut self) -> Result<usize> {
        self.stream.end_line()?;
        match self.stream.count()? {
            0 => Err(self.stream.malformed("this operator has no operand")),
            length => Ok(length),
        }
    }

    fn leaf(&mut self, letter: u8) -> Result<NodeId> {
        let number = match letter {
            b'v' => return self.variable(),
            b'n' => self.stream.number()?,
            b's' => self.stream.short()?.into(),
            b'l' => self.stream.integer()?.into(),
            _ => return Err(self.stream.malformed("expected an operator, a variable or a number")),
        };
        self.node(|dag| dag.number(number))
    }

    /// The variable or the named subexpression whose index comes next.
    pub(super) fn variable(&mut self) -> Result<NodeId> {
        let index = self.stream.index(self.variables.len(), "variable")?;
        self.variables[index].ok_or_else(|| {
            self.stream.malformed(format!("the variable {index} is used before it is defined"))
        })
    }

    fn apply(&mut self, operator: Operator, operands: &[Value]) -> Result<Value> {
        match operator {
            Operator::Not => {
                let test = self.test(operands[0])?;
                self.formula(&[test], |x| not(&x[0])).map(Value::Test)
            }
            // As in AMPL, an operand need not be defined where an earlier one decides.
            Operator::And | Operator::Or => {
                let (first, second) = (self.test(operands[0])?, self.test(operands[1])?);
                let (undecided, op) = match operator {
                    Operator::And => (first, BinaryOp::Max),
                    _ => (self.formula(&[first], |x| not(&x[0]))?, BinaryOp::Min),
                };
                let second = self.needed_where(undecided, second, true)?;
                self.node(|dag| dag.binary(op, first, second)).map(Value::Test)
            }
            Operator::If => {
                let (test, yes, no) =
                    (self.test(operands[0])?, self.number(operands[1])?, self.number(operands[2])?);
                let (yes, no) =
                    (self.needed_where(test, yes, true)?, self.needed_where(test, no, false)?);
                self.node(|dag| dag.chi(test, yes, no)).map(Value::Number)
            }
            _ => {
                let numbers = operands
                    .iter()
                    .map(|&operand| self.number(operand))
                    .collect::<Result<Vec<_>>>()?;
                let kind = if matches!(operator, Operator::Comparison(_)) {
                    Value::Test
                } else {
                    Value::Number
                };
                self.compute(operator, &numbers).map(kind)
            }
        }
    }

    fn compute(&mut self, operator: Operator, x: &[NodeId]) -> Result<NodeId> {
        match operator {
            Operator::Unary(op) => self.node(|dag| dag.unary(op, x[0])),
            Operator::Formula(_, formula) => self.formula(x, formula),
            Operator::Comparison(test) => self.formula(x, |x| test(&(&x[0] - &x[1]))),
            Operator::Power => self.power(x[0], x[1]),
            Operator::PiecewiseLinear => self.formula(x, piecewise_linear),
            Operator::Extremum(op) => {
                x[1..].iter().try_fold(x[0], |a, &b| self.node(|dag| dag.binary(op, a, b)))
            }
            _ => self
                .node(|dag| dag.sum(Rational::ZERO, x.iter().map(|&term| (Rational::ONE, term)))),
        }
    }

    /// AMPL allows a negative base wherever the exponent happens to be whole, and Boxwood only with
    /// a whole number. Where that could lose a solution, the power is refused.
    fn power(&mut self, base: NodeId, exponent: NodeId) -> Result<NodeId> {
        let Some(number) = self.model.dag().as_number(exponent) else {
            self.real_powers.push((
                base,
                exponent,
                self.stream.fault(
                    ErrorKind::Unsupported,
                    "a power whose base may not be positive needs a number as its exponent",
                ),
            ));
            return self.node(|dag| dag.binary(BinaryOp::Pow, base, exponent));
        };
        if !number.is_integer() {
            return self.node(|dag| dag.binary(BinaryOp::Pow, base, exponent));
        }
        let whole =
            whole_exponent(number).map_err(|why| self.stream.fault(ErrorKind::Limit, why))?;
        self.node(|dag| dag.power(base, whole))
    }

    /// An expression that equals `root` where the test holds (or fails), and is defined elsewhere.
    fn needed_where(&mut self, test: NodeId, root: NodeId, holds: bool) -> Result<NodeId> {
        if self.model.dag().is_total(root) {
            return Ok(root);
        }
        let mut images = FxHashMap::default();
        for id in self.model.dag().reachable([root]) {
            self.charge(GUARD_STEPS + steps_of(self.model.dag(), id))?;
            if self.model.dag().is_total(id) {
                continue;
            }
            let image = with_argument_replaced(
                self.model.dag_mut(),
                id,
                &images,
                |dag, _, [argument, _], harmless| {
                    if holds {
                        dag.chi(test, argument, harmless)
                    } else {
                        dag.chi(test, harmless, argument)
                    }
                },
            );
            images.insert(id, image);
        }
        Ok(images[&root])
    }

    fn number(&mut self, value: Value) -> Result<NodeId> {
        match value {
            Value::Number(number) => Ok(number),
            Value::Test(test) => self.formula(&[test], |x| x[0].chi(1, 0)),
        }
    }

    fn test(&mut self, value: Value) -> Result<NodeId> {
        match value {
            Value::Number(number) => self.formula(&[number], |x| not(&x[0].abs())),
            Value::Test(test) => Ok(test),
        }
    }

    fn formula(
        &mut self,
        operands: &[NodeId],
        formula: impl FnOnce(&[Term]) -> Term,
    ) -> Result<NodeId> {
        self.node(|dag| expand(dag, operands, formula))
    }

    /// Builds a subexpression, and charges for it.
    pub(super) fn node(&mut self, build: impl FnOnce(&mut Dag) -> NodeId) -> Result<NodeId> {
        let id = build(self.model.dag_mut());
        self.charge(steps_of(self.model.dag(), id)).map(|()| id)
    }

    fn charge(&mut self, steps: u64) -> Result<()> {
        self.steps.charge(steps).map_err(|message| self.stream.fault(ErrorKind::Limit, message))
    }
}
