//! The solver's tests.

mod blocks;
mod checkpoints;
mod models;
mod search;
mod stopping;
