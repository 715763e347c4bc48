//! What helps the interval search where doubles are not enough: exact algebra and other counts of the
//! roots, in turns with the search, and multiple precision, after it.

mod adopt;
mod census;
mod digits;
mod double;
mod doubts;
mod precise;
mod shares;
mod stages;
mod turns;

pub use digits::DigitsError;
pub(crate) use digits::add_digits;
pub(crate) use turns::Helper;
