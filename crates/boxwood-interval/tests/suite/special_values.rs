//! Exact results, huge angles and the edges of domains.

use boxwood_interval::Interval;
use num_traits::{Inv, One, Pow, Zero};

const INF: f64 = f64::INFINITY;

#[test]
fn exact_results_stay_exact() {
    let (zero, one, point) = (Interval::ZERO, Interval::ONE, Interval::point);
    assert_eq!([zero.exp(), zero.cos(), zero.cosh(), zero.powi(0), one.pow(point(0.3))], [one; 5]);
    assert_eq!(
        [one.ln(), zero.sin(), zero.tan(), one.acos(), one.acosh(), zero.atanh()],
        [zero; 6]
    );
    assert_eq!(point(-3.0).powi(21), point(-10460353203.0));
    assert_eq!(point(81.0).powi_rev(Interval::ENTIRE, 4), Interval::new(-3.0, 3.0));
    assert_eq!(point(-0.125).powi_rev(Interval::ENTIRE, -3), point(-2.0));
    assert_eq!(zero * Interval::ENTIRE, zero);
}

#[test]
fn underflow_keeps_signs() {
    let tiny = Interval::point(5e-324);
    let results = [tiny.sqr(), tiny.powi(5), tiny.sin(), tiny.tanh(), Interval::point(-1e9).exp()];
    assert!(results.iter().all(|x| x.lo() == 0.0 && x.hi() > 0.0), "{results:?}");
}

#[test]
fn huge_angles_are_reduced_exactly() {
    // The sine vanishes at 10¹⁵ + 1.03, 4.17 and 7.32, where doubles are 1/8 apart.
    let past = |lo: f64, hi: f64| Interval::new(1e15 + lo, 1e15 + hi);
    assert!(past(1.0, 1.125).sin().contains(0.0));
    assert!(!past(1.125, 4.125).sin().contains(0.0));
    assert_eq!(past(1.125, 4.125).sin().mag(), 1.0);
    assert_eq!(Interval::ZERO.sin_rev(past(0.0, 10.0)), past(1.0, 7.375));
    assert!(Interval::ZERO.sin_rev(past(1.25, 4.0)).is_empty());
    assert!(Interval::ZERO.cos_rev(Interval::point(1e300)).is_empty());
    assert!(past(0.0, 2.5).tan().is_bounded());
    assert_eq!(past(2.5, 2.625).tan(), Interval::ENTIRE);
}

#[test]
fn limits_are_not_solutions() {
    let (non_positive, from_one) = (Interval::new(-INF, 0.0), Interval::new(1.0, INF));
    assert!(Interval::ONE.mul_rev(from_one, non_positive).is_empty());
    assert!(Interval::ENTIRE.ln_rev(non_positive).is_empty());
    assert!(Interval::ONE.sign_rev(non_positive).is_empty());
    assert!(Interval::ZERO.floor_rev(from_one).is_empty());
    assert!(Interval::ENTIRE.atan2_rev_x(Interval::ZERO, Interval::ZERO).is_empty());
    assert!(Interval::point(INF).is_empty() && Interval::new(f64::NAN, 1.0).is_empty());
}

#[test]
fn num_traits_are_the_interval_operations() {
    let x = Interval::new(-2.0, 4.0);
    assert!((x * Interval::zero()).is_zero());
    assert_eq!(x * Interval::one(), x);
    assert_eq!(Pow::pow(x, 2), Interval::new(0.0, 16.0));
    assert_eq!(Pow::pow(x, Interval::point(0.5)), Interval::new(0.0, 2.0));
    assert_eq!(x.abs().inv(), Interval::new(0.25, INF));
}
