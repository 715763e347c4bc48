//! Proofs about boxes, and guesses where proofs fail.

mod cover;
mod curves;
mod diagnosis;
mod proofs;
mod quagmire;
mod ridge;

pub(crate) use curves::CurveFinder;
pub(crate) use diagnosis::{Diagnoser, FAR_OUT};
pub(crate) use proofs::{Judge, cell};
pub(crate) use quagmire::Quagmire;
