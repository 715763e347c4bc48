//! The Taylor coefficients of the functions that have simple ones.

use boxwood_expr::{BinaryOp, UnaryOp};
use boxwood_interval::Interval;
use boxwood_interval::lanes::{Doubles, Intervals, Mask};

use super::monomial::MAX_ORDER;
use crate::functions::{binary, number, unary};
use crate::tape::{Instruction, Slot, Tape};

/// A function of one argument.
#[derive(Clone, Copy, Debug)]
pub enum Series {
    WholePower(i32),
    /// Of a positive base.
    Power(Interval),
    Sqrt,
    Ln,
    Exp,
    Sin,
    Cos,
    Sinh,
    Cosh,
}

impl Series {
    /// The function that an instruction applies, and its argument.
    pub fn of(instruction: &Instruction, tape: &Tape) -> Option<(Self, Slot)> {
        let named = [
            (UnaryOp::Sqrt, Self::Sqrt),
            (UnaryOp::Ln, Self::Ln),
            (UnaryOp::Exp, Self::Exp),
            (UnaryOp::Sin, Self::Sin),
            (UnaryOp::Cos, Self::Cos),
            (UnaryOp::Sinh, Self::Sinh),
            (UnaryOp::Cosh, Self::Cosh),
        ];
        match *instruction {
            Instruction::Sqr(x) => Some((Self::WholePower(2), x)),
            Instruction::Power(x, n) => Some((Self::WholePower(n), x)),
            Instruction::Unary(op, x) => Some((named.iter().find(|row| row.0 == op)?.1, x)),
            Instruction::Binary(BinaryOp::Pow, x, y) => {
                match tape.instructions[(y as usize).checked_sub(tape.inputs)?] {
                    Instruction::Constant(exponent) => Some((Self::Power(exponent), x)),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// The degree of the function, if it is a polynomial.
    pub fn degree(self) -> Option<usize> {
        if let Self::WholePower(n) = self { usize::try_from(n).ok() } else { None }
    }

    /// The lanes on which the function has every derivative throughout `x`.
    #[inline(always)]
    pub fn is_smooth<D: Doubles>(self, x: Intervals<D>) -> D::Mask {
        match self {
            Self::WholePower(..0) => !x.contains(D::zero()),
            Self::Power(_) | Self::Sqrt | Self::Ln => x.lo.gt(D::zero()),
            Self::WholePower(_) | Self::Exp | Self::Sin | Self::Cos | Self::Sinh | Self::Cosh => {
                !D::Mask::from_bits(0)
            }
        }
    }

    /// f⁽ᵏ⁾(x)/k! for each k of `wanted`, on the lanes where f [is smooth](Self::is_smooth). If f
    /// is a polynomial, no k may exceed its degree.
    #[inline(always)]
    pub fn coefficients<D: Doubles>(
        self,
        x: Intervals<D>,
        wanted: std::ops::Range<usize>,
    ) -> [Intervals<D>; MAX_ORDER + 2] {
        let mut all = [number(0.0); MAX_ORDER + 2];
        // The functions of the second kind solve f″ = ±f.
        let (value, slope, sign) = match self {
            Self::WholePower(n) => {
                let mut binomial = number(1.0);
                for (k, coefficient) in all[..wanted.end].iter_mut().enumerate() {
                    let exponent = n - k as i32;
                    if k >= wanted.start {
                        *coefficient = binomial * power(x, exponent);
                    }
                    binomial = binomial * number(exponent.into()) / number(k as f64 + 1.0);
                }
                return all;
            }
            Self::Power(exponent) => {
                let exponent = Intervals::splat(exponent);
                all[0] = binary(BinaryOp::Pow, x, exponent);
                return continued(all, 0..wanted.end, x, exponent);
            }
            Self::Sqrt => {
                all[0] = x.sqrt();
                return continued(all, 0..wanted.end, x, number(0.5));
            }
            Self::Ln => {
                [all[0], all[1]] = [unary(UnaryOp::Ln, x), x.recip()];
                return continued(all, 1..wanted.end, x, number(0.0));
            }
            Self::Exp => {
                let value = unary(UnaryOp::Exp, x);
                (value, value, 1.0)
            }
            Self::Sin => (unary(UnaryOp::Sin, x), unary(UnaryOp::Cos, x), -1.0),
            Self::Cos => (unary(UnaryOp::Cos, x), -unary(UnaryOp::Sin, x), -1.0),
            Self::Sinh => (unary(UnaryOp::Sinh, x), unary(UnaryOp::Cosh, x), 1.0),
            Self::Cosh => (unary(UnaryOp::Cosh, x), unary(UnaryOp::Sinh, x), 1.0),
        };
        [all[0], all[1]] = [value, slope];
        for k in 2..wanted.end {
            all[k] = all[k - 2] / number(sign * (k * (k - 1)) as f64);
        }
        all
    }
}

#[inline(always)]
fn power<D: Doubles>(x: Intervals<D>, exponent: i32) -> Intervals<D> {
    match exponent {
        0 => number(1.0),
        1 => x,
        2 => x.sqr(),
        _ => x.powi(exponent),
    }
}

/// Fills `range` from its first coefficient, by the rule of a power: (k + 1) x cₖ₊₁ = (α − k) cₖ.
#[inline(always)]
fn continued<D: Doubles>(
    mut all: [Intervals<D>; MAX_ORDER + 2],
    range: std::ops::Range<usize>,
    x: Intervals<D>,
    alpha: Intervals<D>,
) -> [Intervals<D>; MAX_ORDER + 2] {
    for k in range.start..range.end - 1 {
        all[k + 1] = all[k] * (alpha - number(k as f64)) / x.scale_exact(k as f64 + 1.0);
    }
    all
}
