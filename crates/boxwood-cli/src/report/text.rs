//! The report for people: each box with its bounds rounded outward, and then a summary.

use std::io::{self, Write};

use boxwood::solver::Diagnosis;
use boxwood::{Interval, Kind, Piece};

use super::Summary;
use crate::destination::Out;
use crate::words::grouped;

/// More boxes of one kind than this are shown as their hull, unless they are proven roots.
const MOST_LISTED: usize = 12;

/// So are proven roots that would take more lines than this, which nobody reads and which would keep
/// a stopped search from ending promptly.
const MOST_ROOT_LINES: usize = 100_000;

/// The significant digits of the short value beside a root's bounds.
const SHORT_DIGITS: usize = 10;

/// The digits that bounds show past the first in which they differ.
const SPARE_DIGITS: f64 = 4.0;

/// A diagnosis as a keyword for programs, and in plain words.
pub fn explain(diagnosis: Diagnosis) -> (&'static str, &'static str) {
    match diagnosis {
        Diagnosis::MultipleRoot => {
            ("multiple-root", "probably a multiple root, or roots too close to tell apart")
        }
        Diagnosis::Pole => ("pole", "probably a pole (a division by zero), and no solution"),
        Diagnosis::Jump => ("jump", "a function jumps here, so there may be no solution"),
        Diagnosis::EdgeOfDefinition => (
            "edge-of-definition",
            "at the edge of where a function is defined; possibly a solution",
        ),
        Diagnosis::Kink => ("kink", "possibly a solution, at a corner of abs, min or max"),
        Diagnosis::Overflow => ("overflow", "the numbers here are too large for double precision"),
        Diagnosis::Underflow => {
            ("underflow", "a value here is too small for double precision to tell from zero")
        }
        Diagnosis::Flat => ("flat", "the equations are too flat here to tell from zero"),
        Diagnosis::Resolution => ("resolution", "doubles are too far apart here to split further"),
        Diagnosis::Overdetermined => (
            "overdetermined",
            "possibly a solution; with more equations than unknowns it cannot be proven",
        ),
        Diagnosis::Uncertain => {
            ("uncertain", "the answer here depends on the values of the interval constants")
        }
        _ => ("other", "neither proven nor ruled out"),
    }
}

/// The shortest decimal in the range, or else its middle to [`SHORT_DIGITS`] digits.
fn short_value(range: Interval) -> String {
    let rounded = |digits: usize| {
        format!("{:.*e}", digits - 1, range.mid()).parse().unwrap_or_else(|_| range.mid())
    };
    let longest: f64 = rounded(SHORT_DIGITS);
    let value = if range.contains(0.0) {
        0.0
    } else if range.contains(longest) {
        (1..SHORT_DIGITS).map(rounded).find(|&value| range.contains(value)).unwrap_or(longest)
    } else {
        longest
    };
    if value == 0.0 || (1e-4..1e10).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// The range rounded outward, to as many digits as its width makes worth reading.
fn enclosure(range: Interval) -> String {
    let common_digits = (range.mag() / range.width()).log10().max(0.0);
    let digits = (common_digits + SPARE_DIGITS).min(17.0) as usize;
    format!("{range:.digits$}")
}

/// A whole number that is the range's only point.
fn exact_integer(range: Interval) -> Option<i64> {
    let is_exact = range.is_point() && range.lo().fract() == 0.0 && range.mag() < 1e15;
    is_exact.then_some(range.lo() as i64)
}

struct Listing<'a> {
    names: &'a [&'a str],
    name_width: usize,
}

