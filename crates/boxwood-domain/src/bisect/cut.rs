//! Where to cut an interval.

use boxwood_interval::Interval;

/// How far along an interval the cut falls. At one half it would often hit a round root, which both
/// parts must then find; far from one half the tree grows deeper.
const CUT_RATIO: f64 = 0.4717;

/// An interval is cut by magnitude when its far end is this many times its near end, or than 1.
/// Smaller values reach the scale of small roots sooner, and waste splits when the roots are large.
const WIDE_RATIO: f64 = 1e3;

/// Where a wide interval around zero is cut. Zero itself is too often a root or a pole.
const CUT_NEAR_ZERO: f64 = -0.013_7;

/// Whether the interval is wider than `precision` and has a double strictly inside.
#[inline]
pub fn is_splittable(side: Interval, precision: f64) -> bool {
    side.hi() - side.lo() > precision && side.lo().next_up() < side.hi()
}

/// The two parts of a [splittable](is_splittable) interval. They share the cut, and each is smaller
/// than the whole.
pub fn halves(side: Interval) -> [Interval; 2] {
    let (lo, hi) = (side.lo(), side.hi());
    let cut = cut_point(lo.max(f64::MIN), hi.min(f64::MAX)).max(lo.next_up()).min(hi.next_down());
    [Interval::new(lo, cut), Interval::new(cut, hi)]
}

fn cut_point(lo: f64, hi: f64) -> f64 {
    let (near, far) = if hi >= -lo { (lo, hi) } else { (-hi, -lo) };
    let scale = near.max(1.0);
    if far / scale <= WIDE_RATIO {
        lo + CUT_RATIO * (hi - lo)
    } else if near < -1.0 {
        CUT_NEAR_ZERO
    } else {
        // About the geometric mean, which halves the range of exponents.
        let magnitude = scale.sqrt() * far.sqrt() * (2.0 * CUT_RATIO);
        if hi >= -lo { magnitude } else { -magnitude }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_are_smaller_and_cover_the_whole() {
        let tiny = f64::from_bits(1);
        let ends = [0.0, tiny, 2.0 * tiny, 1e-9, 1.0, 1.0 + 4e-16, 7.0, 1e8, 1e300, f64::MAX];
        let ends: Vec<_> = ends.iter().chain(&[f64::INFINITY]).flat_map(|&x| [x, -x]).collect();
        for side in ends.iter().flat_map(|&lo| ends.iter().map(move |&hi| Interval::new(lo, hi))) {
            if is_splittable(side, 0.0) {
                let [left, right] = halves(side);
                assert_eq!((left.lo(), left.hi(), right.hi()), (side.lo(), right.lo(), side.hi()));
                assert!(left != side && right != side, "{side:?}");
            }
        }
    }

    #[test]
    fn the_whole_line_comes_down_to_any_scale_in_tens_of_splits() {
        for target in [0.0, 3.0, -2e5, 4e77, -1e300_f64] {
            let mut side = Interval::ENTIRE;
            for _ in 0..25 {
                side = halves(side).into_iter().find(|half| half.contains(target)).unwrap();
            }
            assert!(side.width() <= target.abs().max(1.0), "{side:?} around {target}");
        }
    }
}
