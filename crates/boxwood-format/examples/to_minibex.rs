//! Translates a model in either language to Minibex, with its loops and functions expanded.
//!
//! `cargo run -p boxwood-format --example to_minibex -- MODEL`

use std::error::Error;
use std::process::ExitCode;

fn translate() -> Result<String, Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("give the path of a model")?;
    let parsed = boxwood_format::read(&std::fs::read(&path)?, &path)?;
    for warning in parsed.warnings() {
        eprintln!("warning: {warning}");
    }
    Ok(boxwood_format::write_minibex(parsed.model()))
}

fn main() -> ExitCode {
    match translate() {
        Ok(text) => {
            print!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
