//! I-CSE: rewrites a nonlinear system around its common subexpressions.
