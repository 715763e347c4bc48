//! The command line of the Boxwood solver.

fn main() {}
