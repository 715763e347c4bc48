//! The measures that need no peer. Each prints its table, and returns what was wrong with the
//! answers.

use anyhow::Result;
use boxwood_benches::families;

use super::corpus::Model;
use super::process::{Ours, Runner};
use crate::table::{Table, count, figure, geometric_mean};
use crate::workspace;

/// Shorter searches, in seconds, are left out of the thread ratio: start-up would blur it.
const LONG_SEARCH: f64 = 1.0;

const ONE_THREAD: &[&str] = &["--threads", "1"];
const TWO_THREADS: &[&str] = &["--threads", "2"];

fn fault(model: &Model, run: &Ours) -> Option<String> {
    model.reference.fault(&run.answer).map(|fault| format!("{}: {fault}", model.name))
}

/// A complaint if two finished runs prove different numbers of roots.
fn disagreement(name: &str, a: &Ours, b: &Ours) -> Option<String> {
    let (first, second) = (a.answer.proven(), b.answer.proven());
    (a.answer.is_complete() && b.answer.is_complete() && first != second)
        .then(|| format!("{name}: one run proves {first} roots, the other {second}"))
}

pub fn frontier(runner: &Runner, models: &[Model], second: &[&str]) -> Result<Vec<String>> {
    let mut table = Table::new(["model", "proven", "nodes", "MB", "seconds", "count confirmed by"]);
    let (mut finished, mut confirmed, mut faults) = (0, 0, Vec::new());
    for model in models {
        let run = runner.ours(&model.path, TWO_THREADS)?;
        let known_faults = faults.len();
        faults.extend(fault(model, &run));
        let mut witness = None;
        if run.answer.is_complete() {
            finished += 1;
            if model.reference.count.is_some() {
                witness = Some("the reference");
            } else {
                let other = runner.ours(&model.path, &[TWO_THREADS, second].concat())?;
                faults.extend(fault(model, &other).or(disagreement(&model.name, &run, &other)));
                witness = other.answer.is_complete().then_some("the second strategy");
            }
        }
        let is_right = faults.len() == known_faults;
        confirmed += usize::from(is_right && witness.is_some());
        table.row([
            model.name.clone(),
            run.answer.proven().to_string(),
            count(run.answer.nodes()),
            figure(run.cost.megabytes),
            run.seconds(),
            if is_right { witness.unwrap_or("nothing") } else { "WRONG" }.into(),
        ]);
    }
    println!("\n## Two threads, {} s each\n\n{}", runner.timeout, table.markdown());
    println!("**{finished} of {}** finish; {confirmed} counts are confirmed.", models.len());
    println!("The second strategy is `{}`.", second.join(" "));
    Ok(faults)
}

pub fn threads(runner: &Runner, models: &[Model]) -> Result<Vec<String>> {
    let mut table = Table::new(["model", "one thread", "two threads", "ratio"]);
    let (mut ratios, mut faults) = (Vec::new(), Vec::new());
    for model in models {
        let one = runner.ours(&model.path, ONE_THREAD)?;
        faults.extend(fault(model, &one));
        if !one.answer.is_complete() || one.cost.seconds < LONG_SEARCH {
            continue;
        }
        let two = runner.ours(&model.path, TWO_THREADS)?;
        faults.extend(fault(model, &two).or(disagreement(&model.name, &one, &two)));
        let ratio = one.cost.seconds / two.cost.seconds;
        ratios.push(ratio);
        table.row([model.name.clone(), one.seconds(), two.seconds(), figure(ratio)]);
    }
    println!("\n## Two threads over one\n");
    match ratios.iter().copied().reduce(f64::min) {
        Some(worst) => {
            let mean = figure(geometric_mean(ratios));
            println!(
                "{}\nGeometric mean **{mean}×**, at worst {}×.",
                table.markdown(),
                figure(worst)
            );
        }
        None => println!("No search took between {LONG_SEARCH} s and the time limit."),
    }
    Ok(faults)
}

