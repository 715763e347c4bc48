//! Reads and writes exact numbers as decimal text.

use std::fmt;
use std::str::FromStr;

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use super::Rational;
use crate::RationalError;

/// The largest power of ten that decimal text may carry. It is about as long as folding allows.
const MAX_DECIMAL_EXPONENT: u64 = 2400;

impl Rational {
    /// Whole numbers `digits` and `exponent` with `|self| = digits × 10^exponent`, if there are any.
    fn as_decimal(&self) -> Option<(String, i64)> {
        let (numerator, mut rest) = self.big().into_owned().into_parts();
        let twos = rest.trailing_zeros()?;
        rest >>= twos;
        let fives = rest.remove(&UBig::from(5u8))?;
        if !rest.is_one() {
            return None;
        }
        let places = twos.max(fives);
        let scaled =
            (numerator.unsigned_abs() * UBig::from(5u8).pow(places - fives)) << (places - twos);
        let text = scaled.to_string();
        let digits = text.trim_end_matches('0');
        Some((digits.to_owned(), (text.len() - digits.len()) as i64 - places as i64))
    }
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
    let magnitude = Rational::from_big(magnitude.into());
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
        let (digits, _) = digits.big().into_owned().into_parts();
        Ok(Self::from_big(if exponent > 0 {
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
            let big = self.big();
            return write!(f, "{}/{}", big.numerator(), big.denominator());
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
