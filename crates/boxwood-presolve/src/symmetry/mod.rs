//! Permutations and sign changes of the variables that map a model to itself.
//!
//! [`search`] proposes them from [`colours`], which are hashes and prove nothing. Each is then
//! checked on the exact [`forms`] of the constraints.

mod colours;
mod forms;
mod group;
mod literal;
mod search;

pub use group::Symmetry;
pub use literal::Literal;
pub use search::{find_symmetry, symmetry_work};
