//! The search for the leftmost and rightmost quasi-zeros of a function of one variable.
//!
//! A quasi-zero is a thin slice on which the function's enclosure meets the constraint's range. Each
//! round tests the thin slice at each bound. If one is refuted, the side is cut into slices, each is
//! tested and narrowed by interval Newton, and the hull of what survives is the new side. The slices
//! always cover the side, so where they are cut bears on speed alone.

use boxwood_interval::Interval;
use boxwood_interval::lanes::{Doubles, Intervals, Mask};
use boxwood_tape::internal::Section;

use super::slices::{Focus, SLICES, Slices};
use crate::progress::NEGLIGIBLE_WIDTH;

/// A search stops here, sound but short of box consistency. Only a function that is overestimated
/// on all but very thin slices gets this far, and then bisection is the better tool.
const MAX_ROUNDS: usize = 64;

/// The work of a pass beside that of its instructions, in the units of
/// [`Context::work`](crate::Context::work).
const PASS_WORK: u64 = 25;

pub(super) struct Search<'a> {
    pub section: &'a mut Section,
    pub range: Interval,
    /// The share of the side's width that the slice at each bound takes.
    pub thinness: f64,
    /// How many times the section was run.
    pub passes: u64,
}

impl Search<'_> {
    pub fn work(&self) -> u64 {
        self.passes * (PASS_WORK + self.section.cost())
    }

    /// The part of `side` from its first quasi-zero to its last.
    #[inline(always)]
    pub fn narrow<D: Doubles>(&mut self, mut side: Interval) -> Interval {
        let mut focus = Focus::new(side);
        for _ in 0..MAX_ROUNDS {
            let edges = edges(side, self.thinness);
            let refuted = self.refutes::<D>(edges);
            if refuted == [false; 2] {
                break;
            }
            let lo = if refuted[0] { edges[0].hi() } else { side.lo() };
            let hi = if refuted[1] { edges[1].lo() } else { side.hi() };
            // A refuted edge is closed, so if the bounds meet, that last point is refuted too.
            if lo >= hi {
                return Interval::EMPTY;
            }
            let slices = focus.cut(Interval::new(lo, hi), refuted);
            let Some([first, last]) = self.outermost_survivors::<D>(&slices) else {
                return Interval::EMPTY;
            };
            focus.follow(side, first, last);
            side = first.hull(last);
            if side.hi() - side.lo() < NEGLIGIBLE_WIDTH && self.thinness > 0.0 {
                break;
            }
        }
        side
    }

    /// Whether each of two slices surely holds no solution.
    #[inline(always)]
    fn refutes<D: Doubles>(&mut self, slices: [Interval; 2]) -> [bool; 2] {
        let mut possible = 0;
        for start in (0..2).step_by(D::WIDTH) {
            let lanes = Intervals::<D>::select(
                D::Mask::from_bits(1),
                Intervals::splat(slices[start]),
                Intervals::splat(slices[1]),
            );
            possible |= self.test(lanes).bits() << start;
        }
        [possible & 1 == 0, possible & 2 == 0]
    }

    /// The lanes that may hold a solution.
    #[inline(always)]
    fn test<D: Doubles>(&mut self, slices: Intervals<D>) -> D::Mask {
        self.passes += 1;
        let (values, defined) = self.section.evaluate(slices);
        defined & !values.intersect(Intervals::splat(self.range)).is_empty()
    }

    /// What is left of the first and of the last slice that may hold a solution.
    #[inline(always)]
    fn outermost_survivors<D: Doubles>(&mut self, slices: &Slices) -> Option<[Interval; 2]> {
        let (mut lo, mut hi, mut alive) = ([0.0; SLICES], [0.0; SLICES], 0);
        for start in (0..SLICES).step_by(D::WIDTH) {
            let cuts = &slices.cuts[start..];
            let lanes = Intervals { lo: D::load(cuts), hi: D::load(&cuts[1..]) };
            let (narrowed, possible) = self.newton(lanes, D::load(&slices.anchors[start..]));
            narrowed.lo.store(&mut lo[start..]);
            narrowed.hi.store(&mut hi[start..]);
            alive |= possible.bits() << start;
        }
        let (first, last) = (alive.trailing_zeros() as usize, alive.checked_ilog2()? as usize);
        Some([Interval::new(lo[first], hi[first]), Interval::new(lo[last], hi[last])])
    }

    /// One Newton step on each slice from a point `a` of it, and the lanes that survive.
    ///
    /// Where f is continuous, a solution x has f(a) + s (x − a) in the range for some slope s of the
    /// slice. That holds of an inequality's range as of an equation's.
    #[inline(always)]
    fn newton<D: Doubles>(&mut self, slices: Intervals<D>, anchors: D) -> (Intervals<D>, D::Mask) {
        let possible = self.test(slices);
        if !possible.any() {
            return (slices, possible);
        }
        self.passes += 3;
        let (slopes, continuous) = self.section.slopes::<D>();
        let anchors = Intervals::point(anchors);
        let (values, defined) = self.section.evaluate(anchors);
        let applies = continuous & defined & !slopes.is_empty();

        let steps = (Intervals::splat(self.range) - values).mul_rev(slopes, slices - anchors);
        let narrowed = (anchors + steps).intersect(slices);
        let refuted = applies & (steps.is_empty() | narrowed.is_empty());
        (Intervals::select(applies, narrowed, slices), possible & !refuted)
    }
}

/// The thin slice at each bound. On a wide side it is measured against the bound's own size, or else
/// x ≥ 5 would not move the 0 of [0, 10⁸]. At an infinite bound it is what lies beyond the doubles.
#[inline(always)]
fn edges(side: Interval, thinness: f64) -> [Interval; 2] {
    let (lo, hi) = (side.lo(), side.hi());
    let reach = |bound: f64| thinness * (hi - lo).min(bound.abs().clamp(1.0, f64::MAX));
    [
        Interval::new(lo, (lo + reach(lo)).max(lo.next_up()).min(hi)),
        Interval::new((hi - reach(hi)).min(hi.next_down()).max(lo), hi),
    ]
}
