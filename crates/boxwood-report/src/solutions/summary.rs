//! What a search proved, in a few sentences, and what to try next.

use std::fmt::{self, Display, Formatter};

use boxwood_solver::{Diagnosis, Hint, Kind, Piece, Report, Status};

use crate::answer::Audience;
use crate::ending::{write_advice, write_ending};
use crate::words::{counted, listed, power_of_ten, tally};

const CURVE: &str = "the solutions seem to form a curve or a surface";

pub(super) struct Summary<'a> {
    pub report: &'a Report,
    pub names: &'a [&'a str],
    pub audience: Audience<'a>,
}

impl Summary<'_> {
    /// The pieces but for the other periods, which have a sentence of their own.
    fn pieces(&self) -> impl Iterator<Item = &Piece> {
        let has_periods = !self.report.periods().is_empty();
        let pieces = self.report.pieces().iter();
        pieces.filter(move |piece| !(has_periods && piece.diagnosis() == Some(Diagnosis::Periodic)))
    }

    fn count(&self, kind: Kind) -> usize {
        self.pieces().filter(|piece| piece.kind() == kind).count()
    }

    fn write_findings(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let kinds = [
            (Kind::Solution, "proven solution", "proven solutions"),
            (Kind::Boundary, "proven root on a boundary", "proven roots on a boundary"),
            (Kind::Inner, "box of solutions only", "boxes of solutions only"),
            (Kind::Unknown, "undecided box", "undecided boxes"),
            (Kind::Pending, "box not yet searched", "boxes not yet searched"),
        ];
        let found = tally(&kinds.map(|(kind, one, many)| (self.count(kind), one, many)));
        if found.is_empty() {
            return writeln!(f, "Proven: there is no solution in the domain.");
        }
        let only_roots = self.report.solutions().count() == self.pieces().count();
        let rest = if only_roots {
            "There is no other in the domain"
        } else {
            "No solution lies outside these"
        };
        f.write_str(&found)?;
        if !self.report.periods().is_empty() {
            let shifts = self
                .report
                .periods()
                .iter()
                .map(|(id, period)| format!("every {period} in {}", self.names[id.index()]));
            write!(f, ", and again {}", listed(shifts))?;
        }
        writeln!(f, ". {rest}.")?;
        if let Some(size) = self.report.decided_below() {
            let (size, other) = (
                power_of_ten(size),
                if self.pieces().any(|piece| piece.kind() < Kind::Unknown) { " other" } else { "" },
            );
            writeln!(
                f,
                "No{other} solution has every variable under {size} in size; beyond that, undecided."
            )?;
        }

        if let Some(volume) = self.report.volume().filter(|_| self.count(Kind::Inner) > 0) {
            let measure = match self.report.pieces()[0].bounds().len() {
                1 => "length",
                2 => "area",
                _ => "volume",
            };
            writeln!(f, "The {measure} of the region is in {volume:.6}.")?;
        }
        let lacking = self.report.solutions().filter(|root| root.refined().is_none()).count();
        if let Some(digits) = self.report.digits().filter(|_| lacking > 0) {
            let roots = counted(lacking, "root", "roots");
            writeln!(f, "{roots} could not be refined to {digits} digits.")?;
        }
        if self.report.precision_was_picked() {
            let precision = self.report.precision();
            let how = self.audience.flags("; --precision sets it");
            writeln!(f, "Precision {precision:e}, picked from the size of the solution set{how}.")?;
        }
        Ok(())
    }

    fn hint(&self) -> Option<String> {
        match (self.report.hint()?, self.report.dependent_constraints()) {
            (Hint::Curve, []) => {
                Some(format!("{CURVE}. Look for an equation that follows from the others."))
            }
            (Hint::Curve, [only]) => {
                Some(format!("{CURVE}, along which constraint {} is flat.", only + 1))
            }
            (Hint::Curve, rows) => {
                let rows = listed(rows.iter().map(|row| (row + 1).to_string()));
                Some(format!("{CURVE}, along which constraints {rows} depend on one another."))
            }
            (Hint::Unbounded, _) => {
                Some("some boxes reach infinity. Bound the variables if you can.".into())
            }
            (Hint::Traceable, _) => {
                let how = match self.audience {
                    Audience::CommandLine { .. } => "`boxwood trace`",
                    Audience::Library => "`trace`",
                };
                Some(format!(
                    "{how} joins these boxes into proven branches, and finds their folds."
                ))
            }
            _ => None,
        }
    }
}

impl Display for Summary<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { report, audience, .. } = *self;
        self.write_findings(f)?;
        write_ending(f, report.status(), report.stats().nodes(), report.stats().elapsed())?;
        match self.hint() {
            Some(hint) => writeln!(f, "hint: {hint}")?,
            None if report.status() == Status::Limit => {
                let advice = "hint: raise --max-boxes or --max-nodes, or widen --precision.\n";
                f.write_str(audience.flags(advice))?;
            }
            None => {}
        }
        write_advice(f, report.status(), report.checkpoint_error().is_none(), audience)
    }
}
