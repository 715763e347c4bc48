//! `cargo xtask reproduce`: reruns the papers' experiments.
//!
//! Each paper is a function that takes a [`Lab`], solves problems with it, and adds tables,
//! figures and claims to its page.

mod baseline;
mod bc3rwa;
mod chart;
mod claim;
mod icse;
mod lab;
mod octagons;
mod page;
mod runs;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;

use crate::workspace::{self, Binary};
use lab::{Lab, Scale};

struct Paper {
    /// The name on the command line, and the prefix of the paper's files.
    name: &'static str,
    /// The heading of its section.
    title: &'static str,
    experiments: fn(&mut Lab) -> Result<()>,
}

const PAPERS: &[Paper] = &[
    Paper { name: "icse", title: "I-CSE: common subexpressions", experiments: icse::experiments },
    Paper {
        name: "bc3rwa",
        title: "BC3rwa: box consistency that learns",
        experiments: bc3rwa::experiments,
    },
    Paper { name: "octagons", title: "Octagons", experiments: octagons::experiments },
];

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The papers to reproduce [default: all]
    #[arg(value_parser = PossibleValuesParser::new(PAPERS.iter().map(|paper| paper.name)))]
    papers: Vec<String>,
    /// Use the papers' own time limits, of up to an hour a run
    #[arg(long, conflicts_with_all = ["check", "bless"])]
    full: bool,
    /// Give every run at least this many seconds
    #[arg(long, value_name = "SECONDS", conflicts_with_all = ["full", "check", "bless"])]
    limit: Option<u32>,
    /// Run a one-minute subset, and fail if a count or a verdict is worse than the baseline
    #[arg(long, conflicts_with = "bless")]
    check: bool,
    /// Run that subset, and save it as the baseline
    #[arg(long)]
    bless: bool,
    /// Accepted for scripts that pass it, and not read
    #[arg(long, hide = true)]
    corpus: Option<PathBuf>,
    /// The folder for reproduction.md and its files [default: under target]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Solve again what an earlier run of the same binary finished
    #[arg(long)]
    fresh: bool,
    /// How many one-thread runs go at once
    #[arg(long, default_value = "2")]
    jobs: std::num::NonZeroUsize,
    #[command(flatten)]
    binary: Binary,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scale = match arguments {
        Arguments { full: true, .. } => Scale::Full,
        Arguments { check: true, .. } | Arguments { bless: true, .. } => Scale::Check,
        Arguments { limit: Some(seconds), .. } => Scale::AtLeast(*seconds),
        _ => Scale::Default,
    };
    let scratch = workspace::scratch("reproduce")?;
    let out = match &arguments.out {
        Some(folder) => folder.clone(),
        None if scale == Scale::Check => scratch.join("check"),
        None => scratch.join("page"),
    };
    let solver = runs::Solver::new(arguments.binary.locate()?, &scratch)?
        .workers(arguments.jobs)
        .reuse(!arguments.fresh && scale != Scale::Check);

    let mut regressions = Vec::new();
    for paper in PAPERS {
        if !arguments.papers.is_empty() && !arguments.papers.iter().any(|name| name == paper.name) {
            continue;
        }
        eprintln!("{}", paper.title);
        let page = page::Page::new(paper.name, paper.title, scratch.join("draft"));
        let mut lab = Lab::new(&solver, scale, page);
        (paper.experiments)(&mut lab)?;
        let measured = lab.publish(&out)?;
        if arguments.bless {
            measured.save(paper.name)?;
        } else if arguments.check {
            regressions.extend(measured.regressions(&baseline::Baseline::load(paper.name)?));
        }
    }
    eprintln!("Wrote {}", out.join(page::FILE).display());
    ensure!(
        regressions.is_empty(),
        "worse than the baseline (if that is intended, run `cargo xtask reproduce --bless`):\n{}",
        regressions.join("\n")
    );
    Ok(())
}
