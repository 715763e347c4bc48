//! Reads the model from a file, from standard input or from the command line.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use boxwood::Model;
use boxwood::format::{self, limits};
use clap::ValueHint;

use crate::failure::{Failure, tell};

#[derive(Debug, clap::Args)]
#[group(required = true, multiple = false)]
pub struct Source {
    /// A Minibex or RealPaver file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    /// The model itself, such as 'x^2 = 2; x in [0, 9]'
    #[arg(short = 'e', long, value_name = "TEXT", allow_hyphen_values = true)]
    inline: Option<String>,
}

/// Reads one byte past the limit at most, so that an endless source gets the reader's refusal.
fn read_bounded(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl Source {
    /// The model's file, if it comes from one.
    pub fn file(&self) -> Option<&Path> {
        self.model.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Reads the model, and prints its warnings.
    pub fn read(&self) -> Result<Model, Failure> {
        let (name, bytes) = match (self.file(), &self.inline) {
            (Some(path), _) => {
                (path.display().to_string(), File::open(path).and_then(read_bounded))
            }
            (None, Some(text)) => ("<inline>".into(), Ok(text.clone().into_bytes())),
            (None, None) => ("<stdin>".into(), read_bounded(io::stdin())),
        };
        let bytes = bytes.map_err(|source| Failure::Read { name: name.clone(), source })?;
        let parsed = format::read(&bytes, &name)?;
        for warning in parsed.warnings() {
            tell(format_args!("warning: {warning}"));
        }
        Ok(parsed.into_model())
    }
}
