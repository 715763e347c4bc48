//! Systems of nonlinear constraints as hash-consed expression graphs.
