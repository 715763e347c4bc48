#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod affine;
mod backward;
mod compile;
mod evaluator;
mod forward;
mod functions;
mod linearizer;
mod local;
mod partials;
mod parts;
mod program;
mod ranges;
mod regularity;
mod section;
mod slabs;
mod system;
mod tape;
mod taylor;

pub use evaluator::Evaluator;
pub use regularity::Regularity;

/// What Boxwood's own crates share of the tapes. It is no part of the API, and changes freely.
#[doc(hidden)]
pub mod internal {
    pub use crate::backward::Projection;
    pub use crate::forward::Frame;
    pub use crate::linearizer::Linearizer;
    pub use crate::local::LocalTapes;
    pub use crate::program::Program;
    pub use crate::ranges::Ranges;
    pub use crate::section::Section;
    pub use crate::slabs::Slabs;
    pub use crate::system::load;
    pub use crate::tape::{Instruction, Slot, Tape};
    pub use crate::taylor::Expander;
}
