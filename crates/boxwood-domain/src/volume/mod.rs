//! Proven bounds on the volume of a box or an octagon.

mod solid;

use boxwood_interval::Interval;

use crate::Diagonal;

/// Encloses the volume of the part of a box that lies within the diagonals.
///
/// The enclosure is tight for a box, and for a closed octagon that has at most four variables, or
/// whose pairs share none. For others it is still proven, but wider.
///
/// # Panics
///
/// If a diagonal names a variable that the box lacks.
pub fn volume(bounds: &[Interval], diagonals: &[Diagonal]) -> Interval {
    if bounds.iter().any(|side| side.is_empty() || side.is_point())
        || diagonals.iter().any(|d| d.sum().is_empty() || d.difference().is_empty())
    {
        return Interval::ZERO;
    }
    if !bounds.iter().all(|side| side.is_bounded()) {
        let least = if diagonals.is_empty() { f64::MAX } else { 0.0 };
        return Interval::new(least, f64::INFINITY);
    }
    let non_negative = Interval::new(0.0, f64::INFINITY);
    let whole = bounds.iter().fold(Interval::ONE, |product, &side| product * length(side));
    if diagonals.is_empty() {
        return whole.intersect(non_negative);
    }
    if let [diagonal] = diagonals {
        return (whole * plane_share(bounds, diagonal)).intersect(non_negative);
    }
    let coarse = (whole * kept_share(bounds, diagonals)).intersect(non_negative);
    let is_small = bounds.len() <= solid::MAX_VARIABLES;
    let fine = is_small.then(|| solid::volume(bounds, diagonals)).flatten();
    fine.map_or(coarse, |fine| fine.intersect(coarse))
}

/// Encloses the share of the box that all the diagonals keep.
fn kept_share(bounds: &[Interval], diagonals: &[Diagonal]) -> Interval {
    let mut shares: Vec<_> = diagonals.iter().map(|d| (d.pair(), plane_share(bounds, d))).collect();
    shares.sort_by(|a, b| a.1.hi().total_cmp(&b.1.hi()));

    // Pairs with no variable in common cut independently, so their shares multiply. Each other
    // pair removes at least nothing more, and at most all that it would remove alone.
    let mut used = vec![false; bounds.len()];
    let (mut independent, mut further_loss) = (Interval::ONE, Interval::ZERO);
    for ([i, j], share) in shares {
        if used[i] || used[j] {
            further_loss += Interval::ONE - share;
        } else {
            (used[i], used[j]) = (true, true);
            independent *= share;
        }
    }
    Interval::new((independent - further_loss).lo().max(0.0), independent.hi())
}

/// Encloses the share of a rectangle that is left when a diagonal cuts off its four corners.
fn plane_share(bounds: &[Interval], diagonal: &Diagonal) -> Interval {
    let unit = Interval::new(0.0, 1.0);
    let [i, j] = diagonal.pair();
    if i == j {
        return unit;
    }
    let (x, y) = (bounds[i], bounds[j]);
    let (sum, difference) = (diagonal.sum(), diagonal.difference());
    // The legs of the four right triangles, anticlockwise from the upper right one. The side
    // between corner k and corner k + 1 has the length `sides[k % 2]`.
    let legs = [
        overshoot(x.hi(), y.hi(), sum.hi()),
        overshoot(-x.lo(), y.hi(), -difference.lo()),
        overshoot(-x.lo(), -y.lo(), -sum.lo()),
        overshoot(x.hi(), -y.lo(), difference.hi()),
    ];
    let sides = [length(x), length(y)];

    // The whole triangles cover what is cut off. Shrunk until no two on a side overlap, they
    // are disjoint and inside the rectangle, so no more than what is cut off.
    let mut shrunk = legs.map(|leg| leg.lo());
    for corner in 0..4 {
        let (next, side) = ((corner + 1) % 4, sides[corner % 2].lo().max(0.0));
        shrunk[corner] = shrunk[corner].min(side);
        let room = Interval::point(side) - Interval::point(shrunk[corner]);
        shrunk[next] = shrunk[next].min(room.lo().max(0.0));
    }
    let cut = (0..4).fold(Interval::ZERO, |cut, corner| {
        cut + Interval::new(shrunk[corner], legs[corner].hi()).sqr()
    });
    let share = Interval::ONE - cut / (sides[0] * sides[1] * 2.0);
    share.intersect(unit)
}

/// Encloses max(0, a + b − limit).
fn overshoot(a: f64, b: f64, limit: f64) -> Interval {
    if limit == f64::INFINITY {
        return Interval::ZERO;
    }
    (Interval::point(a) + Interval::point(b) - Interval::point(limit)).max(Interval::ZERO)
}

/// Encloses the length of a bounded side.
fn length(side: Interval) -> Interval {
    Interval::point(side.hi()) - Interval::point(side.lo())
}
