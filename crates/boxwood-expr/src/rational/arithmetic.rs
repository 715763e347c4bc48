//! The operators on exact numbers, in machine words where the result fits.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use super::Rational;

impl Rational {
    /// `numerator / denominator` in lowest terms, if both fit in a word. The denominator is positive.
    fn reduced(numerator: i128, denominator: i128) -> Option<Self> {
        let (p, q) = (i64::try_from(numerator).ok()?, i64::try_from(denominator).ok()?);
        match if q == 1 { 1 } else { gcd(p.unsigned_abs(), q.unsigned_abs()) } {
            1 => Self::from_small(p, q),
            common => Self::from_small(p / common as i64, q / common as i64),
        }
    }

    /// The parts `a, b, c, d` of `a/b` and `c/d`, wide enough for a sum of two products.
    fn small_pair(&self, other: &Self) -> Option<[i128; 4]> {
        let ((a, b), (c, d)) = self.small().zip(other.small())?;
        Some([a, b, c, d].map(i128::from))
    }

    /// The quotient, or `None` if the divisor is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        if divisor.is_zero() {
            return None;
        }
        let quotient = |[a, b, c, d]: [i128; 4]| Self::reduced(a * d * c.signum(), b * c.abs());
        let small = self.small_pair(divisor).and_then(quotient);
        Some(small.unwrap_or_else(|| Self::from_big(&*self.big() / &*divisor.big())))
    }
}

/// The greatest common divisor, by Stein's method. `b` is not zero.
fn gcd(mut a: u64, mut b: u64) -> u64 {
    let twos = (a | b).trailing_zeros();
    b >>= b.trailing_zeros();
    while a != 0 {
        a >>= a.trailing_zeros();
        (a, b) = (a.abs_diff(b), a.min(b));
    }
    b << twos
}

macro_rules! operator {
    ($name:ident $method:ident, $numerator:expr) => {
        impl $name for &Rational {
            type Output = Rational;
            fn $method(self, other: Self) -> Rational {
                let numerator: fn([i128; 4]) -> i128 = $numerator;
                let result =
                    |parts: [i128; 4]| Rational::reduced(numerator(parts), parts[1] * parts[3]);
                let small = self.small_pair(other).and_then(result);
                small.unwrap_or_else(|| Rational::from_big((&*self.big()).$method(&*other.big())))
            }
        }

        impl $name for Rational {
            type Output = Rational;
            fn $method(self, other: Self) -> Rational {
                (&self).$method(&other)
            }
        }
    };
}
operator!(Add add, |[a, b, c, d]| a * d + c * b);
operator!(Sub sub, |[a, b, c, d]| a * d - c * b);
operator!(Mul mul, |[a, _, c, _]| a * c);

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        let small = self.small().and_then(|(p, q)| Rational::from_small(p.checked_neg()?, q));
        small.unwrap_or_else(|| Rational::from_big(-self.big().into_owned()))
    }
}

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -&self
    }
}

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match self.small_pair(other) {
            Some([a, b, c, d]) => (a * d).cmp(&(c * b)),
            None => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
