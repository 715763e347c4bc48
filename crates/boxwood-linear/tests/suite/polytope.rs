use boxwood_interval::{Arithmetic, Interval};
use boxwood_linear::{Effort, Feasibility, Polytope};

use crate::random::Random;

fn unit() -> Interval {
    Interval::new(-1.0, 1.0)
}

fn polytope_of(arithmetic: Arithmetic, rows: &[(Vec<f64>, Interval)]) -> Polytope {
    let mut polytope = Polytope::new(arithmetic);
    polytope.reset(rows.len(), rows[0].0.len());
    for (row, (coefficients, range)) in rows.iter().enumerate() {
        polytope.row_mut(row).copy_from_slice(coefficients);
        polytope.set_range(row, *range);
    }
    polytope
}

fn hull(polytope: &mut Polytope, targets: usize) -> Option<Vec<Interval>> {
    let mut hull = vec![unit(); targets];
    (polytope.hull(&mut hull, &mut Effort::new()) == Feasibility::Possible).then_some(hull)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Rows that `point` satisfies exactly: badly scaled, sparse or nearly dependent, by chance.
fn rows_through(point: &[f64], count: usize, random: &mut Random) -> Vec<(Vec<f64>, Interval)> {
    let (density, exponent) = (random.pick(&[0.2, 1.0]), random.pick(&[0.0, 60.0, 980.0]));
    let (slack, is_dependent) = (random.pick(&[0.0, 1e-12, 0.1]), random.below(3) == 0);
    let mut row = vec![0.0; point.len()];
    let mut rows = Vec::new();
    for index in 0..count {
        if is_dependent && index > 0 {
            row[random.below(point.len())] += 2f64.powi(-26);
        } else {
            row.fill_with(|| if random.unit() < density { random.short() } else { 0.0 });
        }
        let range = random.around(dot(&row, point), slack);
        let range = match random.below(6) {
            0 => Interval::new(range.lo(), f64::INFINITY),
            1 => Interval::new(f64::NEG_INFINITY, range.hi()),
            _ => range,
        };
        let scale = random.scale(exponent);
        let range = Interval::new(range.lo() * scale, range.hi() * scale);
        rows.push((row.iter().map(|a| a * scale).collect(), range));
    }
    rows
}

#[test]
fn a_planted_point_is_never_lost() {
    let mut narrowed = 0;
    for seed in 0..3000 {
        let random = &mut Random::new(seed);
        let targets = 1 + random.below(12);
        let columns = targets + random.pick(&[0, 1, 5, 70]);
        let mut coordinate = || if random.below(4) == 0 { 1.0 } else { random.short() };
        let point: Vec<_> = (0..columns).map(|_| coordinate()).collect();
        let rows = rows_through(&point, 1 + random.below(2 * targets), random);
        for arithmetic in Arithmetic::available() {
            let hull = hull(&mut polytope_of(arithmetic, &rows), targets)
                .unwrap_or_else(|| panic!("seed {seed} on {arithmetic}: called infeasible"));
            let holds = hull.iter().zip(&point).all(|(side, &x)| side.contains(x));
            assert!(holds, "seed {seed} on {arithmetic}: {hull:?} lost {point:?}");
            narrowed += usize::from(arithmetic == Arithmetic::Portable && hull[0].width() < 1.0);
        }
    }
    assert!(narrowed > 500, "only {narrowed} polytopes were narrowed");
}

/// The hull of a polygon, from the crossings of its edges.
fn hull_of_vertices(rows: &[(Vec<f64>, Interval)]) -> [Interval; 2] {
    let mut slabs = rows.to_vec();
    slabs.extend([(vec![1.0, 0.0], unit()), (vec![0.0, 1.0], unit())]);
    let edges: Vec<_> = slabs.iter().flat_map(|(a, r)| [(a, r.lo()), (a, r.hi())]).collect();
    let mut hull = [Interval::EMPTY; 2];
    for (a, p) in &edges {
        for (b, q) in &edges {
            let determinant = a[0] * b[1] - a[1] * b[0];
            let vertex = [p * b[1] - q * a[1], q * a[0] - p * b[0]].map(|x| x / determinant);
            let slack = Interval::new(-1e-9, 1e-9);
            if slabs.iter().all(|(a, range)| (*range + slack).contains(dot(a, &vertex))) {
                hull = [0, 1].map(|axis| hull[axis].hull(Interval::point(vertex[axis])));
            }
        }
    }
    hull
}

#[test]
fn polygons_are_bounded_closely_or_refuted() {
    let (mut empty, mut refuted, mut excess, mut sides) = (0, 0, 0.0, 0.0);
    for seed in 0..1000 {
        let random = &mut Random::new(seed);
        let mut slab = || {
            let start = random.signed() - 0.5;
            (vec![random.signed(), random.signed()], Interval::new(start, start + 1.0))
        };
        let rows = [slab(), slab(), slab(), slab()];
        let exact = hull_of_vertices(&rows);
        let found = hull(&mut polytope_of(Arithmetic::best(), &rows), 2);
        if exact[0].is_empty() {
            empty += 1;
            refuted += i32::from(found.is_none());
            continue;
        }
        for (found, exact) in found.expect("the polygon has a vertex").iter().zip(exact) {
            assert!(exact.is_subset(*found + Interval::new(-1e-6, 1e-6)), "seed {seed}");
            excess += (found.width() - exact.width()) / 2.0;
            sides += 1.0;
        }
    }
    assert!(empty > 100 && refuted * 100 >= empty * 90, "{refuted} of {empty} refuted");
    assert!(excess / sides < 0.02, "sides are {} too wide", excess / sides);
}

#[test]
fn a_shared_column_cancels() {
    // The second row pins the third column, which the first shares, to the narrow second one.
    let rows = [
        (vec![1.0, 0.0, 1.0, 0.125], Interval::point(0.25)),
        (vec![0.0, 1.0, 1.0, 0.0], Interval::ZERO),
        (vec![0.0, 1.0, 0.0, 0.0], Interval::new(-0.0625, 0.0625)),
    ];
    for arithmetic in Arithmetic::available() {
        let u = hull(&mut polytope_of(arithmetic, &rows), 2).unwrap()[0];
        assert!(Interval::new(0.0625, 0.4375).is_subset(u) && u.width() < 0.376, "{u}");
    }
}

#[test]
fn rows_that_are_not_finite_are_ignored() {
    for bad in [f64::NAN, f64::INFINITY, f64::MAX] {
        let rows = [(vec![bad, bad], Interval::ZERO), (vec![2.0, 0.0], Interval::ONE)];
        let hull = hull(&mut polytope_of(Arithmetic::best(), &rows), 2).unwrap();
        assert!(hull[0].contains(0.5) && hull[0].width() < 1e-12 && hull[1].contains(-0.5));
    }
}

#[test]
fn degenerate_shapes_are_answered() {
    let mut polytope = Polytope::new(Arithmetic::best());
    assert_eq!(hull(&mut polytope, 0), Some(vec![]));
    polytope.reset(0, 3);
    assert_eq!(hull(&mut polytope, 1), Some(vec![unit()]));
    polytope.reset(1, 0);
    polytope.set_range(0, Interval::ONE);
    assert_eq!(hull(&mut polytope, 0), None);
    polytope.reset(1, 1);
    polytope.set_range(0, Interval::EMPTY);
    assert_eq!(hull(&mut polytope, 1), None);
}

#[test]
fn a_cancelled_hull_changes_nothing() {
    let mut polytope = polytope_of(Arithmetic::best(), &[(vec![2.0], Interval::ONE)]);
    let mut targets = [unit()];
    let feasibility = polytope.hull(&mut targets, &mut Effort::new().with_cancel(&|| true));
    assert_eq!((feasibility, targets), (Feasibility::Possible, [unit()]));
}

#[test]
fn a_large_polytope_that_touches_every_face_is_given_up() {
    let random = &mut Random::new(1);
    let mut row = || ((0..400).map(|_| random.signed()).collect(), Interval::new(-0.1, 0.1));
    let rows: Vec<_> = (0..100).map(|_| row()).collect();
    let work_for = |targets| {
        let (mut hull, mut effort) = (vec![unit(); targets], Effort::new());
        let _ = polytope_of(Arithmetic::best(), &rows).hull(&mut hull, &mut effort);
        assert_eq!(hull, vec![unit(); targets]);
        effort.work()
    };
    assert!(work_for(100) < 4 * work_for(2));
}

/// So many columns make a band sparse enough for the revised simplex on every back end.
const LONG: usize = 500;

/// Row i has these coefficients from column i − 1 on.
fn band_row(index: usize, coefficients: [f64; 3]) -> Vec<f64> {
    let mut row = vec![0.0; LONG + 2];
    row[index..index + 3].copy_from_slice(&coefficients);
    row[1..=LONG].to_vec()
}

#[test]
fn a_point_planted_in_a_band_is_never_lost() {
    let mut narrowed = 0;
    for seed in 0..12 {
        let random = &mut Random::new(seed);
        let mut coordinate = || if random.below(4) == 0 { 1.0 } else { random.short() };
        let point: Vec<_> = (0..LONG).map(|_| coordinate()).collect();
        let (slack, left_out) = ([0.0, 1e-9, 0.1][seed as usize % 3], random.pick(&[9, 900]));
        let rows = (0..LONG).filter(|index| index % left_out != 5).map(|index| {
            let scale = random.scale(60.0);
            let row = band_row(index, [(); 3].map(|()| random.short()));
            let range = random.around(dot(&row, &point), slack) * scale;
            (row.iter().map(|a| a * scale).collect(), range)
        });
        let hull = hull(&mut polytope_of(Arithmetic::best(), &rows.collect::<Vec<_>>()), LONG);
        let hull = hull.unwrap_or_else(|| panic!("seed {seed}: called infeasible"));
        assert!(hull.iter().zip(&point).all(|(side, &x)| side.contains(x)), "seed {seed}");
        narrowed += hull.iter().filter(|side| side.width() < 1.0).count();
    }
    assert!(narrowed > 4 * LONG, "only {narrowed} sides were narrowed");
}

#[test]
fn a_concave_chain_lies_above_its_tent_for_little_work() {
    let (middle, rising) = (LONG / 2, |index: usize| (index + 1) as f64 / (LONG / 2 + 1) as f64);
    let rows: Vec<_> =
        (0..LONG).map(|i| (band_row(i, [-1.0, 2.0, -1.0]), Interval::new(0.0, 0.01))).collect();
    for arithmetic in Arithmetic::available() {
        let (mut hull, mut effort) = (vec![unit(); LONG], Effort::new());
        hull[middle] = Interval::new(0.9, 1.0);
        let mut polytope = polytope_of(arithmetic, &rows);
        assert_eq!(polytope.hull(&mut hull.clone(), &mut Effort::new()), Feasibility::Possible);
        let mut dented = hull.clone();
        dented[middle / 2] = Interval::new(0.0, 0.1);
        assert_eq!(polytope.hull(&mut dented, &mut Effort::new()), Feasibility::Infeasible);

        let _ = polytope.hull(&mut hull, &mut effort);
        for (index, side) in hull.iter().enumerate().take(middle) {
            let least = 0.9 * rising(index);
            assert!(least - 0.15 < side.lo() && side.lo() <= least, "{index}: {side:?}");
        }
        assert!(effort.work() < (LONG * LONG * LONG / 3) as u64);
    }
}
