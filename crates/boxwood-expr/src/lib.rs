#![doc = include_str!("../README.md")]
#![deny(missing_docs)]

mod arena;
mod canonical;
mod constraint;
mod dag;
mod derivative;
mod error;
mod id;
#[doc(hidden)]
pub mod internal;
mod lower;
mod model;
mod node;
mod objective;
mod operator;
mod print;
mod rational;
mod structure;
mod term;
mod term_functions;
mod term_ops;
mod variable;
mod walk;

pub use boxwood_interval::Interval;

pub use constraint::{Constraint, Relation};
pub use dag::Dag;
pub use error::{ModelError, RationalError};
pub use id::{NodeId, VarId};
pub use model::Model;
pub use node::Node;
pub use objective::{Objective, Sense};
pub use operator::names::{BinaryOp, UnaryOp};
pub use rational::Rational;
pub use term::{Comparison, Term, Var};
pub use variable::{VarDomain, Variable};
