//! The tests of `boxwood-linear`, in one binary.

mod polytope;
mod random;
mod system;
