//! Calls of the model's own functions, and of the built-in ones.

use boxwood_expr::{BinaryOp, Dag, Node, NodeId, Rational, UnaryOp, VarId};

use super::scope::Binding;
use super::value::{Bounds, Shape, Value};
use super::{Builder, NODE_STEPS};
use crate::diagnostic::Result;
use crate::limits;
use crate::syntax::{Builtin, Function, OpKind, Symbol, decimal_comma_within};

/// The steps charged for entering and leaving a function.
const CALL_STEPS: u64 = 40;

/// The most nodes that differentiation makes for one node that it reads, roughly.
const DERIVATIVE_GROWTH: u64 = 4;

impl Builder<'_, '_> {
    /// Expands a function on the `count` arguments on the stack.
    pub(super) fn call(&mut self, function: &Function, count: usize) -> Result<Value> {
        self.check_arity(count, function.parameters.len())?;
        let arguments = self.pop_many(count);
        let site = self.span;
        let caller = self.scope.frame.replace(self.scope.mark());
        let declaring = self.declaring.take();
        let result = self.block(|this| {
            this.charge(CALL_STEPS + 2 * count as u64)?;
            // The arguments that stand-in variables replace, from the number `first` on.
            let (first, mut replaced) = (this.stand_ins, Vec::new());
            let differentiated = this.differentiated_names(function);
            for ((name, dimensions), argument) in function.parameters.iter().zip(arguments) {
                let shape = this.shape(dimensions)?;
                this.span = site;
                if argument.shape() != shape {
                    let (name, given) = (this.quote(name.span), argument.shape().describe());
                    return Err(this.mismatch(format!(
                        "{name} is {}, but is given {given}",
                        shape.describe()
                    )));
                }
                let mut value = this.settle(argument)?;
                if differentiated.contains(&name.symbol) {
                    let matrix = this.matrix(value)?;
                    value = this.map(&matrix, |this, entry| {
                        replaced.push((this.stand_ins, entry));
                        Ok(this.stand_in())
                    })?;
                }
                this.scope.bind_local(name.symbol, Binding::new(*name, value));
            }
            for (name, expression) in &function.temporaries {
                let value = this.evaluate(expression).and_then(|value| this.settle(value))?;
                this.scope.bind_local(name.symbol, Binding::temporary(*name, value));
            }
            let result = this.evaluate(&function.result).and_then(|value| this.settle(value))?;
            if this.stand_ins == first { Ok(result) } else { this.restore(result, &replaced) }
        });
        (self.scope.frame, self.declaring, self.span) = (caller, declaring, site);
        result
    }

    /// The names by which a function's body differentiates. An argument need not be a variable, so
    /// the body is expanded on a stand-in, and the argument is put in its place afterwards.
    fn differentiated_names(&self, function: &Function) -> Vec<Symbol> {
        let mut names = Vec::new();
        for expression in
            function.temporaries.iter().map(|(_, value)| value).chain([&function.result])
        {
            for (position, op) in expression.ops.iter().enumerate() {
                if let OpKind::Apply { name, count } = op.kind
                    && self.parser.symbols.builtin(name) == Some(Builtin::Diff)
                {
                    let last = expression.ops[..position].iter().rev().take(count as usize - 1);
                    names.extend(last.filter_map(|op| match op.kind {
                        OpKind::Name(symbol) => Some(symbol),
                        _ => None,
                    }));
                }
            }
        }
        names
    }

    /// Stand-ins are numbered past every variable that a model can have.
    fn stand_in(&mut self) -> NodeId {
        self.stand_ins += 1;
        self.dag.variable(VarId::from_index(limits::VARIABLES + self.stand_ins - 1))
    }

    /// Puts arguments back in place of their stand-ins, which come sorted by number.
    fn restore(&mut self, value: Value, replaced: &[(usize, NodeId)]) -> Result<Value> {
        let argument = |variable: VarId| {
            let number = variable.index().checked_sub(limits::VARIABLES)?;
            replaced
                .binary_search_by_key(&number, |&(number, _)| number)
                .ok()
                .map(|at| replaced[at].1)
        };
        let matrix = self.matrix(value)?;
        self.map(&matrix, |this, entry| {
            this.walk(entry)?;
            this.node(|dag| dag.substitute(entry, argument))
        })
    }