impl Listing<'_> {
    fn write_ranges(&self, out: &mut Out, bounds: &[Interval]) -> io::Result<()> {
        let width = self.name_width;
        for (name, &range) in self.names.iter().zip(bounds) {
            writeln!(out, "  {name:width$} in {}", enclosure(range))?;
        }
        Ok(())
    }

    /// The bounds of a box around one point, each after a value that is quicker to read.
    fn write_point(&self, out: &mut Out, bounds: &[Interval]) -> io::Result<()> {
        let values: Vec<String> = bounds.iter().map(|&range| short_value(range)).collect();
        let (width, value_width) = (self.name_width, values.iter().map(String::len).max());
        let value_width = value_width.unwrap_or(0);
        for ((name, &range), value) in self.names.iter().zip(bounds).zip(values) {
            match exact_integer(range) {
                Some(integer) => writeln!(out, "  {name:width$} = {integer}")?,
                None => {
                    writeln!(
                        out,
                        "  {name:width$} ≈ {value:value_width$}  in {}",
                        enclosure(range)
                    )?;
                }
            }
        }
        Ok(())
    }

    fn write_piece(&self, out: &mut Out, number: usize, piece: &Piece) -> io::Result<()> {
        write!(out, "{} {number}", piece.kind().name())?;
        match (piece.kind(), piece.diagnosis()) {
            (Kind::Boundary, _) => {
                writeln!(
                    out,
                    ": a root of the equations, on the edge of a domain or an inequality"
                )?;
            }
            (_, Some(diagnosis)) => writeln!(out, ": {}", explain(diagnosis).1)?,
            _ => writeln!(out)?,
        }
        if matches!(piece.kind(), Kind::Solution | Kind::Boundary) {
            self.write_point(out, piece.bounds())?;
        } else {
            self.write_ranges(out, piece.bounds())?;
        }
        for diagonal in piece.diagonals() {
            let [x, y] = diagonal.pair().map(|index| self.names[index]);
            writeln!(out, "  {x} + {y} in {}", enclosure(diagonal.sum()))?;
            writeln!(out, "  {x} - {y} in {}", enclosure(diagonal.difference()))?;
        }
        writeln!(out)
    }

    /// Stands for many boxes by their hull, so that the text still encloses every solution.
    fn write_hull(&self, out: &mut Out, kind: Kind, pieces: &[&Piece]) -> io::Result<()> {
        let mut hull = vec![Interval::EMPTY; self.names.len()];
        for piece in pieces {
            hull.iter_mut().zip(piece.bounds()).for_each(|(all, one)| *all = all.hull(*one));
        }
        let count = grouped(pieces.len());
        writeln!(out, "{count} {} boxes (--all lists them) lie within", kind.name())?;
        self.write_ranges(out, &hull)?;
        writeln!(out)
    }
}

pub fn write_text(out: &mut Out, names: &[&str], summary: &Summary, all: bool) -> io::Result<()> {
    let name_width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let listing = Listing { names, name_width };
    for kind in [Kind::Solution, Kind::Boundary, Kind::Inner, Kind::Unknown, Kind::Pending] {
        let pieces: Vec<&Piece> =
            summary.report.pieces().iter().filter(|piece| piece.kind() == kind).collect();
        let most = match kind {
            Kind::Solution | Kind::Boundary => (MOST_ROOT_LINES / names.len().max(1)).max(1),
            Kind::Pending => 1,
            _ => MOST_LISTED,
        };
        if all || pieces.len() <= most {
            for (piece, number) in pieces.iter().zip(1..) {
                listing.write_piece(out, number, piece)?;
            }
        } else {
            listing.write_hull(out, kind, &pieces)?;
        }
    }
    write!(out, "{summary}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_value_is_the_simplest_number_in_its_range() {
        let short = |lo, hi| short_value(Interval::new(lo, hi));
        assert_eq!(short(0.099_999_999_999, 0.100_000_000_001), "0.1");
        assert_eq!(short(-1e-300, 1e-20), "0");
        assert_eq!(short(2.499e-11, 2.501e-11), "2.5e-11");
        assert_eq!(short_value(Interval::PI), "3.141592654");
    }

    #[test]
    fn printed_bounds_enclose_the_range() {
        let ranges = [(0.1, 0.1), (0.0, 0.0), (1.0 / 3.0, 2.0 / 3.0), (-7.000_01, f64::INFINITY)];
        for range in ranges.map(|(lo, hi)| Interval::new(lo, hi)) {
            assert!(range.is_subset(enclosure(range).parse().unwrap()), "{range:?}");
        }
        assert_eq!(enclosure(Interval::new(1.0 / 3.0, 2.0 / 3.0)), "[0.3333, 0.6667]");
    }
}
