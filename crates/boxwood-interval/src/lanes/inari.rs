//! One lane whose basic operations are inari's: the IEEE 1788 reference.

use super::basic::Basics;
use super::portable::Array;
use super::{Doubles, Intervals};

pub(super) type Inari = Array<1, Reference>;

/// inari's operations, for vectors of one lane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reference;

#[inline(always)]
fn to_inari<D: Doubles>(x: Intervals<D>) -> inari::Interval {
    let bounds = (x.lo.to_array()[0], x.hi.to_array()[0]);
    inari::Interval::try_from(bounds).unwrap_or(inari::Interval::EMPTY)
}

#[inline(always)]
fn from_inari<D: Doubles>(x: inari::Interval) -> Intervals<D> {
    Intervals::between(x.inf(), x.sup())
}

impl Basics for Reference {
    #[inline(always)]
    fn add<D: Doubles>(a: Intervals<D>, b: Intervals<D>) -> Intervals<D> {
        from_inari(to_inari(a) + to_inari(b))
    }

    #[inline(always)]
    fn sub<D: Doubles>(a: Intervals<D>, b: Intervals<D>) -> Intervals<D> {
        from_inari(to_inari(a) - to_inari(b))
    }

    #[inline(always)]
    fn mul<D: Doubles>(a: Intervals<D>, b: Intervals<D>) -> Intervals<D> {
        from_inari(to_inari(a) * to_inari(b))
    }

    #[inline(always)]
    fn scale<D: Doubles>(a: Intervals<D>, factor: Intervals<D>) -> Intervals<D> {
        Self::mul(a, factor)
    }

    #[inline(always)]
    fn div<D: Doubles>(a: Intervals<D>, b: Intervals<D>) -> Intervals<D> {
        from_inari(to_inari(a) / to_inari(b))
    }

    #[inline(always)]
    fn mul_rev<D: Doubles>(
        product: Intervals<D>,
        other: Intervals<D>,
        x: Intervals<D>,
    ) -> Intervals<D> {
        let x = to_inari(x);
        let [left, right] = to_inari(other).mul_rev_to_pair(to_inari(product));
        if right.is_empty() {
            return from_inari(left.intersection(x));
        }
        // There are two rays only if the product excludes zero, and then zero is no factor.
        let [left, right] = [left, right].map(|ray| {
            let part = ray.intersection(x);
            if part.mag() == 0.0 { inari::Interval::EMPTY } else { part }
        });
        from_inari(left.convex_hull(right))
    }

    #[inline(always)]
    fn sqr<D: Doubles>(a: Intervals<D>) -> Intervals<D> {
        from_inari(to_inari(a).sqr())
    }

    #[inline(always)]
    fn sqrt<D: Doubles>(a: Intervals<D>) -> Intervals<D> {
        from_inari(to_inari(a).sqrt())
    }
}
