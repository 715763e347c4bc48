#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod effort;
mod panels;
mod polytope;
mod sparse;
mod system;
mod vector;

pub use effort::Effort;
pub use polytope::Polytope;
pub use system::LinearSystem;

/// What narrowing found out about the solutions in a box.
#[must_use]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Feasibility {
    /// Any solution that the box held is in the narrowed box.
    Possible,
    /// The box is proven to hold no solution. What is left in it means nothing.
    Infeasible,
}

/// What Boxwood's own crates share. It is no part of the API, and changes freely.
#[doc(hidden)]
pub mod internal {
    pub use crate::vector::{add_multiple, dot};
}
