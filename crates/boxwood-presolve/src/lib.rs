#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod block;
mod partition;
mod period;
mod plan;
mod presolve;
mod product;
mod shape;
mod steps;
mod symmetry;

pub use block::Block;
pub use period::Period;
pub use plan::Plan;
pub use presolve::Presolve;

/// What the solver shares with this crate. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::partition::components;
    pub use crate::period::periods;
    pub use crate::product::{Factor, product};
    pub use crate::shape::Shape;
    pub use crate::steps::simplified;
    pub use crate::symmetry::{Literal, Symmetry, find_symmetry, symmetry_work};
}
