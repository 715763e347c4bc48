//! Why a search could not start.

use std::io;
use std::path::PathBuf;

use boxwood_contract::NoTransversal;
use boxwood_cse::CseError;
use boxwood_interval::Arithmetic;

/// Why [`Solver::solve`](crate::Solver::solve) gave no report.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The precision is negative or not a number.
    #[error("the precision must be a number that is not negative, but it is {0}")]
    Precision(f64),
    /// The learning rate is not between 0 and 1.
    #[error("alpha must be between 0 and 1, but it is {0}")]
    Alpha(f64),
    /// The propagation ratio is out of range.
    #[error("the ratio must be between 0 and 1, but it is {0}")]
    Ratio(f64),
    /// The chosen contractor needs a transversal, and the model has none.
    #[error(transparent)]
    NoTransversal(#[from] NoTransversal),
    /// The number of threads is zero.
    #[error("the search needs at least one thread")]
    NoThreads,
    /// The chosen back end cannot run here.
    #[error("this build or this processor lacks the {0} arithmetic")]
    Arithmetic(Arithmetic),
    /// Octagons were asked for, and the variable with this name is not real.
    #[error("octagons need real variables, and `{0}` is discrete: use boxes")]
    DiscreteOctagon(String),
    /// The model could not be rewritten as asked.
    #[error(transparent)]
    Cse(#[from] CseError),
    /// A checkpoint could not be read or written.
    #[error("checkpoint {}: {problem}", path.display())]
    #[non_exhaustive]
    Checkpoint {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        problem: CheckpointError,
    },
}

impl SolveError {
    /// Whether the options are at fault whatever the model, as opposed to the model or a file.
    pub fn is_usage(&self) -> bool {
        matches!(
            self,
            Self::Precision(_)
                | Self::Alpha(_)
                | Self::Ratio(_)
                | Self::NoThreads
                | Self::Arithmetic(_)
        )
    }
}

/// What is wrong with a checkpoint file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CheckpointError {
    /// The system refused to read it.
    #[error("cannot read it: {0}")]
    Read(io::Error),
    /// The system refused to write it. An earlier file of that name is unchanged.
    #[error("cannot write it: {0}")]
    Write(io::Error),
    /// It is some other kind of file.
    #[error("this is not a Boxwood checkpoint")]
    NotACheckpoint,
    /// It has a format that this release does not know.
    #[error("it has format version {0}, and this release reads only version 1")]
    Version(u32),
    /// It was cut short or altered.
    #[error("the file is damaged")]
    Damaged,
    /// Its fingerprint is that of another model.
    #[error("it was saved for a different model")]
    OtherModel,
    /// Its pending pieces belong to the abstract domain with this name.
    #[error("it was saved with the {0:?} domain, and must be resumed with it")]
    OtherDomain(String),
    /// It holds the model's independent blocks apart, which a custom contractor or domain cannot.
    #[error("it was saved block by block, and a custom contractor or domain needs the whole model")]
    Decomposed,
}

impl CheckpointError {
    pub(crate) fn at(self, path: impl Into<PathBuf>) -> SolveError {
        SolveError::Checkpoint { path: path.into(), problem: self }
    }
}