    fn check_arity(&self, given: usize, expected: usize) -> Result<()> {
        if given == expected {
            return Ok(());
        }
        let comma = decimal_comma_within(self.parser.text, self.span).filter(|_| given > expected);
        Err(comma.unwrap_or_else(|| {
            let plural = if expected == 1 { "" } else { "s" };
            let call = self.quote(self.span);
            self.error(format!("{call} needs {expected} argument{plural}, but has {given}"))
        }))
    }

    /// `max(x, 0,5)` is a valid call, but its spaces say that it has two arguments.
    fn warn_of_uneven_commas(&mut self) {
        const LONGEST_CALL: usize = 200;
        let call = self.span.of(self.parser.text);
        if call.len() <= LONGEST_CALL
            && call.contains(", ")
            && call.matches('(').count() == 1
            && decimal_comma_within(self.parser.text, self.span).is_some()
        {
            let hint = "a decimal takes a point; otherwise put a space after each comma";
            self.parser.warnings.add(self.span, "each comma here separates two arguments", hint);
        }
    }

    fn pop_arguments<const N: usize>(&mut self, count: usize) -> Result<[Value; N]> {
        self.check_arity(count, N)?;
        let mut arguments = std::array::from_fn(|_| self.pop());
        arguments.reverse();
        Ok(arguments)
    }

    fn pop_scalars<const N: usize>(&mut self, count: usize) -> Result<[NodeId; N]> {
        let mut scalars = [NodeId::from_index(0); N];
        for (scalar, value) in scalars.iter_mut().zip(self.pop_arguments::<N>(count)?) {
            *scalar = self.scalar(value)?;
        }
        Ok(scalars)
    }

    pub(super) fn call_builtin(&mut self, builtin: Builtin, count: usize) -> Result<Value> {
        let node = match builtin {
            Builtin::Pi | Builtin::Infinity => {
                return Err(self
                    .error("a constant takes no arguments")
                    .hint("to multiply, write `*`"));
            }
            Builtin::Unary(op) => {
                let [x] = self.pop_scalars(count)?;
                self.node(|dag| dag.unary(op, x))
            }
            Builtin::Square => {
                let [x] = self.pop_scalars(count)?;
                self.node(|dag| dag.power(x, 2))
            }
            Builtin::Binary(BinaryOp::Pow) => {
                let [base, exponent] = self.pop_arguments(count)?;
                return self.power(base, exponent);
            }
            Builtin::Binary(op @ (BinaryOp::Min | BinaryOp::Max)) if count > 2 => {
                self.warn_of_uneven_commas();
                let operands = self.pop_many(count).into_iter().map(|value| self.scalar(value));
                let operands = operands.collect::<Result<_>>()?;
                self.extremum(op, operands)
            }
            Builtin::Binary(op) => {
                let [a, b] = self.pop_scalars(count)?;
                self.node(|dag| dag.binary(op, a, b))
            }
            Builtin::Chi => {
                let [a, b, c] = self.pop_scalars(count)?;
                self.node(|dag| dag.chi(a, b, c))
            }
            Builtin::Inf | Builtin::Mid | Builtin::Sup => {
                let [interval] = self.pop_arguments(count)?;
                return self.part_of_interval(builtin, interval);
            }
            Builtin::Sinc | Builtin::Atanhc | Builtin::Atanhccc => {
                let [x] = self.pop_scalars(count)?;
                self.charge(8 * NODE_STEPS)?;
                Ok(cardinal(&mut self.dag, builtin, x))
            }
            Builtin::Trace => return self.trace(count),
            Builtin::Cross => return self.cross(count),
            Builtin::Diff => return self.jacobian(count),
        };
        node.map(Value::Node)
    }

    /// The least or the greatest of some expressions, at least one, as a balanced tree.
    pub(super) fn extremum(&mut self, op: BinaryOp, mut operands: Vec<NodeId>) -> Result<NodeId> {
        while operands.len() > 1 {
            let pairs = operands.chunks(2).map(|pair| match *pair {
                [a, b] => self.node(|dag| dag.binary(op, a, b)),
                _ => Ok(pair[0]),
            });
            operands = pairs.collect::<Result<_>>()?;
        }
        Ok(operands[0])
    }

