//! The absolute value, and the functions that go by steps.

use boxwood_interval::Interval;

use super::facts::Growth::{Converges, Linear};
use super::facts::Smoothness::{KinkAtZero, Steps};
use super::facts::{Domain, Facts, Kernel, Lanes, Parity, Spelling, keeps_sign};
use crate::Rational;

pub(super) static ABS: Facts = Facts {
    domain: Domain::All,
    smoothness: KinkAtZero,
    is_monotonic_on: keeps_sign,
    period: None,
    parity: Parity::Even,
    growth: |_| [Linear, Linear],
    image: |x, _| x.abs(),
    lanes: Lanes::Vector(Kernel::Abs),
    exact: |x, _| Some(x.abs()),
    derivative: |x, _, _| x.sign(),
    spelling: Spelling::Name,
};

pub(super) static SIGN: Facts = Facts {
    domain: Domain::All,
    smoothness: Steps,
    is_monotonic_on: |x| x.sign().is_point(),
    period: None,
    parity: Parity::Odd,
    growth: |_| [Converges, Converges],
    image: |x, _| x.sign(),
    lanes: Lanes::Vector(Kernel::Sign),
    exact: |x, _| Some((x.cmp(&Rational::ZERO) as i32).into()),
    derivative: |_, _, _| 0.into(),
    spelling: Spelling::Name,
};

pub(super) static FLOOR: Facts = Facts {
    domain: Domain::All,
    smoothness: Steps,
    is_monotonic_on: |x| x.floor().is_point(),
    period: None,
    parity: Parity::Neither,
    growth: |_| [Linear, Linear],
    image: |x, _| x.floor(),
    lanes: Lanes::Vector(Kernel::Floor),
    exact: |x, _| Some(x.floor()),
    derivative: |_, _, _| 0.into(),
    spelling: Spelling::Name,
};

pub(super) static CEIL: Facts = Facts {
    domain: Domain::All,
    smoothness: Steps,
    is_monotonic_on: |x| x.ceil().is_point(),
    period: None,
    parity: Parity::Neither,
    growth: |_| [Linear, Linear],
    image: |x, _| x.ceil(),
    lanes: Lanes::Vector(Kernel::Ceil),
    exact: |x, _| Some(x.ceil()),
    derivative: |_, _, _| 0.into(),
    spelling: Spelling::Name,
};

pub(super) static ROUND: Facts = Facts {
    domain: Domain::All,
    smoothness: Steps,
    is_monotonic_on: |x| x.round().is_point(),
    period: None,
    parity: Parity::Odd,
    growth: |_| [Linear, Linear],
    image: |x, _| x.round(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.round_rev(x),
        slope: |_, _, _| Interval::ZERO,
        cost: 5,
    },
    exact: |x, _| {
        let quarters = |offset| Some(&x.checked_div(&2.into())? + &Rational::new(offset, 4)?);
        Some(&quarters(-1)?.ceil() + &quarters(1)?.floor())
    },
    derivative: |_, _, _| 0.into(),
    spelling: Spelling::Formula(|x, _| (x / 2 - 0.25).ceil() + (x / 2 + 0.25).floor()),
};
