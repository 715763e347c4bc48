//! Octagonal consistency, precision, partial octagons and volumes.

use boxwood_contract::{Context, Outcome};
use boxwood_domain::{
    AbstractDomain, Cut, Diagonal, Octagon, OctagonOptions, Octagons, Schedule, Stop, volume,
};
use boxwood_expr::{Model, Var};
use boxwood_interval::{Arithmetic, Interval};
use fastrand::Rng;

use crate::rotation::plane;

fn contracted(model: &Model, options: OctagonOptions) -> (Octagons, Octagon) {
    let mut domain = Octagons::with_options(model, Arithmetic::best(), options);
    let mut octagon = domain.enclose(&model.domain());
    assert_eq!(domain.contract(&mut octagon, &mut Context::new()), Outcome::Kept);
    (domain, octagon)
}

#[test]
fn both_schedules_find_the_regular_octagon_round_a_circle() {
    let (mut model, x, y) = plane();
    model.add((x.sqr() + y.sqr()).eq(1));
    for schedule in [Schedule::ByBase, Schedule::ByConstraint] {
        let (_, octagon) = contracted(&model, OctagonOptions::new().schedule(schedule));
        let regular = 8.0 * (2f64.sqrt() - 1.0);
        assert!((octagon.volume().mid() - regular).abs() < 1e-9, "{octagon:?}");
    }
    let (_, unsimplified) = contracted(&model, OctagonOptions::new().simplify(false));
    assert!(unsimplified.volume().lo() > 3.99);
}

#[test]
fn a_slanted_strip_is_measured_and_cut_in_its_own_base() {
    let (mut model, x, y) = plane();
    model.add((x + y).abs().le(4));
    model.add((x - y).abs().le(1));
    let root = 2f64.sqrt();
    let (domain, strip) = contracted(&model, OctagonOptions::new());
    // Its bounding box has the side 5, and its turned box the sides 8/√2 and 2/√2.
    assert!((domain.precision(&strip) - 5.0).abs() < 1e-9);
    assert!((domain.stop(Stop::Thickness).precision(&strip) - root).abs() < 1e-9);

    let sum_of_first_part = |cut| {
        let (mut domain, strip) = contracted(&model, OctagonOptions::new().cut(cut));
        let mut parts = Vec::new();
        domain.split(&strip, 0.0, &mut parts);
        parts[0].diagonals().next().unwrap().sum().hi()
    };
    assert!(sum_of_first_part(Cut::AnyBase) < 0.0);
    assert!(sum_of_first_part(Cut::Canonical) > 0.5);
}

fn thirty_variables() -> (Model, Vec<Var>) {
    let mut model = Model::new();
    let x = (0..30).map(|i| model.variable(format!("x{i}"), -1.0..=1.0).unwrap()).collect();
    (model, x)
}

#[test]
fn partial_octagons_turn_the_pairs_that_constraints_tie() {
    let (mut model, x) = thirty_variables();
    model.add(x.iter().map(Var::sqr).sum::<boxwood_expr::Term>().le(9));
    model.add((x[7] * x[21]).eq(0.5));
    model.add((x[3] + x[4] + x[5]).ge(0));
    let options = OctagonOptions::new();
    assert_eq!(options.max_pairs(1).pairs(&model), [[7, 21]]);
    assert_eq!(options.max_pairs(4).pairs(&model), [[3, 4], [3, 5], [4, 5], [7, 21]]);
    assert_eq!(options.max_pairs(435).pairs(&model).len(), 435);
    // Each pair copies the large constraint, so the default stops sooner.
    assert!((1..=2).contains(&options.pairs(&model).len()));

    let (mut chain, x) = thirty_variables();
    x.windows(2).for_each(|pair| chain.add((pair[0] * pair[1]).le(0.5)));
    let pairs = options.pairs(&chain);
    assert!(pairs.len() == 8 && pairs.iter().all(|&[i, j]| j == i + 1), "{pairs:?}");
}

