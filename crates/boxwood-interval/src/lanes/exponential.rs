//! The exponential and the logarithm. [`series`](super::series) explains the error bounds.

use std::f64::consts::{LOG2_E, SQRT_2};

use super::doubles::INTEGERS_FROM;
use super::series::{U, enclose, inverse_factorials, inverse_odd_numbers, polynomial};
use super::{Doubles, Intervals};

/// The first 32 bits of ln 2, whose product with any exponent is exact.
const LN_2_HEAD: f64 = 0.693_147_180_369_123_8;
/// The rest of ln 2, to within 2⁻⁸⁶.
const LN_2_TAIL: f64 = 1.908_214_929_270_587_7e-10;

const EXPONENT_BIAS: f64 = 1023.0;

/// The exponential underflows to zero below this range, and overflows above it.
const EXP_RANGE: (f64, f64) = (-746.0, 710.0);

/// Bounds the relative error of [`exp_parts`].
const EXP_ERROR: f64 = 4.0 * U;

/// Bounds the relative error of [`ln_parts`] and [`ln`].
const LN_ERROR: f64 = 6.0 * U;

/// 2ᵏ, for an integer `−1022 <= k <= 1023`.
#[inline(always)]
pub(super) fn power_of_two<D: Doubles>(k: D) -> D {
    (k + D::splat(INTEGERS_FROM + EXPONENT_BIAS)).shift_into_exponent()
}

/// Two factors of 2ᵏ that are both far from overflow and underflow, for an integer `|k| < 1100`.
#[inline(always)]
pub(super) fn power_of_two_in_halves<D: Doubles>(k: D) -> (D, D) {
    let half = (k * D::splat(0.5)).round();
    (power_of_two(half), power_of_two(k - half))
}

/// eʳ for `|r| <= 0.35`, as `1 + (r + r² P(r))`, with a relative error below 2.3u.
///
/// The series stops after r¹³, which costs 0.1u. The term r² P is at most 0.08 of the result and
/// carries 5u, so 0.4u. The inner sum is at most 0.42 of the result, and the outer adds u.
#[inline(always)]
pub(super) fn exp_near_zero<D: Doubles>(r: D) -> D {
    const SERIES: [f64; 12] = inverse_factorials(2, 1, 1.0);
    D::splat(1.0) + (r * r).mul_add(polynomial(r, &SERIES), r)
}

/// `(m, k)` with eˣ = m × 2ᵏ to within 2.7u, for `|x| < 750`.
///
/// In `r = x − k ln 2` the first step is exact, and the second is off by less than 0.4u, which is
/// then a relative error of eʳ.
#[inline(always)]
pub(super) fn exp_parts<D: Doubles>(x: D) -> (D, D) {
    let k = (x * D::splat(LOG2_E)).round();
    let r = k.mul_add(D::splat(-LN_2_TAIL), k.mul_add(D::splat(-LN_2_HEAD), x));
    (exp_near_zero(r), k)
}

/// `(l, k)` with ln x = l + k ln 2 and `|l| < 0.35`, for a positive, finite x. The relative error
/// of l is below 2.2u.
///
/// Write x = (1 + f) 2ᵏ with 1 + f within a factor √2 of one; f is exact. With s = f / (2 + f),
/// l = 2 atanh s = f − s (f − 2s² P(s²)). The correction is at most 0.2 of l and carries 5u, the
/// series stops after s²¹, which costs 0.01u, and the last sum adds u.
#[inline(always)]
pub(super) fn ln_parts<D: Doubles>(x: D) -> (D, D) {
    const SERIES: [f64; 10] = inverse_odd_numbers(1.0);
    let (one, shift) = (D::splat(1.0), D::splat(INTEGERS_FROM));

    let subnormal = x.lt(D::splat(f64::MIN_POSITIVE));
    let x = x * D::select(subnormal, shift, one);
    let bias = D::select(subnormal, D::splat(EXPONENT_BIAS + 52.0), D::splat(EXPONENT_BIAS));
    let exponent = x.shift_out_of_exponent().or_bits(shift) - shift - bias;
    let significand = x.and_bits(D::splat(f64::MIN_POSITIVE.next_down())).or_bits(one);

    let halve = significand.gt(D::splat(SQRT_2));
    let f = significand.mul_add(D::select(halve, D::splat(0.5), one), -one);
    let s = f / (f + D::splat(2.0));
    let square = s * s;
    let l = s.mul_add((square + square).mul_add(polynomial(square, &SERIES), -f), f);
    (l, D::select(halve, exponent + one, exponent))
}

/// ln x for a positive, finite x, to within 4.3u: l is no larger than the result, the product
/// with the head of ln 2 is exact, and two sums add u each.
#[inline(always)]
pub(super) fn ln<D: Doubles>(x: D) -> D {
    let (l, k) = ln_parts(x);
    k.mul_add(D::splat(LN_2_HEAD), k.mul_add(D::splat(LN_2_TAIL), l))
}

impl<D: Doubles> Intervals<D> {
    /// The exponential.
    #[inline(always)]
    pub(super) fn compute_exp(self) -> Self {
        let (zero, one) = (D::zero(), D::splat(1.0));
        let (least, most) = (D::splat(EXP_RANGE.0), D::splat(EXP_RANGE.1));
        let (lo, lo_exponent) = exp_parts(self.lo.max(least).min(most));
        let (hi, hi_exponent) = exp_parts(self.hi.max(least).min(most));
        let lo_scale = power_of_two_in_halves(lo_exponent);
        let hi_scale = power_of_two_in_halves(hi_exponent);
        // The first half of the scaling is exact. The second may overflow or underflow.
        let lo = (lo.mul_down(D::splat(1.0 - EXP_ERROR)) * lo_scale.0).mul_down(lo_scale.1);
        let hi = (hi.mul_up(D::splat(1.0 + EXP_ERROR)) * hi_scale.0).mul_up(hi_scale.1);
        // Neither bound crosses e⁰ = 1, so `exp(x) − 1` has the sign of x.
        Self {
            lo: D::select(self.lo.ge(zero), lo.max(one), lo),
            hi: D::select(self.hi.le(zero), hi.min(one), hi),
        }
    }

    /// The natural logarithm of the positive part.
    #[inline(always)]
    pub(super) fn compute_ln(self) -> Self {
        let (zero, infinity) = (D::zero(), D::splat(f64::INFINITY));
        let lo = D::select(self.lo.gt(zero), ln(self.lo), -infinity);
        let hi = D::select(self.hi.lt(infinity), ln(self.hi), infinity);
        enclose(lo, hi, LN_ERROR).empty_where(self.hi.le(zero))
    }

    /// Narrows `x` to the numbers whose exponential is in `self`.
    #[inline(always)]
    pub fn exp_rev(self, x: Self) -> Self {
        self.ln().intersect(x)
    }

    /// Narrows `x` to the numbers whose logarithm is in `self`.
    #[inline(always)]
    pub fn ln_rev(self, x: Self) -> Self {
        self.exp().intersect(x).empty_where(x.hi.le(D::zero()))
    }
}
