//! Bessel functions of whole order. The derivative of each is a mean of its two neighbours.

use boxwood_interval::Interval;

use super::facts::Growth::{Exponential, Undefined, Vanishes};
use super::facts::Smoothness::Smooth;
use super::facts::{
    BinaryFacts, Domain, Facts, Lanes, POSITIVE, Parity, Spelling, keeps_sign, only_at,
};
use super::names::BinaryOp;

/// (fₙ₋₁ + `sign` × fₙ₊₁) / 2. For n = 0 the two terms are equal.
fn neighbours(f: fn(Interval, i32) -> Interval, x: Interval, n: i32, sign: f64) -> Interval {
    match (n.checked_sub(1), n.checked_add(1)) {
        _ if n == 0 => f(x, -1),
        (Some(lower), Some(upper)) => (f(x, lower) + sign * f(x, upper)) * 0.5,
        _ => Interval::ENTIRE,
    }
}

pub(super) static BESSELJ: BinaryFacts = BinaryFacts::Family {
    has_order: |_| true,
    facts: Facts {
        domain: Domain::All,
        smoothness: Smooth,
        is_monotonic_on: |_| false,
        period: None,
        parity: Parity::Neither,
        growth: |_| [Vanishes, Vanishes],
        image: Interval::besselj,
        lanes: Lanes::Scalar {
            preimage: Interval::besselj_rev,
            slope: |x, _, n| neighbours(Interval::besselj, x, n, -1.0),
            cost: 1000,
        },
        exact: |x, n| only_at(x, 0, (n == 0).into()),
        derivative: |x, _, n| {
            (x.of_order(BinaryOp::Besselj, n - 1) - x.of_order(BinaryOp::Besselj, n + 1)) / 2
        },
        spelling: Spelling::Name,
    },
};

pub(super) static BESSELY: BinaryFacts = BinaryFacts::Family {
    has_order: |_| true,
    facts: Facts {
        domain: POSITIVE,
        smoothness: Smooth,
        is_monotonic_on: |_| false,
        period: None,
        parity: Parity::Neither,
        growth: |_| [Undefined, Vanishes],
        image: Interval::bessely,
        lanes: Lanes::Scalar {
            preimage: Interval::bessely_rev,
            slope: |x, _, n| neighbours(Interval::bessely, x, n, -1.0),
            cost: 1000,
        },
        exact: |_, _| None,
        derivative: |x, _, n| {
            (x.of_order(BinaryOp::Bessely, n - 1) - x.of_order(BinaryOp::Bessely, n + 1)) / 2
        },
        spelling: Spelling::Name,
    },
};

pub(super) static BESSELI: BinaryFacts = BinaryFacts::Family {
    has_order: |_| true,
    facts: Facts {
        domain: Domain::All,
        smoothness: Smooth,
        is_monotonic_on: keeps_sign,
        period: None,
        parity: Parity::Neither,
        growth: |_| [Exponential, Exponential],
        image: Interval::besseli,
        lanes: Lanes::Scalar {
            preimage: Interval::besseli_rev,
            slope: |x, _, n| neighbours(Interval::besseli, x, n, 1.0),
            cost: 1000,
        },
        exact: |x, n| only_at(x, 0, (n == 0).into()),
        derivative: |x, _, n| {
            (x.of_order(BinaryOp::Besseli, n - 1) + x.of_order(BinaryOp::Besseli, n + 1)) / 2
        },
        spelling: Spelling::Name,
    },
};

pub(super) static BESSELK: BinaryFacts = BinaryFacts::Family {
    has_order: |_| true,
    facts: Facts {
        domain: POSITIVE,
        smoothness: Smooth,
        is_monotonic_on: |_| true,
        period: None,
        parity: Parity::Neither,
        growth: |_| [Undefined, Vanishes],
        image: Interval::besselk,
        lanes: Lanes::Scalar {
            preimage: Interval::besselk_rev,
            slope: |x, _, n| -neighbours(Interval::besselk, x, n, 1.0),
            cost: 1000,
        },
        exact: |_, _| None,
        derivative: |x, _, n| {
            -(x.of_order(BinaryOp::Besselk, n - 1) + x.of_order(BinaryOp::Besselk, n + 1)) / 2
        },
        spelling: Spelling::Name,
    },
};
