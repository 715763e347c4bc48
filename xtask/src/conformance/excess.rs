//! How much wider a result is than the tightest one, and how much the manual allows.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result};
use boxwood_interval::Interval;

/// The limits are read from the manual's table, so that the two cannot disagree.
const MANUAL: &str = include_str!("../../../docs/arithmetic.md");

/// A bound more ulps out than this is counted as loose, not measured. That is what becomes of an
/// absolute error around zero, or of a limit point kept in place of the empty set.
const LOOSE_ULPS: u64 = 1 << 20;

/// The worst of some results that each contain the expected one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Excess {
    /// The most doubles by which a bound lies outside the expected one, loose results aside.
    ulps: u64,
    /// How many results are loose.
    loose: u64,
}

impl Excess {
    /// The excess of one result.
    pub fn of(result: Interval, expected: Interval) -> Self {
        let ulps = rank(result.lo())
            .abs_diff(rank(expected.lo()))
            .max(rank(result.hi()).abs_diff(rank(expected.hi())));
        if ulps > LOOSE_ULPS { Self { ulps: 0, loose: 1 } } else { Self { ulps, loose: 0 } }
    }

    /// The excess of two sets of results together.
    pub fn and(self, other: Self) -> Self {
        Self { ulps: self.ulps.max(other.ulps), loose: self.loose + other.loose }
    }

    /// The limit for an operation under a column heading, from the manual.
    pub fn documented(operation: &str, column: &str) -> Result<Self> {
        let row = |first_cell: &str| {
            let table = MANUAL.lines().skip_while(|line| !line.starts_with("| Operation"));
            let mut rows = table.map(|line| line.split('|').map(str::trim).skip(1));
            rows.find(|cells| cells.clone().next().is_some_and(|cell| cell.contains(first_cell)))
        };
        let cells = row("Operation").zip(row(&format!("`{operation}`")));
        let cell = cells.and_then(|(headings, cells)| headings.zip(cells).find(|x| x.0 == column));
        let missing = || format!("docs/arithmetic.md has no limit for {operation} on {column}");
        cell.with_context(missing)?.1.parse().with_context(missing)
    }

    /// Whether a result with this excess breaks `limit`, when `total` is that of all results so far.
    pub fn breaks(self, limit: Self, total: Self) -> bool {
        self.ulps > limit.ulps || (self.loose > 0 && total.loose > limit.loose)
    }
}

/// The position of a double among all of them, counted from zero.
fn rank(x: f64) -> i64 {
    let magnitude = x.abs().to_bits() as i64;
    if x < 0.0 { -magnitude } else { magnitude }
}

impl fmt::Display for Excess {
    /// Writes `ulps`, or `ulps (loose)`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.loose {
            0 => write!(f, "{}", self.ulps),
            loose => write!(f, "{} ({loose})", self.ulps),
        }
    }
}

impl FromStr for Excess {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (ulps, loose) = text.trim_end_matches(')').split_once(" (").unwrap_or((text, "0"));
        Ok(Self { ulps: ulps.parse()?, loose: loose.parse()? })
    }
}
