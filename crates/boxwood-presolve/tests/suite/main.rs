//! The tests of the crate, in one program.

mod blocks;
mod symmetry;
