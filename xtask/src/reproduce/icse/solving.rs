//! Tables 3 and 4: the search on the original system and on each variant's.

use anyhow::Result;

use super::published::{Row, TABLE_3, TABLE_4};
use super::{Systems, beside, is_starred};
use crate::reproduce::chart::Chart;
use crate::reproduce::lab::{Lab, Scale};
use crate::reproduce::runs::{Job, Run};
use crate::table::Table;

/// The values of `--cse`, and their names in the paper.
const VARIANTS: [(&str, &str); 4] =
    [("none", "original"), ("basic", "I-CSE-B"), ("no-conflicts", "I-CSE-NC"), ("full", "I-CSE")];
const ORIGINAL: usize = 0;
const NO_CONFLICTS: usize = 2;
const FULL: usize = 3;

/// Seconds for a run by default. About a third of the 208 runs use them all.
const DEFAULT_LIMIT: f64 = 2.0;
const PAPER_LIMIT: f64 = 3600.0;

/// The subset has the runs of Table 4 that took the paper at most these seconds.
const SUBSET_SECONDS: f64 = 5.0;

/// One system's runs, in the order of [`VARIANTS`].
struct Measured {
    name: &'static str,
    runs: [Option<Run>; 4],
}

impl Measured {
    /// How many times larger a figure is for `base` than for `variant`. It is a lower bound if the
    /// base ran out of time, an upper one if the variant did, and unknown if both did.
    fn gain(&self, base: usize, variant: usize, figure: fn(&Run) -> f64) -> Option<f64> {
        let (base, variant) = (self.runs[base].as_ref()?, self.runs[variant].as_ref()?);
        let is_known = (base.finished || variant.finished) && variant.refusal.is_none();
        is_known.then(|| figure(base) / figure(variant))
    }
}

fn nodes(run: &Run) -> f64 {
    run.nodes as f64
}

pub fn tables(lab: &mut Lab, systems: &Systems) -> Result<()> {
    let mut all = Vec::new();
    if lab.scale() != Scale::Check {
        all = table(lab, systems, (3, "HC4"), "--contractor hc4 --ratio 0.01", TABLE_3)?;
    }
    let shaved = table(lab, systems, (4, "3BCID"), "--contractor 3bcid --ratio 0.1", TABLE_4)?;
    stars_claim(lab, &shaved);
    all.extend(shaved);
    claims(lab, &all);
    Ok(())
}

fn table(
    lab: &mut Lab,
    systems: &Systems,
    (number, contractor): (u8, &str),
    flags: &str,
    rows: &[Row],
) -> Result<Vec<Measured>> {
    let flags = format!("{flags} --bisect round-robin --precision 1e-8");
    let limit = lab.limit(DEFAULT_LIMIT, PAPER_LIMIT);
    let (mut jobs, mut places) = (Vec::new(), Vec::new());
    for (row, (name, seconds, _)) in rows.iter().enumerate() {
        let problem = &systems[name];
        let form = if is_starred(name) { " --keep-form" } else { "" };
        for (column, (variant, _)) in VARIANTS.iter().enumerate() {
            let is_quick =
                seconds[column].parse().is_ok_and(|theirs: f64| theirs <= SUBSET_SECONDS);
            if is_quick || lab.scale() != Scale::Check {
                jobs.push(Job::new(problem, format!("{flags} --cse {variant}{form}"), limit));
                places.push((row, column));
            }
        }
    }
    let mut measured: Vec<Measured> =
        rows.iter().map(|row| Measured { name: row.0, runs: Default::default() }).collect();
    for ((row, column), run) in places.into_iter().zip(lab.solve_all(&jobs)?) {
        measured[row].runs[column] = Some(run);
    }

    let labels = VARIANTS.map(|variant| variant.1);
    let header = || ["system"].into_iter().chain(labels);
    let (mut counts, mut times) = (Table::new(header()), Table::new(header()));
    let mut chart = Chart::new(&format!("Nodes with {contractor}, where the search ends"), labels);
    for (Measured { name, runs }, &(_, seconds, [original, no_conflicts, full])) in
        measured.iter().zip(rows)
    {
        let line = |cell: fn(&Run) -> String, published: [&str; 4]| {
            let ours = runs.iter().map(|run| run.as_ref().map_or("not run".to_owned(), cell));
            let cells = ours.zip(published).map(|(ours, theirs)| beside(ours, theirs));
            [name.to_string()].into_iter().chain(cells).collect::<Vec<_>>()
        };
        counts.row(line(Run::nodes_cell, [original, "not given", no_conflicts, full]));
        times.row(line(Run::seconds_cell, seconds));
        chart.row(name, runs.iter().map(|run| run.as_ref().filter(|run| run.finished).map(nodes)));
    }
    let heading = |unit| format!("Table {number}: {contractor} and Newton, in {unit}");
    let method = format!("`{flags}`, one thread, at most {limit} s. A `>` marks a time-out.");
    lab.table(&format!("table-{number}-nodes"), &heading("nodes"), &method, &counts)?;
    lab.figure(&format!("table-{number}"), &heading("nodes"), chart.to_string())?;
    let method = "The same runs, transformation included. The paper's were on a 2.4 GHz Core 2.";
    lab.table(&format!("table-{number}-seconds"), &heading("seconds"), method, &times)?;
    Ok(measured)
}