pub fn extracted(runner: &Runner, pairs: &[(Model, Model)]) -> Result<Vec<String>> {
    let mut table = Table::new(["model", "proven", "plain", "proven", "extracted", "ratio"]);
    let (mut ratios, mut faults) = (Vec::new(), Vec::new());
    for (plain_model, extracted_model) in pairs {
        let plain = runner.ours(&plain_model.path, ONE_THREAD)?;
        let extracted = runner.ours(&extracted_model.path, ONE_THREAD)?;
        // The two files may differ in their domains, so their counts are shown but not compared.
        faults.extend(fault(plain_model, &plain));
        faults.extend(fault(extracted_model, &extracted));
        let ratio = plain.cost.seconds / extracted.cost.seconds;
        let bound = match (plain.answer.is_complete(), extracted.answer.is_complete()) {
            (true, true) => Some(""),
            (true, false) => Some("< "),
            (false, true) => Some("> "),
            (false, false) => None,
        };
        ratios.extend(bound.map(|_| ratio));
        table.row([
            extracted_model.name.clone(),
            plain.answer.proven().to_string(),
            plain.seconds(),
            extracted.answer.proven().to_string(),
            extracted.seconds(),
            bound.map_or(String::new(), |bound| format!("{bound}{}", figure(ratio))),
        ]);
    }
    println!("\n## Plain files against extracted ones, in seconds\n\n{}", table.markdown());
    let close = ratios.iter().filter(|&&ratio| ratio <= 2.0).count();
    println!("**{close} of {}** pairs with a finished run are within 2×.", ratios.len());
    Ok(faults)
}

/// The small system runs ten times, half of them before the large one and half after, so that a
/// drift in the machine's speed weighs on both alike.
pub fn scaling(runner: &Runner) -> Result<Vec<String>> {
    const SIZES: [usize; 2] = [10_000, 100_000];
    let path = |size| runner.scratch.join(format!("broyden-banded-{size}.bch"));
    let mut runs = [Vec::new(), Vec::new()];
    for turn in 0..11 {
        let which = usize::from(turn == 5);
        let size = SIZES[which];
        // Not sooner: a child's peak of memory is at least the harness's own.
        if runs[which].is_empty() {
            std::fs::write(path(size), families::generate("broyden-banded", size)?.to_string())?;
        }
        runs[which].push(runner.ours(&path(size), ONE_THREAD)?);
    }
    let mut table = Table::new(["variables", "nodes", "MB", "seconds"]);
    let (mut times, mut faults) = (Vec::new(), Vec::new());
    for (size, runs) in SIZES.into_iter().zip(runs) {
        if runs.iter().any(|run| run.answer.proven() != 1 || run.answer.boxes.len() != 1) {
            faults.push(format!("Broyden banded {size}: its one root is not proven"));
        }
        let seconds = runs.iter().map(|run| run.cost.seconds).sum::<f64>() / runs.len() as f64;
        let (nodes, memory) = (count(runs[0].answer.nodes()), figure(runs[0].cost.megabytes));
        table.row([count(size as u64), nodes, memory, figure(seconds)]);
        times.push(seconds);
    }
    println!("\n## Broyden banded, proof included\n\n{}", table.markdown());
    if faults.is_empty() {
        println!("Ten times the variables take **{}×** the time.", figure(times[1] / times[0]));
    }
    Ok(faults)
}

pub fn startup(runner: &Runner) -> Result<Vec<String>> {
    let run = runner.ours(&workspace::root().join("docs/models/robot-arm.bch"), &[])?;
    let milliseconds = figure(run.cost.seconds * 1e3);
    println!("\n## Start to exit\n\nThe two-variable robot arm takes **{milliseconds} ms**.");
    let fault = (run.answer.proven() != 2).then(|| "the robot arm has two solutions".to_owned());
    Ok(Vec::from_iter(fault))
}
