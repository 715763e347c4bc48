//! Exact decimal numbers, which reading and printing compare with doubles.

use std::fmt;

use crate::Interval;

/// No double has more significant decimal digits than this.
const MOST_DIGITS: usize = 767;

/// Digits worked out past those that are printed. More make each number slower to print, and the
/// slow exact expansion rarer.
const GUARD_DIGITS: usize = 2;

/// The exponents for which a number is printed without one.
const PLAIN_EXPONENTS: std::ops::Range<i64> = -5..17;

/// The positive number d₀.d₁d₂… × 10^`exponent`.
///
/// Neither the first digit nor the last is 0, so the derived order is that of the numbers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Decimal {
    exponent: i64,
    digits: String,
}

impl Decimal {
    /// The number `whole.fraction` × 10^`exponent`, from ASCII digits. `None` if it is zero.
    pub(crate) fn new(whole: &str, fraction: &str, exponent: i64) -> Option<Self> {
        let all = format!("{whole}{fraction}");
        let leading_zeros = all.find(|digit| digit != '0')?;
        let exponent = exponent.saturating_add(whole.len() as i64 - 1 - leading_zeros as i64);
        Some(Self { exponent, digits: all.trim_matches('0').to_owned() })
    }

    /// The exact value of a finite double above zero.
    pub(crate) fn exact(x: f64) -> Self {
        Self::nearest(x, MOST_DIGITS)
    }

    /// A finite double above zero, to nearest with `decimals` ≥ 1 digits after the first.
    fn nearest(x: f64, decimals: usize) -> Self {
        let text = format!("{x:.decimals$e}");
        let (mantissa, exponent) = text.split_once('e').expect("`{:e}` writes an exponent");
        let exponent = exponent.parse().expect("`{:e}` writes an integer exponent");
        Self::new(&mantissa[..1], &mantissa[2..], exponent).expect("the double is not zero")
    }

    /// The tightest interval around the number.
    pub(crate) fn enclosure(&self) -> Interval {
        // Digits beyond those of any double cannot move the number past one, and exponents beyond
        // ±400 all overflow or underflow.
        let head = &self.digits[..self.digits.len().min(MOST_DIGITS)];
        let text = format!("0.{head}e{}", self.exponent.clamp(-400, 400) + 1);
        let nearest: f64 = text.parse().expect("the text is a well-formed number");
        let nearest = nearest.clamp(0.0_f64.next_up(), f64::MAX);
        match self.cmp(&Self::exact(nearest)) {
            std::cmp::Ordering::Less => Interval::new(nearest.next_down(), nearest),
            std::cmp::Ordering::Equal => Interval::point(nearest),
            std::cmp::Ordering::Greater => Interval::new(nearest, nearest.next_up()),
        }
    }

    /// A finite double above zero, to at most `count` ≥ 1 significant digits, in one direction.
    pub(crate) fn directed(x: f64, count: usize, away_from_zero: bool) -> Self {
        // Rounding to more digits cannot carry x past a number of `count` digits. So unless it
        // lands on one, it lies between the same two of them as x does.
        let near = Self::nearest(x, count.min(MOST_DIGITS) - 1 + GUARD_DIGITS);
        let stand_in = if near.digits.len() > count { near } else { Self::exact(x) };
        stand_in.rounded(count, away_from_zero)
    }

    /// The nearest number of at most `count` ≥ 1 significant digits, in one direction.
    fn rounded(self, count: usize, away_from_zero: bool) -> Self {
        let Self { exponent, mut digits } = self;
        if digits.len() <= count {
            return Self { exponent, digits };
        }
        digits.truncate(count);
        if !away_from_zero {
            return Self { exponent, digits: digits.trim_end_matches('0').to_owned() };
        }
        digits.truncate(digits.trim_end_matches('9').len());
        match digits.pop() {
            Some(last) => {
                digits.push(char::from(last as u8 + 1));
                Self { exponent, digits }
            }
            None => Self { exponent: exponent + 1, digits: "1".to_owned() },
        }
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { exponent, digits } = self;
        let with_point_after = |count: usize| match digits.split_at_checked(count) {
            Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
            _ => format!("{digits:0<count$}"),
        };
        if !PLAIN_EXPONENTS.contains(exponent) {
            write!(f, "{}e{exponent}", with_point_after(1))
        } else if *exponent < 0 {
            write!(f, "0.{}{digits}", "0".repeat((-1 - exponent) as usize))
        } else {
            f.write_str(&with_point_after(*exponent as usize + 1))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn directed_rounding_agrees_with_the_exact_expansion() {
        let short = (1..300).map(|k| f64::from(k) / 100.0).chain([1e-320, 1e23, 1e308]);
        let spread = (1..1000).map(|k| f64::from_bits(k * 0x0020_9E37_79B9_7F4B));
        for x in short.chain(spread).flat_map(|x| [x.next_down(), x, x.next_up()]) {
            let exact = Decimal::exact(x);
            for (count, away) in
                [1, 2, 6, 17, 800].into_iter().flat_map(|c| [(c, false), (c, true)])
            {
                assert_eq!(Decimal::directed(x, count, away), exact.clone().rounded(count, away));
            }
        }
    }
}
