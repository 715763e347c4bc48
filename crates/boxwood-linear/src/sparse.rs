//! Sparse matrices and their factors, for linear systems and linear programs alike.

pub(crate) mod factors;
pub(crate) mod ordering;
pub(crate) mod pattern;
