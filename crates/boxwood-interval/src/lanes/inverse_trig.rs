//! The inverse trigonometric functions, and the reverses of all trigonometric functions.
//! [`series`](super::series) explains the error bounds.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use super::series::{U, enclose, inverse_odd_numbers, polynomial};
use super::{Doubles, Intervals, Mask};

/// atan ½, to within 0.21u.
const ATAN_HALF: f64 = 0.463_647_609_000_806_1;

/// Bounds the relative errors of [`asin`], [`acos`] and [`atan`]: 5u from [`angle`], 2.5u from
/// [`other_leg`], and for the arccosine of a negative number 1.7u more from the reflection.
const ERROR: f64 = 10.0 * U;

/// From here on the arctangent is within 0.001u of π/2.
const ATAN_SATURATION: f64 = 1e20;

// The constants of the standard library lie just below the true values.
const HALF_PI_ABOVE: f64 = FRAC_PI_2.next_up();
const PI_ABOVE: f64 = PI.next_up();

/// atan(y / x) for finite `x, y >= 0` that are not both small, to within 5u.
///
/// Swapping brings t = y / x into [0, 1]. Then atan t = atan c + atan s, where c is the nearest of
/// 0, ½ and 1, and s = (y − cx) / (x + cy) is at most ¼. The numerator is exact, so s carries 2u,
/// and its series up to s²⁷ carries 3.2u. The sum cancels most at t = ¼, where it is 0.245, its
/// terms are off by 0.21u and 0.7u, and it rounds once more. Taking it from π/2 does less harm.
#[inline(always)]
fn angle<D: Doubles>(y: D, x: D) -> D {
    const SERIES: [f64; 13] = inverse_odd_numbers(-1.0);
    let steep = y.gt(x);
    let (y, x) = (y.min(x), y.max(x));
    let (low, high) = ((y * D::splat(4.0)).lt(x), y.gt(x * D::splat(0.75)));
    let c = D::select(low, D::zero(), D::select(high, D::splat(1.0), D::splat(0.5)));
    let atan_c =
        D::select(low, D::zero(), D::select(high, D::splat(FRAC_PI_4), D::splat(ATAN_HALF)));
    let s = c.mul_add(-x, y) / c.mul_add(y, x);
    let square = s * s;
    let shallow = atan_c + s.mul_add(-square * polynomial(square, &SERIES), s);
    D::select(steep, D::splat(FRAC_PI_2) - shallow, shallow)
}

/// √(1 − x²) for `0 <= x <= 1`, to within 2.5u.
#[inline(always)]
fn other_leg<D: Doubles>(x: D) -> D {
    let one = D::splat(1.0);
    ((one - x) * (one + x)).sqrt()
}

/// The arcsine of x, clamped to [−1, 1].
#[inline(always)]
fn asin<D: Doubles>(x: D) -> D {
    let size = x.abs().min(D::splat(1.0));
    angle(size, other_leg(size)).copysign(x)
}

/// The arccosine of x, clamped to [−1, 1].
#[inline(always)]
fn acos<D: Doubles>(x: D) -> D {
    let size = x.abs().min(D::splat(1.0));
    let acute = angle(other_leg(size), size);
    D::select(x.lt(D::zero()), D::splat(PI) - acute, acute)
}

#[inline(always)]
fn atan<D: Doubles>(x: D) -> D {
    angle(x.abs().min(D::splat(ATAN_SATURATION)), D::splat(1.0)).copysign(x)
}

impl<D: Doubles> Intervals<D> {
    /// The arcsine of the part within [−1, 1].
    #[inline(always)]
    pub(super) fn compute_asin(self) -> Self {
        enclose(asin(self.lo), asin(self.hi), ERROR)
            .intersect(Self::between(-HALF_PI_ABOVE, HALF_PI_ABOVE))
            .empty_where(self.misses_unit_range())
    }

    /// The arccosine of the part within [−1, 1].
    #[inline(always)]
    pub(super) fn compute_acos(self) -> Self {
        enclose(acos(self.hi), acos(self.lo), ERROR)
            .intersect(Self::between(0.0, PI_ABOVE))
            .empty_where(self.misses_unit_range())
    }

