//! The flat form of expressions that every pass runs on.

use boxwood_expr::internal::{BinaryFacts, Facts, Lanes};
use boxwood_expr::{BinaryOp, UnaryOp};
use boxwood_interval::Interval;
use boxwood_interval::lanes::{Doubles, Intervals};

/// Where a value lives. The model's variables come first, then one slot for each instruction.
pub type Slot = u32;

/// One operation, on slots that are written before it runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Instruction {
    /// A number, known to lie in the interval.
    Constant(Interval),
    /// `constant` plus the terms `first..end` of the tape.
    Sum {
        /// The term that no slot enters.
        constant: Interval,
        /// The index of the first term.
        first: u32,
        /// The index after the last term.
        end: u32,
    },
    /// A product.
    Mul(Slot, Slot),
    /// A quotient.
    Div(Slot, Slot),
    /// A square.
    Sqr(Slot),
    /// A power whose exponent is not negative.
    Power(Slot, i32),
    /// A function of one argument.
    Unary(UnaryOp, Slot),
    /// A function of two arguments.
    Binary(BinaryOp, Slot, Slot),
    /// The second operand where the first is not positive, otherwise the third.
    Chi(Slot, Slot, Slot),
}

/// A slot times a constant that is bounded and not zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Term {
    /// What is scaled.
    pub slot: Slot,
    negative: bool,
    unit: bool,
    magnitude: (f64, f64),
    /// Projecting multiplies by this, which is several times cheaper than dividing.
    reciprocal: (f64, f64),
}

impl Term {
    /// The term, unless the coefficient or its reciprocal reaches zero or infinity.
    pub(crate) fn new(coefficient: Interval, slot: Slot) -> Option<Self> {
        let magnitude = coefficient.abs();
        let reciprocal = magnitude.recip();
        let usable = |x: Interval| x.lo() > 0.0 && x.hi().is_finite();
        (usable(magnitude) && usable(reciprocal)).then(|| Self {
            slot,
            negative: coefficient.lo() < 0.0,
            unit: magnitude == Interval::ONE,
            magnitude: (magnitude.lo(), magnitude.hi()),
            reciprocal: (reciprocal.lo(), reciprocal.hi()),
        })
    }

    /// Encloses the coefficient.
    pub fn coefficient(&self) -> Interval {
        let magnitude = Interval::new(self.magnitude.0, self.magnitude.1);
        if self.negative { -magnitude } else { magnitude }
    }

    /// `x` times the coefficient.
    #[inline(always)]
    pub fn times<D: Doubles>(&self, x: Intervals<D>) -> Intervals<D> {
        self.scaled(x, self.magnitude)
    }

    /// `x` over the coefficient.
    #[inline(always)]
    pub fn over<D: Doubles>(&self, x: Intervals<D>) -> Intervals<D> {
        self.scaled(x, self.reciprocal)
    }

    #[inline(always)]
    fn scaled<D: Doubles>(&self, x: Intervals<D>, (lo, hi): (f64, f64)) -> Intervals<D> {
        let scaled = if self.unit {
            x
        } else if lo.to_bits() == hi.to_bits() {
            x.scale_exact(lo)
        } else {
            x.scale(lo, hi)
        };
        if self.negative { -scaled } else { scaled }
    }
}

/// Expressions over a model's variables, as instructions in the order of evaluation.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tape {
    /// How many variables there are. Instruction `i` writes slot `inputs + i`.
    pub inputs: usize,
    /// The operations.
    pub instructions: Vec<Instruction>,
    /// The terms of all the sums.
    pub terms: Vec<Term>,
    /// The slot of each compiled expression.
    pub outputs: Vec<Slot>,
}

impl Tape {
    /// How many slots a pass needs.
    #[inline]
    pub fn slots(&self) -> usize {
        self.inputs + self.instructions.len()
    }

    /// Calls `visit` with each slot that `instruction` reads.
    #[inline(always)]
    pub fn operands(&self, instruction: &Instruction, mut visit: impl FnMut(Slot)) {
        use Instruction::*;
        match *instruction {
            Constant(_) => {}
            Sum { first, end, .. } => {
                self.terms[first as usize..end as usize].iter().for_each(|term| visit(term.slot));
            }
            Sqr(a) | Power(a, _) | Unary(_, a) => visit(a),
            Mul(a, b) | Div(a, b) | Binary(_, a, b) => [a, b].into_iter().for_each(visit),
            Chi(a, b, c) => [a, b, c].into_iter().for_each(visit),
        }
    }

    /// About how many nanoseconds a forward pass takes, for all the lanes together.
    pub fn cost(&self) -> u64 {
        use Instruction::*;
        let cost = |instruction: &Instruction| match *instruction {
            Constant(_) => 1,
            Sum { first, end, .. } => 2 + 2 * u64::from(end - first),
            Sqr(_) | Mul(..) | Chi(..) => 4,
            Div(..) | Power(..) => 12,
            Unary(op, _) => function_cost(op.facts()),
            Binary(op, ..) => match op.facts() {
                BinaryFacts::Family { facts, .. } => function_cost(facts),
                BinaryFacts::Pair(_) => VECTOR_FUNCTION_COST,
            },
        };
        self.instructions.iter().map(cost).sum()
    }
}

/// About how many nanoseconds a function with vector kernels takes.
const VECTOR_FUNCTION_COST: u64 = 40;

/// A function that runs lane by lane is charged for four, whatever the back end, so that all of them
/// search alike.
fn function_cost(facts: &Facts) -> u64 {
    match facts.lanes {
        Lanes::Vector(_) => VECTOR_FUNCTION_COST,
        Lanes::Scalar { cost, .. } => VECTOR_FUNCTION_COST + 4 * cost,
    }
}
