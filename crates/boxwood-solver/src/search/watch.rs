//! The clock of a run: its time limit, its interruption and its progress reports.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use boxwood_contract::Cancel;

use super::Control;
use crate::options::Options;
use crate::{Progress, Status};

/// The time between two progress reports.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// How often the timer looks at the user's handle: the delay that it adds to an interruption.
const RELAY_INTERVAL: Duration = Duration::from_millis(50);

/// Kept by the thread that called the solver.
pub(crate) struct Watch<'o> {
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
}

impl<'o> Watch<'o> {
    pub fn start(options: &'o Options) -> Self {
        let start = Instant::now();
        let deadline = options.timeout.and_then(|timeout| start.checked_add(timeout));
        let user = options.cancel.clone().unwrap_or_default();
        let (cancel, timer) = match deadline {
            Some(deadline) => start_timer(deadline, user),
            None => (user, None),
        };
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

    pub fn cancel(&self) -> &Cancel {
        &self.cancel
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    pub fn enter_block(&mut self, index: usize, count: usize, earlier_nodes: u64, multiplier: u64) {
        self.block = Position { index, count, earlier_nodes, multiplier };
    }

    /// Stops the search if it is cancelled or out of time, and reports progress if that is due.
    pub fn tick(&mut self, control: &Control<'_>) -> Instant {
        let now = Instant::now();
        if self.options.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            control.stop(Status::Interrupted);
        } else if self.deadline.is_some_and(|deadline| now >= deadline) {
            control.stop(Status::Timeout);
        }
        if let Some(listener) = self.options.listener.as_ref().filter(|_| now >= self.next_report) {
            let Position { index, count, earlier_nodes, multiplier } = self.block;
            (listener.0)(&Progress {
                share: (index as f64 + control.share_done()) / count as f64,
                nodes: earlier_nodes.saturating_add(control.nodes()),
                solutions: multiplier.saturating_mul(control.roots()),
                elapsed: now - self.start,
            });
            self.next_report = Instant::now() + REPORT_INTERVAL;
        }
        now
    }
}

/// A handle that is cancelled at the deadline or soon after the user's is, so that a long step of a
/// contractor stops too. The user's own is left alone, to serve again.
fn start_timer(deadline: Instant, user: Cancel) -> (Cancel, Option<Sender<()>>) {
    let cancel = Cancel::new();
    let (sender, receiver) = mpsc::channel::<()>();
    let (expired, watched) = (cancel.clone(), user.clone());
    let timer = thread::Builder::new().name("boxwood-timer".into()).spawn(move || {
        while Instant::now() < deadline && !watched.is_cancelled() {
            let wait = deadline.saturating_duration_since(Instant::now()).min(RELAY_INTERVAL);
            if receiver.recv_timeout(wait) != Err(RecvTimeoutError::Timeout) {
                return;
            }
        }
        expired.cancel();
    });
    // Without a timer, the deadline is still seen between batches.
    if timer.is_ok() { (cancel, Some(sender)) } else { (user, None) }
}
