//! Development tasks: `cargo xtask --help`.

mod generate;

use clap::Parser;

/// Development tasks for Boxwood.
#[derive(Debug, Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Write a classical test system as Minibex text
    Generate(generate::Arguments),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Generate(arguments) => generate::run(&arguments),
    }
}
