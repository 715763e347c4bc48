//! Figure 7: the meet of two discs when the search is stopped early, boxes beside octagons.

use anyhow::{Context, Result};

use super::{BOXES, OCTAGONS};
use crate::reproduce::lab::Lab;
use crate::reproduce::runs::{Job, Problem, Run};
use crate::table::{Table, count, figure};

/// The paper's time limit, in seconds.
const TIME_LIMIT: f64 = 0.007;

/// So short a run is noisy. The median of this many is shown.
const TRIALS: usize = 15;

/// A limit at which single pieces can still be seen.
const NODE_LIMIT: u64 = 40;

/// Far more seconds than that many nodes need.
const AMPLE: f64 = 60.0;

pub fn figure_7(lab: &mut Lab) -> Result<()> {
    let discs = Problem::generated("two discs", "two-discs", 0)?;
    let draw = |lab: &Lab, flags: &str, limit| -> Result<_> {
        let job = |domain| Job::new(&discs, format!("--precision 1e-9 {domain} {flags}"), limit);
        Ok([lab.plot(&job(BOXES))?, lab.plot(&job(OCTAGONS))?])
    };
    let ratio =
        |[(boxes, _), (octagons, _)]: &[(Run, String); 2]| octagons.undecided / boxes.undecided;
    let mut trials = (0..TRIALS).map(|_| draw(lab, "", TIME_LIMIT)).collect::<Result<Vec<_>>>()?;
    trials.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
    let timed = trials.swap_remove(TRIALS / 2);
    let counted = draw(lab, &format!("--max-nodes {NODE_LIMIT}"), AMPLE)?;

    let mut table = Table::new(["limit", "domain", "nodes", "inner pieces", "undecided area"]);
    for (limit, runs) in [("7 ms".to_owned(), &timed), (format!("{NODE_LIMIT} nodes"), &counted)] {
        for (domain, (run, _)) in ["boxes", "octagons"].into_iter().zip(runs) {
            let (nodes, inner) = (count(run.nodes), count(run.inner as u64));
            table.row([limit.clone(), domain.into(), nodes, inner, figure(run.undecided)]);
        }
    }
    let method = "The meet of two discs, with no precision to stop the search. The paper gives a \
                  picture after 7 ms, and no figures. Ours is the median of several.";
    lab.table("figure-7", "Figure 7: an early stop", method, &table)?;
    lab.figure(
        "figure-7-time",
        "After 7 ms: boxes on the left, octagons on the right.",
        beside(&timed)?,
    )?;
    let caption = format!("After about {NODE_LIMIT} nodes, while single pieces can still be seen.");
    lab.figure("figure-7-nodes", &caption, beside(&counted)?)?;

    let evidence = |ratio: f64| format!("undecided area, octagons over boxes: {}", figure(ratio));
    let (in_time, in_nodes) = (ratio(&timed), ratio(&counted));
    lab.timed_claim(
        "In the same time, octagons give the closer picture",
        |noise| in_time * noise < 1.0,
        evidence(in_time),
    );
    lab.claim(
        "With the same nodes, octagons give the closer picture",
        in_nodes < 1.0,
        evidence(in_nodes),
    );
    Ok(())
}

/// One picture of two plots, side by side.
fn beside(plots: &[(Run, String)]) -> Result<String> {
    let (mut body, mut width, mut height) = (String::new(), 0.0, 0.0_f64);
    for (_, svg) in plots {
        body += &format!("<g transform=\"translate({width})\">\n{svg}</g>\n");
        width += size(svg, "width")?;
        height = height.max(size(svg, "height")?);
    }
    Ok(format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\">\n{body}</svg>\n"
    ))
}

/// A numeric attribute of a plot's root element.
fn size(svg: &str, attribute: &str) -> Result<f64> {
    let (_, rest) = svg.split_once(&format!(" {attribute}=\"")).context("the plot has no size")?;
    Ok(rest.split('"').next().unwrap_or_default().parse()?)
}
