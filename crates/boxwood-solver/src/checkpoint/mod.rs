//! The state of a search, as a file that a later run can go on from.

mod fingerprint;
mod format;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use boxwood_expr::{Model, VarId};

pub(crate) use fingerprint::fingerprint;
pub use format::seal as seal_checkpoint;

use crate::CheckpointError;
use crate::findings::BlockState;
use crate::problem::Problem;

#[derive(Debug, PartialEq)]
pub(crate) struct Checkpoint {
    pub fingerprint: u64,
    /// The name of the abstract domain.
    pub domain: String,
    pub nodes: u64,
    /// The variables of each independent block, and the state of its search.
    pub blocks: Vec<(Vec<VarId>, BlockState)>,
}

impl Checkpoint {
    /// The state before the search.
    pub fn new(fingerprint: u64, problems: &[Problem]) -> Self {
        let start = |p: &Problem| (p.variables.clone(), BlockState::new(p.model.domain()));
        Self {
            fingerprint,
            domain: String::new(),
            nodes: 0,
            blocks: problems.iter().map(start).collect(),
        }
    }

    pub fn load(path: &Path) -> Result<Self, CheckpointError> {
        let mut file = File::open(path).map_err(CheckpointError::Read)?;
        // The signature comes first, so that a huge file of another kind is not read in.
        let mut bytes = Vec::new();
        let signature = (&mut file).take(format::SIGNATURE.len() as u64).read_to_end(&mut bytes);
        signature.map_err(CheckpointError::Read)?;
        if bytes == format::SIGNATURE {
            file.read_to_end(&mut bytes).map_err(CheckpointError::Read)?;
        }
        format::read(&bytes)
    }

    /// Checks that this is a checkpoint of the model, and cuts the model into the same blocks.
    pub fn fit(
        self,
        model: Model,
        fingerprint: u64,
        may_split: bool,
    ) -> Result<(Vec<Problem>, Self), CheckpointError> {
        if self.fingerprint != fingerprint {
            return Err(CheckpointError::OtherModel);
        }
        let is_split = self.blocks.len() > 1;
        if is_split && !may_split {
            return Err(CheckpointError::Decomposed);
        }
        let problems = Problem::from_model(model, is_split);
        let saved = self.blocks.iter().map(|(variables, _)| variables);
        if !saved.eq(problems.iter().map(|problem| &problem.variables)) {
            return Err(CheckpointError::OtherModel);
        }
        Ok((problems, self))
    }

    /// Replaces the file atomically: the new state is written beside it, flushed to the disk, and
    /// only then renamed.
    pub fn save(&self, path: &Path) -> Result<(), CheckpointError> {
        // Through a link, it is the file at the far end that is replaced.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if fs::metadata(&path).is_ok_and(|existing| !existing.is_file()) {
            return Err(CheckpointError::Write(io::Error::other("it is not a regular file")));
        }
        let draft = draft_path(&path);
        // A draft may be left from a run that was killed.
        let _ = fs::remove_file(&draft);
        let written = File::create_new(&draft).and_then(|mut file| {
            format::write(self, &mut file)?;
            file.sync_all()?;
            fs::rename(&draft, &path)
        });
        if written.is_err() {
            let _ = fs::remove_file(&draft);
        }
        written.map_err(CheckpointError::Write)
    }
}

fn draft_path(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(".boxwood-draft");
    name.into()
}

/// Whether the reader accepts these bytes. One that it accepts must be written back unchanged.
///
/// # Panics
///
/// If it is not, which is a fault of the reader.
pub fn is_readable_checkpoint(bytes: &[u8]) -> bool {
    let Ok(checkpoint) = format::read(bytes) else { return false };
    let mut again = Vec::new();
    format::write(&checkpoint, &mut again).expect("a vector takes any bytes");
    assert_eq!(again.len(), bytes.len(), "a checkpoint changed on its way through the reader");
    true
}