    /// The arctangent.
    #[inline(always)]
    pub(super) fn compute_atan(self) -> Self {
        enclose(atan(self.lo), atan(self.hi), ERROR)
            .intersect(Self::between(-HALF_PI_ABOVE, HALF_PI_ABOVE))
    }

    /// The angle of the point `(x, self)`.
    #[inline(always)]
    pub(super) fn compute_atan2(self, x: Self) -> Self {
        Self::by_lane([self, x], |[y, x]| y.atan2(x))
    }

    /// Narrows `x` to the numbers whose sine is in `self`.
    #[inline(always)]
    pub(super) fn compute_sin_rev(self, x: Self) -> Self {
        if self.covers_unit_range().all() {
            return x;
        }
        let rising = self.asin();
        let falling = Self::between(PI, PI_ABOVE) - rising;
        self.wave_rev(rising, falling, x)
    }

    /// Narrows `x` to the numbers whose cosine is in `self`.
    #[inline(always)]
    pub(super) fn compute_cos_rev(self, x: Self) -> Self {
        if self.covers_unit_range().all() {
            return x;
        }
        let falling = self.acos();
        self.wave_rev(-falling, falling, x)
    }

    /// Narrows `x` to the numbers whose tangent is in `self`.
    #[inline(always)]
    pub(super) fn compute_tan_rev(self, x: Self) -> Self {
        self.atan().repeated_within(PI, x)
    }

    /// Narrows `x` to the numbers whose arcsine is in `self`.
    #[inline(always)]
    pub fn asin_rev(self, x: Self) -> Self {
        let angles = self.intersect(Self::between(-HALF_PI_ABOVE, HALF_PI_ABOVE));
        angles.sin().intersect(x).empty_where(angles.is_empty())
    }

    /// Narrows `x` to the numbers whose arccosine is in `self`.
    #[inline(always)]
    pub fn acos_rev(self, x: Self) -> Self {
        let angles = self.intersect(Self::between(0.0, PI_ABOVE));
        angles.cos().intersect(x).empty_where(angles.is_empty())
    }

    /// Narrows `x` to the numbers whose arctangent is in `self`.
    #[inline(always)]
    pub(super) fn compute_atan_rev(self, x: Self) -> Self {
        Self::by_lane([self, x], |[z, x]| z.atan_rev(x))
    }

    /// Narrows `y` to the numbers that make an angle in `self` with some number of `x`.
    #[inline(always)]
    pub(super) fn compute_atan2_rev_y(self, y: Self, x: Self) -> Self {
        Self::by_lane([self, y, x], |[z, y, x]| z.atan2_rev_y(y, x))
    }

    /// Narrows `x` to the numbers that make an angle in `self` with some number of `y`.
    #[inline(always)]
    pub(super) fn compute_atan2_rev_x(self, y: Self, x: Self) -> Self {
        Self::by_lane([self, y, x], |[z, y, x]| z.atan2_rev_x(y, x))
    }

    #[inline(always)]
    fn covers_unit_range(self) -> D::Mask {
        Self::between(-1.0, 1.0).is_subset(self)
    }

    #[inline(always)]
    fn misses_unit_range(self) -> D::Mask {
        self.mig().gt(D::splat(1.0))
    }

    /// Narrows `x`, given the angles at which a rising and a falling flank take the values `self`.
    #[inline(always)]
    fn wave_rev(self, rising: Self, falling: Self, x: Self) -> Self {
        let narrowed = rising.repeated_within(TAU, x).union(falling.repeated_within(TAU, x));
        narrowed.empty_where(self.misses_unit_range())
    }

    /// The hull of `x ∩ (self + kT)` over all integers k. The period T lies between `period` and
    /// the next double.
    #[inline(always)]
    fn repeated_within(self, period: f64, x: Self) -> Self {
        let (shortest, longest) = (period, period.next_up());
        let turns = (x - self).scale((1.0 / longest).next_down(), (1.0 / shortest).next_up());
        let k = turns.integers();
        (self + k.scale(shortest, longest)).intersect(x).empty_where(k.is_empty())
    }
}
