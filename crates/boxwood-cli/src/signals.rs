//! Ctrl-C and SIGTERM stop the search, so that its partial result gets printed.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use boxwood::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// While it lives, the signals cancel the search. Afterwards Ctrl-C ends the program again, so
/// that a long listing can be cut short.
pub struct Interruption {
    requested: Arc<AtomicBool>,
    search_is_over: Arc<AtomicBool>,
}

impl Interruption {
    pub fn catch() -> Self {
        let this = Self { requested: Arc::default(), search_is_over: Arc::default() };
        // Where a handler cannot be set, the signal keeps its usual effect, which is sound too.
        let _ = flag::register_conditional_default(SIGINT, this.search_is_over.clone());
        for signal in [SIGINT, SIGTERM] {
            let _ = flag::register(signal, this.requested.clone());
        }
        this
    }

    pub fn cancel(&self) -> Cancel {
        self.requested.clone().into()
    }
}

impl Drop for Interruption {
    fn drop(&mut self) {
        self.search_is_over.store(true, Ordering::SeqCst);
    }
}
