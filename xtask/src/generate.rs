//! `cargo xtask generate`: prints a test system.

use std::io::Write;

use boxwood_benches::families::{self, FAMILIES};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The family; leave it out to list them
    family: Option<String>,
    /// The size, for a family that scales
    size: Option<usize>,
    /// Another domain for every variable, such as '[-1e6, 1e8]'
    #[arg(long)]
    domain: Option<String>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let mut out = std::io::stdout().lock();
    let Some(name) = &arguments.family else {
        writeln!(out, "{:<21}{:<17}SYSTEM", "FAMILY", "SIZE")?;
        for family in FAMILIES {
            writeln!(out, "{:<21}{:<17}{}", family.name, family.size_rule(), family.summary)?;
        }
        return Ok(());
    };
    let mut system = families::generate(name, arguments.size.unwrap_or(0))?;
    if let Some(domain) = &arguments.domain {
        system = system.with_domain(domain);
    }
    Ok(write!(out, "{system}")?)
}
