//! Tables 1 and 2: what the transformation costs, and what it finds.

use std::time::Instant;

use anyhow::Result;
use boxwood_cse::{Cse, Rewritten, Variant};

use super::published::{SYSTEMS, TABLE_1, TABLE_2};
use super::{Systems, beside, is_starred};
use crate::reproduce::lab::Lab;
use crate::reproduce::runs::Problem;
use crate::table::{Table, figure};

/// A time is the least of this many, which drops most of a busy machine's noise.
const REPEATS: usize = 5;

/// The result of a variant, and the seconds that it takes.
fn rewrite(problem: &Problem, variant: Variant) -> Result<(Rewritten, f64)> {
    let model = boxwood_format::read(problem.text.as_bytes(), &problem.name)?.into_model();
    let cse = Cse::new(variant).keep_form(is_starred(&problem.name));
    let mut seconds = f64::INFINITY;
    for _ in 0..REPEATS {
        let start = Instant::now();
        cse.rewrite(&model)?;
        seconds = seconds.min(start.elapsed().as_secs_f64());
    }
    Ok((cse.rewrite(&model)?, seconds))
}

pub fn cost(lab: &mut Lab) -> Result<()> {
    let mut table = Table::new(["family", "n", "auxiliaries", "milliseconds"]);
    for (family, sizes, published) in TABLE_1 {
        for (size, theirs) in sizes.into_iter().zip(published) {
            let (rewritten, seconds) =
                rewrite(&Problem::generated(family, family, size)?, Variant::Full)?;
            let time = beside(figure(1e3 * seconds), figure(1e3 * theirs));
            table.row([family.into(), size.to_string(), rewritten.auxiliaries().to_string(), time]);
        }
    }
    let method = "Full I-CSE, called as a library from `xtask`'s own lightly optimised build. The \
                  paper's ran in Mathematica.";
    lab.table("table-1", "Table 1: the cost of the transformation", method, &table)
}

pub fn counts(lab: &mut Lab, systems: &Systems) -> Result<()> {
    let mut table = Table::new(["system", "I-CSE-B", "useless", "I-CSE-NC", "I-CSE", "redundant"]);
    let (mut slowest, mut equal_rows, mut dense_rows, mut dense_agree) = (0.0_f64, 0, 0, true);
    for (&(name, ..), published) in SYSTEMS.iter().zip(TABLE_2) {
        let problem = &systems[name];
        let (basic, _) = rewrite(problem, Variant::Basic)?;
        let (no_conflicts, _) = rewrite(problem, Variant::NoConflicts)?;
        let (full, seconds) = rewrite(problem, Variant::Full)?;
        let ours = [
            basic.auxiliaries(),
            basic.useless(),
            no_conflicts.auxiliaries(),
            full.auxiliaries(),
            full.redundant(),
        ];
        let cells = ours.iter().zip(published).map(|(ours, theirs)| beside(ours, theirs));
        table.row([name.to_owned()].into_iter().chain(cells));

        slowest = slowest.max(seconds);
        equal_rows += usize::from(ours[3..] == published[3..]);
        // Yamamura-12 is published with 119 redundant equations, where n(n − 2) fits the others.
        if (name.starts_with("Brown") || name.starts_with("Yamamura")) && name != "Yamamura-12" {
            dense_rows += 1;
            dense_agree &= ours[2..] == published[2..];
        }
    }
    let method = "Useful common subexpressions, one auxiliary each. The useless ones are those of \
                  I-CSE-B, and their published count is from the French version of the paper. \
                  [The page on I-CSE](cse.md#counts) explains the differences.";
    lab.table("table-2", "Table 2: common subexpressions", method, &table)?;
    lab.claim(
        "On the dense families, I-CSE-NC and I-CSE find the published subexpressions",
        dense_agree,
        format!(
            "{dense_rows} rows compared; I-CSE's two counts match on {equal_rows} of all {}",
            systems.len()
        ),
    );
    lab.timed_claim(
        "The transformation always takes less than a second",
        |noise| slowest * noise < 1.0,
        format!("the slowest takes {} ms", figure(1e3 * slowest)),
    );
    Ok(())
}
