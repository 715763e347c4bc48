//! The contractors, from outside.

mod combinators;
mod planted;
mod pruning;
mod soundness;
