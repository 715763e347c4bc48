//! The one loop of branch and prune, with its threads, limits and checkpoints. What it searches
//! for is a [`Goal`].

mod batch;
mod control;
mod frontier;
mod goal;
mod pool;
mod session;
mod step;
mod team;
mod watch;

pub use batch::{Batch, Node, Tools};
pub(crate) use goal::largest_first;
pub use goal::{Goal, MainGoal, shallowest_first};
pub use session::Session;
pub use step::explore;
pub use team::Search;
pub(crate) use watch::REPORT_INTERVAL;
pub use watch::Watch;
pub(crate) use watch::pieces_listed_in;
