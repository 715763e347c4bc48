//! Where the search cuts a side: finely near the bounds that are still moving.

use boxwood_interval::Interval;
use boxwood_interval::lanes::MAX_WIDTH;

use crate::progress::HORIZON;

/// The same on every back end, so that they all search alike.
pub(super) const SLICES: usize = MAX_WIDTH;

/// The slices near each bound when both are moving. The rest cover the middle.
const SLICES_AT_EACH_END: usize = 3;

/// A bound next looks this many times as far as it last moved. Larger crosses empty stretches
/// sooner; smaller gives Newton thinner slices.
const GROWTH: f64 = 3.0;

/// But it looks at this share of the slice that it is in, at least, in case Newton cannot move it.
const LEAST_REACH: f64 = 1.0 / 512.0;

/// A stretch whose magnitudes differ by more than this is cut by orders of magnitude. That takes
/// logarithms, but comes down from infinity in a few rounds.
const VAST: f64 = 1e6;

/// Slices that cover a side.
#[derive(Debug)]
pub(super) struct Slices {
    /// In ascending order, from the side's lower bound to its upper one.
    pub cuts: [f64; SLICES + 1],
    /// A finite point of each slice to expand around: the end that faces the bound being moved. From
    /// there Newton converges on that bound even if the other variables make the function thick.
    pub anchors: [f64; SLICES],
}

/// Where each bound is expected to stop.
#[derive(Debug)]
pub(super) struct Focus {
    lower_before: f64,
    upper_after: f64,
}

impl Focus {
    #[inline(always)]
    pub fn new(side: Interval) -> Self {
        Self { lower_before: side.hi(), upper_after: side.lo() }
    }

    /// Slices of `side`, of whose lower and upper bound one at least is `moving`.
    #[inline(always)]
    pub fn cut(&self, side: Interval, moving: [bool; 2]) -> Slices {
        let (lo, hi) = (side.lo(), side.hi());
        let (a, b) = (self.lower_before.max(lo).min(hi), self.upper_after.max(lo).min(hi));
        let mut cuts = [lo; SLICES + 1];
        cuts[SLICES] = hi;
        let facing_down = match moving {
            [true, false] => {
                spread(&mut cuts[..SLICES], lo, a);
                SLICES
            }
            [false, _] => {
                spread(&mut cuts[1..], b, hi);
                0
            }
            [true, true] if a < b => {
                let (near, far) = (SLICES_AT_EACH_END, SLICES - SLICES_AT_EACH_END);
                spread(&mut cuts[..=near], lo, a);
                spread(&mut cuts[near..=far], a, b);
                spread(&mut cuts[far..], b, hi);
                SLICES / 2
            }
            [true, true] => {
                spread(&mut cuts, lo, hi);
                SLICES / 2
            }
        };
        // An inner cut at infinity would make a slice of no real number.
        cuts[1..SLICES].iter_mut().for_each(|cut| *cut = finite(*cut));
        let anchors = std::array::from_fn(|i| finite(cuts[i + usize::from(i >= facing_down)]));
        Slices { cuts, anchors }
    }

    /// Turns to the `first` and `last` survivors among the slices of `side`.
    #[inline(always)]
    pub fn follow(&mut self, side: Interval, first: Interval, last: Interval) {
        let reach = |moved: f64, survivor: Interval| {
            (GROWTH * moved).max(LEAST_REACH * (survivor.hi() - survivor.lo()))
        };
        self.lower_before = first.hi().min(first.lo() + reach(first.lo() - side.lo(), first));
        self.upper_after = last.lo().max(last.hi() - reach(side.hi() - last.hi(), last));
    }
}

#[inline(always)]
fn finite(x: f64) -> f64 {
    x.clamp(f64::MIN, f64::MAX)
}

/// Fills `cuts` with ascending points, from exactly `lo` to exactly `hi`.
#[inline(always)]
fn spread(cuts: &mut [f64], lo: f64, hi: f64) {
    let last = cuts.len() - 1;
    let (from, to) = (lo.clamp(-HORIZON, HORIZON), hi.clamp(-HORIZON, HORIZON));
    let is_vast = (-from).max(to) > VAST * from.max(-to).max(1.0);
    let (from, to) = if is_vast { (from.asinh(), to.asinh()) } else { (from, to) };
    let step = (to - from) * (1.0 / last as f64);
    cuts[0] = lo;
    for i in 1..last {
        let cut = from + step * i as f64;
        cuts[i] = if is_vast { cut.sinh() } else { cut }.max(cuts[i - 1]).min(hi);
    }
    cuts[last] = hi;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slices_cover_any_side_and_hold_their_anchors() {
        let sizes = [0.0, 5e-324, 1.0, 1.0 + f64::EPSILON, 1e9, 1e305, f64::MAX, f64::INFINITY];
        let ends: Vec<f64> = sizes.iter().flat_map(|&size| [-size, size]).collect();
        let pairs = || ends.iter().flat_map(|&a| ends.iter().map(move |&b| (a, b)));
        for (lo, hi) in pairs().filter(|(lo, hi)| lo < hi) {
            for (lower_before, upper_after) in pairs() {
                for moving in [[true, false], [false, true], [true, true]] {
                    let focus = Focus { lower_before, upper_after };
                    let Slices { cuts, anchors } = focus.cut(Interval::new(lo, hi), moving);
                    assert_eq!((cuts[0], cuts[SLICES]), (lo, hi));
                    for (slice, anchor) in cuts.windows(2).zip(anchors) {
                        assert!(Interval::new(slice[0], slice[1]).contains(anchor), "{cuts:?}");
                    }
                }
            }
        }
    }
}
