//! Reverse exponentials, logarithms, real powers and hyperbolic functions.

use crate::Interval;

impl Interval {
    /// Narrows `x` to the members whose exponential is in `self`.
    #[must_use]
    pub fn exp_rev(self, x: Self) -> Self {
        x.intersect(self.ln())
    }

    /// Narrows `x` to the members whose logarithm is in `self`.
    #[must_use]
    pub fn ln_rev(self, x: Self) -> Self {
        x.intersect(self.exp()).unless_zero()
    }

    /// Narrows the base `x` to the members whose power to some member of `y` is in `self`.
    #[must_use]
    pub fn pow_rev_base(self, x: Self, y: Self) -> Self {
        // For x > 0, z = xʸ means ln z = y ln x.
        let positive = self.ln().mul_rev(y, x.ln()).ln_rev(x);
        if self.contains(0.0) && y.hi > 0.0 {
            positive.hull(x.intersect(Self::ZERO))
        } else {
            positive
        }
    }

    /// Narrows the exponent `y` to the members that raise some member of `x` into `self`.
    #[must_use]
    pub fn pow_rev_exponent(self, x: Self, y: Self) -> Self {
        let of_positive_base = self.ln().mul_rev(x.ln(), y);
        if self.contains(0.0) && x.contains(0.0) {
            of_positive_base.hull(y.intersect(Self::NON_NEGATIVE).unless_zero())
        } else {
            of_positive_base
        }
    }

    /// Narrows `x` to the members whose hyperbolic sine is in `self`.
    #[must_use]
    pub fn sinh_rev(self, x: Self) -> Self {
        x.intersect(self.asinh())
    }

    /// Narrows `x` to the members whose hyperbolic cosine is in `self`.
    #[must_use]
    pub fn cosh_rev(self, x: Self) -> Self {
        self.acosh().abs_rev(x)
    }

    /// Narrows `x` to the members whose hyperbolic tangent is in `self`.
    #[must_use]
    pub fn tanh_rev(self, x: Self) -> Self {
        x.intersect(self.atanh())
    }

    /// Narrows `x` to the members whose inverse hyperbolic sine is in `self`.
    #[must_use]
    pub fn asinh_rev(self, x: Self) -> Self {
        x.intersect(self.sinh())
    }

    /// Narrows `x` to the members whose inverse hyperbolic cosine is in `self`.
    #[must_use]
    pub fn acosh_rev(self, x: Self) -> Self {
        x.intersect(self.intersect(Self::NON_NEGATIVE).cosh())
    }

    /// Narrows `x` to the members whose inverse hyperbolic tangent is in `self`.
    #[must_use]
    pub fn atanh_rev(self, x: Self) -> Self {
        x.intersect(self.tanh())
    }
}
