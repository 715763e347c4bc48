//! The hyperbolic functions and their inverses.

use boxwood_interval::Interval;

use super::facts::Growth::{Converges, Exponential, Logarithmic, Undefined};
use super::facts::Smoothness::{Smooth, SteepAt};
use super::facts::{
    Domain, Facts, Guard, Kernel, Lanes, OPEN_UNIT, Parity, Spelling, keeps_sign, only_at,
};

pub(super) static SINH: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Exponential, Exponential],
    image: |x, _| x.sinh(),
    lanes: Lanes::Vector(Kernel::Sinh),
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| x.cosh(),
    spelling: Spelling::Name,
};

pub(super) static COSH: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: keeps_sign,
    period: None,
    parity: Parity::Even,
    growth: |_| [Exponential, Exponential],
    image: |x, _| x.cosh(),
    lanes: Lanes::Vector(Kernel::Cosh),
    exact: |x, _| only_at(x, 0, 1),
    derivative: |x, _, _| x.sinh(),
    spelling: Spelling::Name,
};

pub(super) static TANH: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Converges, Converges],
    image: |x, _| x.tanh(),
    lanes: Lanes::Vector(Kernel::Tanh),
    exact: |x, _| only_at(x, 0, 0),
    derivative: |_, z, _| 1 - z.sqr(),
    spelling: Spelling::Name,
};

pub(super) static ASINH: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Logarithmic, Logarithmic],
    image: |x, _| x.asinh(),
    lanes: Lanes::Vector(Kernel::Asinh),
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| (1 + x.sqr()).sqrt().recip(),
    spelling: Spelling::Name,
};

pub(super) static ACOSH: Facts = Facts {
    domain: Domain::Range(
        Interval::new(1.0, f64::INFINITY),
        Guard { harmless: 2.0, test: |x, _| 1 - x },
    ),
    smoothness: SteepAt(&[1.0]),
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Logarithmic],
    image: |x, _| x.acosh(),
    lanes: Lanes::Vector(Kernel::Acosh),
    exact: |x, _| only_at(x, 1, 0),
    derivative: |x, _, _| (x.sqr() - 1).sqrt().recip(),
    spelling: Spelling::Name,
};

pub(super) static ATANH: Facts = Facts {
    domain: OPEN_UNIT,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Undefined, Undefined],
    image: |x, _| x.atanh(),
    lanes: Lanes::Vector(Kernel::Atanh),
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| (1 - x.sqr()).recip(),
    spelling: Spelling::Name,
};
