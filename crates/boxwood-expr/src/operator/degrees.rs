//! The trigonometric functions and their inverses, in degrees.

use boxwood_interval::Interval;

use super::facts::Growth::{Converges, Oscillates, Poles, Undefined};
use super::facts::Smoothness::{Smooth, SteepAt};
use super::facts::{
    CLOSED_UNIT, Domain, Facts, Guard, Lanes, Parity, Period, Spelling, if_enclosed_exactly,
    is_positive, keeps_sign,
};

fn degree() -> Interval {
    Interval::PI / 180.0
}

pub(super) static SIND: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |x| keeps_sign(x.cosd()),
    period: Some(Period::Whole(360)),
    parity: Parity::Odd,
    growth: |_| [Oscillates, Oscillates],
    image: |x, _| x.sind(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.sind_rev(x),
        slope: |x, _, _| x.cosd() * degree(),
        cost: 120,
    },
    exact: |x, _| if_enclosed_exactly(x, Interval::sind),
    derivative: |x, _, _| x.cosd().to_radians(),
    spelling: Spelling::Formula(|x, _| x.to_radians().sin()),
};

pub(super) static COSD: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |x| keeps_sign(x.sind()),
    period: Some(Period::Whole(360)),
    parity: Parity::Even,
    growth: |_| [Oscillates, Oscillates],
    image: |x, _| x.cosd(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.cosd_rev(x),
        slope: |x, _, _| -x.sind() * degree(),
        cost: 120,
    },
    exact: |x, _| if_enclosed_exactly(x, Interval::cosd),
    derivative: |x, _, _| -x.sind().to_radians(),
    spelling: Spelling::Formula(|x, _| x.to_radians().cos()),
};

pub(super) static TAND: Facts = Facts {
    domain: Domain::BetweenPoles(Guard {
        harmless: 0.0,
        test: |x, _| is_positive(&x.cosd().abs()),
    }),
    smoothness: Smooth,
    is_monotonic_on: |x| x.tand().is_bounded(),
    period: Some(Period::Whole(180)),
    parity: Parity::Odd,
    growth: |_| [Poles, Poles],
    image: |x, _| x.tand(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.tand_rev(x),
        slope: |_, z, _| (1.0 + z.sqr()) * degree(),
        cost: 120,
    },
    exact: |x, _| if_enclosed_exactly(x, Interval::tand),
    derivative: |_, z, _| (1 + z.sqr()).to_radians(),
    spelling: Spelling::Formula(|x, _| x.to_radians().tan()),
};

pub(super) static ASIND: Facts = Facts {
    domain: CLOSED_UNIT,
    smoothness: SteepAt(&[-1.0, 1.0]),
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Undefined, Undefined],
    image: |x, _| x.asind(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.asind_rev(x),
        slope: |x, _, _| ((1.0 - x.sqr()).sqrt() * degree()).recip(),
        cost: 60,
    },
    exact: |x, _| if_enclosed_exactly(x, Interval::asind),
    derivative: |x, _, _| (1 - x.sqr()).sqrt().recip().to_degrees(),
    spelling: Spelling::Formula(|x, _| x.asin().to_degrees()),
};

pub(super) static ACOSD: Facts = Facts {
    domain: CLOSED_UNIT,
    smoothness: SteepAt(&[-1.0, 1.0]),
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Neither,
    growth: |_| [Undefined, Undefined],
    image: |x, _| x.acosd(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.acosd_rev(x),
        slope: |x, _, _| -((1.0 - x.sqr()).sqrt() * degree()).recip(),
        cost: 60,
    },
    exact: |x, _| if_enclosed_exactly(x, Interval::acosd),
    derivative: |x, _, _| -(1 - x.sqr()).sqrt().recip().to_degrees(),
    spelling: Spelling::Formula(|x, _| x.acos().to_degrees()),
};

pub(super) static ATAND: Facts = Facts {
    domain: Domain::All,
    smoothness: Smooth,
    is_monotonic_on: |_| true,
    period: None,
    parity: Parity::Odd,
    growth: |_| [Converges, Converges],
    image: |x, _| x.atand(),
    lanes: Lanes::Scalar {
        preimage: |z, x, _| z.atand_rev(x),
        slope: |x, _, _| ((1.0 + x.sqr()) * degree()).recip(),
        cost: 60,
    },
    exact: |x, _| if_enclosed_exactly(x, Interval::atand),
    derivative: |x, _, _| (1 + x.sqr()).recip().to_degrees(),
    spelling: Spelling::Formula(|x, _| x.atan().to_degrees()),
};