/// The share of the cells' centres, on a grid of `steps` to a side of the cube [−3, 3]ⁿ, times
/// the cube's volume.
fn counted_volume(octagon: &Octagon, steps: usize) -> f64 {
    let variables = octagon.bounds().len() as u32;
    let centre = |cell: usize, axis| {
        // The offsets keep centres off the diagonals.
        let offset = 0.5 + 0.13 * f64::from(axis);
        -3.0 + 6.0 * ((cell / steps.pow(axis) % steps) as f64 + offset) / steps as f64
    };
    let cells = steps.pow(variables);
    let is_inside = |&cell: &usize| {
        octagon.contains(&(0..variables).map(|a| centre(cell, a)).collect::<Vec<_>>())
    };
    (0..cells).filter(is_inside).count() as f64 / cells as f64 * 6f64.powi(variables as i32)
}

#[test]
fn volumes_enclose_a_count_of_points() {
    let rng = &mut Rng::with_seed(3);
    for round in 0..60 {
        let (variables, steps, slack) = if round % 3 == 0 { (3, 36, 6.0) } else { (2, 120, 0.5) };
        let mut range = |reach: f64| Interval::new(-reach * rng.f64(), reach * rng.f64());
        let bounds: Vec<_> = (0..variables).map(|_| range(3.0)).collect();
        let pairs = (0..variables).flat_map(|j| (0..j).map(move |i| [i, j]));
        let diagonals: Vec<_> =
            pairs.map(|pair| Diagonal::new(pair, range(5.0), range(5.0))).collect();
        let octagon = Octagon::new(&bounds, &diagonals);
        let counted = counted_volume(&octagon, steps);
        for proven in [octagon.volume(), volume(&bounds, &diagonals)] {
            assert!(
                proven.lo() <= counted + slack && counted - slack <= proven.hi(),
                "{octagon:?}"
            );
        }
        assert!(octagon.volume().width() < if variables == 2 { 1e-12 } else { 1e-4 });
    }
}

#[test]
fn solids_have_their_known_volumes() {
    // |xᵢ| + |xⱼ| ≤ 1 for all pairs: the rhombic dodecahedron, and the 24-cell.
    let unit = Interval::new(-1.0, 1.0);
    for variables in [3, 4] {
        let pairs = (0..variables).flat_map(|j| (0..j).map(move |i| [i, j]));
        let diagonals: Vec<_> = pairs.map(|pair| Diagonal::new(pair, unit, unit)).collect();
        let proven = volume(&vec![unit; variables], &diagonals);
        assert!(proven.contains(2.0) && proven.width() < 1e-5, "{proven}");
    }
}

#[test]
fn the_parts_of_a_split_add_up_to_its_volume() {
    let mut model = Model::new();
    for (name, end) in [("a", 1.0), ("b", 2.0), ("c", 2.5), ("d", 1.5)] {
        model.variable(name, -1.0..=end).unwrap();
    }
    let mut domain = Octagons::new(&model, Arithmetic::best());
    let mut pieces = vec![domain.enclose(&model.domain())];
    for _ in 0..7 {
        let mut parts = Vec::new();
        pieces.iter().for_each(|piece| domain.split(piece, 0.0, &mut parts));
        pieces = parts;
        let total = pieces.iter().fold(Interval::ZERO, |total, piece| total + piece.volume());
        assert!(total.contains(2.0 * 3.0 * 3.5 * 2.5) && total.width() < 1e-3, "{total}");
    }
}

#[test]
fn flat_and_unbounded_shapes_have_volumes() {
    let (unit, entire) = (Interval::new(0.0, 1.0), Interval::ENTIRE);
    assert_eq!(volume(&[entire, Interval::ONE], &[]), Interval::ZERO);
    assert_eq!(volume(&[entire, unit], &[]).hi(), f64::INFINITY);
    assert!(volume(&[entire, entire], &[Diagonal::new([0, 1], unit, unit)]).contains(0.5));
    let segment = volume(&[unit, unit], &[Diagonal::new([0, 1], entire, Interval::ZERO)]);
    assert!(segment.lo() == 0.0 && segment.hi() < 1e-15);
}
