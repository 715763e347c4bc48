//! Table 1: boxes against four kinds of octagon, under both stop rules.

use std::f64::consts::{SQRT_2, TAU};

use anyhow::Result;

use super::{BOXES, OCTAGONS};
use crate::reproduce::lab::Lab;
use crate::reproduce::runs::{Job, Problem, Run};
use crate::table::{Table, count, figure, geometric_mean};

/// Seconds for one run, which needs a fraction of one.
const LIMIT: f64 = 20.0;

/// Two times within this factor of each other count as equivalent.
const EQUIVALENT: f64 = 2.0;

const PRECISION: f64 = 0.001;

/// The place of the unit circle among the problems.
const CERCLE: usize = 2;

/// The columns of the paper's table, then the other schedule, which it mentions without figures.
const METHODS: [(&str, &str); 6] = [
    ("boxes", ""),
    ("Oct-v1", ""),
    ("Oct-v2", "--octagon-split canonical"),
    ("Oct-v1, not simplified", "--no-simplify"),
    ("Oct-v2, not simplified", "--octagon-split canonical --no-simplify"),
    ("Oct-v1, by constraint", "--octagon-schedule constraint"),
];
const BOX: usize = 0;
const V1: usize = 1;
const V1_UNSIMPLIFIED: usize = 3;
const V1_BY_CONSTRAINT: usize = 5;

/// The paper's seconds, results and nodes, for each problem and each of its five methods.
#[rustfmt::skip]
const PUBLISHED: [[(f64, u64, u64); 5]; 5] = [
    [(0.31, 4905, 9809), (0.57, 1444, 3175), (0.59, 1742, 3483), (1.39, 2347, 5171), (1.17, 2462, 4923)],
    [(0.42, 8773, 19421), (0.28, 956, 2005), (0.37, 1116, 2431), (3.18, 4972, 11863), (2.64, 5163, 10865)],
    [(0.37, 5337, 10673), (0.32, 897, 1793), (0.32, 880, 1759), (1.34, 2330, 4939), (1.16, 2399, 4797)],
    [(1.2, 18596, 37191), (0.7, 2225, 4449), (0.82, 2215, 4429), (6.36, 10299, 22349), (5.2, 10871, 21741)],
    [(0.77, 11897, 23793), (0.63, 1967, 3933), (0.74, 1903, 3805), (3.48, 6253, 12529), (3.1, 6537, 13073)],
];

/// The runs under one stop rule: problem after problem, one for each method.
struct Runs(Vec<Run>);

impl Runs {
    fn column(&self, method: usize, measure: fn(&Run) -> f64) -> Vec<f64> {
        self.0.chunks(METHODS.len()).map(|runs| measure(&runs[method])).collect()
    }
}

