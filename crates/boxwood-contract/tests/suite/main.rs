//! The contractors, from outside.

mod bandit;
mod box_consistency;
mod combinators;
mod large;
mod newton;
mod operators;
mod planted;
mod pruning;
mod soundness;
mod taylor;
