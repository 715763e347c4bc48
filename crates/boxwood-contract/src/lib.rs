#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod acid;
mod bandit;
mod batch;
mod bc3;
mod cid;
mod combinators;
mod context;
mod contractor;
mod estimate;
mod hc4;
mod newton;
mod progress;
mod propagation;
mod relaxation;
mod selection;
mod shaving;
mod smear;

pub use acid::Acid;
pub use bandit::Bandit;
pub use batch::Batch;
pub use bc3::{Bc3, Bc3Rwa, InitialWeights, NoTransversal, Transversal};
pub use cid::Cid;
pub use combinators::{Fixpoint, Sequence};
pub use context::{Cancel, Context};
pub use contractor::{AnyContractor, Contractor, Outcome};
pub use hc4::Hc4;
pub use newton::{Newton, Proof, Prover, Root};
pub use relaxation::Relaxation;

/// What Boxwood's own crates share of the contractors. It is no part of the API, and changes freely.
#[doc(hidden)]
pub mod internal {
    pub use crate::smear::Smear;
}
