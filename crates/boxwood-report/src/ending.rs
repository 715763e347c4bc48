//! How a search ended, and how to go on with it.

use std::fmt::{self, Formatter};
use std::time::Duration;

use boxwood_solver::Status;

use crate::answer::Audience;
use crate::words::{counted, duration};

pub(crate) fn write_ending(
    f: &mut Formatter<'_>,
    status: Status,
    nodes: u64,
    elapsed: Duration,
) -> fmt::Result {
    let ending = match status {
        Status::Complete => "Complete",
        Status::Timeout => "Stopped by the time limit",
        Status::Limit => "Stopped by the limit on boxes or nodes",
        Status::First => "Stopped at the first proven box",
        _ => "Interrupted",
    };
    let nodes = counted(nodes, "node", "nodes");
    writeln!(f, "{ending} after {nodes} and {}.", duration(elapsed))
}

/// Tells a user of the command line how to resume. `is_saved` is false if the last save failed.
pub(crate) fn write_advice(
    f: &mut Formatter<'_>,
    status: Status,
    is_saved: bool,
    audience: Audience<'_>,
) -> fmt::Result {
    let Audience::CommandLine { checkpoint } = audience else { return Ok(()) };
    match (status, checkpoint) {
        (Status::Complete, _) => Ok(()),
        (_, Some(path)) if is_saved => {
            writeln!(f, "hint: go on with --resume {0} --checkpoint {0}", path.display())
        }
        (Status::Timeout | Status::Interrupted, None) => {
            writeln!(f, "hint: with --checkpoint FILE, a stopped search can be resumed.")
        }
        _ => Ok(()),
    }
}
