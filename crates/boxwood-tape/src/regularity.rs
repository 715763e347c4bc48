//! Whether a function is defined and continuous on a box, as IEEE 1788's decorations tell it.

use boxwood_expr::{BinaryOp, UnaryOp};
use boxwood_interval::lanes::{Doubles, Intervals, Mask};

use crate::functions::is_bounded;
use crate::tape::Instruction;

/// What is known of a function on the whole of a box. Later variants promise more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Regularity {
    /// It is defined nowhere.
    Undefined,
    /// It may be undefined somewhere.
    Partial,
    /// It is defined everywhere, but may jump.
    Defined,
    /// It is defined everywhere, and its restriction to the box is continuous.
    Continuous,
}

/// The lanes on which each promise fails, one bit a lane.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flaws {
    undefined: u32,
    partial: u32,
    jumps: u32,
}

impl Flaws {
    /// Whether the instruction can have any flaw.
    pub(crate) fn are_possible(instruction: &Instruction) -> bool {
        use Instruction::*;
        matches!(instruction, Div(..) | Unary(..) | Binary(..) | Chi(..))
    }

    /// The flaws of one instruction, whose value on `slots` is `z`.
    #[inline(always)]
    pub fn of<D: Doubles>(
        instruction: &Instruction,
        slots: &[Intervals<D>],
        z: Intervals<D>,
    ) -> Self {
        let (zero, one) = (D::splat(0.0), D::splat(1.0));
        let none = D::Mask::from_bits(0);
        let (partial, jumps) = match *instruction {
            Instruction::Div(_, b) => (slots[b as usize].contains(zero), none),
            Instruction::Unary(op, a) => {
                let x = slots[a as usize];
                match op {
                    UnaryOp::Sqrt => (x.lo.lt(zero), none),
                    UnaryOp::Ln => (x.lo.le(zero), none),
                    UnaryOp::Tan => (!is_bounded(z), none),
                    UnaryOp::Asin | UnaryOp::Acos => (one.lt(x.mag()), none),
                    UnaryOp::Acosh => (x.lo.lt(one), none),
                    UnaryOp::Atanh => (one.le(x.mag()), none),
                    UnaryOp::Sign | UnaryOp::Floor | UnaryOp::Ceil => (none, z.lo.lt(z.hi)),
                    _ => (none, none),
                }
            }
            Instruction::Binary(op, a, b) => {
                let (x, y) = (slots[a as usize], slots[b as usize]);
                match op {
                    BinaryOp::Pow => (x.lo.lt(zero) | (x.lo.le(zero) & y.lo.le(zero)), none),
                    // The cut runs along the negative second operand, and belongs to the upper side.
                    BinaryOp::Atan2 => (
                        x.contains(zero) & y.contains(zero),
                        x.lo.lt(zero) & zero.le(x.hi) & y.lo.lt(zero),
                    ),
                    _ => (none, none),
                }
            }
            Instruction::Chi(a, ..) => {
                let x = slots[a as usize];
                (none, x.lo.le(zero) & zero.lt(x.hi))
            }
            _ => (none, none),
        };
        Self { undefined: z.is_empty().bits(), partial: partial.bits(), jumps: jumps.bits() }
    }

    /// The flaws of an expression that has both parts.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        Self {
            undefined: self.undefined | other.undefined,
            partial: self.partial | other.partial,
            jumps: self.jumps | other.jumps,
        }
    }

    /// The lanes that have no flaw.
    #[inline(always)]
    pub fn continuous<D: Doubles>(self) -> D::Mask {
        !D::Mask::from_bits(self.undefined | self.partial | self.jumps)
    }

    /// What holds on one lane.
    pub fn lane(self, lane: usize) -> Regularity {
        let has = |bits: u32| bits >> lane & 1 == 1;
        if has(self.undefined) {
            Regularity::Undefined
        } else if has(self.partial) {
            Regularity::Partial
        } else if has(self.jumps) {
            Regularity::Defined
        } else {
            Regularity::Continuous
        }
    }
}
