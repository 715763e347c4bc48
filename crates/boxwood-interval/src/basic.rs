//! The four operations, squares, square roots and the piecewise functions. All are tightest.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::Interval;
use crate::round::{
    add_down, add_up, div_down, div_up, greater, lesser, mul_down, mul_up, sqrt_down, sqrt_up,
};

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        Self { lo: add_down(self.lo, other.lo), hi: add_up(self.hi, other.hi) }
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::EMPTY;
        }
        let (x, factor) = if other.lo >= 0.0 {
            (self, other)
        } else if other.hi <= 0.0 {
            (-self, -other)
        } else {
            return self.mul_across_zero(other);
        };
        // The factor is not negative, so the product rises with x.
        Self {
            lo: mul_down(x.lo, if x.lo >= 0.0 { factor.lo } else { factor.hi }),
            hi: mul_up(x.hi, if x.hi >= 0.0 { factor.hi } else { factor.lo }),
        }
    }
}

impl Div for Interval {
    type Output = Self;

    /// The hull of the quotients by the divisor's members other than 0.
    #[inline]
    fn div(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() || other == Self::ZERO {
            return Self::EMPTY;
        }
        let (x, divisor) = if other.lo >= 0.0 {
            (self, other)
        } else if other.hi <= 0.0 {
            (-self, -other)
        } else {
            return if self == Self::ZERO { Self::ZERO } else { Self::ENTIRE };
        };
        // A zero bound meets `divisor.hi`, which is not 0, and an infinite bound meets
        // `divisor.lo`, which is finite.
        Self {
            lo: div_down(x.lo, if x.lo >= 0.0 { divisor.hi } else { divisor.lo }),
            hi: div_up(x.hi, if x.hi <= 0.0 { divisor.hi } else { divisor.lo }),
        }
    }
}

/// Derives an operator's forms with an `f64`, which stands for [`Interval::point`], and its
/// assigning forms.
macro_rules! derive_operator {
    ($Operator:ident $operate:ident, $Assign:ident $assign:ident) => {
        impl $Operator<f64> for Interval {
            type Output = Interval;

            #[inline]
            fn $operate(self, other: f64) -> Interval {
                self.$operate(Interval::point(other))
            }
        }

        impl $Operator<Interval> for f64 {
            type Output = Interval;

            #[inline]
            fn $operate(self, other: Interval) -> Interval {
                Interval::point(self).$operate(other)
            }
        }

        impl $Assign for Interval {
            #[inline]
            fn $assign(&mut self, other: Interval) {
                *self = self.$operate(other);
            }
        }

        impl $Assign<f64> for Interval {
            #[inline]
            fn $assign(&mut self, other: f64) {
                *self = self.$operate(other);
            }
        }
    };
}

derive_operator!(Add add, AddAssign add_assign);
derive_operator!(Sub sub, SubAssign sub_assign);
derive_operator!(Mul mul, MulAssign mul_assign);
derive_operator!(Div div, DivAssign div_assign);

impl Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

impl Product for Interval {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::ONE, Mul::mul)
    }
}

impl Interval {
    /// The product by a factor with `lo < 0 < hi`.
    #[inline]
    fn mul_across_zero(self, factor: Self) -> Self {
        Self {
            lo: lesser(mul_down(self.lo, factor.hi), mul_down(self.hi, factor.lo)),
            hi: greater(mul_up(self.lo, factor.lo), mul_up(self.hi, factor.hi)),
        }
    }

    /// The square, which unlike `x * x` is never negative.
    #[inline]
    #[must_use]
    pub fn sqr(self) -> Self {
        if self.is_empty() {
            return Self::EMPTY;
        }
        let Self { lo, hi } = self.abs();
        Self { lo: mul_down(lo, lo), hi: mul_up(hi, hi) }
    }

    /// The reciprocal. Domain: x ≠ 0.
    #[inline]
    #[must_use]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }

    /// The square root. Domain: x ≥ 0.
    #[inline]
    #[must_use]
    pub fn sqrt(self) -> Self {
        if self.hi < 0.0 {
            return Self::EMPTY;
        }
        Self { lo: sqrt_down(greater(self.lo, 0.0)), hi: sqrt_up(self.hi) }
    }

    /// The absolute value.
    #[inline]
    #[must_use]
    pub fn abs(self) -> Self {
        if self.is_empty() { Self::EMPTY } else { Self { lo: self.mig(), hi: self.mag() } }
    }

    /// The sign: -1, 0 or 1.
    #[inline]
    #[must_use]
    pub fn sign(self) -> Self {
        let sign = |x: f64| if x == 0.0 { 0.0 } else { x.signum() };
        Self::new(sign(self.lo), sign(self.hi))
    }

    /// The greatest integer not above x.
    #[inline]
    #[must_use]
    pub fn floor(self) -> Self {
        Self { lo: self.lo.floor(), hi: self.hi.floor() }
    }

    /// The least integer not below x.
    #[inline]
    #[must_use]
    pub fn ceil(self) -> Self {
        Self { lo: self.lo.ceil(), hi: self.hi.ceil() }
    }

    /// The lesser of a member of each.
    #[inline]
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        Self::new(lesser(self.lo, other.lo), lesser(self.hi, other.hi))
    }

    /// The greater of a member of each.
    #[inline]
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        Self::new(greater(self.lo, other.lo), greater(self.hi, other.hi))
    }
}
