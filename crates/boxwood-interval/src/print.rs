//! Printing, with the bounds rounded outward.

use std::cmp::Ordering;
use std::fmt::{self, Alignment};

use crate::Interval;
use crate::decimal::Decimal;

/// Without a precision, bounds get as many significant digits as it takes to tell doubles apart.
const FULL_DIGITS: usize = 17;

/// A decimal of at most `digits` significant digits, on the `outward` side of `bound` or on it.
fn bound_text(bound: f64, digits: usize, outward: Ordering) -> String {
    if bound == 0.0 || bound.is_infinite() {
        return (bound + 0.0).to_string();
    }
    let away_from_zero = (bound > 0.0) == (outward == Ordering::Greater);
    let sign = if bound < 0.0 { "-" } else { "" };
    format!("{sign}{}", Decimal::directed(bound.abs(), digits, away_from_zero))
}

impl fmt::Display for Interval {
    /// Writes `[lo, hi]` or `[empty]`. The decimals, read exactly, enclose the interval.
    ///
    /// A precision is the number of significant digits, 17 by default.
    ///
    /// ```
    /// use boxwood_interval::Interval;
    ///
    /// assert_eq!(format!("{:.4}", Interval::PI), "[3.141, 3.142]");
    /// assert_eq!(Interval::new(0.5, f64::INFINITY).to_string(), "[0.5, inf]");
    /// ```
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = if self.is_empty() {
            "[empty]".to_owned()
        } else {
            let digits = f.precision().unwrap_or(FULL_DIGITS).max(1);
            let lo = bound_text(self.lo, digits, Ordering::Less);
            let hi = bound_text(self.hi, digits, Ordering::Greater);
            format!("[{lo}, {hi}]")
        };
        // `Formatter::pad` would take the precision as a length to cut the text to.
        let padding = f.width().unwrap_or(0).saturating_sub(text.len());
        let before = match f.align() {
            Some(Alignment::Right) => padding,
            Some(Alignment::Center) => padding / 2,
            Some(Alignment::Left) | None => 0,
        };
        let fill = f.fill().to_string();
        write!(f, "{}{text}{}", fill.repeat(before), fill.repeat(padding - before))
    }
}

impl fmt::Debug for Interval {
    /// Writes the bounds as Rust writes doubles: the shortest text that reads back as each.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            f.write_str("[empty]")
        } else {
            write!(f, "[{:?}, {:?}]", self.lo(), self.hi())
        }
    }
}
