//! `boxwood solve`.

use std::path::PathBuf;
use std::process::ExitCode;

use boxwood::Solver;
use clap::{Args, ValueHint};

use crate::arguments::{Picture, Shared, count, positive, set};
use crate::domain::Shapes;
use crate::failure::Failure;
use crate::job::Job;
use crate::research::Research;
use crate::{sweep, warnings};

#[derive(Debug, Args)]
pub struct Arguments {
    /// Do not split a box this narrow [default: 1e-8; wider for a curve or a region]
    #[arg(long, value_name = "WIDTH", value_parser = positive, allow_negative_numbers = true)]
    #[arg(help_heading = "Search")]
    precision: Option<f64>,
    /// Stop at the first proven box
    #[arg(long, help_heading = "Search")]
    first: bool,
    /// Refine each root to this many proven digits, up to 10,000
    #[arg(long, value_name = "N", value_parser = count::<usize>, allow_negative_numbers = true)]
    #[arg(help_heading = "Search")]
    digits: Option<usize>,
    /// Solve once for each row of this CSV file, which has a column for each constant to set
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = "Search")]
    #[arg(conflicts_with_all = ["plot", "checkpoint", "resume", "domain"])]
    sweep: Option<PathBuf>,
    #[command(flatten)]
    shared: Shared,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    shapes: Shapes,
    #[command(flatten)]
    research: Research,
}

impl Arguments {
    fn configure<'m>(&self, solver: Solver<'m>) -> Solver<'m> {
        let solver = set(solver, self.precision, Solver::precision).first(self.first);
        let solver = set(solver, self.digits, Solver::digits);
        self.research.configure(self.shapes.configure(solver))
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let Arguments { shared, picture, shapes, .. } = arguments;
    if let Some(table) = &arguments.sweep {
        return sweep::run(table, shared, |solver| arguments.configure(solver));
    }
    let job = Job::open(shared, picture.plot.as_deref())?;
    let plot = job.plot(picture)?;
    for flag in shapes.unused_flags() {
        warnings::of_flag(flag, "has no effect without --domain octagon");
    }
    let report = job.search(|solver| arguments.configure(solver).solve())?;
    job.report(&report)?;
    if let Some(plot) = plot {
        job.draw(|out| plot.write(out, &report))?;
    }
    job.finish(&report, report.status(), report.checkpoint_error())
}
