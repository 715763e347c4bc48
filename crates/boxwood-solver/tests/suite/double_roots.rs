//! Double roots at simple fractions, of systems that are no polynomials.

use boxwood_expr::{Model, Rational, Term};
use boxwood_solver::{Kind, Report, Solver};
use fastrand::Rng;

use crate::models::count;

/// Solves a system that comes to `last(u) = 0` for one combination u of its variables. Also gives
/// the point at which u is 0.
fn solve(seed: u64, last: impl Fn(&Term) -> Term) -> (Report, Vec<Rational>) {
    let (mut rng, mut model) = (Rng::with_seed(seed), Model::new());
    let (mut point, mut offsets) = (Vec::new(), Vec::<Term>::new());
    for index in 0..1 + seed % 3 {
        let value = Rational::new(rng.i64(-9..=9), rng.i64(1..=7)).unwrap();
        let near = value.enclosure().mid();
        let x = model.variable(format!("x{index}"), near - 0.11..=near + 0.07).unwrap();
        let shear = offsets.first().map_or(0.0.into(), |first| first * f64::from(rng.i8(-2..=2)));
        offsets.push(x - value.clone() + shear);
        point.push(value);
    }
    let mut sum = last(&offsets[0]);
    for offset in &offsets[1..] {
        let regular = offset.sin() + offset * &offsets[0] - offsets[0].powi(2);
        sum += &regular * f64::from(rng.i8(-1..=1));
        model.add(regular.eq(0.0));
    }
    model.add(sum.eq(0.0));
    (Solver::new(&model).threads(1).solve().unwrap(), point)
}

fn touch(u: &Term) -> Term {
    u.exp() - u - 1.0
}

#[test]
fn a_double_root_is_proven() {
    for seed in 0..12 {
        let (report, point) = solve(seed, touch);
        let [root] = report.pieces() else { panic!("seed {seed}: {:?}", report.pieces()) };
        assert_eq!((root.kind(), root.multiplicity()), (Kind::Solution, Some(2)), "seed {seed}");
        assert!(root.bounds().iter().zip(&point).all(|(side, x)| *side == x.enclosure()));
    }
}

#[test]
fn a_near_miss_or_a_close_pair_is_no_double_root() {
    for (seed, gap) in (0..6).zip([1e-60, -1e-60].repeat(3)) {
        let (report, _) = solve(seed, |u| touch(u) + gap);
        assert!(report.solutions().all(|root| root.multiplicity() == Some(1)), "seed {seed}");
        assert!(gap > 0.0 || count(&report, Kind::Unknown) > 0 || report.solutions().count() == 2);
    }
}

#[test]
fn a_double_root_does_not_hide_a_root_beside_it() {
    for seed in 0..6 {
        let (report, _) = solve(seed, |u| touch(u) * (u - 1e-30));
        assert!(
            count(&report, Kind::Unknown) > 0 || report.solutions().count() == 2,
            "seed {seed}"
        );
    }
}
