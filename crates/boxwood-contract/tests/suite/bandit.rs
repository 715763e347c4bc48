//! The bandit learns where each arm pays.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use boxwood_contract::{Bandit, Context, Contractor, Outcome};
use boxwood_interval::Interval;

const BOXES: usize = 2000;

/// Halves the boxes that it likes, and counts its calls.
#[derive(Clone)]
struct Specialist {
    likes: fn(Interval) -> bool,
    work: u64,
    calls: Arc<AtomicUsize>,
}

impl Specialist {
    fn new(work: u64, likes: fn(Interval) -> bool) -> Self {
        Self { likes, work, calls: Arc::default() }
    }

    fn take_calls(&self) -> usize {
        self.calls.swap(0, Ordering::Relaxed)
    }
}

impl Contractor for Specialist {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        self.calls.fetch_add(1, Ordering::Relaxed);
        context.add_work(self.work);
        if (self.likes)(bounds[0]) {
            bounds[0] = Interval::new(bounds[0].lo(), bounds[0].mid());
        }
        Outcome::Kept
    }
}

fn feed(bandit: &mut Bandit, width: f64) {
    let mut context = Context::new();
    for _ in 0..BOXES {
        let outcome = bandit.contract(&mut [Interval::new(0.0, width)], &mut context);
        assert_eq!(outcome, Outcome::Kept);
    }
}

#[test]
fn each_arm_runs_on_the_boxes_where_it_pays_and_is_only_sampled_elsewhere() {
    let wide = Specialist::new(10_000, |side| side.width() > 1.0);
    let narrow = Specialist::new(10_000, |side| side.width() < 1.0);
    let mut bandit = Bandit::new(1).arm(wide.clone()).arm(narrow.clone());
    for (width, right, wrong) in [(1e3, &wide, &narrow), (1e-3, &narrow, &wide)] {
        feed(&mut bandit, width);
        assert_eq!(right.take_calls(), BOXES);
        assert!((1..BOXES / 5).contains(&wrong.take_calls()));
    }
}

#[test]
fn the_same_gain_is_not_bought_at_a_hundred_times_the_price() {
    let (dear, cheap) = (Specialist::new(1_000_000, |_| true), Specialist::new(10_000, |_| true));
    feed(&mut Bandit::new(1).arm(dear.clone()).arm(cheap.clone()), 3.0);
    assert_eq!(cheap.take_calls(), BOXES);
    assert!(dear.take_calls() < BOXES / 50);
}
