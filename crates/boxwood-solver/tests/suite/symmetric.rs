//! A symmetric model is searched in part, and answered in full.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use boxwood_expr::{Model, Term, Var};
use boxwood_interval::Interval;
use boxwood_solver::{Cancel, Domain, Kind, OctagonOptions, Report, SearchState, Solver, Status};
use fastrand::Rng;

use crate::models::{assert_covers, count};
use crate::states::{scattered, searched};

/// Three variables that may change places, or all change sign. Many roots have equal coordinates.
fn triple(reach: f64, equation: impl Fn(&Term) -> Term) -> Model {
    let mut model = Model::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| model.variable(name, -reach..=reach).unwrap());
    let others = |a: Var, b: Var| (a.sin() + b.sin()) / 3.0 + (a + b).atan();
    for (own, a, b) in [(x, y, z), (y, z, x), (z, x, y)] {
        model.add(equation(&(own + others(a, b))).eq(0.0));
    }
    model
}

fn simple() -> Model {
    triple(12.0, Term::cos)
}

fn solver(model: &Model) -> Solver<'_> {
    Solver::new(model).threads(1)
}

fn unfolded(model: &Model) -> Report {
    solver(model).presolve(false).solve().unwrap()
}

/// A state that is folded, with nodes still open.
fn halfway(model: &Model) -> SearchState {
    let nodes = solver(model).solve().unwrap().stats().nodes();
    let brief = solver(model).max_nodes(nodes * 3 / 4).prepare().unwrap();
    brief.advance(brief.start()).unwrap()
}

#[test]
fn the_report_is_that_of_the_whole_search_with_fewer_nodes() {
    let model = simple();
    let (folded, whole) = (solver(&model).solve().unwrap(), unfolded(&model));
    assert!(count(&whole, Kind::Solution) > 300);
    assert!(folded.stats().nodes() * 3 < whole.stats().nodes());
    assert_eq!(folded.pieces(), whole.pieces());
    assert_eq!(solver(&model).threads(3).solve().unwrap().pieces(), whole.pieces());
    let octagons = solver(&model).domain(Domain::Octagon(OctagonOptions::default()));
    assert_eq!(octagons.solve().unwrap().pieces(), whole.pieces());
}

#[test]
fn each_image_is_told_once() {
    let (model, told) = (simple(), Arc::new(Mutex::new(Vec::new())));
    let list = Arc::clone(&told);
    let listening = solver(&model).on_root(move |root| list.lock().unwrap().push(root.clone()));
    let report = listening.solve().unwrap();
    let told = told.lock().unwrap();
    assert_eq!(told.len(), report.pieces().len());
    assert!(report.pieces().iter().all(|root| told.contains(root)));
}

#[test]
fn a_stopped_search_covers_the_images_that_it_lacks() {
    let model = simple();
    let whole = unfolded(&model);
    for limit in [20, 60, 100, 150, 300] {
        let report = solver(&model).max_boxes(limit).solve().unwrap();
        assert_eq!(report.status(), Status::Limit);
        assert!(report.solutions().count() <= limit + 8);
        assert_covers(&report, &whole);
        assert_covers(&solver(&model).max_nodes(limit as u64).solve().unwrap(), &whole);
    }
}

#[test]
fn a_folded_state_goes_on_under_any_options() {
    let model = simple();
    let (whole, saved) = (unfolded(&model), halfway(&model).to_bytes());
    let state = || SearchState::from_bytes(&saved).unwrap();
    for solver in [solver(&model), solver(&model).presolve(false), solver(&model).threads(2)] {
        let solver = solver.prepare().unwrap();
        assert_covers(&solver.report(state()).unwrap(), &whole);
        let done = solver.report(solver.advance(state()).unwrap()).unwrap();
        assert_eq!(done.pieces(), whole.pieces());
    }
}

#[test]
fn the_parts_of_a_folded_state_merge_to_the_whole() {
    let (model, mut random) = (simple(), Rng::with_seed(3));
    let whole = unfolded(&model);
    for nodes in [30, 60, 120, 250].repeat(3) {
        let brief = solver(&model).max_nodes(nodes);
        let [folding, plain] =
            [true, false].map(|on| brief.clone().presolve(on).prepare().unwrap());
        let state = scattered(&[&folding, &folding, &plain], &mut random);
        assert_eq!(folding.report(state).unwrap().pieces(), whole.pieces());
    }
}

#[test]
fn images_that_had_no_room_are_added_when_the_limit_is_raised() {
    let model = simple();
    let whole = unfolded(&model);
    let [tight, roomy] = [whole.pieces().len() - 4, whole.pieces().len() + 20]
        .map(|limit| solver(&model).max_boxes(limit).prepare().unwrap());
    let stopped = tight.advance(tight.start()).unwrap();
    assert_eq!(tight.report(stopped.clone()).unwrap().status(), Status::Limit);
    let report = roomy.report(roomy.advance(stopped).unwrap()).unwrap();
    assert_eq!((report.status(), report.pieces()), (Status::Complete, whole.pieces()));
}

#[test]
fn mirroring_can_be_interrupted() {
    let (model, cancel, told) = (simple(), Cancel::new(), AtomicUsize::new(0));
    let (whole, stop) = (unfolded(&model), cancel.clone());
    // The search itself proves far fewer than this.
    let listening = solver(&model).cancel(cancel).on_root(move |_| {
        if told.fetch_add(1, Ordering::Relaxed) == 299 {
            stop.cancel();
        }
    });
    let report = listening.solve().unwrap();
    assert_eq!((report.status(), report.solutions().count()), (Status::Interrupted, 300));
    assert_covers(&report, &whole);
}

#[test]
fn a_part_of_the_domain_keeps_its_own_roots() {
    let model = simple();
    let part = [Interval::new(-12.0, 0.1), Interval::new(-12.0, 12.0), Interval::new(-0.1, 12.0)];
    let prepared = solver(&model).prepare().unwrap();
    let report = prepared.report(searched(&prepared, &part)).unwrap();
    assert_covers(&report, &unfolded(&model));
    assert!(report.solutions().all(|root| root.bounds()[0].lo() <= 0.1));
}

#[test]
fn undecided_boxes_have_images_too() {
    let (double, whole) = (triple(5.0, |t| t.cos().sqr()), unfolded(&triple(5.0, Term::cos)));
    let report = solver(&double).precision(1e-3).solve().unwrap();
    assert_eq!(report.status(), Status::Complete);
    assert!(
        report.stats().nodes()
            < solver(&double).precision(1e-3).presolve(false).solve().unwrap().stats().nodes()
    );
    assert_covers(&report, &whole);
}

#[test]
fn one_period_is_searched_whole() {
    let in_range = |range: Interval| {
        let mut model = Model::new();
        let [x, y] = ["x", "y"].map(|name| model.variable(name, range).unwrap());
        model.add(((x * 9.0).cos() + (y * 7.0).cos() / 2.0).eq(0.1));
        model.add(((y * 9.0).cos() + (x * 7.0).cos() / 2.0).eq(0.1));
        solver(&model).solve().unwrap()
    };
    let period = in_range(Interval::new(-std::f64::consts::PI, std::f64::consts::PI));
    assert!(period.solutions().count() > 100);
    assert_eq!(in_range(Interval::ENTIRE).solutions().count(), period.solutions().count());
}
