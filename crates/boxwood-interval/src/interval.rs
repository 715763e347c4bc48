//! The interval type, its measures and its set operations.

use std::f64::consts;
use std::ops::RangeInclusive;

use crate::round::{add_up, greater, lesser};

/// A closed, connected set of real numbers with `f64` bounds. It may be empty or unbounded.
///
/// Operations follow the set-based model of IEEE 1788: the result contains the value at every
/// point of the operands where the operation is defined. Infinities are bounds, never members.
///
/// ```
/// use boxwood_interval::Interval;
///
/// assert_eq!(Interval::new(-4.0, 9.0).sqrt(), Interval::new(0.0, 3.0));
/// assert!(Interval::new(-4.0, -1.0).sqrt().is_empty());
/// ```
#[derive(Clone, Copy, PartialEq)]
#[repr(C)]
pub struct Interval {
    // Either lo ≤ hi, lo < +∞ and hi > -∞, or this is `EMPTY`. A zero may have either sign.
    pub(crate) lo: f64,
    pub(crate) hi: f64,
}

// No bound is NaN.
impl Eq for Interval {}

impl Interval {
    /// The empty set.
    pub const EMPTY: Self = Self { lo: f64::INFINITY, hi: f64::NEG_INFINITY };
    /// All real numbers.
    pub const ENTIRE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };
    /// The number 0.
    pub const ZERO: Self = Self::point(0.0);
    /// The number 1.
    pub const ONE: Self = Self::point(1.0);
    /// The tightest interval around π.
    pub const PI: Self = Self::new(consts::PI, consts::PI.next_up());

    pub(crate) const HALF_PI: Self = Self::new(consts::FRAC_PI_2, consts::FRAC_PI_2.next_up());
    pub(crate) const NON_NEGATIVE: Self = Self::new(0.0, f64::INFINITY);
    pub(crate) const NON_POSITIVE: Self = Self::new(f64::NEG_INFINITY, 0.0);
    pub(crate) const UNIT: Self = Self::new(-1.0, 1.0);

    /// The real numbers from `lo` to `hi`: empty if there are none, or if a bound is NaN.
    #[inline]
    pub const fn new(lo: f64, hi: f64) -> Self {
        // The difference is NaN for two like infinities, and never underflows to zero.
        if hi - lo >= 0.0 { Self { lo, hi } } else { Self::EMPTY }
    }

    /// The number `x` alone: empty if `x` is infinite or NaN.
    ///
    /// `point(0.1)` is the double nearest to a tenth. To enclose a tenth, parse `"0.1"`.
    #[inline]
    pub const fn point(x: f64) -> Self {
        Self::new(x, x)
    }

    /// The lower bound: +∞ for the empty set, and never -0.
    #[inline]
    pub const fn lo(self) -> f64 {
        self.lo + 0.0
    }

    /// The upper bound: -∞ for the empty set, and never -0.
    #[inline]
    pub const fn hi(self) -> f64 {
        self.hi + 0.0
    }

    /// The member nearest the middle. It is finite: 0 for the whole line, ±`f64::MAX` for a
    /// half-line. NaN for the empty set.
    #[inline]
    pub fn mid(self) -> f64 {
        let middle = 0.5 * (self.lo + self.hi);
        if middle.is_finite() {
            middle + 0.0
        } else if self == Self::ENTIRE {
            0.0
        } else {
            (0.5 * self.lo + 0.5 * self.hi).clamp(f64::MIN, f64::MAX)
        }
    }

    /// `hi - lo`, rounded up. NaN for the empty set.
    #[inline]
    pub fn width(self) -> f64 {
        if self.is_empty() { f64::NAN } else { add_up(self.hi(), -self.lo) }
    }

    /// The least `r` such that `mid ± r` covers the interval. NaN for the empty set.
    #[inline]
    pub fn radius(self) -> f64 {
        let mid = self.mid();
        greater(add_up(mid, -self.lo), add_up(self.hi(), -mid))
    }

    /// The magnitude: the greatest absolute value. NaN for the empty set.
    #[inline]
    pub fn mag(self) -> f64 {
        if self.is_empty() { f64::NAN } else { greater(self.lo.abs(), self.hi.abs()) }
    }

    /// The mignitude: the least absolute value. NaN for the empty set.
    #[inline]
    pub fn mig(self) -> f64 {
        if self.is_empty() { f64::NAN } else { greater(greater(self.lo, -self.hi), 0.0) }
    }

    /// Whether there is no member.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    /// Whether the interval stops short of both infinities. The empty set does.
    #[inline]
    pub const fn is_bounded(self) -> bool {
        self.lo > f64::NEG_INFINITY && self.hi < f64::INFINITY
    }

    /// Whether there is exactly one member.
    #[inline]
    pub const fn is_point(self) -> bool {
        self.lo == self.hi
    }

    /// Whether `x` is a member. Infinities and NaN never are.
    #[inline]
    pub const fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi && x.is_finite()
    }

    /// Whether every member is in `other`.
    #[inline]
    pub const fn is_subset(self, other: Self) -> bool {
        other.lo <= self.lo && self.hi <= other.hi
    }

    /// Whether every member is in `other` and is not one of its bounds.
    #[inline]
    pub const fn is_interior(self, other: Self) -> bool {
        self.is_empty()
            || ((other.lo < self.lo || other.lo == f64::NEG_INFINITY)
                && (self.hi < other.hi || other.hi == f64::INFINITY))
    }

    /// Whether the two have no member in common.
    #[inline]
    pub const fn is_disjoint(self, other: Self) -> bool {
        self.intersect(other).is_empty()
    }

    /// The members of both.
    #[inline]
    #[must_use]
    pub const fn intersect(self, other: Self) -> Self {
        let (lo, hi) = (greater(self.lo, other.lo), lesser(self.hi, other.hi));
        if lo <= hi { Self { lo, hi } } else { Self::EMPTY }
    }

    /// The least interval that contains both.
    #[inline]
    #[must_use]
    pub const fn hull(self, other: Self) -> Self {
        Self { lo: lesser(self.lo, other.lo), hi: greater(self.hi, other.hi) }
    }
}

impl Default for Interval {
    /// The number 0.
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<f64> for Interval {
    /// The same as [`Interval::point`].
    #[inline]
    fn from(x: f64) -> Self {
        Self::point(x)
    }
}

impl From<RangeInclusive<f64>> for Interval {
    /// The same as [`Interval::new`].
    #[inline]
    fn from(range: RangeInclusive<f64>) -> Self {
        Self::new(*range.start(), *range.end())
    }
}
