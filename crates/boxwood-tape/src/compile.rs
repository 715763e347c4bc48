//! From the expression graph to a tape.

use boxwood_expr::{Model, Node, NodeId, Rational};
use boxwood_interval::lanes::{Doubles, Intervals, Kernel, dispatch};
use boxwood_interval::{Arithmetic, Interval};
use rustc_hash::FxHashMap;

use crate::regularity::{Flaws, Regularity};
use crate::tape::{Instruction, Slot, Tape, Term};

/// What a node has become. A constant factor stays aside until a sum takes it as a coefficient.
#[derive(Clone, Copy, Debug)]
struct Value {
    factor: Interval,
    slot: Option<Slot>,
}

impl Value {
    fn constant(factor: Interval) -> Self {
        Self { factor, slot: None }
    }

    fn of(slot: Slot) -> Self {
        Self { factor: Interval::ONE, slot: Some(slot) }
    }
}

/// The instructions that several nodes can give rise to, as the partial products of xyz and xyw do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Shared {
    Mul(Slot, Slot),
    Power(Slot, u32),
    Node(NodeId),
}

/// Compiles expressions of one model. Each call costs what its expressions reach, and no more.
#[derive(Debug)]
pub struct Compiler<'a> {
    model: &'a Model,
    tape: Tape,
    values: Vec<Option<Value>>,
    shared: FxHashMap<Shared, Slot>,
    /// The variable of each input, in order.
    inputs: Vec<u32>,
    reached: Vec<NodeId>,
    stack: Vec<NodeId>,
}

impl<'a> Compiler<'a> {
    /// A compiler for the expressions of `model`.
    pub fn new(model: &'a Model) -> Self {
        let values = vec![None; model.dag().len()];
        let (tape, shared, inputs, reached, stack) = Default::default();
        Self { model, tape, values, shared, inputs, reached, stack }
    }

    /// One tape for all of `outputs`, on which what they share is computed once. Its inputs are
    /// the model's variables.
    pub fn compile(mut self, outputs: &[NodeId]) -> Tape {
        self.reach(outputs);
        self.inputs = (0..self.model.variables().len() as u32).collect();
        self.lower_all(outputs);
        self.tape
    }

    /// The same with only the variables that `outputs` read as inputs, and those variables.
    pub fn compile_local(&mut self, outputs: &[NodeId]) -> (&Tape, &[u32]) {
        self.reach(outputs);
        self.inputs.sort_unstable();
        self.lower_all(outputs);
        (&self.tape, &self.inputs)
    }

    /// Lists the nodes below `outputs`, children first, and the variables among them.
    fn reach(&mut self, outputs: &[NodeId]) {
        let Self { model, values, inputs, reached, stack, .. } = self;
        reached.drain(..).for_each(|id| values[id.index()] = None);
        inputs.clear();
        stack.extend(outputs);
        while let Some(id) = stack.pop() {
            if values[id.index()].replace(Value::constant(Interval::ENTIRE)).is_none() {
                reached.push(id);
                match &model.dag()[id] {
                    Node::Variable(variable) => inputs.push(variable.index() as u32),
                    node => stack.extend(node.children()),
                }
            }
        }
        reached.sort_unstable();
    }

    fn lower_all(&mut self, outputs: &[NodeId]) {
        self.shared.clear();
        self.tape.instructions.clear();
        self.tape.terms.clear();
        self.tape.inputs = self.inputs.len();
        for place in 0..self.reached.len() {
            let id = self.reached[place];
            self.values[id.index()] = Some(self.lower(id));
        }
        self.tape.outputs = outputs.iter().map(|&id| self.slot_of(id)).collect();
    }

    fn value(&self, id: NodeId) -> Value {
        self.values[id.index()].expect("children are lowered before their parents")
    }

    fn lower(&mut self, id: NodeId) -> Value {
        match &self.model.dag()[id] {
            Node::Number(number) => Value::constant(number.enclosure()),
            Node::Pi => Value::constant(Interval::PI),
            Node::Uncertain { range, .. } => Value::constant(*range),
            Node::Variable(variable) => {
                Value::of(self.inputs.partition_point(|&v| (v as usize) < variable.index()) as Slot)
            }
            Node::Sum { constant, terms } => self.sum(constant, terms),
            Node::Product(factors) => self.product(factors),
            Node::Power(_, exponent) if *exponent < 0 => self.product(&[id]),
            Node::Power(base, exponent) => self.power(*base, exponent.unsigned_abs()),
            &Node::Unary(op, a) => self.call([a], |[a]| Instruction::Unary(op, a)),
            &Node::Binary(op, a, b) => self.call([a, b], |[a, b]| Instruction::Binary(op, a, b)),
            &Node::Chi(a, b, c) => self.call([a, b, c], |[a, b, c]| Instruction::Chi(a, b, c)),
            other => unreachable!("{other:?} is newer than this crate, whose version is pinned"),
        }
    }

    fn sum(&mut self, constant: &Rational, terms: &[(Rational, NodeId)]) -> Value {
        let mut constant = constant.enclosure();
        let mut scaled = Vec::with_capacity(terms.len());
        for (coefficient, id) in terms {
            let Value { factor, slot } = self.value(*id);
            let factor = factor * coefficient.enclosure();
            match slot {
                Some(slot) => scaled.push((factor, slot)),
                None => constant += factor,
            }
        }
        match scaled[..] {
            [] => Value::constant(constant),
            [(factor, slot)] if constant == Interval::ZERO => Value { factor, slot: Some(slot) },
            _ => Value::of(self.emit_sum(constant, &scaled)),
        }
    }

