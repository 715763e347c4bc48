#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod auto;
mod budget;
mod cse;
mod dot;
mod groups;
mod merge;
mod prefixes;
mod step1_dag;
mod step2_intersect;
mod step3_integrate;
mod step4_generate;
mod useful;

pub use budget::CseError;
pub use cse::{Cse, Variant};
pub use dot::to_dot;
pub use step4_generate::Rewritten;
