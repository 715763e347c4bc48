//! `boxwood solve --sweep`: one search for each row of a table of constants.

mod numbers;
mod records;
mod table;

use std::fs::File;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use boxwood::expr::VarId;
use boxwood::format::Constants;
use boxwood::format::internal::can_be_parameters;
use boxwood::report::internal::Sweep;
use boxwood::{Model, Report, Solver};

use self::table::{Row, Table};
use crate::arguments::Shared;
use crate::destination::refuse_overwrites;
use crate::failure::Failure;
use crate::input::{Source, read_bounded};
use crate::job::Job;

pub fn run(
    path: &Path,
    arguments: &Shared,
    configure: impl Fn(Solver<'_>) -> Solver<'_>,
) -> Result<ExitCode, Failure> {
    refuse_overwrites(&[
        ("--sweep", Some(path)),
        ("--output", arguments.output.output.as_deref()),
    ])?;
    let (name, source) = (path.display().to_string(), &arguments.source);
    let bytes = File::open(path).and_then(read_bounded);
    let bytes = bytes.map_err(|source| Failure::Read { name: name.clone(), source })?;
    let given = source.constants()?;
    let table = match source.parse(&given) {
        Ok(parsed) => Table::read(&bytes, &name, parsed.constants())?,
        // An inline model has no values of its own, and may need one for a bound.
        Err(error) => Table::read(&bytes, &name, &source.inline_words()).map_err(|_| error)?,
    };
    if let Some(name) = table.names.iter().find(|name| source.sets(name)) {
        return Err(Failure::Usage(format!("`{name}` is given by both --set and --sweep")));
    }

    let first = constants_of(&table.rows[0], &given, &table);
    let mut job = Job::open_with(arguments, None, |source| source.read_with(&first))?;

    let start = Instant::now();
    let reports = match with_parameters(source, &given, &table) {
        Some((model, ids)) => {
            let plain = std::mem::replace(&mut job.model, model);
            let reports = sweep(&job, &ids, &table, configure)?;
            job.model = plain;
            reports
        }
        None => {
            let models = with_values(source, &given, &table)?;
            job.search(|solver| configure(solver).solve_each(&models))?
        }
    };
    let values =
        table.rows.into_iter().map(|row| row.numbers.into_iter().map(|n| n.text).collect());
    let rows = values.zip(reports).collect();
    let sweep = Sweep { parameters: table.names, rows, elapsed: start.elapsed() };
    job.report(&sweep)?;
    job.finish(&sweep, sweep.status(), None)
}

/// One model for all the rows, with a parameter for each column, if the model allows that.
fn with_parameters(
    source: &Source,
    given: &Constants,
    table: &Table,
) -> Option<(Model, Vec<VarId>)> {
    let mut constants = given.clone();
    table.names.iter().for_each(|name| constants.parameter(name));
    let model = source.parse(&constants).ok()?.into_model();
    let ids = table.names.iter().map(|name| model.find_variable(name).map(VarId::from));
    let ids: Vec<_> = ids.collect::<Option<_>>()?;
    let mut numbers = table.rows.iter().flat_map(|row| &row.numbers);
    let fits = numbers.all(|number| number.value.enclosure().is_bounded());
    (fits && ids.len() < model.variables().len() && can_be_parameters(&model, &ids))
        .then_some((model, ids))
}

fn sweep(
    job: &Job<'_>,
    ids: &[VarId],
    table: &Table,
    configure: impl Fn(Solver<'_>) -> Solver<'_>,
) -> Result<Vec<Report>, Failure> {
    let mut columns: Vec<_> = (0..ids.len()).collect();
    columns.sort_by_key(|&column| ids[column]);
    let rows =
        table.rows.iter().map(|row| columns.iter().map(|&at| row.numbers[at].value.enclosure()));
    let rows: Vec<Vec<_>> = rows.map(Iterator::collect).collect();
    let reports = job.search(|solver| {
        ids.iter().fold(configure(solver), |solver, &id| solver.parameter(id)).sweep(&rows)
    })?;
    Ok(reports.into_iter().map(|report| report.without_parameters(&job.model, ids)).collect())
}

fn constants_of(row: &Row, given: &Constants, table: &Table) -> Constants {
    let mut constants = given.clone();
    for (name, number) in table.names.iter().zip(&row.numbers) {
        constants.set(name, number.value.clone());
    }
    constants
}

/// A model for each row, for constants that a bound, an index or an exponent depends on.
fn with_values(source: &Source, given: &Constants, table: &Table) -> Result<Vec<Model>, Failure> {
    let mut models: Vec<Model> = Vec::new();
    for row in &table.rows {
        let constants = constants_of(row, given, table);
        let model =
            source.parse(&constants).map_err(|error| table.fault(row.line, error))?.into_model();
        let names =
            |model: &Model| Vec::from_iter(model.variables().iter().map(|x| x.name().to_owned()));
        if models.first().is_some_and(|first| names(first) != names(&model)) {
            let problem =
                "this row gives the model other variables than the first: solve it with --set";
            return Err(table.fault(row.line, problem));
        }
        models.push(model);
    }
    Ok(models)
}
