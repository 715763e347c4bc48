//! The domains, through their public interface.

mod discrete;
mod laws;
mod matrices;
mod octagons;
mod random;
mod rotation;
