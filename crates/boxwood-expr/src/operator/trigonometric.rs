//! The trigonometric functions and their inverses.

use super::facts::Growth::{Converges, Oscillates, Poles, Undefined};
use super::facts::Smoothness::{Smooth, SteepAt};
use super::facts::{
    CLOSED_UNIT, Domain, Facts, Guard, Kernel, Lanes, Parity, Period, Spelling, is_positive,
    keeps_sign, only_at,
};

pub(super) static SIN: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |x| keeps_sign(x.cos()),
    period: Some(Period::TimesPi(2)),
    parity: Parity::Odd,
    growth: |_| [Oscillates, Oscillates],
    image: |x, _| x.sin(),
    lanes: Lanes::Vector(Kernel::Sin),
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| x.cos(),
    spelling: Spelling::Name,
};

pub(super) static COS: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |x| keeps_sign(x.sin()),
    period: Some(Period::TimesPi(2)),
    parity: Parity::Even,
    growth: |_| [Oscillates, Oscillates],
    image: |x, _| x.cos(),
    lanes: Lanes::Vector(Kernel::Cos),
    exact: |x, _| only_at(x, 0, 1),
    derivative: |x, _, _| -x.sin(),
    spelling: Spelling::Name,
};

pub(super) static TAN: Facts = Facts {
    domain: Domain::BetweenPoles(Guard { harmless: 0.0, test: |x, _| is_positive(&x.cos().abs()) }),
    smoothness: Smooth,
    is_monotonic_on: |x| x.tan().is_bounded(),
    period: Some(Period::TimesPi(1)),
    parity: Parity::Odd,
    growth: |_| [Poles, Poles],
    image: |x, _| x.tan(),
    lanes: Lanes::Vector(Kernel::Tan),
    exact: |x, _| only_at(x, 0, 0),
    derivative: |_, z, _| 1 + z.sqr(),
    spelling: Spelling::Name,
};

pub(super) static COT: Facts = Facts {
    domain: Domain::BetweenPoles(Guard { harmless: 1.0, test: |x, _| is_positive(&x.sin().abs()) }),
    smoothness: Smooth,
    is_monotonic_on: |x| x.cot().is_bounded(),
    period: Some(Period::TimesPi(1)),
    parity: Parity::Odd,
    growth: |_| [Poles, Poles],
    image: |x, _| x.cot(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.cot_rev(x),
        slope: |_, z, _| -1.0 - z.sqr(),
        cost: 150,
    },
    exact: |_, _| None,
    derivative: |_, z, _| -1 - z.sqr(),
    spelling: Spelling::Formula(|x, _| x.cos() / x.sin()),
};

pub(super) static ASIN: Facts = Facts {
    domain: CLOSED_UNIT,
    smoothness: SteepAt(&[-1.0, 1.0]),
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Undefined, Undefined],
    image: |x, _| x.asin(),
    lanes: Lanes::Vector(Kernel::Asin),
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| (1 - x.sqr()).sqrt().recip(),
    spelling: Spelling::Name,
};

pub(super) static ACOS: Facts = Facts {
    domain: CLOSED_UNIT,
    smoothness: SteepAt(&[-1.0, 1.0]),
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Undefined],
    image: |x, _| x.acos(),
    lanes: Lanes::Vector(Kernel::Acos),
    exact: |x, _| only_at(x, 1, 0),
    derivative: |x, _, _| -(1 - x.sqr()).sqrt().recip(),
    spelling: Spelling::Name,
};

pub(super) static ATAN: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Converges, Converges],
    image: |x, _| x.atan(),
    lanes: Lanes::Vector(Kernel::Atan),
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| (1 + x.sqr()).recip(),
    spelling: Spelling::Name,
};
