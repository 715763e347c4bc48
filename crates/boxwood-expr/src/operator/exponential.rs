//! The square root, the exponentials and the logarithms.

use std::f64::consts::{LOG2_E, LOG10_E};

use boxwood_interval::Interval;

use super::facts::Growth::{Converges, Exponential, Logarithmic, Root, Undefined, Vanishes};
use super::facts::Smoothness::{Smooth, SteepAt};
use super::facts::{
    Domain, Facts, Guard, Kernel, Lanes, POSITIVE, Parity, Spelling, enclose, is_positive, only_at,
};
use crate::Term;

pub(super) static SQRT: Facts = Facts {
    domain: Domain::Range(
        Interval::new(0.0, f64::INFINITY),
        Guard { harmless: 1.0, test: |x, _| -x },
    ),
    smoothness: SteepAt(&[0.0]),
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Root],
    image: |x, _| x.sqrt(),
    lanes: Lanes::Vector(Kernel::Sqrt),
    exact: |x, _| x.exact_root(2),
    derivative: |_, z, _| (2 * z).recip(),
    spelling: Spelling::Name,
};

pub(super) static EXP: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Vanishes, Exponential],
    image: |x, _| x.exp(),
    lanes: Lanes::Vector(Kernel::Exp),
    exact: |x, _| only_at(x, 0, 1),
    derivative: |_, z, _| z.clone(),
    spelling: Spelling::Name,
};

pub(super) static LN: Facts = Facts {
    domain: POSITIVE,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Logarithmic],
    image: |x, _| x.ln(),
    lanes: Lanes::Vector(Kernel::Ln),
    exact: |x, _| only_at(x, 1, 0),
    derivative: |x, _, _| x.recip(),
    spelling: Spelling::Name,
};

pub(super) static LOG10: Facts = Facts {
    domain: POSITIVE,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Logarithmic],
    image: |x, _| x.log10(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.log10_rev(x),
        slope: |x, _, _| enclose(LOG10_E) / x,
        cost: 40,
    },
    exact: |x, _| x.exact_logarithm(&10.into()),
    derivative: |x, _, _| (x * Term::from(10).ln()).recip(),
    spelling: Spelling::Formula(|x, _| x.ln() / Term::from(10).ln()),
};

pub(super) static LOG2: Facts = Facts {
    domain: POSITIVE,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Logarithmic],
    image: |x, _| x.log2(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.log2_rev(x),
        slope: |x, _, _| enclose(LOG2_E) / x,
        cost: 40,
    },
    exact: |x, _| x.exact_logarithm(&2.into()),
    derivative: |x, _, _| (x * Term::from(2).ln()).recip(),
    spelling: Spelling::Formula(|x, _| x.ln() / Term::from(2).ln()),
};

pub(super) static LOG1P: Facts = Facts {
    domain: Domain::Range(
        Interval::new((-1_f64).next_up(), f64::INFINITY),
        Guard { harmless: 0.0, test: |x, _| is_positive(&(1 + x)) },
    ),
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Logarithmic],
    image: |x, _| x.log1p(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.log1p_rev(x),
        slope: |x, _, _| (1.0 + x).recip(),
        cost: 40,
    },
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| (1 + x).recip(),
    spelling: Spelling::Formula(|x, _| (1 + x).ln()),
};

pub(super) static EXPM1: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Converges, Exponential],
    image: |x, _| x.expm1(),
    lanes: Lanes::Scalar { preimage: |z, x, _| z.expm1_rev(x), slope: |x, _, _| x.exp(), cost: 40 },
    exact: |x, _| only_at(x, 0, 0),
    derivative: |x, _, _| x.exp(),
    spelling: Spelling::Formula(|x, _| x.exp() - 1),
};
