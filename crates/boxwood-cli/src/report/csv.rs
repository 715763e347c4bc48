//! The CSV report: a row for each box, two columns for each variable and each diagonal.

use std::collections::BTreeSet;
use std::io::{self, Write};

use boxwood::{Interval, Report};

use super::{infinity, write_finite};
use crate::destination::Out;

/// The header row. A name such as `m(1,2)` is quoted.
fn header(names: &[&str], pairs: &BTreeSet<[usize; 2]>) -> io::Result<Vec<u8>> {
    let diagonals = pairs
        .iter()
        .flat_map(|&[i, j]| ['+', '-'].map(|sign| format!("{}{sign}{}", names[i], names[j])));
    let ranges = names.iter().map(|&name| name.to_owned()).chain(diagonals);
    let columns = ranges.flat_map(|range| [format!("{range}.lo"), format!("{range}.hi")]);
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["kind".to_owned()].into_iter().chain(columns))?;
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

fn write_range(out: &mut Out, range: Interval) -> io::Result<()> {
    for bound in [range.lo(), range.hi()] {
        out.write_all(b",")?;
        if bound.is_finite() {
            write_finite(out, bound)?;
        } else {
            out.write_all(infinity(bound).as_bytes())?;
        }
    }
    Ok(())
}

pub fn write_csv(out: &mut Out, names: &[&str], report: &Report) -> io::Result<()> {
    let mut pairs = BTreeSet::new();
    for piece in report.pieces() {
        pairs.extend(piece.diagonals().iter().map(|diagonal| diagonal.pair()));
    }
    out.write_all(&header(names, &pairs)?)?;

    for piece in report.pieces() {
        let bounds = piece.bounds();
        out.write_all(piece.kind().name().as_bytes())?;
        for &range in bounds {
            write_range(out, range)?;
        }
        for &[i, j] in &pairs {
            // A piece without this diagonal has the one that its bounds imply.
            let diagonal = piece.diagonals().iter().find(|diagonal| diagonal.pair() == [i, j]);
            write_range(out, diagonal.map_or(bounds[i] + bounds[j], |d| d.sum()))?;
            write_range(out, diagonal.map_or(bounds[i] - bounds[j], |d| d.difference()))?;
        }
        out.write_all(b"\n")?;
    }
    Ok(())
}
