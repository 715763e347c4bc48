//! The named functions that an expression may call.

use boxwood_interval::Interval;

use crate::Rational;

/// A function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum UnaryOp {
    /// The square root, on [0, ∞).
    Sqrt,
    /// The exponential.
    Exp,
    /// The natural logarithm, on (0, ∞).
    Ln,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The tangent, away from its poles.
    Tan,
    /// The inverse sine, on [−1, 1].
    Asin,
    /// The inverse cosine, on [−1, 1].
    Acos,
    /// The inverse tangent.
    Atan,
    /// The hyperbolic sine.
    Sinh,
    /// The hyperbolic cosine.
    Cosh,
    /// The hyperbolic tangent.
    Tanh,
    /// The inverse hyperbolic sine.
    Asinh,
    /// The inverse hyperbolic cosine, on [1, ∞).
    Acosh,
    /// The inverse hyperbolic tangent, on (−1, 1).
    Atanh,
    /// The absolute value.
    Abs,
    /// The sign: −1, 0 or 1.
    Sign,
    /// Rounding down to a whole number.
    Floor,
    /// Rounding up to a whole number.
    Ceil,
}

impl UnaryOp {
    /// The function's name in Minibex.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sqrt => "sqrt",
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Asinh => "asinh",
            Self::Acosh => "acosh",
            Self::Atanh => "atanh",
            Self::Abs => "abs",
            Self::Sign => "sign",
            Self::Floor => "floor",
            Self::Ceil => "ceil",
        }
    }

    /// Encloses the function's values on the part of `x` where it is defined.
    pub fn apply(self, x: Interval) -> Interval {
        match self {
            Self::Sqrt => x.sqrt(),
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Asinh => x.asinh(),
            Self::Acosh => x.acosh(),
            Self::Atanh => x.atanh(),
            Self::Abs => x.abs(),
            Self::Sign => x.sign(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
        }
    }

    /// Whether the function is surely defined on all of `x`.
    pub(crate) fn is_defined_on(self, x: Interval) -> bool {
        match self {
            Self::Sqrt => x.lo() >= 0.0,
            Self::Ln => x.lo() > 0.0,
            Self::Tan => x.is_bounded() && x.tan().is_bounded(),
            Self::Asin | Self::Acos => x.mag() <= 1.0,
            Self::Acosh => x.lo() >= 1.0,
            Self::Atanh => x.mag() < 1.0,
            _ => true,
        }
    }

    /// The value at `x`, in the plain cases where it is rational.
    pub(crate) fn fold(self, x: &Rational) -> Option<Rational> {
        use UnaryOp::*;
        match self {
            Abs => Some(x.abs()),
            Floor => Some(x.floor()),
            Ceil => Some(x.ceil()),
            Sign => Some(Rational::from(x.cmp(&Rational::ZERO) as i32)),
            Sqrt => {
                let root = Rational::from_f64(x.enclosure().lo().sqrt())?;
                (&root * &root == *x).then_some(root)
            }
            Sin | Tan | Asin | Atan | Sinh | Tanh | Asinh | Atanh => {
                x.is_zero().then_some(Rational::ZERO)
            }
            Exp | Cos | Cosh => x.is_zero().then_some(Rational::ONE),
            Ln | Acos | Acosh => x.is_one().then_some(Rational::ZERO),
        }
    }
}

/// A function of two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum BinaryOp {
    /// `a` to the real power `b`, where `a > 0`, or `a = 0` and `b > 0`.
    Pow,
    /// The angle of the point with ordinate `a` and abscissa `b`, away from the origin.
    Atan2,
    /// The lesser argument.
    Min,
    /// The greater argument.
    Max,
}

impl BinaryOp {
    /// The function's usual name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pow => "pow",
            Self::Atan2 => "atan2",
            Self::Min => "min",
            Self::Max => "max",
        }
    }

    /// Encloses the function's values on the part of `a × b` where it is defined.
    pub fn apply(self, a: Interval, b: Interval) -> Interval {
        match self {
            Self::Pow => a.pow(b),
            Self::Atan2 => a.atan2(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
        }
    }

    /// Whether the function is surely defined on all of `a × b`.
    pub(crate) fn is_defined_on(self, a: Interval, b: Interval) -> bool {
        match self {
            Self::Pow => a.lo() > 0.0 || (a.lo() >= 0.0 && b.lo() > 0.0),
            Self::Atan2 => !(a.contains(0.0) && b.contains(0.0)),
            Self::Min | Self::Max => true,
        }
    }

    /// The value at `(a, b)`, in the plain cases where it is rational.
    pub(crate) fn fold(self, a: &Rational, b: &Rational) -> Option<Rational> {
        match self {
            Self::Pow | Self::Atan2 => None,
            Self::Min => Some(a.min(b).clone()),
            Self::Max => Some(a.max(b).clone()),
        }
    }
}
