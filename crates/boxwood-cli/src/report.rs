//! The report of a search, for people and for programs.

mod csv;
mod json;
mod summary;
mod text;

pub use self::csv::write_csv;
pub use json::write_json;
pub use summary::Summary;
pub use text::write_text;

use std::io::{self, Write};

/// Writes the shortest decimal that reads back as exactly this double, which must be finite.
fn write_finite(out: &mut impl Write, value: f64) -> io::Result<()> {
    // Adding zero turns -0 into 0, so that equal bounds are equal text.
    Ok(serde_json::to_writer(out, &(value + 0.0))?)
}

fn infinity(value: f64) -> &'static str {
    if value < 0.0 { "-inf" } else { "inf" }
}
