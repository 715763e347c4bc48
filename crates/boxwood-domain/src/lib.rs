//! Abstract domains for constraint solving.

mod bisect;
mod boxes;
mod diagonal;
mod domain;
mod inner;
mod structure;
mod volume;

pub use bisect::Bisection;
pub use boxes::{Boxes, IntervalBox};
pub use diagonal::Diagonal;
pub use domain::{AbstractDomain, Stop, Verdict};
pub use volume::volume;

/// What the solver shares with this crate. It is no part of the API, and changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::bisect::{halves, is_splittable};
    pub use crate::inner::{always_holds, never_holds};
    pub use crate::structure::{Block, Structure, independent_blocks};
}
