//! Tests that need several crates together.

mod cases;
