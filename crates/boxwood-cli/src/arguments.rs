//! The flags that the searching commands share, and how they set up the solver.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use boxwood::Solver;
use clap::{Args, ValueEnum, ValueHint};

use crate::input::Source;

/// What every command that searches takes.
#[derive(Debug, Args)]
pub struct Shared {
    #[command(flatten)]
    pub source: Source,
    #[command(flatten)]
    pub limits: Limits,
    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    pub long_runs: LongRuns,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub struct Limits {
    /// Stop after this many seconds
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    timeout: Option<Duration>,
    /// Keep no more boxes than this [default: 1000000]
    #[arg(long, value_name = "N", value_parser = count::<usize>, allow_negative_numbers = true)]
    max_boxes: Option<usize>,
    /// Stop after this many nodes of the search tree
    #[arg(long, value_name = "N", value_parser = count::<u64>, allow_negative_numbers = true)]
    max_nodes: Option<u64>,
    /// With 1, node counts repeat exactly [default: all cores]
    #[arg(long, value_name = "N", value_parser = threads, allow_negative_numbers = true)]
    threads: Option<NonZeroUsize>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct Picture {
    /// Draw the result in this SVG file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub plot: Option<PathBuf>,
    /// The variables to draw, across and up [default: the first two]
    #[arg(long, num_args = 2, value_names = ["X", "Y"], requires = "plot")]
    pub plot_variables: Vec<String>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// The form of the report
    #[arg(long, default_value = "text")]
    pub format: Format,
    /// Write the report to this file
    #[arg(long, short, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// List every box in a text report, however many there are
    #[arg(long)]
    pub all: bool,
    /// Show no progress bar
    #[arg(long)]
    pub no_progress: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Long runs")]
pub struct LongRuns {
    /// Save the search to this file, at intervals and on stopping
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub checkpoint: Option<PathBuf>,
    /// Seconds between two saves [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "checkpoint")]
    checkpoint_interval: Option<Duration>,
    /// Go on from a saved search
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub resume: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Csv,
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| *number > 0.0 && number.is_finite());
    number.ok_or("expected a positive number, such as 1e-6")
}

/// A whole number, in digits or with an exponent.
pub fn count<T: FromStr>(text: &str) -> Result<T, &'static str> {
    let in_digits = || text.parse::<f64>().ok()?.to_string().parse().ok();
    text.parse().ok().or_else(in_digits).ok_or("expected a whole number, such as 500 or 1e6")
}

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    count(text).map_err(|_| "expected a whole number of at least 1, such as 4")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 60 or 0.5")
}

/// Applies a setter of the solver if its flag was given.
pub fn set<'a, T>(
    solver: Solver<'a>,
    value: Option<T>,
    setter: impl FnOnce(Solver<'a>, T) -> Solver<'a>,
) -> Solver<'a> {
    match value {
        Some(value) => setter(solver, value),
        None => solver,
    }
}

impl Limits {
    pub fn configure<'a>(&self, mut solver: Solver<'a>) -> Solver<'a> {
        solver = set(solver, self.timeout, Solver::timeout);
        solver = set(solver, self.max_boxes, Solver::max_boxes);
        solver = set(solver, self.max_nodes, Solver::max_nodes);
        set(solver, self.threads.map(usize::from), Solver::threads)
    }
}

impl LongRuns {
    pub fn configure<'a>(&self, mut solver: Solver<'a>) -> Solver<'a> {
        solver = set(solver, self.checkpoint.clone(), Solver::checkpoint);
        solver = set(solver, self.checkpoint_interval, Solver::checkpoint_interval);
        set(solver, self.resume.clone(), Solver::resume)
    }
}