fn claims(lab: &mut Lab, all: &[Measured]) {
    let gains = |base, figure| -> Vec<f64> {
        all.iter().filter_map(|row| row.gain(base, FULL, figure)).collect()
    };
    let count =
        |gains: &[f64], test: fn(f64) -> bool| gains.iter().filter(|&&gain| test(gain)).count();

    let disagree = |row: &&Measured| {
        let mut decided = row.runs.iter().flatten().filter(|run| run.finished && run.unknown == 0);
        decided.next().is_some_and(|first| decided.any(|run| run.proven != first.proven))
    };
    let wrong = all.iter().filter(disagree).count();
    lab.claim("Every variant has the same solutions", wrong == 0, format!("{wrong} rows disagree"));

    for (base, words) in [
        (ORIGINAL, "I-CSE generally needs fewer nodes than the original system"),
        (NO_CONFLICTS, "Conflicting subexpressions save nodes: I-CSE beats I-CSE-NC"),
    ] {
        let gains = gains(base, nodes);
        let (fewer, more) = (count(&gains, |gain| gain > 1.0), count(&gains, |gain| gain < 1.0));
        let evidence = format!(
            "fewer on {fewer} and more on {more} of the {} rows that can be compared",
            gains.len()
        );
        lab.claim(words, fewer > 2 * more, evidence);
    }

    // The subset leaves out the slow runs that these two rest on.
    if lab.scale() != Scale::Check {
        let gains = gains(ORIGINAL, |run| run.seconds);
        let above = |least: f64| gains.iter().filter(|&&gain| gain > least).count();
        let (twice, hundredfold) = (above(2.0), above(100.0));
        lab.timed_claim(
            "I-CSE is more than twice as fast on most systems",
            // The clock also decides which rows can be compared, so "most" has a margin too.
            |noise| 2.0 * above(2.0 * noise) as f64 > noise.cbrt() * gains.len() as f64,
            format!("on {twice} of the {} rows that can be compared", gains.len()),
        );
        lab.timed_claim(
            "On several systems it gains two orders of magnitude or more",
            |noise| above(100.0 * noise) >= 3,
            format!(
                "on {hundredfold} rows, with a time-out counted at its limit; the paper has 15"
            ),
        );
    }
}

fn stars_claim(lab: &mut Lab, rows: &[Measured]) {
    let finished = |name: &str| {
        let row = rows.iter().find(|row| row.name == name)?;
        row.runs[FULL].as_ref().filter(|run| run.finished).map(|run| run.revisions)
    };
    let pair = |row: &Measured| finished(row.name).zip(finished(row.name.strip_suffix('*')?));
    let pairs: Vec<(u64, u64)> = rows.iter().filter_map(pair).collect();
    let cheaper = pairs.iter().filter(|(starred, plain)| starred < plain).count();
    lab.claim(
        "Keeping a large shared sum as it is written beats the canonical form",
        2 * cheaper > pairs.len(),
        format!("fewer revisions with 3BCID on {cheaper} of {} pairs", pairs.len()),
    );
}
