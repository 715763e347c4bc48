//! What every searching command does around its search: files, progress, signals and exit status.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;

use boxwood::expr::VarId;
use boxwood::report::{Answer, Plot, Text, write_csv, write_json};
use boxwood::{Model, SolveError, Solver, Status};

use crate::arguments::{Format, Picture, Shared};
use crate::destination::{Destination, refuse_overwrites};
use crate::failure::{Failure, PARTIAL_RESULT, tell};
use crate::input::Source;
use crate::progress::Bar;
use crate::signals::Interruption;
use crate::warnings;

/// The most variables that an error names.
const MOST_NAMED: usize = 8;

/// A model that has been read, and the places that its result goes to.
pub struct Job<'a> {
    pub model: Model,
    arguments: &'a Shared,
    destination: Destination,
    canvas: Option<Destination>,
}

impl<'a> Job<'a> {
    /// Checks every path, so that no search is lost to a bad one, and reads the model.
    pub fn open(arguments: &'a Shared, plot: Option<&Path>) -> Result<Self, Failure> {
        Self::open_with(arguments, plot, Source::read)
    }

    /// As [`open`](Self::open), with another way to read the model.
    pub fn open_with(
        arguments: &'a Shared,
        plot: Option<&Path>,
        read: impl FnOnce(&Source) -> Result<Model, Failure>,
    ) -> Result<Self, Failure> {
        let Shared { source, output, long_runs, .. } = arguments;
        let (report, checkpoint) = (output.output.as_deref(), long_runs.checkpoint.as_deref());
        refuse_overwrites(&[
            ("the model", source.file()),
            ("--output", report),
            ("--plot", plot),
            ("--checkpoint", checkpoint),
        ])?;
        let resume = long_runs.resume.as_deref();
        refuse_overwrites(&[("--resume", resume), ("--plot", plot), ("--output", report)])?;
        if checkpoint.is_some_and(|path| path.as_os_str() == "-") {
            return Err(Failure::Usage("--checkpoint needs a file, not standard output".into()));
        }
        let destination = Destination::open(report)?;
        let canvas = plot.map(|path| Destination::open(Some(path))).transpose()?;
        if matches!((&destination, &canvas), (Destination::Stdout, Some(Destination::Stdout))) {
            return Err(Failure::Usage("the report and --plot both go to standard output".into()));
        }
        warnings::of_extensions(report, output.format, plot);
        Ok(Self { model: read(source)?, arguments, destination, canvas })
    }

    /// The variable that a flag names.
    pub fn variable(&self, flag: &str, name: &str) -> Result<VarId, Failure> {
        self.model.find_variable(name).map(|variable| variable.id()).ok_or_else(|| {
            let variables = self.model.variables();
            let names: Vec<_> = variables.iter().take(MOST_NAMED).map(|x| x.name()).collect();
            let (names, more) =
                (names.join(", "), if variables.len() > MOST_NAMED { ", …" } else { "" });
            Failure::Usage(format!(
                "{flag}: the model has no variable `{name}`, only {names}{more}"
            ))
        })
    }

    /// The picture that the flags ask for, if they ask for one.
    pub fn plot(&self, picture: &Picture) -> Result<Option<Plot<'_>>, Failure> {
        for name in &picture.plot_variables {
            self.variable("--plot-variables", name)?;
        }
        let (flag, plot) = match &picture.plot_variables[..] {
            _ if picture.plot.is_none() => return Ok(None),
            [.., across, up] => ("--plot-variables", Plot::of(&self.model, across, up)),
            _ => ("--plot", Plot::new(&self.model)),
        };
        plot.map(Some).map_err(|error| Failure::Usage(format!("{flag}: {error}")))
    }

    /// Hands `search` a solver that has the shared flags, shows progress and heeds signals.
    pub fn search<T, E: Into<Failure>>(
        &self,
        search: impl FnOnce(Solver<'_>) -> Result<T, E>,
    ) -> Result<T, Failure> {
        let Shared { limits, output, long_runs, .. } = self.arguments;
        let interruption = Interruption::catch();
        let solver = Solver::new(&self.model).cancel(interruption.cancel());
        let mut solver =
            long_runs.configure(limits.configure(solver)).on_warning(warnings::of_setting);

        let bar = Bar::default();
        if !output.no_progress && io::stderr().is_terminal() {
            let bar = bar.clone();
            solver = solver.on_progress(move |progress| bar.show(progress));
        }
        let answer = search(solver);
        bar.clear();
        answer.map_err(Into::into)
    }

    /// Writes the report in the form that was asked for.
    pub fn report(&self, answer: &impl Answer) -> Result<(), Failure> {
        let output = &self.arguments.output;
        self.destination.write(|out| match output.format {
            Format::Text => write!(out, "{}", self.text(answer).all(output.all || !self.prints())),
            Format::Json => write_json(out, &self.model, answer),
            Format::Csv => write_csv(out, &self.model, answer),
        })
    }

    /// Writes the picture, if one was asked for.
    pub fn draw(&self, draw: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
        self.canvas.as_ref().map_or(Ok(()), |canvas| canvas.write(draw))
    }

    /// The exit status, after the report has been written.
    pub fn finish(
        &self,
        answer: &impl Answer,
        status: Status,
        checkpoint_error: Option<&SolveError>,
    ) -> Result<ExitCode, Failure> {
        // A person should hear how the search ended even when the report goes elsewhere.
        let is_complete = status == Status::Complete;
        let summary_was_shown = self.prints() && self.arguments.output.format == Format::Text;
        if !summary_was_shown && (!is_complete || !self.prints() && io::stderr().is_terminal()) {
            tell(self.text(answer).summary_only(true));
        }
        if let Some(error) = checkpoint_error {
            return Err(Failure::Checkpoint(error.to_string()));
        }
        Ok(if is_complete { ExitCode::SUCCESS } else { ExitCode::from(PARTIAL_RESULT) })
    }

    fn prints(&self) -> bool {
        matches!(self.destination, Destination::Stdout)
    }

    fn text<'t>(&'t self, answer: &'t impl Answer) -> Text<'t> {
        let checkpoint = self.arguments.long_runs.checkpoint.as_deref();
        Text::new(&self.model, answer).for_command_line(checkpoint)
    }
}
