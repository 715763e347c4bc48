//! Arithmetic on upper bounds. Operands are never NaN or −∞, and neither are results.
//!
//! Each result is the least double at or above the exact one, so exact sums stay exact. That is
//! what lets a closed octagon touch the line x + y = 3 without crossing it.

/// `a + b`, rounded up.
#[inline]
pub(crate) fn add(a: f64, b: f64) -> f64 {
    let sum = a + b;
    // Dekker's fast two-sum: with the larger operand first, `sum - large` is exact. After an
    // overflow to −∞ the test holds and gives the least double; at +∞ it fails.
    let (large, small) = if a.abs() >= b.abs() { (a, b) } else { (b, a) };
    if sum - large < small { successor(sum) } else { sum }
}

/// `next_up` for a number that is not −0, +∞ or NaN. It has no branch, so loops over it vectorise.
#[inline]
fn successor(a: f64) -> f64 {
    let bits = a.to_bits().cast_signed();
    f64::from_bits(bits.wrapping_add(bits >> 63 | 1).cast_unsigned())
}

/// `a / 2`, rounded up. Only subnormal halves are inexact.
#[inline]
pub(crate) fn half(a: f64) -> f64 {
    let half = 0.5 * a;
    if half + half < a { half.next_up() } else { half }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_are_exact_or_rounded_up() {
        assert_eq!(add(1.0, 2.0), 3.0);
        assert_eq!(add(1.0, 1e-30), 1.0f64.next_up());
        assert_eq!(add(-1e-30, 1.0), 1.0);
        assert_eq!(add(-f64::MAX, -f64::MAX), -f64::MAX);
        assert_eq!(add(f64::MAX, 1.0), f64::INFINITY);
        assert_eq!(add(f64::INFINITY, -1.0), f64::INFINITY);
    }

    #[test]
    fn subnormal_halves_are_rounded_up() {
        let least = 0.0f64.next_up();
        assert_eq!(half(least), least);
        assert_eq!(half(-3.0 * least), -least);
    }
}
