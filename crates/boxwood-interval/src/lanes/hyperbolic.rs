//! The hyperbolic functions and their inverses. [`series`](super::series) explains the error bounds.

use std::f64::consts::LN_2;

use super::exponential::{exp_parts, ln, power_of_two_in_halves};
use super::series::{U, enclose, inverse_factorials, polynomial};
use super::{Doubles, Intervals};

/// Bounds the relative errors of [`sinh_cosh`].
const SINH_COSH_ERROR: f64 = 6.0 * U;

/// Bounds the relative error of [`tanh`]: those of its operands, and one division.
const TANH_ERROR: f64 = 12.0 * U;

/// Bounds the relative errors of [`asinh`], [`acosh`] and [`atanh`]. Each gives [`ln_1p`] an
/// argument that is off by less than 5.5u, and that function does not magnify relative errors.
const INVERSE_ERROR: f64 = 12.0 * U;

/// sinh and cosh overflow below this.
const OVERFLOW: f64 = 711.0;

/// From here on tanh is within 0.001u of one.
const TANH_SATURATION: f64 = 24.0;

/// From here on asinh x and acosh x are within 0.001u of ln 2x.
const LOGARITHMIC_FROM: f64 = 1e9;

/// sinh x to within 4.8u, and cosh x to within 4u.
///
/// With h = e^|x| / 2, off by 2.7u, they are h ∓ 1 / 4h. From |x| = 1 on, the difference magnifies
/// that error by at most coth 1 < 1.32; the division adds 0.2u and the subtraction u. Below, sinh
/// is its series up to x¹⁹, whose terms after the first are at most 0.15 of it and carry 6u.
#[inline(always)]
fn sinh_cosh<D: Doubles>(x: D) -> (D, D) {
    const SERIES: [f64; 9] = inverse_factorials(3, 2, 1.0);
    let one = D::splat(1.0);
    let size = x.abs().min(D::splat(OVERFLOW));
    let (significand, exponent) = exp_parts(size);
    let scale = power_of_two_in_halves(exponent - one);
    let rising = significand * scale.0 * scale.1;
    let falling = D::splat(0.25) / rising;
    let square = size * size;
    let series = size.mul_add(square * polynomial(square, &SERIES), size);
    (D::select(size.lt(one), series, rising - falling).copysign(x), rising + falling)
}

#[inline(always)]
fn tanh<D: Doubles>(x: D) -> D {
    let (sinh, cosh) = sinh_cosh(x.max(D::splat(-TANH_SATURATION)).min(D::splat(TANH_SATURATION)));
    sinh / cosh
}

/// ln(1 + t) for a finite `t >= 0`, to within 6u. The second term puts back what rounding took
/// from 1 + t.
#[inline(always)]
fn ln_1p<D: Doubles>(t: D) -> D {
    let one = D::splat(1.0);
    let sum = one + t;
    ln(sum) + (t - (sum - one)) / sum
}

/// ln(1 + t), or ln 2x where x is so large that t may have overflowed.
#[inline(always)]
fn ln_1p_or_ln_twice<D: Doubles>(t: D, x: D) -> D {
    let large = x.gt(D::splat(LOGARITHMIC_FROM));
    let value = ln_1p(D::select(large, x - D::splat(1.0), t));
    let value = D::select(large, value + D::splat(LN_2), value);
    D::select(x.lt(D::splat(f64::INFINITY)), value, x)
}

/// asinh x = ln(1 + x + x² / (1 + √(1 + x²))) for `x >= 0`, and it is odd.
#[inline(always)]
fn asinh<D: Doubles>(x: D) -> D {
    let (one, size) = (D::splat(1.0), x.abs());
    let square = size * size;
    ln_1p_or_ln_twice(size + square / (one + (one + square).sqrt()), size).copysign(x)
}

/// acosh(1 + t) = ln(1 + t + √(t (t + 2))), for `x = 1 + t >= 1`.
#[inline(always)]
fn acosh<D: Doubles>(x: D) -> D {
    let t = x - D::splat(1.0);
    ln_1p_or_ln_twice(t + (t * (t + D::splat(2.0))).sqrt(), x)
}

/// atanh x = ln(1 + 2x / (1 − x)) / 2 for `0 <= x < 1`, infinite beyond, and it is odd.
#[inline(always)]
fn atanh<D: Doubles>(x: D) -> D {
    let (one, size) = (D::splat(1.0), x.abs());
    let value = ln_1p((size + size) / (one - size)) * D::splat(0.5);
    D::select(size.lt(one), value, D::splat(f64::INFINITY)).copysign(x)
}

impl<D: Doubles> Intervals<D> {
    /// The hyperbolic sine.
    #[inline(always)]
    pub(super) fn compute_sinh(self) -> Self {
        enclose(sinh_cosh(self.lo).0, sinh_cosh(self.hi).0, SINH_COSH_ERROR)
    }

    /// The hyperbolic cosine.
    #[inline(always)]
    pub(super) fn compute_cosh(self) -> Self {
        enclose(sinh_cosh(self.mig()).1, sinh_cosh(self.mag()).1, SINH_COSH_ERROR)
            .intersect(Self::between(1.0, f64::INFINITY))
    }

    /// The hyperbolic tangent.
    #[inline(always)]
    pub(super) fn compute_tanh(self) -> Self {
        enclose(tanh(self.lo), tanh(self.hi), TANH_ERROR).intersect(Self::between(-1.0, 1.0))
    }

    /// The inverse hyperbolic sine.
    #[inline(always)]
    pub(super) fn compute_asinh(self) -> Self {
        enclose(asinh(self.lo), asinh(self.hi), INVERSE_ERROR)
    }

    /// The inverse hyperbolic cosine of the part at or above one.
    #[inline(always)]
    pub(super) fn compute_acosh(self) -> Self {
        let one = D::splat(1.0);
        enclose(acosh(self.lo.max(one)), acosh(self.hi), INVERSE_ERROR).empty_where(self.hi.lt(one))
    }

    /// The inverse hyperbolic tangent of the part strictly between −1 and 1.
    #[inline(always)]
    pub(super) fn compute_atanh(self) -> Self {
        let outside = self.mig().ge(D::splat(1.0));
        enclose(atanh(self.lo), atanh(self.hi), INVERSE_ERROR).empty_where(outside)
    }

    /// Narrows `x` to the numbers whose hyperbolic sine is in `self`.
    #[inline(always)]
    pub fn sinh_rev(self, x: Self) -> Self {
        self.asinh().intersect(x)
    }

    /// Narrows `x` to the numbers whose hyperbolic cosine is in `self`.
    #[inline(always)]
    pub fn cosh_rev(self, x: Self) -> Self {
        self.acosh().either_sign_within(x)
    }

    /// Narrows `x` to the numbers whose hyperbolic tangent is in `self`.
    #[inline(always)]
    pub fn tanh_rev(self, x: Self) -> Self {
        self.atanh().intersect(x)
    }

    /// Narrows `x` to the numbers whose inverse hyperbolic sine is in `self`.
    #[inline(always)]
    pub fn asinh_rev(self, x: Self) -> Self {
        self.sinh().intersect(x)
    }

    /// Narrows `x` to the numbers whose inverse hyperbolic cosine is in `self`.
    #[inline(always)]
    pub fn acosh_rev(self, x: Self) -> Self {
        self.non_negative().cosh().intersect(x).empty_where(self.hi.lt(D::zero()))
    }

    /// Narrows `x` to the numbers whose inverse hyperbolic tangent is in `self`.
    #[inline(always)]
    pub fn atanh_rev(self, x: Self) -> Self {
        self.tanh().intersect(x)
    }
}
