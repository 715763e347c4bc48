//! Searches that stop early still cover every solution.

use std::f64::consts::PI;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use boxwood_contract::{Context, Contractor, Outcome};
use boxwood_interval::Interval;
use boxwood_solver::{Cancel, Kind, Progress, Solver, Status};

use crate::models::{assert_covers, count, disc, waves};

#[test]
fn limits_leave_the_rest_pending() {
    let model = waves(20.0);
    let complete = Solver::new(&model).solve().unwrap();
    for threads in [1, 3] {
        for limit in [0, 1, 2, 30, 100] {
            let solver = Solver::new(&model).threads(threads);
            let by_nodes = solver.clone().max_nodes(limit).solve().unwrap();
            let by_boxes = solver.max_boxes(limit as usize).solve().unwrap();
            if threads == 1 {
                assert!(by_nodes.stats().nodes() <= limit.max(2) + 1);
                assert!(by_boxes.solutions().count() <= limit.max(1) as usize);
            }
            for report in [by_nodes, by_boxes] {
                assert_eq!(report.status(), Status::Limit);
                assert_covers(&report, &complete);
            }
        }
    }
}

#[test]
fn first_gives_one_proven_piece() {
    let model = waves(20.0);
    let report = Solver::new(&model).first(true).solve().unwrap();
    assert_eq!((report.status(), report.solutions().count()), (Status::First, 1));
    assert_covers(&report, &Solver::new(&model).solve().unwrap());

    let report = Solver::new(&disc()).first(true).solve().unwrap();
    assert_eq!((report.status(), count(&report, Kind::Inner)), (Status::First, 1));
}

#[test]
fn a_region_that_stops_early_is_paved_evenly() {
    let report = Solver::new(&disc()).precision(1e-9).max_nodes(2000).threads(1).solve().unwrap();
    let area = report.volume().unwrap();
    assert!(area.contains(PI) && area.width() < 0.1, "{area}");
}

/// Returns only when it is told to, as a long step of a contractor would.
#[derive(Clone)]
struct Endless;

impl Contractor for Endless {
    fn contract(&mut self, _: &mut [Interval], context: &mut Context) -> Outcome {
        while !context.is_cancelled() {
            std::thread::sleep(Duration::from_millis(1));
        }
        Outcome::Kept
    }
}

#[test]
fn the_time_limit_reaches_inside_a_contractor_and_spares_the_handle() {
    let (model, cancel) = (waves(5.0), Cancel::new());
    let solver = Solver::new(&model).contractor(Endless).cancel(cancel.clone());
    let report = solver.timeout(Duration::from_millis(20)).solve().unwrap();
    assert_eq!(report.status(), Status::Timeout);
    assert_eq!(report.pieces()[0].bounds(), model.domain());
    assert!(!cancel.is_cancelled());
}

#[test]
fn progress_is_reported_and_a_handle_interrupts() {
    let model = waves(1e5);
    for threads in [1, 2] {
        let (cancel, heard) = (Cancel::new(), Arc::new(Mutex::new(Vec::<Progress>::new())));
        let (handle, log) = (cancel.clone(), Arc::clone(&heard));
        let solver = Solver::new(&model).threads(threads).cancel(cancel).timeout(Duration::MAX);
        let listener = move |progress: &Progress| {
            let mut log = log.lock().unwrap();
            log.push(*progress);
            if log.len() > 1 && progress.solutions() > log[0].solutions() {
                handle.cancel();
            }
        };
        let report = solver.on_progress(listener).solve().unwrap();
        assert_eq!(report.status(), Status::Interrupted);
        let heard = heard.lock().unwrap();
        let (first, last) = (heard[0], heard[heard.len() - 1]);
        assert!(first.share() < last.share() && last.share() < 1.0);
        assert!(first.nodes() < last.nodes() && last.nodes() <= report.stats().nodes());
    }
}
