//! Absolute value, sign, minimum, maximum, floor and ceiling, and their reverses. None rounds.

use super::{Doubles, Intervals};

#[inline(always)]
fn sign<D: Doubles>(x: D) -> D {
    D::select(x.eq(D::zero()), D::zero(), D::splat(1.0).copysign(x))
}

impl<D: Doubles> Intervals<D> {
    /// The absolute value.
    #[inline(always)]
    pub fn abs(self) -> Self {
        Self { lo: self.mig(), hi: self.mag() }
    }

    /// The sign: −1, 0 or 1.
    #[inline(always)]
    pub fn sign(self) -> Self {
        Self { lo: sign(self.lo), hi: sign(self.hi) }
    }

    /// The smaller of two numbers.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.min(other.hi) }
    }

    /// The larger of two numbers.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self { lo: self.lo.max(other.lo), hi: self.hi.max(other.hi) }
    }

    /// The floor.
    #[inline(always)]
    pub fn floor(self) -> Self {
        Self { lo: self.lo.floor(), hi: self.hi.floor() }
    }

    /// The ceiling.
    #[inline(always)]
    pub fn ceil(self) -> Self {
        Self { lo: self.lo.ceil(), hi: self.hi.ceil() }
    }

    /// The hull of the integers within.
    #[inline(always)]
    pub fn integers(self) -> Self {
        Self { lo: self.lo.ceil(), hi: self.hi.floor() }
    }

    /// Narrows `x` to the numbers whose absolute value is in `self`.
    #[inline(always)]
    pub fn abs_rev(self, x: Self) -> Self {
        self.non_negative().either_sign_within(x)
    }

    /// Narrows `x` to the numbers whose sign is in `self`.
    #[inline(always)]
    pub fn sign_rev(self, x: Self) -> Self {
        let zero = D::zero();
        let signs = self.integers().intersect(x.sign());
        Self {
            lo: D::select(signs.lo.lt(zero), x.lo, x.lo.max(zero)),
            hi: D::select(signs.hi.gt(zero), x.hi, x.hi.min(zero)),
        }
        .empty_where(signs.is_empty())
    }

    /// Narrows `x` to the numbers whose minimum with some number of `other` is in `self`.
    #[inline(always)]
    pub fn min_rev(self, other: Self, x: Self) -> Self {
        // x can exceed the minimum only if `other` can be the minimum.
        let hi = D::select(other.lo.le(self.hi), x.hi, x.hi.min(self.hi));
        Self { lo: x.lo.max(self.lo), hi }.empty_where(other.hi.lt(self.lo))
    }

    /// Narrows `x` to the numbers whose maximum with some number of `other` is in `self`.
    #[inline(always)]
    pub fn max_rev(self, other: Self, x: Self) -> Self {
        -(-self).min_rev(-other, -x)
    }

    /// Narrows `x` to the numbers whose floor is in `self`.
    #[inline(always)]
    pub fn floor_rev(self, x: Self) -> Self {
        let floors = self.integers().intersect(x.floor());
        // Adding one to an integer below 2⁵² is exact, and must not be widened.
        let exact = floors.hi.abs().lt(D::splat(super::doubles::INTEGERS_FROM));
        let one = D::splat(1.0);
        let hi = D::select(exact, floors.hi + one, floors.hi.add_up(one));
        Self { lo: floors.lo, hi }.intersect(x).empty_where(floors.is_empty())
    }

    /// Narrows `x` to the numbers whose ceiling is in `self`.
    #[inline(always)]
    pub fn ceil_rev(self, x: Self) -> Self {
        -(-self).floor_rev(-x)
    }
}
