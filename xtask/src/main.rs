//! Development tasks: `cargo xtask --help`.

mod answer;
mod bench;
mod generate;
mod reproduce;
mod table;
mod workspace;

use clap::Parser;

/// Development tasks for Boxwood.
#[derive(Debug, Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Time whole processes, ours and a peer's, and check their answers
    Bench(bench::Arguments),
    /// Rerun the experiments of the papers
    Reproduce(reproduce::Arguments),
    /// Write a classical test system as Minibex text
    Generate(generate::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Reproduce(arguments) => reproduce::run(&arguments),
        Task::Generate(arguments) => generate::run(&arguments),
    }
}
