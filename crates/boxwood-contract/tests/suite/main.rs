//! The contractors, from outside.

mod box_consistency;
mod combinators;
mod newton;
mod planted;
mod pruning;
mod soundness;
