//! Exact numbers, for the constants and coefficients of a model.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use boxwood_interval::Interval;
use dashu_int::ops::{Abs, BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use crate::RationalError;

/// The most bits that folding gives a numerator or a denominator. More keeps more constants exact;
/// less bounds the time that a text such as `10^1000000` can take.
const MAX_BITS: usize = 8192;

/// The largest power of ten that decimal text may carry, and that fits in [`MAX_BITS`].
const MAX_DECIMAL_EXPONENT: u64 = 2400;

/// An exact fraction of any size. Parts of up to 128 bits need no allocation.
///
/// ```
/// use boxwood_expr::Rational;
///
/// let tenth: Rational = "0.1".parse()?;
/// assert!((&tenth * &Rational::from(10)).is_one());
/// assert!(!tenth.enclosure().is_point());
/// # Ok::<(), boxwood_expr::RationalError>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(RBig);

impl Rational {
    /// The number 0.
    pub const ZERO: Self = Self(RBig::ZERO);
    /// The number 1.
    pub const ONE: Self = Self(RBig::ONE);
    /// The number −1.
    pub const MINUS_ONE: Self = Self(RBig::NEG_ONE);

    /// The fraction `numerator / denominator`, or `None` if the denominator is zero.
    pub fn new(numerator: i64, denominator: i64) -> Option<Self> {
        Self::from(numerator).checked_div(&Self::from(denominator))
    }

    /// The exact value of a double, or `None` if it is infinite or NaN.
    pub fn from_f64(value: f64) -> Option<Self> {
        RBig::try_from(value).ok().map(Self)
    }

    /// Whether this is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Whether this is 1.
    pub fn is_one(&self) -> bool {
        self.0.is_one()
    }

    /// Whether this is below 0.
    pub fn is_negative(&self) -> bool {
        *self.0.numerator() < IBig::ZERO
    }

    /// Whether this is a whole number.
    pub fn is_integer(&self) -> bool {
        self.0.denominator().is_one()
    }

    /// The value, if it is a whole number that fits.
    pub fn to_i64(&self) -> Option<i64> {
        i64::try_from(self.0.numerator()).ok().filter(|_| self.is_integer())
    }

    /// The absolute value.
    pub fn abs(&self) -> Self {
        Self(self.0.clone().abs())
    }

    /// The greatest whole number that is not above this one.
    pub fn floor(&self) -> Self {
        Self(self.0.floor().into())
    }

    /// The least whole number that is not below this one.
    pub fn ceil(&self) -> Self {
        Self(self.0.ceil().into())
    }

    /// The reciprocal, or `None` for zero.
    pub fn recip(&self) -> Option<Self> {
        Self::ONE.checked_div(self)
    }

    /// The quotient, or `None` if the divisor is zero.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        (!divisor.is_zero()).then(|| Self(&self.0 / &divisor.0))
    }

    /// The sum, or `None` if it would take thousands of digits.
    pub fn checked_add(&self, other: &Self) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(if self.is_zero() { other } else { self }.clone());
        }
        Some(self + other).filter(|sum| sum.bits() <= MAX_BITS)
    }

    /// The product, or `None` if it would take thousands of digits.
    pub fn checked_mul(&self, other: &Self) -> Option<Self> {
        if self.is_one() || other.is_one() {
            return Some(if self.is_one() { other } else { self }.clone());
        }
        Some(self * other).filter(|product| product.bits() <= MAX_BITS)
    }

    /// The power, or `None` if it is undefined or would take thousands of digits. `0^0` is 1.
    pub fn checked_pow(&self, exponent: i32) -> Option<Self> {
        let base = if exponent < 0 { self.recip()? } else { self.clone() };
        let count = exponent.unsigned_abs() as usize;
        if count == 0 {
            Some(Self::ONE)
        } else if base.bits() <= 1 {
            Some(if count.is_multiple_of(2) { base.abs() } else { base })
        } else if count == 1 {
            Some(base)
        } else {
            (base.bits().saturating_mul(count) <= MAX_BITS).then(|| {
                let (numerator, denominator) = base.0.into_parts();
                Self(RBig::from_parts(numerator.pow(count), denominator.pow(count)))
            })
        }
    }

    /// The narrowest interval of doubles that holds this number.
    pub fn enclosure(&self) -> Interval {
        let small = |part: i64| (part.unsigned_abs() <= 1 << 53).then_some(part as f64);
        let numerator = i64::try_from(self.0.numerator()).ok().and_then(small);
        let denominator = i64::try_from(self.0.denominator()).ok().and_then(small);
        match (numerator, denominator) {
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
                let (lo, hi) = enclose_ratio(self.magnitude(), self.0.denominator());
                if self.is_negative() { Interval::new(-hi, -lo) } else { Interval::new(lo, hi) }
            }
        }
    }

    /// The length in bits of the longer of the numerator and the denominator.
    pub fn bits(&self) -> usize {
        let numerator = match i64::try_from(self.0.numerator()) {
            Ok(small) => (u64::BITS - small.unsigned_abs().leading_zeros()) as usize,
            Err(_) => self.magnitude().bit_len(),
        };
        numerator.max(self.0.denominator().bit_len())
    }

    fn magnitude(&self) -> UBig {
        self.0.numerator().unsigned_abs()
    }

    /// Whole numbers `digits` and `exponent` with `|self| = digits × 10^exponent`, if there are any.
    fn as_decimal(&self) -> Option<(String, i64)> {
        let mut rest = self.0.denominator().clone();
        let twos = rest.trailing_zeros()?;
        rest >>= twos;
        let fives = rest.remove(&UBig::from(5u8))?;
        if !rest.is_one() {
            return None;
        }
        let places = twos.max(fives);
        let scaled = (self.magnitude() * UBig::from(5u8).pow(places - fives)) << (places - twos);
        let text = scaled.to_string();
        let digits = text.trim_end_matches('0');
        Some((digits.to_owned(), (text.len() - digits.len()) as i64 - places as i64))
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

/// Splits decimal text into a whole number and the power of ten that scales it.
pub(crate) fn split_decimal(text: &str) -> Result<(Rational, i64), RationalError> {
    let malformed = || RationalError::Malformed { text: text.to_owned() };
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = || whole.bytes().chain(fraction.bytes());
    let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if digits().next().is_none()
        || exponent_digits.is_empty()
        || !digits().chain(exponent_digits.bytes()).all(|byte| byte.is_ascii_digit())
    {
        return Err(malformed());
    }
    let exponent: i32 =
        exponent.parse().map_err(|_| RationalError::OutOfRange { text: text.to_owned() })?;
    let magnitude = if whole.len() + fraction.len() <= 19 {
        UBig::from(digits().fold(0, |value, digit| value * 10 + u64::from(digit - b'0')))
    } else {
        [whole, fraction].concat().parse().map_err(|_| malformed())?
    };
    let magnitude = Rational(magnitude.into());
    let value = if text.starts_with('-') { -magnitude } else { magnitude };
    Ok((value, i64::from(exponent) - fraction.len() as i64))
}

impl FromStr for Rational {
    type Err = RationalError;

    /// Reads a decimal such as `-12.5e-3`, exactly.
    fn from_str(text: &str) -> Result<Self, RationalError> {
        let (digits, exponent) = split_decimal(text)?;
        if exponent == 0 || digits.is_zero() {
            return Ok(digits);
        }
        if exponent.unsigned_abs() > MAX_DECIMAL_EXPONENT + text.len() as u64 {
            return Err(RationalError::OutOfRange { text: text.to_owned() });
        }
        let scale = UBig::from(10u8).pow(exponent.unsigned_abs() as usize);
        let (digits, _) = digits.0.into_parts();
        Ok(Self(if exponent > 0 {
            (digits * scale).into()
        } else {
            RBig::from_parts(digits, scale)
        }))
    }
}

impl fmt::Display for Rational {
    /// Writes the exact value: a decimal where there is one, and `p/q` otherwise.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(small) = self.to_i64().and_then(|whole| i32::try_from(whole).ok()) {
            return write!(f, "{small}");
        }
        let Some((digits, exponent)) = self.as_decimal() else {
            return write!(f, "{}/{}", self.0.numerator(), self.0.denominator());
        };
        let sign = if self.is_negative() { "-" } else { "" };
        let point = digits.len() as i64 + exponent;
        match point {
            -4..=0 => write!(f, "{sign}0.{}{digits}", "0".repeat(-point as usize)),
            1.. if exponent < 0 => {
                let (whole, fraction) = digits.split_at(point as usize);
                write!(f, "{sign}{whole}.{fraction}")
            }
            // A long whole number takes an exponent too: other readers parse bare digits as an int.
            _ => match digits.split_at(1) {
                (first, "") => write!(f, "{sign}{first}e{}", point - 1),
                (first, rest) => write!(f, "{sign}{first}.{rest}e{}", point - 1),
            },
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            fn from(value: $integer) -> Self {
                Self(value.into())
            }
        }
    )*};
}
from_integers!(i32, i64);

impl TryFrom<f64> for Rational {
    type Error = RationalError;

    fn try_from(value: f64) -> Result<Self, RationalError> {
        Self::from_f64(value).ok_or_else(|| RationalError::OutOfRange { text: value.to_string() })
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Rational {
            type Output = Rational;
            fn $method(self, other: Self) -> Rational {
                Rational(self.0.$method(other.0))
            }
        }
        impl $name for &Rational {
            type Output = Rational;
            fn $method(self, other: Self) -> Rational {
                Rational((&self.0).$method(&other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl Neg for Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        Rational(-self.0)
    }
}

impl Neg for &Rational {
    type Output = Rational;
    fn neg(self) -> Rational {
        -self.clone()
    }
}
