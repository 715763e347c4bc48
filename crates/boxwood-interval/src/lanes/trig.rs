//! Sine, cosine and tangent. [`series`](super::series) explains the error bounds.

use std::f64::consts::{FRAC_2_PI, TAU};

use super::series::{U, enclose, inverse_factorials, polynomial};
use super::{Doubles, Intervals, Mask};

/// π/2 to within 2⁻¹⁵⁹. The first three parts have 33 bits each, so that their products with an
/// integer below 2²⁰ are exact.
const HALF_PI_PARTS: [f64; 4] = [
    1.570_796_326_734_125_6,
    6.077_100_506_303_966e-11,
    2.022_266_248_711_166_5e-21,
    8.478_427_660_368_9e-32,
];

/// The largest argument that [`Angle::new`] reduces. Narrow intervals beyond it go lane by lane.
const REDUCTION_LIMIT: f64 = 1.6e6;

/// Bounds the relative errors of an [`Angle`]'s sine and cosine.
const SIN_COS_ERROR: f64 = 6.0 * U;

/// Bounds the relative error of their quotient.
const TAN_ERROR: f64 = 12.0 * U;

/// What is known of one bound of an interval.
#[derive(Clone, Copy)]
struct Angle<D> {
    sin: D,
    cos: D,
    /// ⌊x / (π/2)⌋, exactly.
    quadrant: D,
}

impl<D: Doubles> Angle<D> {
    /// Reduces x to `r = x − kπ/2` with `|r| < 0.786`, and sums the series there.
    ///
    /// The first subtraction is exact. Each later one is exact too, or else leaves a number so much
    /// larger than the parts to come that it errs by a relative u of r. No double but zero is
    /// within 2⁻⁶² of a multiple of π/2 (Muller, *Elementary Functions*), so the 2⁻¹³⁵ lost in the
    /// last part is nothing. Hence r has the right sign, and an error below 3.1u.
    ///
    /// The sine passes that error on and adds 1.7u: its terms after the first are at most 0.11 of
    /// it and carry 6u. The cosine passes on at most 0.79 of it and adds 3.1u: its terms after the
    /// first are at most 0.42 of it and carry 5u. Cutting the series costs less than 0.1u.
    #[inline(always)]
    fn new(x: D) -> Self {
        const SIN_SERIES: [f64; 8] = inverse_factorials(3, 2, -1.0);
        const COS_SERIES: [f64; 8] = inverse_factorials(2, 2, -1.0);
        let one = D::splat(1.0);

        let k = (x * D::splat(FRAC_2_PI)).round();
        let mut r = x;
        for part in HALF_PI_PARTS {
            r = k.mul_add(D::splat(-part), r);
        }
        let square = r * r;
        let sin = r.mul_add(-square * polynomial(square, &SIN_SERIES), r);
        let cos = (-square).mul_add(polynomial(square, &COS_SERIES), one);

        // k modulo 4, as one of −2, −1, 0, 1 and 2.
        let turn = (k * D::splat(0.25)).round().mul_add(D::splat(-4.0), k);
        let is_odd = turn.abs().eq(one);
        // The cosine of 0 or ±2 quarter turns.
        let even_sign = one - turn.abs();
        Self {
            sin: D::select(is_odd, turn * cos, even_sign * sin),
            cos: D::select(is_odd, -turn * sin, even_sign * cos),
            quadrant: D::select(r.lt(D::zero()), k - one, k),
        }
    }
}

/// The two bounds of an interval, as angles.
#[derive(Clone, Copy)]
struct Arc<D> {
    start: Angle<D>,
    end: Angle<D>,
}

impl<D: Doubles> Arc<D> {
    #[inline(always)]
    fn new(x: Intervals<D>) -> Self {
        Self { start: Angle::new(x.lo), end: Angle::new(x.hi) }
    }

    /// Whether the arc passes `offset + period × j` quarter turns for some integer j. The period is
    /// a power of two, so nothing rounds.
    #[inline(always)]
    fn passes(self, offset: f64, period: f64) -> D::Mask {
        let (scale, shift) = (D::splat(1.0 / period), D::splat(-offset / period));
        self.end
            .quadrant
            .mul_add(scale, shift)
            .floor()
            .gt(self.start.quadrant.mul_add(scale, shift))
    }

    /// The range of a wave with these values at the ends, and a crest at `crest` quarter turns.
    #[inline(always)]
    fn wave(self, at_start: D, at_end: D, crest: f64) -> Intervals<D> {
        let one = D::splat(1.0);
        let ends = enclose(at_start.min(at_end), at_start.max(at_end), SIN_COS_ERROR);
        Intervals {
            lo: D::select(self.passes(crest + 2.0, 4.0), -one, ends.lo.max(-one)),
            hi: D::select(self.passes(crest, 4.0), one, ends.hi.min(one)),
        }
    }

    #[inline(always)]
    fn sin(self) -> Intervals<D> {
        self.wave(self.start.sin, self.end.sin, 1.0)
    }

    #[inline(always)]
    fn cos(self) -> Intervals<D> {
        self.wave(self.start.cos, self.end.cos, 0.0)
    }

    #[inline(always)]
    fn tan(self) -> Intervals<D> {
        let ends = enclose(self.start.sin / self.start.cos, self.end.sin / self.end.cos, TAN_ERROR);
        Intervals::select(self.passes(1.0, 2.0), Intervals::entire(), ends)
    }
}

impl<D: Doubles> Intervals<D> {
    /// The sine.
    #[inline(always)]
    pub(super) fn compute_sin(self) -> Self {
        self.mend_far_lanes(Arc::new(self).sin(), 1.0, |[x]| x.sin())
    }

    /// The cosine.
    #[inline(always)]
    pub(super) fn compute_cos(self) -> Self {
        self.mend_far_lanes(Arc::new(self).cos(), 1.0, |[x]| x.cos())
    }

    /// The sine and the cosine, for little more than the cost of one.
    #[inline(always)]
    pub(super) fn compute_sin_cos(self) -> (Self, Self) {
        let arc = Arc::new(self);
        (
            self.mend_far_lanes(arc.sin(), 1.0, |[x]| x.sin()),
            self.mend_far_lanes(arc.cos(), 1.0, |[x]| x.cos()),
        )
    }

    /// The tangent: the whole line across a pole.
    #[inline(always)]
    pub(super) fn compute_tan(self) -> Self {
        self.mend_far_lanes(Arc::new(self).tan(), f64::INFINITY, |[x]| x.tan())
    }

    /// Replaces `result` in the lanes that are too large to reduce: by the function's whole range
    /// `±amplitude`, or by the scalar result if they span less than a turn.
    #[inline(always)]
    fn mend_far_lanes(
        self,
        result: Self,
        amplitude: f64,
        scalar: fn([crate::Interval; 1]) -> crate::Interval,
    ) -> Self {
        let far = self.mag().gt(D::splat(REDUCTION_LIMIT));
        if !far.any() {
            return result;
        }
        let result = Self::select(far, Self::between(-amplitude, amplitude), result);
        let narrow = far & !self.is_empty() & (self.hi - self.lo).lt(D::splat(TAU));
        if !narrow.any() {
            return result;
        }
        Self::select(narrow, Self::by_lane([self.empty_where(!narrow)], scalar), result)
    }
}
