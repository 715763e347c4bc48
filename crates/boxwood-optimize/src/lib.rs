#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod cell;
mod error;
mod functions;
mod gap;
mod lower;
mod optimizer;
mod optimum;
mod parts;
mod ration;
mod search;
mod upper;

pub use error::OptimizeError;
pub use optimizer::Optimizer;
pub use optimum::{Optimum, Outcome};

/// What the Python package shares with this crate. It is no part of the API, and changes without
/// notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::search::Found;
}
