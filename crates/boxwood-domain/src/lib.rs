#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod bisect;
mod boxes;
mod dbm;
mod diagonal;
mod discrete;
mod domain;
mod inner;
mod local;
mod octagon;
mod peel;
mod volume;

pub use bisect::Bisection;
pub use boxes::{Boxes, IntervalBox};
pub use dbm::{Dbm, OctagonalConstraint, Signed};
pub use diagonal::Diagonal;
pub use discrete::{Mixed, MixedBox};
pub use domain::{AbstractDomain, Stop, Verdict};
pub use octagon::{Cut, Octagon, OctagonOptions, Octagons, Schedule};
pub use volume::volume;

/// What the solver shares with this crate. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::bisect::{halves, is_splittable, stages};
    pub use crate::inner::{always_holds, never_holds};
}
