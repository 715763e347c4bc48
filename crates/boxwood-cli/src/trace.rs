//! `boxwood trace`.

use std::process::ExitCode;

use boxwood::report::internal::counted;
use boxwood::{Solver, Tracer};
use clap::Args;

use crate::arguments::{Format, Picture, Shared, positive, set};
use crate::failure::Failure;
use crate::job::Job;
use crate::research::Research;
use crate::warnings;

#[derive(Debug, Args)]
pub struct Arguments {
    /// Find the folds in this variable, count the solutions along it, and plot it across
    #[arg(long, value_name = "NAME", help_heading = "Search")]
    parameter: Option<String>,
    /// How near the line through a branch's points must be to it [default: about a thousandth of
    /// the curve's size]
    #[arg(long, value_name = "WIDTH", value_parser = positive, allow_negative_numbers = true)]
    #[arg(help_heading = "Search")]
    precision: Option<f64>,
    #[command(flatten)]
    shared: Shared,
    #[command(flatten)]
    picture: Picture,
    #[command(flatten)]
    research: Research,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let Arguments { parameter, precision, shared, picture, research } = arguments;
    let job = Job::open(shared, picture.plot.as_deref())?;
    let plot = job.plot(picture)?;
    let parameter =
        parameter.as_deref().map(|name| job.variable("--parameter", name)).transpose()?;
    let diagram = job.search(|solver| {
        let tracer = Tracer::from(research.configure(set(solver, *precision, Solver::precision)));
        parameter.into_iter().fold(tracer, Tracer::parameter).trace()
    })?;
    job.report(&diagram)?;
    if shared.output.format == Format::Csv && !diagram.boxes().is_empty() {
        let boxes = counted(diagram.boxes().len(), "undecided box", "undecided boxes");
        warnings::of_flag("--format csv", &format!("leaves out {boxes}: see text or JSON"));
    }
    if let Some(plot) = plot {
        job.draw(|out| plot.write_diagram(out, &diagram))?;
    }
    job.finish(&diagram, diagram.status(), diagram.checkpoint_error())
}
