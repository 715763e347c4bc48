//! Whole searches over integers, finite sets, regions and octagons.

use boxwood::domain::{Octagon, volume};
use boxwood::expr::VarDomain;
use boxwood::solver::{Domain, OctagonOptions, Stop};
use boxwood::{Interval, Kind, Model, Piece, Report, SolveError, Solver, Status};

const PRECISION: f64 = 0.004;
const CURVES: [&str; 2] = ["x^2 + y^2 = 1;", "(x + 2*y - 7)^2 + (2*x + y - 5)^2 = 1;"];
const REGIONS: [&str; 3] =
    ["x^2 + y^2 <= 1; x^2 <= y;", "x^2 + y^2 <= 25; x*y >= 9;", "y >= 0; y <= 2*x; x + y <= 3;"];

fn read(variables: &str, constraints: &str) -> Model {
    let text = format!("Variables {variables} Constraints {constraints} end");
    boxwood::format::read(text.as_bytes(), "test").unwrap().into_model()
}

fn plane(constraints: &str) -> Model {
    read("x in [-50, 50]; y in [-50, 50];", constraints)
}

fn octagons() -> Domain {
    Domain::Octagon(OctagonOptions::new())
}

fn pave(model: &Model, domain: Domain, stop: Stop) -> Report {
    Solver::new(model).domain(domain).stop(stop).precision(PRECISION).threads(1).solve().unwrap()
}

fn undecided(report: &Report) -> f64 {
    report.volume().unwrap().width()
}

fn queens(rows: &VarDomain) -> Model {
    let mut model = Model::new();
    let queens: Vec<_> =
        (0..8).map(|i| model.variable(format!("q{i}"), rows.clone()).unwrap()).collect();
    for (i, j) in (0..8).flat_map(|j| (0..j).map(move |i| (i, j))) {
        let gap = (queens[i] - queens[j]).abs();
        model.add(gap.ge(1));
        model.add((gap - (j - i) as i32).abs().gt(0));
    }
    model
}

#[test]
fn eight_queens_have_92_places() {
    let nodes = [VarDomain::integer(1.0..=8.0), VarDomain::finite(1..=8)].map(|rows| {
        let report = Solver::new(&queens(&rows)).threads(1).solve().unwrap();
        assert_eq!((report.solutions().count(), report.pieces().len()), (92, 92));
        assert!(report.pieces().windows(2).all(|pair| pair[0] != pair[1]));
        report.stats().nodes()
    });
    assert!(nodes[1] < nodes[0], "arc consistency should prune more than bounds do: {nodes:?}");
}

#[test]
fn an_unbounded_integer_is_searched() {
    let model = read("k; x;", "integer(k); k^2 <= 5; x^3 = k + 0.5;");
    let report = boxwood::solve(&model).unwrap();
    let values: Vec<_> = report.solutions().map(|piece| piece.bounds()[0]).collect();
    assert_eq!(values, [-2.0, -1.0, 0.0, 1.0, 2.0].map(Interval::point));
}

#[test]
fn each_value_of_an_integer_has_its_own_region() {
    let model = read("k in [1, 3]; x in [-9, 9];", "integer(k); x^2 <= k^2;");
    let report = Solver::new(&model).precision(1e-6).solve().unwrap();
    let inner = report.pieces().iter().filter(|piece| piece.kind() == Kind::Inner);
    assert!(inner.clone().all(|piece| piece.bounds()[1].mag() <= piece.bounds()[0].lo()));
    assert!((inner.map(|piece| piece.bounds()[1].width()).sum::<f64>() - 12.0).abs() < 1e-4);
    let refusal = Solver::new(&model).domain(octagons()).solve();
    assert!(matches!(refusal, Err(SolveError::DiscreteOctagon(name)) if name == "k"));
}

#[test]
fn octagons_follow_curves_closer_or_with_fewer_pieces() {
    for model in CURVES.map(plane) {
        let boxes = pave(&model, Domain::Box, Stop::Width);
        let simplified = undecided(&pave(&model, octagons(), Stop::Width));
        assert!(simplified <= 0.6 * undecided(&boxes), "{model}");
        assert!(
            3 * pave(&model, octagons(), Stop::Thickness).pieces().len() <= boxes.pieces().len()
        );
        let as_turned = Domain::Octagon(OctagonOptions::new().simplify(false));
        assert!(undecided(&pave(&model, as_turned, Stop::Width)) > 1.5 * simplified, "{model}");
    }
}

#[test]
fn the_bounds_on_an_area_hold_and_are_closer_with_octagons() {
    let root = ((5f64.sqrt() - 1.0) / 2.0).sqrt();
    let cap = root.asin() + root * (1.0 - root * root).sqrt() - 2.0 * root.powi(3) / 3.0;
    let angle = (18.0f64 / 25.0).asin() / 2.0;
    let lenses = 25.0 * (std::f64::consts::FRAC_PI_2 - 2.0 * angle) + 18.0 * angle.tan().ln();
    for (model, area) in REGIONS.map(plane).iter().zip([cap, lenses, 3.0]) {
        let reports = [Domain::Box, octagons()].map(|domain| pave(model, domain, Stop::Width));
        assert!(reports.iter().all(|report| report.volume().unwrap().contains(area)), "{model}");
        assert!(undecided(&reports[1]) < undecided(&reports[0]), "{model}");
    }
}

#[test]
fn pieces_cover_the_solutions_and_inner_ones_hold_nothing_else() {
    // Strict, undefined on the left, and with a jump. The grid has points on each of its borders.
    let model = read("x in [-2, 2]; y in [-2, 2];", "sqrt(x + y) < 1.5; floor(x) + y^2 <= 2;");
    let is_solution = |[x, y]: [f64; 2]| (0.0..2.25).contains(&(x + y)) && x.floor() + y * y <= 2.0;
    for domain in [Domain::Box, octagons()] {
        let report = Solver::new(&model).domain(domain).precision(0.05).solve().unwrap();
        let shape = |piece: &Piece| (piece.kind(), Octagon::new(piece.bounds(), piece.diagonals()));
        let shapes: Vec<_> = report.pieces().iter().map(shape).collect();
        let mut inner_points = 0;
        for point in (0..33 * 33).map(|k| [k / 33, k % 33].map(|step| f64::from(step - 16) / 8.0)) {
            let mut holders = shapes.iter().filter(|(_, shape)| shape.contains(&point));
            assert!(!is_solution(point) || holders.clone().next().is_some(), "{point:?} is lost");
            if holders.any(|(kind, _)| *kind == Kind::Inner) {
                assert!(is_solution(point), "{point:?} is not inner");
                inner_points += 1;
            }
        }
        assert!(inner_points > 200);
    }
}

#[test]
fn an_early_stop_leaves_an_even_picture() {
    let model = plane("x^2 + y^2 <= 1;");
    for domain in [Domain::Box, octagons()] {
        let solver = Solver::new(&model).domain(domain).precision(1e-9).max_nodes(2000);
        let report = solver.threads(1).solve().unwrap();
        assert_eq!(report.status(), Status::Limit);
        let pending = report.pieces().iter().filter(|piece| piece.kind() == Kind::Pending);
        assert!(pending.map(|piece| volume(piece.bounds(), &[]).hi()).all(|area| area < 1e-3));
    }
}

#[test]
fn octagons_prove_isolated_roots() {
    let report = Solver::new(&plane("x^2 + y^2 = 4; x*y = 1;")).domain(octagons()).solve().unwrap();
    assert_eq!((report.solutions().count(), report.pieces().len()), (4, 4));
}
