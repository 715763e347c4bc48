//! The clock of a run: its time limit, its interruption and its progress reports.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use boxwood_contract::Cancel;

use super::control::Control;
use crate::answer::Status;
use crate::listeners::Progress;
use crate::options::Options;

/// The time between two progress reports.
pub(crate) const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// About the nanoseconds that it takes to merge, sort and write a piece, and each of its sides. A
/// search stops early by that much, so that its report is out within the time limit.
const PIECE_NANOS: u64 = 700;
const SIDE_NANOS: u64 = 250;

/// About how many pieces with this many sides can be reported in some time.
pub(crate) fn pieces_listed_in(time: Duration, sides: usize) -> usize {
    (time.as_nanos() / u128::from(PIECE_NANOS + SIDE_NANOS * sides as u64))
        .try_into()
        .unwrap_or(usize::MAX)
}

/// Kept by the thread that called the solver.
pub struct Watch<'o> {
    options: &'o Options,
    start: Instant,
    deadline: Option<Instant>,
    /// What contractors and transformations look at.
    cancel: Cancel,
    /// Dropping this wakes the timer, which then ends. Nothing waits for it.
    _timer: Option<Sender<()>>,
    next_report: Instant,
    block: Position,
}

/// Where the block being searched stands in the whole run.
#[derive(Default)]
struct Position {
    index: usize,
    count: usize,
    earlier_nodes: u64,
    /// How many whole solutions each root of this block makes.
    multiplier: u64,
    variables: usize,
}

impl<'o> Watch<'o> {
    /// Starts the time limit.
    pub fn start(options: &'o Options) -> Self {
        let start = Instant::now();
        let deadline = options.timeout.and_then(|timeout| start.checked_add(timeout));
        // The timer gets a handle of its own, so that the user's can serve again.
        let cancel = options.cancel.as_ref().map_or_else(Cancel::new, Cancel::child);
        let timer = deadline.map(|deadline| start_timer(deadline, cancel.clone()));
        let next_report = start + REPORT_INTERVAL;
        Self {
            options,
            start,
            deadline,
            cancel,
            _timer: timer,
            next_report,
            block: Position::default(),
        }
    }

    /// What is cancelled when the time is up, or the user interrupts.
    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    /// The settings that it was started with, whose limits the run obeys.
    pub(crate) fn limits(&self) -> &'o Options {
        self.options
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub(super) fn enter_block(
        &mut self,
        index: usize,
        count: usize,
        earlier_nodes: u64,
        multiplier: u64,
        variables: usize,
    ) {
        self.block = Position { index, count, earlier_nodes, multiplier, variables };
    }

    /// Why a run that has this many boxes to report must stop now, if it must.
    pub(crate) fn stop_reason(&self, now: Instant, boxes: u64) -> Option<Status> {
        if self.options.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            return Some(Status::Interrupted);
        }
        let left = self.deadline?.saturating_duration_since(now);
        (pieces_listed_in(left, self.block.variables) as u64 <= boxes).then_some(Status::Timeout)
    }

    /// Stops the search if it is cancelled or out of time, and reports progress if that is due.
    pub(super) fn tick(&mut self, control: &Control) -> Instant {
        let now = Instant::now();
        if let Some(reason) = self.stop_reason(now, control.boxes()) {
            control.stop(reason);
        }
        if let Some(listener) =
            self.options.on_progress.as_ref().filter(|_| now >= self.next_report)
        {
            let Position { index, count, earlier_nodes, multiplier, .. } = self.block;
            listener.tell(&Progress {
                share: (index as f64 + control.share_done()) / count as f64,
                nodes: earlier_nodes.saturating_add(control.nodes()),
                solutions: multiplier.saturating_mul(control.roots()),
                objective: control.objective(),
                elapsed: now - self.start,
            });
            self.next_report = Instant::now() + REPORT_INTERVAL;
        }
        now
    }
}

/// Cancels the handle at the deadline, so that a long step of a contractor stops too.
fn start_timer(deadline: Instant, cancel: Cancel) -> Sender<()> {
    let (sender, receiver) = mpsc::channel();
    // If the system refuses the thread, the deadline is still seen between batches.
    let _ = thread::Builder::new().name("boxwood-timer".into()).spawn(move || {
        let wait = deadline.saturating_duration_since(Instant::now());
        if receiver.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            cancel.cancel();
        }
    });
    sender
}
