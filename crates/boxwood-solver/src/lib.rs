#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod builtin;
mod checkpoint;
mod combine;
mod error;
mod findings;
mod judge;
mod merge;
mod options;
mod precision;
mod problem;
mod progress;
mod report;
mod run;
mod search;
mod solver;
mod strategy;

pub use boxwood_contract::{Cancel, InitialWeights};
pub use boxwood_cse::Variant;
pub use boxwood_domain::{Bisection, Cut, Diagonal, OctagonOptions, Schedule, Stop};
pub use boxwood_interval::Arithmetic;

pub use builtin::Domain;
pub use error::{CheckpointError, SolveError};
pub use options::Pruning;
pub use progress::Progress;
pub use report::{Diagnosis, Hint, Kind, Piece, Report, Stats, Status};
pub use solver::Solver;

/// What the fuzzers reach for. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::checkpoint::{is_readable_checkpoint, seal_checkpoint};
}
