//! `boxwood check`: a model's size and shape.

use std::io::{self, Write};

use boxwood::Model;
use boxwood::report::internal::{counted, grouped};

use crate::destination::Destination;
use crate::failure::Failure;
use crate::input::Source;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
    /// The form of the answer
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

struct Size {
    variables: usize,
    discrete: usize,
    /// Real variables whose domain is one point.
    fixed: usize,
    unbounded: usize,
    equations: usize,
    inequalities: usize,
    /// Pairs of a constraint and a variable in it.
    nonzeros: usize,
    /// `minimize` or `maximize`.
    objective: Option<&'static str>,
}

impl Size {
    fn of(model: &Model) -> Self {
        let (variables, constraints) = (model.variables(), model.constraints());
        let real = || variables.iter().filter(|v| v.is_real());
        let equations = constraints.iter().filter(|constraint| constraint.is_equation()).count();
        Self {
            variables: variables.len(),
            discrete: variables.len() - real().count(),
            fixed: real().filter(|variable| variable.domain().is_point()).count(),
            unbounded: variables.iter().filter(|variable| !variable.domain().is_bounded()).count(),
            equations,
            inequalities: constraints.len() - equations,
            nonzeros: constraints.iter().map(|c| model.variables_of(c.expr()).len()).sum(),
            objective: model.objective().map(|objective| objective.sense().name()),
        }
    }

    /// The shape's name, and what such a system usually has for solutions.
    fn shape(&self) -> (&'static str, &'static str) {
        let free = self.variables - self.discrete - self.fixed;
        match free.checked_sub(self.equations) {
            _ if free == 0 && self.discrete > 0 => ("discrete", "expect isolated solutions"),
            Some(0) => ("square", "expect isolated solutions"),
            None => ("over-determined", "a solution can be enclosed, but seldom proven"),
            Some(_) if self.equations == 0 => ("inequalities", "expect a region"),
            Some(1) => ("under-determined", "expect a curve"),
            Some(_) => ("under-determined", "expect a surface"),
        }
    }

    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let notes: Vec<String> =
            [(self.discrete, "discrete"), (self.fixed, "fixed"), (self.unbounded, "unbounded")]
                .iter()
                .filter(|(count, _)| *count > 0)
                .map(|(count, kind)| format!("{} {kind}", grouped(count)))
                .collect();
        write!(out, "{}", counted(self.variables, "variable", "variables"))?;
        if !notes.is_empty() {
            write!(out, " ({})", notes.join(", "))?;
        }
        let equations = counted(self.equations, "equation", "equations");
        let inequalities = counted(self.inequalities, "inequality", "inequalities");
        writeln!(out, ", {equations}, {inequalities}")?;
        writeln!(out, "{} in the Jacobian", counted(self.nonzeros, "non-zero", "non-zeros"))?;
        let (shape, outlook) = self.shape();
        match self.objective {
            Some(sense) => writeln!(out, "an objective to {sense}: use `boxwood optimize`"),
            None => writeln!(out, "{shape}: {outlook}"),
        }
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut size = serde_json::json!({
            "variables": self.variables,
            "discrete": self.discrete,
            "fixed": self.fixed,
            "unbounded": self.unbounded,
            "equations": self.equations,
            "inequalities": self.inequalities,
            "nonzeros": self.nonzeros,
            "shape": self.shape().0,
        });
        if let Some(sense) = self.objective {
            size["objective"] = sense.into();
        }
        writeln!(out, "{size:#}")
    }
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let size = Size::of(&arguments.source.read()?);
    Destination::Stdout.write(|out| match arguments.format {
        Format::Text => size.write_text(out),
        Format::Json => size.write_json(out),
    })
}
