//! `boxwood optimize`.

use std::process::ExitCode;

use boxwood::{Optimizer, Solver};
use clap::Args;

use crate::arguments::Shared;
use crate::failure::Failure;
use crate::job::Job;
use crate::research::Preparation;
use crate::warnings;

#[derive(Debug, Args)]
pub struct Arguments {
    #[command(flatten)]
    shared: Shared,
    #[command(flatten)]
    gaps: Gaps,
    #[command(flatten)]
    preparation: Preparation,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Search")]
pub struct Gaps {
    /// Stop when the enclosure of the optimum is this narrow, relative to its size
    #[arg(long, default_value = "1e-6", value_name = "SHARE", value_parser = not_negative, allow_negative_numbers = true)]
    gap: f64,
    /// Or when it is this narrow
    #[arg(long, default_value = "1e-7", value_name = "WIDTH", value_parser = not_negative, allow_negative_numbers = true)]
    absolute_gap: f64,
    /// Let each equation be off by this much
    #[arg(long, default_value = "0", value_name = "WIDTH", value_parser = not_negative, allow_negative_numbers = true)]
    equality_tolerance: f64,
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number| (0.0..f64::INFINITY).contains(number));
    number.ok_or("expected a number that is not negative, such as 1e-6")
}

impl Gaps {
    pub fn configure<'m>(&self, solver: Solver<'m>) -> Optimizer<'m> {
        Optimizer::from(solver)
            .gap(self.gap)
            .absolute_gap(self.absolute_gap)
            .equality_tolerance(self.equality_tolerance)
    }
}

pub fn run(Arguments { gaps, shared, preparation }: &Arguments) -> Result<ExitCode, Failure> {
    let job = Job::open(shared, None)?;
    if shared.output.all {
        warnings::of_flag("--all", "has no effect: the report has one best point");
    }
    let optimum = job.search(|solver| gaps.configure(preparation.configure(solver)).optimize())?;
    job.report(&optimum)?;
    job.finish(&optimum, optimum.status(), optimum.checkpoint_error())
}
