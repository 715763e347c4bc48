//! The forms of a sweep: the report of each row, under that row's values.

use std::fmt::{self, Formatter};
use std::io::{self, Write};
use std::time::Duration;

use boxwood_solver::{Kind, Report, Status};
use serde_json::json;

use crate::answer::{Answer, Audience, Forms, Out};
use crate::csv::{write_header, write_range};
use crate::ending::write_ending;
use crate::json::{write_diagnosed, write_head, write_lines, write_list};
use crate::words::counted;

/// The reports of a sweep, which have no sides for the parameters.
#[derive(Debug)]
pub struct Sweep {
    /// The names of the parameters.
    pub parameters: Vec<String>,
    /// For each row, their values as decimals that JSON allows, and its report.
    pub rows: Vec<(Vec<String>, Report)>,
    /// The wall time of the whole.
    pub elapsed: Duration,
}

impl Sweep {
    /// That of the first row whose search stopped early, if there is one.
    pub fn status(&self) -> Status {
        let mut statuses = self.reports().map(Report::status);
        statuses.find(|&status| status != Status::Complete).unwrap_or(Status::Complete)
    }

    fn reports(&self) -> impl Iterator<Item = &Report> {
        self.rows.iter().map(|(_, report)| report)
    }

    fn nodes(&self) -> u64 {
        self.reports().map(|report| report.stats().nodes()).sum()
    }
}

impl Answer for Sweep {}

impl Forms for Sweep {
    fn write_listing(
        &self,
        f: &mut Formatter<'_>,
        names: &[&str],
        all: bool,
        audience: Audience<'_>,
    ) -> fmt::Result {
        for ((values, report), number) in self.rows.iter().zip(1..) {
            let settings = self.parameters.iter().zip(values).map(|(p, v)| format!("{p} = {v}"));
            writeln!(f, "== row {number}: {}", settings.collect::<Vec<_>>().join(", "))?;
            if report.pieces().is_empty() {
                writeln!(f, "Proven: there is no solution in the domain.\n")?;
            }
            // No summary of this row speaks for its other periods.
            report.write_listing(f, names, all || !report.periods().is_empty(), audience)?;
        }
        Ok(())
    }

    fn write_summary(&self, f: &mut Formatter<'_>, _: &[&str], _: Audience<'_>) -> fmt::Result {
        let with = |kind| {
            let has_kind = |report: &&Report| report.pieces().iter().any(|p| p.kind() == kind);
            self.reports().filter(has_kind).count()
        };
        let roots: usize = self.reports().map(|report| report.solutions().count()).sum();
        let rows = counted(self.rows.len(), "row", "rows");
        writeln!(f, "{} in {rows}.", counted(roots, "proven root", "proven roots"))?;
        for (kind, what) in [
            (Kind::Inner, "boxes of solutions only"),
            (Kind::Unknown, "undecided boxes"),
            (Kind::Pending, "boxes not yet searched"),
        ] {
            if with(kind) > 0 {
                writeln!(f, "{} {what}.", counted(with(kind), "row has", "rows have"))?;
            }
        }
        write_ending(f, self.status(), self.nodes(), self.elapsed)
    }

    fn write_json(&self, out: &mut Out<'_>, names: &[&str]) -> io::Result<()> {
        write_head(out, self.status(), names)?;
        writeln!(out, "  \"parameters\": {},", json!(self.parameters))?;
        write_lines(out, "rows", &self.rows, |out, (values, report)| {
            let (values, status) = (values.join(", "), report.status());
            write!(out, r#"{{"values": [{values}], "status": "{status}", "boxes": "#)?;
            write_list(out, report.pieces(), write_diagnosed)?;
            out.write_all(b"}")
        })?;
        let (nodes, seconds) = (self.nodes(), json!(self.elapsed.as_secs_f64()));
        writeln!(out, "  \"stats\": {{\"nodes\": {nodes}, \"seconds\": {seconds}}}\n}}")
    }

    /// A line for each box, and one of the kind `none` for a row that has no solution.
    fn write_csv(&self, out: &mut Out<'_>, names: &[&str]) -> io::Result<()> {
        let ends = names.iter().flat_map(|name| [format!("{name}.lo"), format!("{name}.hi")]);
        let leading = [&["row".to_owned()], &self.parameters[..], &["kind".to_owned()]].concat();
        let refined =
            if self.reports().any(|report| report.digits().is_some()) { names } else { &[] };
        let digits = refined.iter().map(|name| format!("{name}.digits"));
        write_header(out, leading.into_iter().chain(ends).chain(digits))?;
        for ((values, report), number) in self.rows.iter().zip(1..) {
            let values = values.join(",");
            if report.pieces().is_empty() {
                writeln!(
                    out,
                    "{number},{values},none{}",
                    ",".repeat(2 * names.len() + refined.len())
                )?;
            }
            for piece in report.pieces() {
                write!(out, "{number},{values},{}", piece.kind())?;
                piece.bounds().iter().try_for_each(|&range| write_range(out, range))?;
                for index in 0..refined.len() {
                    write!(out, ",{}", piece.refined().map_or("", |digits| &digits[index]))?;
                }
                out.write_all(b"\n")?;
            }
        }
        Ok(())
    }
}
