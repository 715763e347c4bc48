//! What the elementary functions share: power series, and the step from a value to an enclosure.
//!
//! Error bounds in this module's users are counted in u = 2⁻⁵³, the largest relative error of one
//! rounding to nearest. They hold whether or not `mul_add` is fused.

use super::basic::{Basics, Directed};
use super::{Doubles, Intervals};

/// The unit roundoff u.
pub(super) const U: f64 = f64::EPSILON / 2.0;

/// The coefficients `sign^i / (first + step × i)!`. Factorials up to 22! are exact doubles.
pub(super) const fn inverse_factorials<const N: usize>(
    first: usize,
    step: usize,
    sign: f64,
) -> [f64; N] {
    let mut coefficients = [0.0; N];
    let (mut factorial, mut factor, mut numerator) = (1.0, 1, 1.0);
    let mut i = 0;
    while i < N {
        while factor < first + step * i {
            factor += 1;
            factorial *= factor as f64;
        }
        coefficients[i] = numerator / factorial;
        numerator *= sign;
        i += 1;
    }
    coefficients
}

/// The coefficients `sign^i / (3 + 2i)`.
pub(super) const fn inverse_odd_numbers<const N: usize>(sign: f64) -> [f64; N] {
    let mut coefficients = [0.0; N];
    let mut numerator = 1.0;
    let mut i = 0;
    while i < N {
        coefficients[i] = numerator / (3 + 2 * i) as f64;
        numerator *= sign;
        i += 1;
    }
    coefficients
}

/// `Σ coefficients[i] × xⁱ`, for at least three coefficients.
///
/// The tail is summed as two interleaved Horner chains, which halves the latency. If each term is
/// at most an eighth of the one before, the relative error is below 3u: u for the last sum, u for
/// the first coefficient, and 5u on a tail of at most a sixth of the result.
#[inline(always)]
pub(super) fn polynomial<D: Doubles, const N: usize>(x: D, coefficients: &[f64; N]) -> D {
    let square = x * x;
    let (mut higher, mut lower) = (D::splat(coefficients[N - 1]), D::splat(coefficients[N - 2]));
    let mut i = N - 2;
    while i > 1 {
        i -= 1;
        (higher, lower) = (lower, higher.mul_add(square, D::splat(coefficients[i])));
    }
    higher.mul_add(x, lower).mul_add(x, D::splat(coefficients[0]))
}

/// The interval from the true value of `lo` to that of `hi`, where each was computed with a
/// relative error below `error`, an even multiple of [`U`]. Zeros stay, and an overflow to the
/// wrong side becomes finite again.
#[inline(always)]
pub(super) fn enclose<D: Doubles>(lo: D, hi: D, error: f64) -> Intervals<D> {
    let values = Intervals { lo: lo.min(D::splat(f64::MAX)), hi: hi.max(D::splat(f64::MIN)) };
    // The errors can cross the two values. `Directed` treats each bound on its own, where inari
    // would see an empty set.
    Directed::scale(values, Intervals::between(1.0 - error, 1.0 + error))
}
