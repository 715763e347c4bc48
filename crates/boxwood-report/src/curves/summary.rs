//! What a trace proved, in a few sentences, and what to try next.

use std::fmt::{self, Formatter};

use boxwood_curve::{Cause, Diagram};
use boxwood_solver::{Kind, Status};

use crate::answer::Audience;
use crate::ending::{write_advice, write_ending};
use crate::words::tally;

pub(super) fn write(
    f: &mut Formatter<'_>,
    diagram: &Diagram,
    audience: Audience<'_>,
) -> fmt::Result {
    write_findings(f, diagram)?;
    let precision = diagram.precision();
    match diagram.requested_precision() {
        _ if diagram.branches().is_empty() => {}
        None => {
            let how = audience.flags("; --precision sets it");
            writeln!(f, "Precision {precision:e}, picked from the size of the curve{how}.")?;
        }
        Some(asked) if asked < precision => {
            writeln!(
                f,
                "Precision {precision:e}: rounding or interval constants allow no better."
            )?;
        }
        Some(_) => {}
    }
    write_ending(f, diagram.status(), diagram.stats().nodes(), diagram.stats().elapsed())?;
    if (0..diagram.boxes().len()).any(|index| diagram.cause(index) == Some(Cause::Unbounded)) {
        writeln!(f, "hint: some boxes reach infinity. Bound the variables if you can.")?;
    }
    if diagram.status() == Status::Limit {
        let advice = "hint: raise --max-boxes or --max-nodes, or widen --precision.\n";
        f.write_str(audience.flags(advice))?;
    }
    write_advice(f, diagram.status(), diagram.checkpoint_error().is_none(), audience)
}

fn write_findings(f: &mut Formatter<'_>, diagram: &Diagram) -> fmt::Result {
    let loops = diagram.branches().iter().filter(|branch| branch.is_closed()).count();
    let boxes = |kind| diagram.boxes().iter().filter(|piece| piece.kind() == kind).count();
    let found = tally(&[
        (loops, "loop", "loops"),
        (diagram.branches().len() - loops, "arc", "arcs"),
        (diagram.folds().len(), "fold", "folds"),
        (diagram.possible_folds().len(), "possible fold", "possible folds"),
        (boxes(Kind::Unknown), "undecided box", "undecided boxes"),
        (boxes(Kind::Pending), "box not yet searched", "boxes not yet searched"),
    ]);
    if found.is_empty() {
        writeln!(f, "Proven: there is no solution in the domain.")
    } else if diagram.boxes().is_empty() {
        writeln!(f, "{found}. There is no other solution in the domain.")
    } else {
        writeln!(f, "{found}. No solution lies outside these.")
    }
}
