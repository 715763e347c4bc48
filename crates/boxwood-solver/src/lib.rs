#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod answer;
mod certify;
mod compiled;
mod conclusion;
mod domains;
mod dominance;
mod error;
mod exact;
mod goals;
mod judge;
mod listeners;
mod merge;
mod mirror;
mod options;
mod own;
mod periodic;
mod prepared;
mod problem;
mod run;
mod search;
mod setup;
mod solver;
mod state;
mod strategy;
mod sweep;
mod warning;

pub use boxwood_contract::{Cancel, InitialWeights};
pub use boxwood_cse::Variant;
pub use boxwood_domain::{Bisection, Cut, Diagonal, OctagonOptions, Schedule, Stop};
pub use boxwood_interval::Arithmetic;
pub use boxwood_presolve::Period;

pub use answer::{Diagnosis, Hint, Kind, Piece, Report, Stats, Status};
pub use certify::Certified;
pub use error::{CheckpointError, MergeError, SolveError};
pub use exact::DigitsError;
pub use listeners::Progress;
pub use options::{Domain, Pruning};
pub use prepared::Prepared;
pub use solver::Solver;
pub use state::SearchState;
pub use warning::{Setting, Warning};

/// What Boxwood's other crates and the fuzzers reach for: the search loop, for goals of their own.
/// It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::goals::{Extremes, round_down, survey};
    pub use crate::merge::groups;
    pub use crate::options::Options;
    pub use crate::problem::Problem;
    pub use crate::search::{
        Batch, Goal, MainGoal, Node, Search, Session, Tools, Watch, explore, shallowest_first,
    };
    pub use crate::setup::Setup;
    pub use crate::state::{
        BlockState, Findings, Pending, Reader, Solutions, Tally, WHOLE_SHARE, Writer,
        check_replaceable, is_readable_checkpoint, replace_file, seal_checkpoint,
    };
}
