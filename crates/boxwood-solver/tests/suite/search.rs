//! Searches that run to their end.

use std::f64::consts::PI;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use boxwood_contract::{Context, Contractor, Hc4, Outcome};
use boxwood_expr::{Model, Rational, VarDomain};
use boxwood_interval::{Arithmetic, Interval};
use boxwood_solver::{Bisection, Diagnosis, Hint, Kind, Pruning, SolveError, Solver, Status};

use crate::models::{count, disc, waves};

#[test]
fn the_answer_does_not_depend_on_threads_or_strategy() {
    let model = waves(40.0);
    let solver = Solver::new(&model).threads(1);
    let expected = solver.solve().unwrap();
    assert!(count(&expected, Kind::Solution) > 500);
    assert_eq!(count(&expected, Kind::Unknown), 0);
    let others = [
        solver.clone().threads(2),
        solver.clone().threads(7),
        solver.clone().pruning(Pruning::Hc4).bisection(Bisection::RoundRobin),
        solver.clone().pruning(Pruning::Cid).bisection(Bisection::Largest),
        solver.clone().pruning(Pruning::Acid).bisection(Bisection::Smear).newton(false),
    ];
    for other in others {
        assert!(other.solve().unwrap().pieces() == expected.pieces(), "{other:?}");
    }
}

#[test]
fn counts_repeat_on_one_thread() {
    let model = waves(20.0);
    let [a, b] = [(); 2].map(|()| *Solver::new(&model).threads(1).solve().unwrap().stats());
    assert_eq!((a.nodes(), a.revisions()), (b.nodes(), b.revisions()));
    assert_eq!(a.nodes() % 2, 1, "the root, and two children for each split");
    assert!(a.batch_fill() > 0.5 && a.batch_fill() <= 1.0);
}

#[test]
fn a_region_gets_a_round_precision_and_bounds_on_its_volume() {
    let report = Solver::new(&disc()).solve().unwrap();
    assert!(report.precision_was_picked());
    assert_eq!(report.precision(), 0.002);
    let area = report.volume().unwrap();
    assert!(area.contains(PI) && area.width() < 0.02, "{area}");
}

#[test]
fn a_curve_in_a_square_system_is_covered_and_its_cause_named() {
    let mut model = Model::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| model.variable(name, -2.0..=2.0).unwrap());
    model.add(y.eq(x.sin()));
    model.add(z.eq(x * y));
    model.add(y.sqr().eq(1.0 - x.cos().sqr()));
    let report = Solver::new(&model).threads(1).max_nodes(1_000_000).solve().unwrap();
    assert_eq!((report.status(), report.hint()), (Status::Complete, Some(Hint::Curve)));
    assert_eq!(report.dependent_constraints(), [0, 2]);
    assert!(
        report
            .pieces()
            .iter()
            .all(|piece| piece.diagnosis() == Some(Diagnosis::Curve) && piece[x].width() < 0.1)
    );

    let plain = Solver::new(&model).threads(1).presolve(false).max_boxes(3000).solve().unwrap();
    assert_eq!((plain.status(), plain.hint()), (Status::Limit, Some(Hint::Curve)));
}

#[test]
fn an_endless_region_stops_at_the_box_limit_with_a_hint() {
    let mut model = Model::new();
    let x = model.variable("x", ..).unwrap();
    let y = model.variable("y", ..).unwrap();
    model.add(y.le(x));
    let report = Solver::new(&model).max_boxes(500).solve().unwrap();
    assert_eq!((report.status(), report.hint()), (Status::Limit, Some(Hint::Unbounded)));
    assert_eq!(report.volume().unwrap().hi(), f64::INFINITY);
}

#[test]
fn a_model_without_constraints_is_one_inner_box() {
    let mut model = Model::new();
    model.variable("x", 0.0..=3.0).unwrap();
    let report = Solver::new(&model).solve().unwrap();
    assert_eq!((report.pieces().len(), count(&report, Kind::Inner)), (1, 1));
    assert_eq!(Solver::new(&Model::new()).solve().unwrap().status(), Status::Complete);
}

#[test]
fn a_custom_contractor_sees_every_node() {
    #[derive(Clone)]
    struct Counting(Hc4, Arc<AtomicU64>);
    impl Contractor for Counting {
        fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
            self.1.fetch_add(1, Ordering::Relaxed);
            self.0.contract(bounds, context)
        }
    }
    let model = waves(5.0);
    let calls = Arc::new(AtomicU64::new(0));
    let counting = Counting(Hc4::new(&model, Arithmetic::best()), Arc::clone(&calls));
    let report = Solver::new(&model).contractor(counting).solve().unwrap();
    assert_eq!(report.pieces(), Solver::new(&model).solve().unwrap().pieces());
    assert_eq!(calls.load(Ordering::Relaxed), report.stats().nodes());
}

#[test]
fn invalid_settings_are_refused() {
    let model = disc();
    let solver = Solver::new(&model);
    for precision in [-1.0, f64::NAN] {
        let error = solver.clone().precision(precision).solve().unwrap_err();
        assert!(matches!(error, SolveError::Precision(_)) && error.is_usage());
    }
    assert!(matches!(solver.threads(0).solve(), Err(SolveError::NoThreads)));
}

#[test]
fn the_least_member_of_a_finite_set_is_within_its_domain_though_it_is_no_double() {
    let members = ["0.1", "0.25"].map(|text| text.parse::<Rational>().unwrap());
    let mut model = Model::new();
    let x = model.variable("x", VarDomain::finite(members)).unwrap();
    let y = model.variable("y", 0.0..=9.0).unwrap();
    model.add(y.sqr().eq(x));
    let report = Solver::new(&model).solve().unwrap();
    assert_eq!((report.pieces().len(), count(&report, Kind::Solution)), (2, 2));
}

/// Where the two rates meet, the equations nearly depend on one another all along a valley.
#[test]
fn a_fit_of_two_decays_needs_few_nodes() {
    let mut model = Model::new();
    let [a, b, p, q] = ["a", "b", "p", "q"].map(|name| model.variable(name, -5.0..=5.0).unwrap());
    for time in [0.25, 0.5, 0.75, 1.0_f64] {
        let measured = 2.0 * (-time).exp() + (-3.0 * time).exp();
        model.add((a * (-time * p).exp() + b * (-time * q).exp()).eq(measured));
    }
    let report = Solver::new(&model).threads(1).max_nodes(5_000).solve().unwrap();
    assert_eq!((report.status(), report.solutions().count()), (Status::Complete, 2));
}

/// Each point is where two circles meet, round the two points before it.
#[test]
fn a_chain_of_constructions_has_the_same_roots_stage_by_stage() {
    let mut model = Model::new();
    let mut points: Vec<[boxwood_expr::Term; 2]> =
        vec![[0.0.into(), 0.0.into()], [1.0.into(), 0.25.into()]];
    for index in 0..7 {
        let [x, y] =
            ["x", "y"].map(|name| model.variable(format!("{name}{index}"), -3.0..=2.5).unwrap());
        for (radius, [a, b]) in [1.5, 1.25].into_iter().zip(points[index..].to_vec()) {
            model.add(((x - a).sqr() + (y - b).sqr()).eq(radius));
        }
        points.push([x.into(), y.into()]);
    }
    let solver = Solver::new(&model).threads(1);
    let [staged, plain] = [true, false].map(|on| solver.clone().presolve(on).solve().unwrap());
    assert!(plain.solutions().count() > 20 && plain.solutions().count() < 128);
    assert_eq!(staged.pieces(), plain.pieces());
    assert!(2 * staged.stats().nodes() < plain.stats().nodes());
}
