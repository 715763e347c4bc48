//! Finds and proves every real solution of a nonlinear system.
