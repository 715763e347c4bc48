//! The contractors, from outside.

mod combinators;
mod newton;
mod planted;
mod pruning;
mod soundness;