pub fn table_1(lab: &mut Lab, problems: &[Problem]) -> Result<()> {
    let width = measure(lab, problems, "width", "the paper's own definition of precision")?;
    let thickness = measure(lab, problems, "thickness", "the narrowest side in any base")?;
    let pieces: fn(&Run) -> f64 = |run| run.unknown as f64;
    let area: fn(&Run) -> f64 = |run| run.undecided;
    let seconds: fn(&Run) -> f64 = |run| run.seconds;
    let ratios = |above: Vec<f64>, below: Vec<f64>| -> Vec<f64> {
        above.iter().zip(below).map(|(above, below)| above / below).collect()
    };
    let listed = |what: &str, ratios: &[f64]| {
        let each = problems.iter().zip(ratios).map(|(p, &x)| format!("{} {}", p.name, figure(x)));
        format!("{what}: {}", each.collect::<Vec<_>>().join(", "))
    };

    let fewer = ratios(width.column(V1, pieces), width.column(BOX, pieces));
    lab.claim(
        "Octagons give at least three times fewer results than boxes, at the paper's precision",
        fewer.iter().all(|&ratio| ratio <= 1.0 / 3.0),
        listed("undecided pieces, Oct-v1 over boxes", &fewer),
    )
    .else_the_claim(format!(
        "At that precision a piece of any shape spans at most 0.001√2, so the unit circle needs \
         {} of them, and boxes take {}.",
        count((TAU / (SQRT_2 * PRECISION)).ceil() as u64),
        count(width.column(BOX, pieces)[CERCLE] as u64)
    ));
    let fewer = ratios(thickness.column(V1, pieces), width.column(BOX, pieces));
    lab.claim(
        "The same, if octagons stop on their thickness",
        fewer.iter().all(|&ratio| ratio <= 1.0 / 3.0),
        listed("undecided pieces, Oct-v1 by thickness over boxes by width", &fewer),
    )
    .else_our_problem(
        "The border of our a is an arc and a parabola of about one length, and paved apart the \
         parabola takes three times the pieces: rotated, it has no form with each variable once.",
    );
    let closer = ratios(width.column(V1, area), width.column(BOX, area));
    lab.claim(
        "Octagons enclose the solutions more closely than boxes",
        closer.iter().all(|&ratio| ratio < 1.0),
        listed("undecided area by width, Oct-v1 over boxes", &closer),
    );
    let worse = ratios(thickness.column(V1_UNSIMPLIFIED, pieces), thickness.column(V1, pieces));
    lab.claim(
        "Simplifying the rotated constraints improves the results greatly",
        geometric_mean(worse.iter().copied()) >= 2.0 && worse.iter().all(|&ratio| ratio > 1.0),
        listed("undecided pieces by thickness, without over with", &worse),
    );
    let slower = ratios(width.column(V1, seconds), width.column(BOX, seconds));
    lab.timed_claim(
        "Octagons take less time than boxes on most problems",
        |noise| 2 * slower.iter().filter(|&&ratio| ratio * noise < 1.0).count() > slower.len(),
        listed("time by width, Oct-v1 over boxes", &slower),
    )
    .else_the_claim(listed(
        "It rests on the fewer pieces, which only a stop on thickness gives, and then the ratios are",
        &ratios(thickness.column(V1, seconds), width.column(BOX, seconds)),
    ) + ".");
    let schedules = ratios(width.column(V1_BY_CONSTRAINT, seconds), width.column(V1, seconds));
    let mean = geometric_mean(schedules.iter().copied());
    lab.timed_claim(
        "The two schedules take equivalent times",
        |noise| (1.0 / EQUIVALENT..=EQUIVALENT).contains(&(mean * noise)),
        listed("time by width, by constraint over by base", &schedules),
    );
    Ok(())
}

fn measure(lab: &mut Lab, problems: &[Problem], rule: &str, meaning: &str) -> Result<Runs> {
    let limit = lab.limit(LIMIT, LIMIT);
    let job = |problem, (method, (_, flags)): (usize, (&str, &str))| {
        let domain = if method == BOX { BOXES } else { OCTAGONS };
        let flags = format!("--precision {PRECISION} --stop {rule} {domain} {flags}");
        Job::new(problem, flags.trim_end(), limit)
    };
    let jobs: Vec<_> = (problems.iter())
        .flat_map(|problem| METHODS.into_iter().enumerate().map(move |method| job(problem, method)))
        .collect();
    let runs = lab.solve_all(&jobs)?;

    let mut table = Table::new([
        "problem",
        "method",
        "results, paper",
        "results",
        "of which undecided",
        "undecided area",
        "nodes, paper",
        "nodes",
        "seconds, paper",
        "seconds",
    ]);
    for ((problem, published), runs) in
        problems.iter().zip(PUBLISHED).zip(runs.chunks(METHODS.len()))
    {
        for (method, ((name, _), run)) in METHODS.iter().zip(runs).enumerate() {
            let paper = published.get(method);
            let [seconds, results, nodes] = paper
                .map_or_else(Default::default, |&(time, results, nodes)| {
                    [time.to_string(), count(results), count(nodes)]
                });
            table.row([
                problem.name.clone(),
                (*name).into(),
                results,
                run.cell(count((run.inner + run.unknown) as u64)),
                run.cell(count(run.unknown as u64)),
                format!("{:.2e}", run.undecided),
                nodes,
                run.nodes_cell(),
                seconds,
                run.seconds_cell(),
            ]);
        }
    }
    let method = format!(
        "`--precision {PRECISION} --stop {rule}`, which is {meaning}, on one thread. Boxes run with \
         `{BOXES}`. The undecided area is the gap between the proven bounds on the volume."
    );
    lab.table(
        &format!("table-1-{rule}"),
        &format!("Table 1, stopping on {rule}"),
        &method,
        &table,
    )?;
    Ok(Runs(runs))
}
