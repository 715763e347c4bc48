//! Reads the model from a file, from standard input or from the command line.

use std::cell::OnceCell;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use boxwood::Model;
use boxwood::format::{self, Constants, Names, Parsed, limits};
use clap::ValueHint;

use crate::failure::{Failure, tell};

#[derive(Debug, clap::Args)]
pub struct Source {
    #[command(flatten)]
    origin: Origin,
    /// Give a constant of the model another value, such as 0.1 or pi/4; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = setting)]
    set: Vec<(String, String)>,
    /// The name and the bytes of the model, since standard input can be read only once.
    #[arg(skip)]
    text: OnceCell<(String, Vec<u8>)>,
}

#[derive(Debug, clap::Args)]
#[group(required = true, multiple = false)]
struct Origin {
    /// A Minibex, RealPaver or .nl file, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    /// The model itself, such as 'x^2 = 2; x in [0, 9]'
    #[arg(short = 'e', long, value_name = "TEXT", allow_hyphen_values = true)]
    inline: Option<String>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let parts = text.split_once('=').map(|(name, value)| (name.trim().into(), value.trim().into()));
    parts.ok_or("expected a name and a value, such as a=0.5")
}

/// Reads one byte past the limit at most, so that an endless source gets the reader's refusal.
pub fn read_bounded(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Reads the bytes of a `.nl` file, with the names in the files beside it.
pub fn read_nl(bytes: &[u8], path: &Path) -> Result<Parsed, Failure> {
    let beside = |extension| {
        File::open(path.with_extension(extension)).and_then(read_bounded).unwrap_or_default()
    };
    let (columns, rows) = (beside("col"), beside("row"));
    let names = Names::default().columns(&columns).rows(&rows);
    Ok(format::read_nl(bytes, &path.display().to_string(), names)?)
}

/// Prints the warnings of a model.
pub fn warn(parsed: Parsed) -> Model {
    for warning in parsed.warnings() {
        tell(format_args!("warning: {warning}"));
    }
    parsed.into_model()
}

impl Source {
    /// The model's file, if it comes from one.
    pub fn file(&self) -> Option<&Path> {
        self.origin.model.as_deref().filter(|path| *path != Path::new("-"))
    }

    /// Whether `--set` gives this constant.
    pub fn sets(&self, constant: &str) -> bool {
        self.set.iter().any(|(name, _)| name == constant)
    }

    /// The values of `--set`.
    pub fn constants(&self) -> Result<Constants, Failure> {
        let mut constants = Constants::new();
        for (name, value) in &self.set {
            constants.set_formula(name, value).map_err(|error| {
                Failure::Usage(format!("--set {name}={value}: {}", error.message()))
            })?;
        }
        Ok(constants)
    }

    /// Reads the model for the only time, and prints its warnings.
    pub fn read(&self) -> Result<Model, Failure> {
        let constants = self.constants()?;
        self.parse_text(&self.load()?, &constants).map(warn)
    }

    /// Reads the model with these constants, and prints its warnings.
    pub fn read_with(&self, constants: &Constants) -> Result<Model, Failure> {
        self.parse(constants).map(warn)
    }

    /// The words of a model that is given inline.
    pub fn inline_words(&self) -> Vec<String> {
        let words = self
            .origin
            .inline
            .iter()
            .flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
        words.filter(|word| word.starts_with(char::is_alphabetic)).map(String::from).collect()
    }

    /// Reads the model with these constants, and keeps its text for another reading.
    pub fn parse(&self, constants: &Constants) -> Result<Parsed, Failure> {
        let text = match self.text.get() {
            Some(text) => text,
            None => self.load().map(|text| self.text.get_or_init(|| text))?,
        };
        self.parse_text(text, constants)
    }

    fn parse_text(
        &self,
        (name, bytes): &(String, Vec<u8>),
        constants: &Constants,
    ) -> Result<Parsed, Failure> {
        match self.file().filter(|path| path.extension().is_some_and(|extension| extension == "nl"))
        {
            Some(path) if constants.is_empty() => read_nl(bytes, path),
            _ => Ok(format::read_with(bytes, name, constants)?),
        }
    }

    fn load(&self) -> Result<(String, Vec<u8>), Failure> {
        let (name, bytes) = match (self.file(), &self.origin.inline) {
            (Some(path), _) => {
                (path.display().to_string(), File::open(path).and_then(read_bounded))
            }
            (None, Some(text)) => ("<inline>".into(), Ok(text.clone().into_bytes())),
            (None, None) => ("<stdin>".into(), read_bounded(io::stdin())),
        };
        match bytes {
            Ok(bytes) => Ok((name, bytes)),
            Err(source) => Err(Failure::Read { name, source }),
        }
    }
}
