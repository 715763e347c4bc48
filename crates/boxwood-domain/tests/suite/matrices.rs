//! Closure against brute force, and the three forms of an octagon.

use boxwood_domain::{Dbm, Diagonal, Octagon, OctagonalConstraint, Signed};
use boxwood_interval::Interval;
use fastrand::Rng;

const REACH: i32 = 3;

fn forms(variables: usize) -> impl Iterator<Item = Signed> + Clone {
    (0..variables).flat_map(|variable| [Signed::plus(variable), Signed::minus(variable)])
}

fn value(form: Signed, point: &[f64]) -> f64 {
    if form.is_negative() { -point[form.variable()] } else { point[form.variable()] }
}

fn satisfies(constraint: &OctagonalConstraint, point: &[f64]) -> bool {
    let second = constraint.second().map_or(0.0, |form| value(form, point));
    value(constraint.first(), point) + second <= constraint.bound()
}

/// A box, then random constraints with whole bounds.
fn constraints(variables: usize, rng: &mut Rng) -> Vec<OctagonalConstraint> {
    let all: Vec<_> = forms(variables).collect();
    let mut found: Vec<_> =
        all.iter().map(|&x| OctagonalConstraint::unary(x, REACH.into())).collect();
    for _ in 0..rng.usize(1..=2 * variables + 2) {
        let [a, b] = [(); 2].map(|()| all[rng.usize(..all.len())]);
        let bound = f64::from(rng.i32(-2..=4));
        found.push(if a == b {
            OctagonalConstraint::unary(a, bound)
        } else {
            OctagonalConstraint::binary(a, b, bound)
        });
    }
    found
}

/// Every multiple of a half in the box. The corners of an octagon with whole bounds are among them.
fn grid(variables: usize) -> Vec<Vec<f64>> {
    (0..variables).fold(vec![Vec::new()], |points, _| {
        let halves = (-2 * REACH..=2 * REACH).map(|k| f64::from(k) / 2.0);
        halves.flat_map(|x| points.iter().map(move |point| [&point[..], &[x]].concat())).collect()
    })
}

#[test]
fn closure_keeps_the_same_points_and_is_tight() {
    let mut empty = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let variables = if seed % 40 == 0 { 4 } else { rng.usize(1..=3) };
        let given = constraints(variables, rng);
        let dbm = Dbm::from_constraints(variables, given.iter().copied());
        let octagon = Octagon::from(&dbm);
        let mut inside = grid(variables);
        inside.retain(|point| {
            let expected = given.iter().all(|constraint| satisfies(constraint, point));
            assert_eq!((dbm.contains(point), octagon.contains(point)), (expected, expected));
            expected
        });
        assert_eq!(dbm.is_empty(), inside.is_empty(), "seed {seed}");
        empty += usize::from(dbm.is_empty());
        for (row, column) in forms(variables).flat_map(|a| forms(variables).map(move |b| (a, b))) {
            let reached = inside.iter().map(|point| value(column, point) - value(row, point));
            assert_eq!(dbm.entry(row, column), reached.fold(f64::NEG_INFINITY, f64::max));
        }
    }
    assert!((20..300).contains(&empty), "{empty} of the octagons were empty");
}

#[test]
fn incremental_closure_and_the_three_forms_agree() {
    let equal = |a: &Dbm, b: &Dbm| a.is_subset(b) && b.is_subset(a);
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let variables = rng.usize(1..=7);
        let mut given = constraints(variables, rng);
        rng.shuffle(&mut given);
        let mut growing = Dbm::new(variables);
        for (index, &constraint) in given.iter().enumerate() {
            growing.insert_and_close(constraint);
            let whole = Dbm::from_constraints(variables, given[..=index].iter().copied());
            assert!(equal(&growing, &whole), "seed {seed}");
        }
        assert!(growing.constraints().len() <= 2 * variables * variables);
        assert!(equal(&Dbm::from_constraints(variables, growing.constraints()), &growing));
        assert!(equal(&Octagon::from(&growing).to_dbm(), &growing));
    }
}

#[test]
fn the_closure_in_the_plane_is_that_of_the_matrix() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..3000 {
        let [x, y, sum, difference] = [(); 4].map(|()| {
            let lo = f64::from(rng.i32(-6..=3));
            let hi = lo + f64::from(rng.i32(0..=8));
            let lo = if rng.u8(..5) == 0 { f64::NEG_INFINITY } else { lo };
            Interval::new(lo, if rng.u8(..5) == 0 { f64::INFINITY } else { hi })
        });
        let plane = Octagon::new(&[x, y], &[Diagonal::new([0, 1], sum, difference)]);
        // A third variable, tied by nothing, sends the closure through the matrix.
        let idle = Diagonal::new([1, 2], Interval::ENTIRE, Interval::ENTIRE);
        let space = Octagon::new(
            &[x, y, Interval::ENTIRE],
            &[Diagonal::new([0, 1], sum, difference), idle],
        );
        assert_eq!(plane.bounds(), &space.bounds()[..2]);
        assert_eq!(plane.diagonals().next(), space.diagonals().next());
    }
}

#[test]
fn rounding_never_loses_a_point() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..3000 {
        let variables = rng.usize(2..=4);
        let scale = [1.0, 1e-320, 1.7e308][round % 3];
        let mut coordinate = || (2.0 * rng.f64() - 1.0) * scale * 0.1f64.powi(rng.i32(0..3));
        let point: Vec<_> = (0..variables).map(|_| coordinate()).collect();
        let at = |variable: usize| Interval::point(point[variable]);
        let mut maybe = |range| if rng.bool() { range } else { Interval::ENTIRE };
        let bounds: Vec<_> = (0..variables).map(|variable| maybe(at(variable))).collect();
        let pairs = (0..variables).flat_map(|j| (0..j).map(move |i| [i, j]));
        let diagonals: Vec<_> = pairs
            .map(|[i, j]| Diagonal::new([i, j], maybe(at(i) + at(j)), maybe(at(i) - at(j))))
            .collect();
        let octagon = Octagon::new(&bounds, &diagonals);
        assert!(octagon.contains(&point) && octagon.to_dbm().contains(&point), "{point:?}");
    }
}

#[test]
fn meet_and_join_are_the_lattice_operations() {
    for seed in 0..100 {
        let rng = &mut Rng::with_seed(seed);
        let [a, b] = [(); 2].map(|()| Dbm::from_constraints(2, constraints(2, rng)));
        let (mut both, mut either) = (a.clone(), a.clone());
        both.meet(&b);
        both.close();
        either.join(&b);
        assert!([&a, &b].iter().all(|dbm| both.is_subset(dbm) && dbm.is_subset(&either)));
        for point in grid(2) {
            assert_eq!(both.contains(&point), a.contains(&point) && b.contains(&point));
        }
        for (row, column) in forms(2).flat_map(|a| forms(2).map(move |b| (a, b))) {
            assert_eq!(either.entry(row, column), a.entry(row, column).max(b.entry(row, column)));
        }
    }
}

#[test]
fn odd_bounds_are_harmless() {
    let x = Signed::plus(0);
    let only = |bound| Dbm::from_constraints(1, [OctagonalConstraint::unary(x, bound)]);
    assert_eq!(only(f64::NAN).range(0), Interval::ENTIRE);
    assert!(only(f64::NEG_INFINITY).is_empty());
    assert!(only(-f64::MAX).contains(&[-f64::MAX]));
    assert_eq!(only(2.0).constraints()[0].to_string(), "x0 <= 2");
}
