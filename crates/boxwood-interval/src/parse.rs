//! Reading intervals from text. A literal means its exact value, which the result encloses.

use std::num::IntErrorKind;
use std::str::FromStr;

use crate::Interval;
use crate::decimal::Decimal;
use crate::round::power_of_two;

/// Why a text is not an interval.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseIntervalError {
    /// This part of the text should be a number.
    #[error("`{0}` is not a number")]
    BadNumber(String),
    /// The text opens a bracket and does not close it.
    #[error("`{0}` lacks its closing `]`")]
    Unclosed(String),
    /// The bounds are in the wrong order, or are the same infinity.
    #[error("`{0}` holds no real number; the empty set is written `[empty]`")]
    NoMember(String),
}

impl FromStr for Interval {
    type Err = ParseIntervalError;

    /// Reads the tightest interval around a number, `[number]` or `[lo, hi]`; or `[empty]` or
    /// `[entire]`. Numbers are decimal (`1.5e-3`) or hexadecimal (`0x1.8p-3`), and a bound may be
    /// `inf` or `infinity`, with a sign.
    ///
    /// ```
    /// use boxwood_interval::Interval;
    ///
    /// let tenth: Interval = "0.1".parse()?;
    /// assert_eq!(tenth, Interval::new(0.1_f64.next_down(), 0.1));
    /// assert_eq!("[-inf, 0x1p4]".parse(), Ok(Interval::new(f64::NEG_INFINITY, 16.0)));
    /// # Ok::<(), boxwood_interval::ParseIntervalError>(())
    /// ```
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        let (lo, hi) = match text.strip_prefix('[') {
            None => number(text)?,
            Some(rest) => {
                let unclosed = || ParseIntervalError::Unclosed(text.to_owned());
                let inside = rest.strip_suffix(']').ok_or_else(unclosed)?.trim();
                match inside.split_once(',') {
                    Some((lo, hi)) => (number(lo.trim())?.0, number(hi.trim())?.1),
                    None if inside.eq_ignore_ascii_case("empty") => return Ok(Self::EMPTY),
                    None if inside.eq_ignore_ascii_case("entire") => return Ok(Self::ENTIRE),
                    None => number(inside)?,
                }
            }
        };
        let interval = Self::new(lo, hi);
        if interval.is_empty() {
            return Err(ParseIntervalError::NoMember(text.to_owned()));
        }
        Ok(interval)
    }
}

/// A signed number or infinity, rounded down and rounded up.
fn number(text: &str) -> Result<(f64, f64), ParseIntervalError> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text).to_ascii_lowercase();
    let (down, up) = if unsigned == "inf" || unsigned == "infinity" {
        (f64::INFINITY, f64::INFINITY)
    } else {
        let magnitude = unsigned.strip_prefix("0x").map_or_else(|| decimal(&unsigned), hexadecimal);
        let magnitude = magnitude.ok_or_else(|| ParseIntervalError::BadNumber(text.to_owned()))?;
        (magnitude.lo, magnitude.hi)
    };
    Ok(if text.starts_with('-') { (-up, -down) } else { (down, up) })
}

/// Splits an unsigned literal into the digits before and after its point, and its exponent.
fn parts(text: &str, radix: u32, exponent_mark: char) -> Option<(&str, &str, i64)> {
    let (mantissa, exponent) = text.split_once(exponent_mark).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_digits = |part: &str, radix| part.chars().all(|c| c.is_digit(radix));
    let is_well_formed = whole.len() + fraction.len() > 0
        && is_digits(whole, radix)
        && is_digits(fraction, radix)
        && is_digits(exponent.trim_start_matches(['+', '-']), 10);
    // No text is long enough for its digits to make up for a saturated exponent.
    let exponent = match exponent.parse::<i64>() {
        Ok(exponent) => exponent,
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => i64::MAX,
        Err(error) if *error.kind() == IntErrorKind::NegOverflow => i64::MIN,
        Err(_) => return None,
    };
    is_well_formed.then_some((whole, fraction, exponent))
}

fn decimal(text: &str) -> Option<Interval> {
    let (whole, fraction, exponent) = parts(text, 10, 'e')?;
    Some(Decimal::new(whole, fraction, exponent).map_or(Interval::ZERO, |x| x.enclosure()))
}

fn hexadecimal(text: &str) -> Option<Interval> {
    let (whole, fraction, exponent) = parts(text, 16, 'p')?;
    // The leading 53 bits make an integer; any bit set after them puts the number above it.
    let (mut integer, mut is_inexact) = (0_u64, false);
    let mut exponent = exponent.saturating_sub(4 * fraction.len() as i64);
    for digit in whole.chars().chain(fraction.chars()).filter_map(|c| c.to_digit(16)) {
        for bit in (0..4).rev().map(|place| (digit >> place) & 1) {
            if integer >> (f64::MANTISSA_DIGITS - 1) == 0 {
                integer = 2 * integer + u64::from(bit);
            } else {
                is_inexact |= bit == 1;
                exponent = exponent.saturating_add(1);
            }
        }
    }
    let mantissa = Interval::new(integer as f64, (integer + u64::from(is_inexact)) as f64);
    // Exponents beyond ±1200 all overflow or underflow. Two steps keep each factor a double.
    let exponent = exponent.clamp(-1200, 1200) as i32;
    Some(mantissa * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2))
}
