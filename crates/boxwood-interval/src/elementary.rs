//! The exponential, the logarithm and the hyperbolic functions.
//!
//! Point values come from `pxfm`, which rounds to nearest. We rely on less: that the true value
//! lies between the two neighbours of the one returned. The tests hold each function to that.

use crate::Interval;
use crate::round::{greater, lesser};

/// Bounds on a real number of which `value` is a faithful rounding. An overflow to +∞ gives
/// `[f64::MAX, +∞]`.
#[inline]
pub(crate) fn around(value: f64) -> Interval {
    Interval { lo: value.next_down(), hi: value.next_up() }
}

/// Bounds on `f(x)`, for a function whose only rational point is `f(exact.0) = exact.1`.
#[inline]
pub(crate) fn value_at(f: impl Fn(f64) -> f64, exact: (f64, f64), x: f64) -> Interval {
    if x == exact.0 { Interval::point(exact.1) } else { around(f(x)) }
}

/// Bounds on `f(x)`, for a function that is 0 at 0 and elsewhere has the sign of `x`.
#[inline]
pub(crate) fn odd_value_at(f: impl Fn(f64) -> f64, x: f64) -> Interval {
    let Interval { lo, hi } = value_at(f, (0.0, 0.0), x);
    if x > 0.0 {
        Interval { lo: greater(lo, 0.0), hi }
    } else {
        Interval { lo, hi: lesser(hi, 0.0) }
    }
}

impl Interval {
    /// The image under a monotonic function, given bounds on its value (or limit) at a point.
    #[inline]
    pub(crate) fn monotonic_image(self, at: impl Fn(f64) -> Self) -> Self {
        if self.is_empty() {
            Self::EMPTY
        } else if self.is_point() {
            at(self.lo)
        } else {
            at(self.lo).hull(at(self.hi))
        }
    }

    /// The exponential. Range: [0, ∞).
    #[must_use]
    pub fn exp(self) -> Self {
        self.monotonic_image(|x| {
            let side_of_one =
                if x < 0.0 { Self::new(0.0, 1.0) } else { Self::new(1.0, f64::INFINITY) };
            value_at(pxfm::f_exp, (0.0, 1.0), x).intersect(side_of_one)
        })
    }

    /// The natural logarithm. Domain: x > 0.
    #[must_use]
    pub fn ln(self) -> Self {
        if self.hi <= 0.0 {
            return Self::EMPTY;
        }
        self.intersect(Self::NON_NEGATIVE).monotonic_image(|x| value_at(pxfm::f_log, (1.0, 0.0), x))
    }

    /// The hyperbolic sine.
    #[must_use]
    pub fn sinh(self) -> Self {
        self.monotonic_image(|x| odd_value_at(pxfm::f_sinh, x))
    }

    /// The hyperbolic cosine. Range: [1, ∞).
    #[must_use]
    pub fn cosh(self) -> Self {
        let image = self.abs().monotonic_image(|x| value_at(pxfm::f_cosh, (0.0, 1.0), x));
        image.intersect(Self::new(1.0, f64::INFINITY))
    }

    /// The hyperbolic tangent. Range: [-1, 1].
    #[must_use]
    pub fn tanh(self) -> Self {
        self.monotonic_image(|x| odd_value_at(pxfm::f_tanh, x)).intersect(Self::UNIT)
    }

    /// The inverse hyperbolic sine.
    #[must_use]
    pub fn asinh(self) -> Self {
        self.monotonic_image(|x| odd_value_at(pxfm::f_asinh, x))
    }

    /// The inverse hyperbolic cosine. Domain: x ≥ 1. Range: [0, ∞).
    #[must_use]
    pub fn acosh(self) -> Self {
        let x = self.intersect(Self::new(1.0, f64::INFINITY));
        x.monotonic_image(|x| value_at(pxfm::f_acosh, (1.0, 0.0), x))
    }

    /// The inverse hyperbolic tangent. Domain: -1 < x < 1.
    #[must_use]
    pub fn atanh(self) -> Self {
        if self.hi <= -1.0 || self.lo >= 1.0 {
            return Self::EMPTY;
        }
        self.intersect(Self::UNIT).monotonic_image(|x| odd_value_at(pxfm::f_atanh, x))
    }
}
