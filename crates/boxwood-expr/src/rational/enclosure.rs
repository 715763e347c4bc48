//! The doubles on either side of an exact number.

use boxwood_interval::Interval;
use dashu_int::UBig;
use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};

use super::Rational;

impl Rational {
    /// The narrowest interval of doubles that holds this number.
    pub fn enclosure(&self) -> Interval {
        let exact = |part: i64| (part.unsigned_abs() <= 1 << 53).then_some(part as f64);
        match self.small().map_or((None, None), |(p, q)| (exact(p), exact(q))) {
            (Some(whole), Some(1.0)) => Interval::point(whole),
            (Some(numerator), Some(denominator)) => {
                // The remainder of a rounded quotient is a double, so its sign is exact.
                let quotient = numerator / denominator;
                let excess = quotient.mul_add(denominator, -numerator);
                let lo = if excess > 0.0 { quotient.next_down() } else { quotient };
                let hi = if excess < 0.0 { quotient.next_up() } else { quotient };
                Interval::new(lo, hi)
            }
            _ => {
                let big = self.big();
                let (lo, hi) = enclose_ratio(big.numerator().unsigned_abs(), big.denominator());
                if self.is_negative() { Interval::new(-hi, -lo) } else { Interval::new(lo, hi) }
            }
        }
    }
}

/// The doubles on either side of a positive fraction.
fn enclose_ratio(numerator: UBig, denominator: &UBig) -> (f64, f64) {
    // The fraction lies strictly between 2^(scale − 1) and 2^(scale + 1).
    let scale = numerator.bit_len() as i64 - denominator.bit_len() as i64;
    if scale > 1025 {
        return (f64::MAX, f64::INFINITY);
    }
    // Count in units of 2^unit, so that the quotient has 53 or 54 bits, or is subnormal.
    let mut unit = (scale - 53).max(-1074);
    let (quotient, remainder) = match usize::try_from(unit) {
        Ok(shift) => numerator.div_rem(denominator << shift),
        Err(_) => (numerator << unit.unsigned_abs() as usize).div_rem(denominator),
    };
    let mut units = u64::try_from(quotient).expect("the quotient has at most 54 bits");
    let mut exact = remainder.is_zero();
    if units >= 1 << 53 {
        exact &= units.is_multiple_of(2);
        units /= 2;
        unit += 1;
    }
    // The leading bit of a normal significand carries into the exponent field.
    let bits = (((unit + 1074) as u64) << 52) + units;
    if bits >= f64::INFINITY.to_bits() {
        return (f64::MAX, f64::INFINITY);
    }
    let lo = f64::from_bits(bits);
    (lo, if exact { lo } else { lo.next_up() })
}