    fn emit_sum(&mut self, constant: Interval, scaled: &[(Interval, Slot)]) -> Slot {
        let first = self.tape.terms.len() as u32;
        for &(coefficient, slot) in scaled {
            let term = Term::new(coefficient, slot).unwrap_or_else(|| {
                let coefficient = self.emit(Instruction::Constant(coefficient));
                let product = self.emit(Instruction::Mul(coefficient, slot));
                Term::new(Interval::ONE, product).expect("one is a usable coefficient")
            });
            self.tape.terms.push(term);
        }
        self.emit(Instruction::Sum { constant, first, end: self.tape.terms.len() as u32 })
    }

    /// A chain of products over another, so that a projection takes linear time and one division.
    fn product(&mut self, factors: &[NodeId]) -> Value {
        let mut factor = Interval::ONE;
        let (mut above, mut below) = (None, None);
        for &id in factors {
            match self.model.dag()[id] {
                Node::Power(base, exponent) if exponent < 0 => {
                    let mut divisor = self.power(base, exponent.unsigned_abs());
                    if divisor.factor.contains(0.0) {
                        divisor = Value::of(self.materialise(divisor));
                    }
                    factor /= divisor.factor;
                    below = self.multiply(below, divisor.slot);
                }
                _ => {
                    let value = self.value(id);
                    factor *= value.factor;
                    above = self.multiply(above, value.slot);
                }
            }
        }
        let Some(below) = below else { return Value { factor, slot: above } };
        let above = above.unwrap_or_else(|| self.emit(Instruction::Constant(Interval::ONE)));
        Value { factor, slot: Some(self.emit(Instruction::Div(above, below))) }
    }

    fn multiply(&mut self, a: Option<Slot>, b: Option<Slot>) -> Option<Slot> {
        let (Some(a), Some(b)) = (a, b) else { return a.or(b) };
        Some(self.share(Shared::Mul(a.min(b), a.max(b)), |this| this.emit(Instruction::Mul(a, b))))
    }

    fn power(&mut self, base: NodeId, exponent: u32) -> Value {
        // Only the magnitude of `i32::MIN` does not fit, and it is even.
        let (exponent, squared) = match i32::try_from(exponent) {
            Ok(exponent) => (exponent, false),
            Err(_) => ((exponent / 2) as i32, true),
        };
        match self.value(base) {
            value if exponent == 1 => value,
            Value { factor, slot: None } => {
                let power = factor.powi(exponent);
                Value::constant(if squared { power.sqr() } else { power })
            }
            _ => {
                let base = self.slot_of(base);
                let power = self.emit_power(base, exponent);
                Value::of(if squared { self.emit_power(power, 2) } else { power })
            }
        }
    }

    fn emit_power(&mut self, base: Slot, exponent: i32) -> Slot {
        let instruction = match exponent {
            2 => Instruction::Sqr(base),
            _ => Instruction::Power(base, exponent),
        };
        self.share(Shared::Power(base, exponent as u32), |this| this.emit(instruction))
    }

    /// A function of `operands`. It folds to a constant only where it is surely defined, so that
    /// `sqrt(-1)` stays on the tape and makes its constraint undefined.
    fn call<const N: usize>(
        &mut self,
        operands: [NodeId; N],
        instruction: impl Fn([Slot; N]) -> Instruction,
    ) -> Value {
        let values = operands.map(|id| self.value(id));
        if values.iter().all(|value| value.slot.is_none()) {
            let instruction = instruction(std::array::from_fn(|i| i as Slot));
            if let Some(constant) = fold(instruction, &values.map(|value| value.factor)) {
                return Value::constant(constant);
            }
        }
        let slots = operands.map(|id| self.slot_of(id));
        Value::of(self.emit(instruction(slots)))
    }

    fn slot_of(&mut self, id: NodeId) -> Slot {
        match self.value(id) {
            Value { factor, slot: Some(slot) } if factor == Interval::ONE => slot,
            value => self.share(Shared::Node(id), |this| this.materialise(value)),
        }
    }

    fn materialise(&mut self, value: Value) -> Slot {
        match value.slot {
            None => self.emit(Instruction::Constant(value.factor)),
            Some(slot) => self.emit_sum(Interval::ZERO, &[(value.factor, slot)]),
        }
    }

    fn share(&mut self, key: Shared, emit: impl FnOnce(&mut Self) -> Slot) -> Slot {
        if let Some(&slot) = self.shared.get(&key) {
            return slot;
        }
        let slot = emit(self);
        self.shared.insert(key, slot);
        slot
    }

    fn emit(&mut self, instruction: Instruction) -> Slot {
        self.tape.instructions.push(instruction);
        (self.tape.slots() - 1) as Slot
    }
}

/// The value of a function of constants, if it is defined for all of their values.
fn fold(instruction: Instruction, operands: &[Interval]) -> Option<Interval> {
    struct Defined<'a>(Instruction, &'a [Interval], Interval);

    impl Kernel for Defined<'_> {
        type Output = bool;

        #[inline(always)]
        fn run<D: Doubles>(self) -> bool {
            let mut slots = [Intervals::<D>::splat(Interval::ZERO); 3];
            for (slot, &operand) in slots.iter_mut().zip(self.1) {
                *slot = Intervals::splat(operand);
            }
            Flaws::of(&self.0, &slots, Intervals::splat(self.2)).lane(0) >= Regularity::Defined
        }
    }

    let value = match (instruction, operands) {
        (Instruction::Unary(op, _), &[a]) => op.apply(a),
        (Instruction::Binary(op, ..), &[a, b]) => op.apply(a, b),
        (Instruction::Chi(..), &[a, b, _]) if a.hi() <= 0.0 => b,
        (Instruction::Chi(..), &[a, _, c]) if a.lo() > 0.0 => c,
        _ => return None,
    };
    dispatch(Arithmetic::Portable, Defined(instruction, operands, value)).then_some(value)
}
