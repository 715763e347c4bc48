//! The volume of an octagon in three or four variables.
//!
//! A polytope is a union of pyramids, one on each facet, so its volume follows from those of its
//! facets (Lasserre, *An analytical expression and an algorithm for the volume of a convex
//! polyhedron in Rⁿ*, 1983). Seen along an axis, a facet of an octagon is an octagon again. With
//! the bounds moved to a fine grid, the recursion is exact in integers; moving them inward and then
//! outward gives the two bounds.

use boxwood_interval::Interval;

use crate::Diagonal;

/// The most variables. One more takes fifty times as long.
pub(super) const MAX_VARIABLES: usize = 4;

/// The steps of the grid along the longest side. Its fourth power must stay far below 2¹²⁷.
const STEPS: f64 = (1 << 24) as f64;

/// Every sum of two coordinates of the box is nearer to zero, so bounds may be clamped to this.
const REACH: f64 = 4.0 * STEPS;

/// With the forms 2i for xᵢ and 2i + 1 for −xᵢ: a bound on the sum of any two. It is symmetric,
/// and the entries for a form and its own opposite mean nothing.
type Sums = [[i64; 2 * MAX_VARIABLES]; 2 * MAX_VARIABLES];

/// The box must be bounded, and no range empty.
pub(super) fn volume(bounds: &[Interval], diagonals: &[Diagonal]) -> Option<Interval> {
    let step = bounds.iter().map(|side| side.width()).fold(0.0, f64::max) / STEPS;
    if !step.is_normal() {
        return None;
    }
    // Coordinates count steps from the lowest corner.
    let corner = |form: usize| {
        let lo = bounds[form / 2].lo();
        Interval::point(if form % 2 == 1 { -lo } else { lo })
    };
    let mut grids = [[[REACH as i64; 2 * MAX_VARIABLES]; 2 * MAX_VARIABLES]; 2];
    let mut limit = |a: usize, b: usize, bound: Interval| {
        if bound.is_empty() {
            return;
        }
        let steps = (bound - corner(a) - corner(b)) / step;
        for (sums, end) in grids.iter_mut().zip([steps.lo().floor(), steps.hi().ceil()]) {
            let end = sums[a][b].min(end.clamp(-REACH, REACH) as i64);
            (sums[a][b], sums[b][a]) = (end, end);
        }
    };
    // The point at an infinite bound is empty, and so sets no limit.
    let ends = |range: Interval| [range.hi(), -range.lo()].map(Interval::point);
    for (variable, &side) in bounds.iter().enumerate() {
        for (form, end) in (2 * variable..).zip(ends(side)) {
            limit(form, form, end + end);
        }
    }
    for diagonal in diagonals.iter().filter(|diagonal| diagonal.pair()[0] != diagonal.pair()[1]) {
        let [x, y] = diagonal.pair().map(|variable| 2 * variable);
        for (other, range) in [(y, diagonal.sum()), (y + 1, diagonal.difference())] {
            let [up, down] = ends(range);
            limit(x, other, up);
            limit(x + 1, other ^ 1, down);
        }
    }

    let [least, most] = grids.map(|sums| scaled_volume(&sums, bounds.len()) as f64);
    let scaled = Interval::new(least.next_down().max(0.0), most.next_up());
    Some((1..=bounds.len()).fold(scaled, |volume, n| volume * step / (2 * n) as f64))
}

/// 2ⁿ n! times the volume in the first n variables.
fn scaled_volume(sums: &Sums, variables: usize) -> i128 {
    if variables == 1 {
        return (sums[0][0] + sums[1][1]).max(0).into();
    }
    let facets = || {
        let pairs = (0..2 * variables).flat_map(|a| (0..=a).map(move |b| (a, b)));
        pairs.filter(|&(a, b)| b != a ^ 1)
    };
    if facets().any(|(a, b)| sums[a][b] + sums[a ^ 1][b ^ 1] <= 0) {
        return 0;
    }
    let pyramid = |(a, b): (usize, usize)| {
        let doubled_height = if a == b { sums[a][a] } else { 2 * sums[a][b] };
        if doubled_height == 0 {
            return 0;
        }
        i128::from(doubled_height) * scaled_volume(&facet(sums, variables, a, b), variables - 1)
    };
    facets().map(pyramid).sum()
}

/// The points where the forms `a` and `b` add up to their bound, without the variable of `a`.
/// `b` is `a`, or a form of an earlier variable.
fn facet(sums: &Sums, variables: usize, a: usize, b: usize) -> Sums {
    let (bound, forms) = (sums[a][b], 2 * variables - 2);
    let source = |form: usize| if form < a & !1 { form } else { form + 2 };
    let mut facet = Sums::default();
    for (row, entries) in facet.iter_mut().enumerate().take(forms) {
        for (column, entry) in entries.iter_mut().enumerate().take(forms) {
            *entry = sums[source(row)][source(column)];
        }
    }
    let mut tighten = |row: usize, column: usize, bound: i64| {
        let least = facet[row][column].min(bound);
        (facet[row][column], facet[column][row]) = (least, least);
    };
    // The form `gone` equals `offset / 2`, or else `offset` plus the form `image`.
    for (gone, image, offset) in [(a, b ^ 1, bound), (a ^ 1, b, -bound)] {
        for form in 0..forms {
            if a == b {
                tighten(form, form, 2 * sums[gone][source(form)] - offset);
            } else {
                tighten(image, form, sums[gone][source(form)] - offset);
            }
        }
        if a != b {
            tighten(image, image, sums[gone][gone] - 2 * offset);
        }
    }
    facet
}
