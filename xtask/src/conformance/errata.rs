//! Published vectors whose expected result is wider than the tightest one.
//!
//! A sharper result than theirs is still right, so it is held to the tightest one instead.

use boxwood_interval::Interval;

/// A file, some of its lines, and the tightest result. The irrational bounds are from mpmath, at
/// 300 bits.
const ERRATA: [(&str, &[usize], Interval); 6] = [
    // cos x = -1 near 3.14 at π alone.
    ("libieeep1788_rev.itl", &[633, 675], Interval::PI),
    // π ± acos(1 - 2⁻⁵³), and its mirror image.
    ("libieeep1788_rev.itl", &[642, 684], Interval::new(3.141592638688632, 3.1415926684909548)),
    ("libieeep1788_rev.itl", &[643, 685], Interval::new(-3.1415926684909548, -3.141592638688632)),
    // From atan z - π to atan z, for z about 1.6e16.
    ("libieeep1788_rev.itl", &[711, 735], Interval::new(-1.5707963267948968, 1.5707963267948968)),
    // From atan z - π to atan z + π, for z about 3.2e-16.
    ("libieeep1788_rev.itl", &[713, 737], Interval::new(-Interval::PI.lo(), 3.141592653589794)),
    // For 1/4 ≤ x ≤ 1, xʸ ≥ 2 needs y ≤ -1/2.
    ("pow_rev.itl", &[609, 642], Interval::new(f64::NEG_INFINITY, -0.5)),
];

/// The tightest result of the vector at a place, if it is narrower than the `published` one.
pub fn correction(file: &str, line: usize, published: Interval) -> Option<Interval> {
    let erratum = ERRATA.iter().find(|erratum| erratum.0 == file && erratum.1.contains(&line))?;
    Some(erratum.2).filter(|&tightest| tightest != published && tightest.is_subset(published))
}
