//! The forms of an optimum.

use std::fmt::{self, Formatter};
use std::io::{self, Write};

use boxwood_expr::Sense;
use boxwood_optimize::{Optimum, Outcome};
use boxwood_solver::Status;

use crate::answer::{Answer, Audience, Forms, Out};
use crate::csv::{write_header, write_range};
use crate::ending::{write_advice, write_ending};
use crate::json::{write_box, write_finite, write_head, write_interval, write_list, write_tail};
use crate::ranges::{Listing, enclosure, short_value};

impl Answer for Optimum {}

impl Forms for Optimum {
    fn write_listing(
        &self,
        f: &mut Formatter<'_>,
        names: &[&str],
        _: bool,
        _: Audience<'_>,
    ) -> fmt::Result {
        let listing = Listing::new(names);
        if let Some(best) = self.best() {
            writeln!(f, "best point: proven to be feasible")?;
            listing.write_point(f, best)?;
            writeln!(f)?;
        }
        if let Some(point) = self.unproven() {
            writeln!(f, "unproven point: it seems to be feasible, and better")?;
            listing.write_lines(f, |at| format!("≈ {}", point[at]))?;
            writeln!(f)?;
        }
        Ok(())
    }

    fn write_summary(
        &self,
        f: &mut Formatter<'_>,
        _: &[&str],
        audience: Audience<'_>,
    ) -> fmt::Result {
        let (range, is_least) = (self.objective(), self.sense() == Sense::Minimize);
        let (optimum, beyond) = if is_least { ("minimum", "below") } else { ("maximum", "above") };
        match self.outcome() {
            Outcome::Infeasible => writeln!(f, "Proven: there is no solution in the domain.")?,
            Outcome::Optimal => {
                let value = if is_least { range.hi() } else { range.lo() };
                let near =
                    short_value(boxwood_interval::Interval::new(1.0 - 1e-10, 1.0 + 1e-10) * value);
                writeln!(f, "Proven: the {optimum} is about {near}, in {}.", enclosure(range))?;
            }
            Outcome::Unbounded => {
                writeln!(
                    f,
                    "The objective seems to be unbounded {beyond}: its optimum is in {}.",
                    enclosure(range)
                )?;
            }
            _ => writeln!(
                f,
                "The {optimum} is in {}. The gap is open: {}.",
                enclosure(range),
                cause(self)
            )?,
        }
        if self.equality_tolerance() > 0.0 {
            writeln!(f, "Each equation may be off by {:e}.", self.equality_tolerance())?;
        }
        write_ending(f, self.status(), self.stats().nodes(), self.stats().elapsed())?;
        if self.unproven().is_some() && self.equality_tolerance() == 0.0 {
            let setting = match audience {
                Audience::CommandLine { .. } => "--equality-tolerance 1e-8",
                Audience::Library => "an equality tolerance of 1e-8",
            };
            writeln!(f, "hint: {setting} lets each equation be off by that much.")?;
        }
        if self.status() == boxwood_solver::Status::Limit {
            f.write_str(
                audience.flags("hint: raise --max-boxes or --max-nodes, or widen --gap.\n"),
            )?;
        }
        write_advice(f, self.status(), self.checkpoint_error().is_none(), audience)
    }

    fn write_json(&self, out: &mut Out<'_>, names: &[&str]) -> io::Result<()> {
        write_head(out, self.status(), names)?;
        write!(
            out,
            "  \"outcome\": \"{}\",\n  \"sense\": \"{}\",\n  \"objective\": ",
            self.outcome(),
            self.sense().name()
        )?;
        match (self.outcome(), self.sense()) {
            (Outcome::Infeasible, Sense::Minimize) => out.write_all(br#"["inf", "inf"]"#)?,
            (Outcome::Infeasible, Sense::Maximize) => out.write_all(br#"["-inf", "-inf"]"#)?,
            _ => write_interval(out, self.objective())?,
        }
        out.write_all(b",\n  \"best\": ")?;
        match self.best() {
            Some(best) => write_box(out, best)?,
            None => out.write_all(b"null")?,
        }
        if let Some(point) = self.unproven() {
            out.write_all(b",\n  \"unproven\": ")?;
            write_list(out, point, |out, &x| write_finite(out, x))?;
        }
        out.write_all(b",\n  \"equality_tolerance\": ")?;
        write_finite(out, self.equality_tolerance())?;
        out.write_all(b",\n")?;
        write_tail(out, self.stats())
    }

    /// One row, whose cells are empty where there is nothing to say.
    fn write_csv(&self, out: &mut Out<'_>, names: &[&str]) -> io::Result<()> {
        let ends = ["objective"]
            .iter()
            .chain(names)
            .flat_map(|name| [format!("{name}.lo"), format!("{name}.hi")]);
        write_header(out, ["outcome".to_owned()].into_iter().chain(ends))?;
        write!(out, "{}", self.outcome())?;
        let sides = (0..names.len()).map(|at| self.best().map(|best| best[at]));
        for range in
            [Some(self.objective()).filter(|range| !range.is_empty())].into_iter().chain(sides)
        {
            match range {
                Some(range) => write_range(out, range)?,
                None => out.write_all(b",,")?,
            }
        }
        out.write_all(b"\n")
    }
}

/// Why the gap is open.
fn cause(optimum: &Optimum) -> &'static str {
    match (optimum.status(), optimum.best(), optimum.unproven()) {
        (Status::Complete, None, _) => "no point could be proven to be feasible",
        (Status::Complete, _, Some(_)) => "the best points could not be proven to be feasible",
        (Status::Complete, ..) => {
            "near a pole, a jump or an overflow, or by rounding, the bounds come no closer"
        }
        _ => "the search stopped early",
    }
}
