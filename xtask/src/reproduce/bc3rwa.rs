//! Goualard and Jermann, "La propagation d'intervalles vue comme un problème de bandit-manchot non
//! stationnaire", 2006: Tables 1 to 5.

mod claims;
mod published;

use anyhow::Result;
use boxwood_benches::families::generate;

use super::chart::Chart;
use super::lab::{Lab, Scale};
use super::runs::{Job, Problem, Run};
use crate::table::{Table, count, figure};
use published::{PROBLEMS, Published, RECONSTRUCTED, SAMPLE};

/// The paper's search: propagation and bisection alone on the whole system, down to 10⁻⁸.
const SEARCH: &str = "--no-newton --keep-whole --bisect largest --cse none --precision 1e-8";

/// The columns of Tables 3 to 5, each with its value of `--contractor`.
const METHODS: [(&str, &str); 5] = [
    ("BC3", "bc3"),
    ("Best1", "best1"),
    ("GH", "gh"),
    ("BC3rwa-1", "bc3rwa"),
    ("BC3rwa-r", "bc3rwa-r"),
];

const STARTS: [(&str, &str); 3] = [METHODS[3], ("BC3rwa-b", "bc3rwa-b"), METHODS[4]];

const ALPHAS: [(&str, &str); 5] = [
    ("α = 0.1", "bc3rwa"),
    ("0.3", "bc3rwa --alpha 0.3"),
    ("0.5", "bc3rwa --alpha 0.5"),
    ("0.7", "bc3rwa --alpha 0.7"),
    ("0.9", "bc3rwa --alpha 0.9"),
];

const WIDENED: &str = "[-1e6, 1e8]";

/// Time limits in seconds. On widened domains many runs never end, so the short one is shorter.
const LIMIT: f64 = 10.0;
const WIDENED_LIMIT: f64 = 3.0;
const PAPER_LIMIT: f64 = 3600.0;

/// The problems that every method solves in about a second.
const QUICK: [&str; 6] = ["bb 1000", "com", "ecl 8", "ep 16", "te3 2000", "yam 10"];

/// One problem under each setting of a table.
struct Row {
    published: &'static Published,
    label: String,
    runs: Vec<Run>,
}

impl Row {
    /// Each run's measure over the least among those that finished.
    fn to_best(&self, measure: fn(&Run) -> f64) -> Option<Vec<f64>> {
        let best = self.runs.iter().filter(|run| run.finished).map(measure).reduce(f64::min)?;
        Some(self.runs.iter().map(|run| measure(run) / best).collect())
    }
}

fn revisions(run: &Run) -> f64 {
    run.revisions as f64
}

fn seconds(run: &Run) -> f64 {
    run.seconds
}

pub fn experiments(lab: &mut Lab) -> Result<()> {
    lab.text(&format!(
        "Every run has the flags `{SEARCH}`. A cell gives our revisions, our seconds, and in \
         brackets the paper's seconds; NA is over an hour. † marks a problem that the paper does not \
         define, which is our reconstruction. [Box consistency](box-consistency.md) describes the \
         methods.\n\n\
         The paper does not say which variable it splits, and Best1 depends on that more than the \
         others do. These tables split the widest. Under `--bisect round-robin` Best1 falls from \
         first to last on yam, and catches up on ef."
    ));
    let in_sample = |problem: &Published| SAMPLE.iter().any(|row| row.0 == problem.name);
    let sample = |name| SAMPLE.iter().find(|row| row.0 == name).expect("only these were run");

    let alphas = measure(lab, in_sample, &ALPHAS, None)?;
    let table = beside_paper(&ALPHAS, &alphas, |problem| &sample(problem.name).1);
    lab.table("table-1", "Table 1: the learning rate", "All weights start at 1.", &table)?;

    let starts = measure(lab, in_sample, &STARTS, None)?;
    let table = beside_paper(&STARTS, &starts, |problem| &sample(problem.name).2);
    lab.table("table-2", "Table 2: the starting weights", "α is 0.1.", &table)?;

    let standard = measure(lab, |_| true, &METHODS, None)?;
    let table = beside_paper(&METHODS, &standard, |problem| &problem.standard);
    lab.table("table-3", "Table 3: the five methods", "On the usual domains.", &table)?;

    // The subset has only runs that finish, and here some are meant not to.
    let mut widened = Vec::new();
    if lab.scale() != Scale::Check {
        widened = measure(lab, |_| true, &METHODS, Some(WIDENED))?;
        let table = beside_paper(&METHODS, &widened, |problem| &problem.widened);
        let method = format!("Every variable starts in {WIDENED}.");
        lab.table("table-4", "Table 4: widened domains", &method, &table)?;
    }

    distance_from_best(lab, &standard)?;
    claims::parameters(lab, &alphas, &starts);
    claims::methods(lab, &standard);
    claims::domains(lab, &standard, &widened);
    Ok(())
}

