//! What the benchmarks share.

pub mod families;
