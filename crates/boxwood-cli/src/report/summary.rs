//! What a search proved, in a few sentences, and what to try next.

use std::fmt::{self, Display, Formatter};
use std::path::Path;

use boxwood::solver::Hint;
use boxwood::{Kind, Report, Status};

use crate::words::{counted, duration};

pub struct Summary<'a> {
    pub report: &'a Report,
    /// The file that the search was saved to.
    pub checkpoint: Option<&'a Path>,
}

impl Summary<'_> {
    fn count(&self, kind: Kind) -> usize {
        self.report.pieces().iter().filter(|piece| piece.kind() == kind).count()
    }

    fn write_findings(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let kinds = [
            (Kind::Solution, "proven solution", "proven solutions"),
            (Kind::Boundary, "proven root on a boundary", "proven roots on a boundary"),
            (Kind::Inner, "box of solutions only", "boxes of solutions only"),
            (Kind::Unknown, "undecided box", "undecided boxes"),
            (Kind::Pending, "box not yet searched", "boxes not yet searched"),
        ];
        let found: Vec<String> = kinds
            .iter()
            .map(|&(kind, one, many)| (self.count(kind), one, many))
            .filter(|&(count, ..)| count > 0)
            .map(|(count, one, many)| counted(count, one, many))
            .collect();
        if found.is_empty() {
            return writeln!(f, "Proven: there is no solution in the domain.");
        }
        let only_roots = self.report.solutions().count() == self.report.pieces().len();
        let rest = if only_roots {
            "There is no other in the domain"
        } else {
            "No solution lies outside these"
        };
        writeln!(f, "{}. {rest}.", found.join(", "))?;

        if let Some(volume) = self.report.volume().filter(|_| self.count(Kind::Inner) > 0) {
            let measure = match self.report.pieces()[0].bounds().len() {
                1 => "length",
                2 => "area",
                _ => "volume",
            };
            writeln!(f, "The {measure} of the region is in {volume:.6}.")?;
        }
        if self.report.precision_was_picked() {
            let precision = self.report.precision();
            writeln!(f, "Precision {precision:e}, picked from the domain; --precision sets it.")?;
        }
        Ok(())
    }

    fn write_ending(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ending = match self.report.status() {
            Status::Complete => "Complete",
            Status::Timeout => "Stopped by the time limit",
            Status::Limit => "Stopped by the limit on boxes or nodes",
            Status::First => "Stopped at the first proven box",
            _ => "Interrupted",
        };
        let stats = self.report.stats();
        let nodes = counted(stats.nodes(), "node", "nodes");
        writeln!(f, "{ending} after {nodes} and {}.", duration(stats.elapsed()))
    }

    fn write_hints(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let hint = match self.report.hint() {
            Some(Hint::Curve) => Some(
                "the solutions seem to form a curve or a surface. Look for an equation that \
                 follows from the others, or cover the set with a wider --precision.",
            ),
            Some(Hint::Unbounded) => {
                Some("some boxes reach infinity. Bound the variables if you can.")
            }
            _ => None,
        };
        if let Some(hint) = hint {
            writeln!(f, "hint: {hint}")?;
        }
        match (self.report.status(), self.checkpoint) {
            (Status::Complete, _) => Ok(()),
            (_, Some(path)) if self.report.checkpoint_error().is_none() => {
                writeln!(f, "hint: go on with --resume {}", path.display())
            }
            (Status::Timeout | Status::Interrupted, None) => {
                writeln!(f, "hint: with --checkpoint FILE, a stopped search can be resumed.")
            }
            (Status::Limit, None) if hint.is_none() => {
                writeln!(f, "hint: raise --max-boxes or --max-nodes, or widen --precision.")
            }
            _ => Ok(()),
        }
    }
}

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write_findings(f)?;
        self.write_ending(f)?;
        self.write_hints(f)
    }
}
