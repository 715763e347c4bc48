//! The error function, the gamma function and Lambert's W.

use std::f64::consts::FRAC_2_SQRT_PI;

use boxwood_interval::Interval;
use boxwood_interval::internal::LAMBERT_START;

use super::facts::Growth::{
    Converges, Exponential, Logarithmic, Poles, Superlinear, Undefined, Vanishes,
};
use super::facts::Smoothness::{Smooth, SteepAt};
use super::facts::{
    Domain, Facts, Guard, Lanes, Parity, Spelling, enclose, is_positive, keeps_sign, only_at,
};
use crate::{Rational, Term};

/// −1/e − x.
fn before_branch_point(x: &Term) -> Term {
    -Term::from(-1).exp() - x
}

pub(super) static ERF: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Converges, Converges],
    image: |x, _| x.erf(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.erf_rev(x),
        slope: |x, _, _| (-x.sqr()).exp() * enclose(FRAC_2_SQRT_PI),
        cost: 80,
    },
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| 2 * (-x.sqr()).exp() / Term::pi().sqrt(),
    spelling: Spelling::Name,
};

pub(super) static ERFC: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Converges, Vanishes],
    image: |x, _| x.erfc(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.erfc_rev(x),
        slope: |x, _, _| -(-x.sqr()).exp() * enclose(FRAC_2_SQRT_PI),
        cost: 120,
    },
    exact: |x, _| only_at(x, 0, 1),
    derivative: |x, _, _| -2 * (-x.sqr()).exp() / Term::pi().sqrt(),
    spelling: Spelling::Name,
};

pub(super) static GAMMA: Facts = Facts {
    domain: Domain::OffNonPositiveIntegers,
    smoothness: Smooth,
    is_monotonic_on: |x| x.lo() > 0.0 && keeps_sign(x.digamma()),
    period: None,
    parity: Parity::Neither,
    growth: |_| [Poles, Exponential],
    image: |x, _| x.gamma(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.gamma_rev(x),
        slope: |x, z, _| z * x.digamma(),
        cost: 1000,
    },
    exact: |x, _| Rational::factorial(x.to_i64()?.checked_sub(1)?),
    derivative: |x, z, _| z * x.digamma(),
    spelling: Spelling::Name,
};

pub(super) static LGAMMA: Facts = Facts {
    domain: Domain::OffNonPositiveIntegers,
    smoothness: Smooth,
    is_monotonic_on: |x| x.lo() > 0.0 && keeps_sign(x.digamma()),
    period: None,
    parity: Parity::Neither,
    growth: |_| [Poles, Superlinear],
    image: |x, _| x.lgamma(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.lgamma_rev(x),
        slope: |x, _, _| x.digamma(),
        cost: 1000,
    },
    exact: |x, _| only_at(x, 1, 0).or(only_at(x, 2, 0)),
    derivative: |x, _, _| x.digamma(),
    spelling: Spelling::Name,
};

pub(super) static LAMBERTW: Facts = Facts {
    domain: Domain::Range(
        Interval::new(LAMBERT_START, f64::INFINITY),
        Guard { harmless: 0.0, test: |x, _| before_branch_point(x) },
    ),
    smoothness: SteepAt(&[LAMBERT_START]),
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Logarithmic],
    image: |x, _| x.lambertw(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.lambertw_rev(x),
        slope: |_, z, _| (-z).exp() / (1.0 + z),
        cost: 600,
    },
    exact: |x, _| only_at(x, 0, 0),
    derivative: |_, z, _| (-z).exp() / (1 + z),
    spelling: Spelling::Name,
};

pub(super) static LAMBERTWM1: Facts = Facts {
    domain: Domain::Range(
        Interval::new(LAMBERT_START, 0_f64.next_down()),
        Guard { harmless: -0.25, test: |x, _| before_branch_point(x).max(is_positive(&-x)) },
    ),
    smoothness: SteepAt(&[LAMBERT_START]),
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Undefined],
    image: |x, _| x.lambertwm1(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.lambertwm1_rev(x),
        slope: |_, z, _| (-z).exp() / (1.0 + z),
        cost: 600,
    },
    exact: |_, _| None,
    derivative: |_, z, _| (-z).exp() / (1 + z),
    spelling: Spelling::Name,
};
