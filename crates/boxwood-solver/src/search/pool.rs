//! Work stealing: a thread that runs dry takes half the open nodes of one that has not.
//!
//! The thief asks, and the owner hands the nodes over after its current batch. So a frontier is
//! only ever touched by its owner, and a busy thread pays one relaxed load for each batch.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How long an idle thread sleeps before it looks at the clock.
const IDLE_WAIT: Duration = Duration::from_millis(20);

pub(super) struct Pool<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
    is_wanted: AtomicBool,
    is_closed: AtomicBool,
}

struct State<T> {
    offered: Vec<T>,
    members: usize,
    idle: usize,
}

impl<T> Pool<T> {
    pub fn new() -> Self {
        Self {
            state: Mutex::new(State { offered: Vec::new(), members: 0, idle: 0 }),
            changed: Condvar::new(),
            is_wanted: AtomicBool::new(false),
            is_closed: AtomicBool::new(false),
        }
    }

    /// Counts a thread in, as busy. When it leaves, for whatever reason, all the others do.
    pub fn join(&self) -> Member<'_, T> {
        self.lock().members += 1;
        Member(self)
    }

    /// What was offered and never taken.
    pub fn into_leftovers(self) -> Vec<T> {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).offered
    }

    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Member<'p, T>(&'p Pool<T>);

impl<T> Member<'_, T> {
    pub fn is_closed(&self) -> bool {
        self.0.is_closed.load(Relaxed)
    }

    /// Whether a thread is waiting for work that nobody has offered yet.
    pub fn is_wanted(&self) -> bool {
        self.0.is_wanted.load(Relaxed)
    }

    pub fn offer(&self, work: T) {
        let mut state = self.0.lock();
        state.offered.push(work);
        self.0.is_wanted.store(state.idle > state.offered.len(), Relaxed);
        drop(state);
        self.0.changed.notify_one();
    }

    /// Waits a moment for work. If every other member is waiting too, closes the pool.
    pub fn steal(&self) -> Option<T> {
        let pool = self.0;
        let mut state = pool.lock();
        if state.offered.is_empty() && !self.is_closed() {
            if state.idle + 1 == state.members {
                pool.is_closed.store(true, Relaxed);
                return None;
            }
            state.idle += 1;
            pool.is_wanted.store(true, Relaxed);
            let waited = pool.changed.wait_timeout(state, IDLE_WAIT);
            state = waited.unwrap_or_else(PoisonError::into_inner).0;
            state.idle -= 1;
        }
        let work = state.offered.pop();
        pool.is_wanted.store(state.idle > state.offered.len(), Relaxed);
        work
    }
}

impl<T> Drop for Member<'_, T> {
    fn drop(&mut self) {
        let state = self.0.lock();
        self.0.is_closed.store(true, Relaxed);
        drop(state);
        self.0.changed.notify_all();
    }
}
