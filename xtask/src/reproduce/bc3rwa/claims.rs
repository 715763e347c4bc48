//! The paper's main claims. It argues from times; we count revisions, which repeat exactly.

use super::{METHODS, Row, revisions};
use crate::reproduce::claim::Claim;
use crate::reproduce::lab::Lab;
use crate::table::figure;

/// The columns of [`METHODS`].
const BC3: usize = 0;
const BEST1: usize = 1;
const GH: usize = 2;
const ONES: usize = 3;
const JACOBIAN: usize = 4;

/// Gives a verdict that rests on `rows`, if there are any. The count of a run that was cut short
/// depends on the clock, so `test` is then as for [`Lab::timed_claim`].
fn verdict<'l>(
    lab: &'l mut Lab,
    rows: &[&Row],
    claim: &str,
    test: impl Fn(f64) -> bool,
    mut evidence: String,
) -> Option<&'l mut Claim> {
    if rows.iter().flat_map(|row| &row.runs).any(|run| !run.finished) {
        evidence.push_str(" A run that was cut short counts with what it had done.");
        Some(lab.timed_claim(claim, test, evidence))
    } else {
        (!rows.is_empty()).then(|| lab.claim(claim, test(1.0), evidence))
    }
}

fn named<'r>(rows: &'r [Row], names: &[&str]) -> Vec<&'r Row> {
    rows.iter().filter(|row| names.contains(&row.published.name)).collect()
}

/// The largest distance from the best that these columns have on any row, and that row's label.
fn farthest<'r>(rows: &[&'r Row], columns: std::ops::Range<usize>) -> (f64, &'r str) {
    let distances = rows.iter().filter_map(|row| {
        let ratios = row.to_best(revisions)?;
        Some((ratios[columns.clone()].iter().copied().fold(1.0, f64::max), row.label.as_str()))
    });
    distances.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((f64::NAN, "none"))
}

pub fn parameters(lab: &mut Lab, alphas: &[Row], starts: &[Row]) {
    let rows: Vec<_> = alphas.iter().collect();
    let (spread, label) = farthest(&rows, 0..super::ALPHAS.len());
    let evidence = format!("The widest spread is {}, on {label}.", figure(spread));
    verdict(
        lab,
        &rows,
        "α changes the cost by a factor of 2 at most",
        |noise| spread * noise <= 2.0,
        evidence,
    );

    let rows: Vec<_> = starts.iter().filter(|row| row.published.name != "mc 200").collect();
    let (spread, label) = farthest(&rows, 0..super::STARTS.len());
    let claim = "Except on mc, the starting weights change the cost by a factor of 2 at most";
    let evidence = format!("The widest spread is {}, on {label}.", figure(spread));
    let others: Vec<_> = rows.iter().copied().filter(|row| row.label != label).collect();
    if let Some(claim) = verdict(lab, &rows, claim, |noise| spread * noise <= 2.0, evidence) {
        claim.else_our_problem(format!(
            "The paper says only that the start is not crucial, and the factor is ours: bb is solved \
             in its first box, before the weights have been learnt, and no other row passes {}.",
            figure(farthest(&others, 0..super::STARTS.len()).0)
        ));
    }
}

pub fn methods(lab: &mut Lab, standard: &[Row]) {
    let all: Vec<_> = standard.iter().collect();
    let agrees = |row: &Row| {
        let counts: Vec<_> = row.runs.iter().filter(|r| r.finished).map(|r| r.proven).collect();
        counts.windows(2).all(|pair| pair[0] == pair[1])
    };
    let agreeing = standard.iter().filter(|row| agrees(row)).count();
    let evidence = format!("They do on {agreeing} problems of {}.", all.len());
    let claim = "The methods that finish prove the same number of roots";
    verdict(lab, &all, claim, |_| agreeing == all.len(), evidence);

    for (name, method, share, claim) in [
        ("mc 200", JACOBIAN, 0.2, "On mc, BC3rwa-r does at most a fifth of BC3's work"),
        ("yam 10", ONES, 0.6, "On yam, BC3rwa-1 does at most 0.6 of BC3's work"),
    ] {
        for row in named(standard, &[name]) {
            let ours = revisions(&row.runs[method]) / revisions(&row.runs[BC3]);
            let theirs = row.published.standard[method] / row.published.standard[BC3];
            let evidence = format!("It does {}; the paper has {}.", figure(ours), figure(theirs));
            verdict(
                lab,
                &[row],
                claim,
                |noise| row.runs[method].finished && ours * noise <= share,
                evidence,
            );
        }
    }

    for (names, allowed, claim) in [
        (&["bb 1000", "mc 200"][..], 1.0..=1.1, "Best1 is within 10% of the best on bb and mc"),
        (
            &["ef 20", "ep 16", "te1 10"],
            5.0..=f64::INFINITY,
            "Best1 costs at least 5 times the best on ef, ep and te1",
        ),
    ] {
        let rows = named(standard, names);
        if rows.len() == names.len() {
            let ratios = rows.iter().map(|row| farthest(&[row], BEST1..BEST1 + 1));
            let holds =
                |noise: f64| ratios.clone().all(|(ratio, _)| allowed.contains(&(ratio * noise)));
            let each: Vec<_> =
                ratios.clone().map(|(x, label)| format!("{} on {label}", figure(x))).collect();
            verdict(lab, &rows, claim, holds, format!("It costs {}.", each.join(", ")));
        }
    }

    let worst: [_; METHODS.len()] = std::array::from_fn(|i| farthest(&all, i..i + 1));
    let learning = worst[ONES].0.max(worst[JACOBIAN].0);
    // The runs that are cut short are far behind whatever the clock, and the rest are counts.
    let holds = |_| [BC3, BEST1, GH].iter().all(|&i| learning < worst[i].0);
    let each: Vec<_> = (METHODS.iter().zip(worst))
        .map(|((method, _), (ratio, label))| format!("{method} {} ({label})", figure(ratio)))
        .collect();
    let claim = "At its worst, learning is nearer the best method than any other is";
    let evidence = format!("The worst ratios are {}.", each.join(", "));
    if let Some(claim) = verdict(lab, &all, claim, holds, evidence) {
        claim.else_the_claim(
            "It holds against BC3 and Best1, but needs GH to be many times slower on bt, ef, te1 and \
             yam, and GH grew by less than half there when it was made to drop what its ranking \
             removes, and to break ties at random.",
        );
    }
}

pub fn domains(lab: &mut Lab, standard: &[Row], widened: &[Row]) {
    if widened.is_empty() {
        return;
    }
    let lost: [_; METHODS.len()] = std::array::from_fn(|method| {
        let pairs = standard.iter().zip(widened);
        pairs.filter(|(a, b)| a.runs[method].finished && !b.runs[method].finished).count()
    });
    let holds = lost[BEST1].min(lost[GH]) > lost[ONES].max(lost[JACOBIAN]);
    let each: Vec<_> =
        METHODS.iter().zip(lost).map(|(m, lost)| format!("{} {lost}", m.0)).collect();
    let evidence = format!("Problems solved in Table 3 and not in Table 4: {}.", each.join(", "));
    let growth = |name| {
        let work = |rows| revisions(&named(rows, &[name])[0].runs[GH]);
        figure(work(widened) / work(standard))
    };
    let claim = "Wide domains defeat Best1 and GH more often than learning";
    lab.timed_claim(claim, |_| holds, evidence).else_the_claim(format!(
        "GH chooses again on every box, so a wide first box cannot mislead it: on te1 and yam, which \
         the paper has it lose, widening multiplies its revisions by {} and {}.",
        growth("te1 10"),
        growth("yam 10")
    ));
}