fn measure(
    lab: &mut Lab,
    wanted: impl Fn(&Published) -> bool,
    settings: &[(&str, &str)],
    domain: Option<&str>,
) -> Result<Vec<Row>> {
    let scale = lab.scale();
    let limit = lab.limit(if domain.is_some() { WIDENED_LIMIT } else { LIMIT }, PAPER_LIMIT);
    let chosen: Vec<_> = (PROBLEMS.iter())
        .filter(|problem| wanted(problem))
        .filter(|problem| scale != Scale::Check || QUICK.contains(&problem.name))
        .collect();
    let problems: Vec<_> =
        chosen.iter().map(|published| problem(published, domain)).collect::<Result<_>>()?;
    let mut jobs = Vec::new();
    for problem in &problems {
        let flags = settings.iter().map(|(_, flags)| format!("{SEARCH} --contractor {flags}"));
        jobs.extend(flags.map(|flags| Job::new(problem, flags, limit)));
    }
    let runs = lab.solve_all(&jobs)?;
    for (job, run) in jobs.iter().zip(&runs).filter(|(_, run)| run.finished) {
        lab.record(format!("revisions of {}", job.label()), run.revisions);
    }
    let rows = chosen.into_iter().zip(&problems).zip(runs.chunks(settings.len()));
    let row = |((published, problem), runs): ((_, &Problem), &[Run])| Row {
        published,
        label: problem.name.clone(),
        runs: runs.to_vec(),
    };
    Ok(rows.map(row).collect())
}

fn problem(published: &Published, domain: Option<&str>) -> Result<Problem> {
    let Published { name, family, size, .. } = *published;
    let name = if RECONSTRUCTED.contains(&name) { format!("{name} †") } else { name.to_owned() };
    let system = generate(family, size)?;
    Ok(match domain {
        Some(domain) => Problem::new(name, system.with_domain(domain)),
        None => Problem::new(name, system),
    })
}

fn headed(settings: &[(&str, &str)]) -> Table {
    Table::new(["problem"].into_iter().chain(settings.iter().map(|(heading, _)| *heading)))
}

fn beside_paper(
    settings: &[(&str, &str)],
    rows: &[Row],
    paper: impl Fn(&'static Published) -> &'static [f64],
) -> Table {
    let mut table = headed(settings);
    for row in rows {
        let cells = row.runs.iter().zip(paper(row.published)).map(|(run, theirs)| {
            let ours = run.cell(format!("{}; {} s", count(run.revisions), figure(run.seconds)));
            if theirs.is_finite() { format!("{ours} ({theirs})") } else { format!("{ours} (NA)") }
        });
        table.row([row.label.clone()].into_iter().chain(cells));
    }
    table
}

fn distance_from_best(lab: &mut Lab, rows: &[Row]) -> Result<()> {
    let mut table = headed(&METHODS);
    let mut chart = Chart::new("Revisions, over those of the best method", METHODS.map(|m| m.0));
    for row in rows {
        let Some((counted, timed)) = row.to_best(revisions).zip(row.to_best(seconds)) else {
            table.row([row.label.as_str(), "no method finished"]);
            continue;
        };
        let cells = row.runs.iter().enumerate().map(|(i, run)| {
            let ours = run.cell(format!("{:.1}; {:.1}", counted[i], timed[i]));
            format!("{ours} ({:.1})", row.published.to_best[i])
        });
        table.row([row.label.clone()].into_iter().chain(cells));
        chart.row(
            &row.label,
            row.runs.iter().zip(counted).map(|(run, x)| run.finished.then_some(x)),
        );
    }
    let method = "Table 3 over the best of each row: in revisions; in time (in the paper's time).";
    lab.table("table-5", "Table 5: distance from the best", method, &table)?;
    lab.figure("to-best", "Table 5 in revisions, for the runs that finished", chart.to_string())
}
