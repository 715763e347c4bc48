//! How much a contraction achieved. The measures only steer: no bound is drawn from them.

use boxwood_interval::Interval;

/// Infinite bounds count as this, so that losing one is progress and moving the other is not.
pub(crate) const HORIZON: f64 = 1e300;

/// A side this narrow has converged. Without a floor, one that closes in on zero would count as
/// progress through a thousand halvings.
pub(crate) const NEGLIGIBLE_WIDTH: f64 = 1e-13;

/// The width of an interval, kept finite.
#[inline]
pub(crate) fn extent(x: Interval) -> f64 {
    x.hi().clamp(-HORIZON, HORIZON) - x.lo().clamp(-HORIZON, HORIZON)
}

/// The share of its width that a side lost.
#[inline]
pub(crate) fn reduction(before: Interval, after: Interval) -> f64 {
    let width = extent(before);
    if width > NEGLIGIBLE_WIDTH { 1.0 - extent(after) / width } else { 0.0 }
}

/// Whether some side lost more than `ratio` of its width.
pub(crate) fn shrank(before: &[Interval], after: &[Interval], ratio: f64) -> bool {
    before.iter().zip(after).any(|(&before, &after)| reduction(before, after) > ratio)
}