    fn part_of_interval(&mut self, part: Builtin, interval: Value) -> Result<Value> {
        let Bounds { lower, upper } = self.bounds(interval, "the argument")?;
        match (part, lower, upper) {
            (Builtin::Inf, ..) => {
                Ok(lower.map_or(Value::Infinity { is_negative: true }, Value::Node))
            }
            (Builtin::Sup, ..) => {
                Ok(upper.map_or(Value::Infinity { is_negative: false }, Value::Node))
            }
            (_, Some(lower), Some(upper)) => {
                let sum = self.add(Value::Node(lower), Value::Node(upper), false)?;
                self.divide(sum, Value::Integer(2))
            }
            _ => Err(self.error("an unbounded interval has no middle")),
        }
    }

    fn trace(&mut self, count: usize) -> Result<Value> {
        let [matrix] = self.pop_arguments(count)?;
        let matrix = self.matrix(matrix)?;
        if matrix.shape.rows != matrix.shape.columns {
            return Err(self.mismatch(format!("{} has no trace", matrix.shape.describe())));
        }
        let diagonal = (0..matrix.shape.rows).map(|i| (Rational::ONE, matrix.at(i, i)));
        self.node(|dag| dag.sum(Rational::ZERO, diagonal)).map(Value::Node)
    }

    fn cross(&mut self, count: usize) -> Result<Value> {
        let [a, b] = self.pop_arguments(count)?;
        let (a, b) = (self.matrix(a)?, self.matrix(b)?);
        if a.entries.len() != 3 || a.shape != b.shape {
            return Err(self.mismatch("`cross` takes two columns of 3".to_owned()));
        }
        self.tabulate(a.shape, |this, row, column| {
            let (j, k) = ((row + column + 1) % 3, (row + column + 2) % 3);
            let plus = this.node(|dag| dag.mul(a.entries[j], b.entries[k]))?;
            let minus = this.node(|dag| dag.mul(a.entries[k], b.entries[j]))?;
            this.node(|dag| dag.sub(plus, minus))
        })
    }

    /// `diff(f, x, y, …)`: a row for each entry of `f`, and a column for each scalar variable.
    fn jacobian(&mut self, count: usize) -> Result<Value> {
        if count == 1 {
            self.check_arity(count, 2)?;
        }
        let mut variables = Vec::new();
        for value in self.pop_many(count - 1) {
            let matrix = self.matrix(value)?;
            self.charge(matrix.entries.len() as u64)?;
            for &entry in &matrix.entries {
                variables.push(self.differentiable(entry)?);
            }
        }
        let function = self.pop();
        let function = self.matrix(function)?;
        if function.shape.rows.min(function.shape.columns) > 1 {
            return Err(self.mismatch("`diff` takes a scalar or a vector, not a matrix".to_owned()));
        }
        let shape = Shape { rows: function.entries.len(), columns: variables.len() };
        self.tabulate(shape, |this, row, column| {
            let entry = function.entries[row];
            // A product of n factors has n products of n − 1 factors in its derivative.
            let size = |id: NodeId| match &this.dag[id] {
                Node::Product(factors) => (factors.len() as u64).pow(2),
                _ => DERIVATIVE_GROWTH * NODE_STEPS,
            };
            this.charge(this.dag.reachable([entry]).into_iter().map(size).sum())?;
            this.walk(entry)?;
            this.node(|dag| dag.derivative(entry, variables[column]))
        })
    }

    fn differentiable(&self, entry: NodeId) -> Result<VarId> {
        match self.dag[entry] {
            Node::Variable(id) if self.scope.frame.is_none() || id.index() >= limits::VARIABLES => {
                Ok(id)
            }
            _ => Err(self
                .error("`diff` differentiates by variables, or by a function's whole parameters")
                .hint("write `diff(x^2*y, x)`")),
        }
    }
}

/// sin(x)/x, atanh(x)/x or (atanh(x) − x)/x³, with its limit at 0.
fn cardinal(dag: &mut Dag, which: Builtin, x: NodeId) -> NodeId {
    let (one, three) = (dag.number(1), dag.number(3));
    let (numerator, order, limit) = match which {
        Builtin::Sinc => (dag.unary(UnaryOp::Sin, x), 1, one),
        Builtin::Atanhc => (dag.unary(UnaryOp::Atanh, x), 1, one),
        _ => {
            let atanh = dag.unary(UnaryOp::Atanh, x);
            (dag.sub(atanh, x), 3, dag.power(three, -1))
        }
    };
    let distance = dag.unary(UnaryOp::Abs, x);
    let nonzero = dag.chi(distance, one, x);
    let reciprocal = dag.power(nonzero, -order);
    let quotient = dag.mul(numerator, reciprocal);
    dag.chi(distance, limit, quotient)
}
