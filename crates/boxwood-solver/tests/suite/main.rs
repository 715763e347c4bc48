//! The solver's tests.

mod blocks;
mod certify;
mod checkpoints;
mod double_roots;
mod environment;
mod models;
mod prepared;
mod search;
mod states;
mod stopping;
mod sweeps;
mod symmetric;
mod unbounded;
