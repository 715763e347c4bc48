//! Runs the ITF1788 test vectors on the scalar type and on every back end that this machine has.

mod errata;
mod excess;
mod itl;
mod operation;
mod translate;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use boxwood_interval::{Arithmetic, Interval};

use excess::Excess;
use itl::{Statement, Value};
use operation::Operation;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// A directory of .itl files
    directory: PathBuf,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let tally = Tally::of(&itl::read_directory(&arguments.directory)?)?;
    tally.print();
    ensure!(tally.passed > 0, "no vector is for an operation of ours");
    ensure!(tally.failures.is_empty(), "the arithmetic does not conform");
    Ok(())
}

/// What the vectors have shown so far. A vector counts once for each place where it runs.
#[derive(Default)]
struct Tally {
    passed: usize,
    failures: Vec<String>,
    /// By operation, then by column: the scalar type or a back end.
    excess: BTreeMap<Operation, BTreeMap<&'static str, Excess>>,
    not_offered: BTreeSet<String>,
    /// How many vectors were held to a corrected result.
    corrected: usize,
}

impl Tally {
    const SCALAR: &str = "scalar";

    fn of(statements: &[Statement]) -> Result<Self> {
        let mut tally = Self::default();
        for (turn, statement) in statements.iter().enumerate() {
            let calls = translate::calls(statement);
            if let Some(answer) = translate::exact_answer(statement) {
                tally.check_exact(statement, &answer);
            } else if calls.is_empty() {
                tally.not_offered.insert(statement.name.clone());
            }
            let published = translate::expected(statement);
            let correction = errata::correction(&statement.file, statement.line, published);
            tally.corrected += usize::from(correction.is_some());
            let expected = correction.unwrap_or(published);
            for call in calls {
                tally.check(
                    statement,
                    expected,
                    call.operation,
                    Self::SCALAR,
                    Some(call.on_scalars()),
                )?;
                for arithmetic in Arithmetic::available() {
                    let result = call.on_back_end(arithmetic, turn);
                    tally.check(statement, expected, call.operation, arithmetic.name(), result)?;
                }
            }
        }
        Ok(tally)
    }

    fn check_exact(&mut self, statement: &Statement, answer: &[Value]) {
        let is_nan = |value: &Value| matches!(value, Value::Number(x) if x.is_nan());
        if answer == statement.results || answer.iter().chain(&statement.results).all(is_nan) {
            self.passed += 1;
        } else {
            self.failures.push(format!("{}\n    the answer is {answer:?}", statement.place));
        }
    }

    fn check(
        &mut self,
        statement: &Statement,
        expected: Interval,
        operation: Operation,
        column: &'static str,
        result: Option<Interval>,
    ) -> Result<()> {
        let fault = match result {
            None => "NaN".to_owned(),
            Some(result) if !expected.is_subset(result) => format!("{result:?}, which is unsound"),
            Some(result) => {
                let limit = Excess::documented(operation.name(), column)?;
                let excess = Excess::of(result, expected);
                let total = self.excess.entry(operation).or_default().entry(column).or_default();
                *total = total.and(excess);
                if !excess.breaks(limit, *total) {
                    self.passed += 1;
                    return Ok(());
                }
                format!("{result:?} for {expected:?}: excess {excess}, limit {limit}")
            }
        };
        let name = operation.name();
        self.failures.push(format!("{}\n    {name} on {column} gives {fault}", statement.place));
        Ok(())
    }

    /// Prints the failures, the measured excess in the form of the manual's table, and the counts.
    fn print(&self) {
        for failure in &self.failures {
            println!("{failure}");
        }
        let back_ends = Arithmetic::available().map(|arithmetic| arithmetic.name());
        let columns: Vec<&str> = std::iter::once(Self::SCALAR).chain(back_ends).collect();
        println!("| Operation | {} |", columns.join(" | "));
        println!("| --- |{}", " ---: |".repeat(columns.len()));
        for (operation, row) in &self.excess {
            let cell = |column| row.get(column).map_or("-".to_owned(), Excess::to_string);
            let cells: Vec<String> = columns.iter().map(cell).collect();
            println!("| `{}` | {} |", operation.name(), cells.join(" | "));
        }
        let not_offered: Vec<&str> = self.not_offered.iter().map(String::as_str).collect();
        println!("\nNot offered, so skipped: {}", not_offered.join(", "));
        println!("Held to a corrected result: {} vectors", self.corrected);
        println!("{} passed, {} failed", self.passed, self.failures.len());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The failures and the passes of one statement.
    fn outcome(statement: &str) -> (usize, usize) {
        let tally = Tally::of(&itl::read(statement, "t.itl").unwrap()).unwrap();
        (tally.failures.len(), tally.passed)
    }

    #[test]
    fn only_a_close_enclosure_passes() {
        let columns = 1 + Arithmetic::available().count();
        assert_eq!(outcome("add [1, 2] [3, 4] = [4, 6];"), (0, columns));
        assert_eq!(outcome("add [1, 2] [3, 4] = [4, 7];"), (columns, 0));
        assert_eq!(outcome("add [1, 2] [3, 4] = [4, 5.99999999999999];"), (columns, 0));
        assert_eq!(outcome("add [1, 2] [3, 4] = [empty];"), (columns, 0));
        assert_eq!(outcome("mid [1, 2] = 1.25;"), (1, 0));
    }
}
