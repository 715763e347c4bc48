//! Seeded doubles and intervals, weighted toward the places where rounding goes wrong.

use boxwood_interval::Interval;

const EDGES: [f64; 10] = [
    0.0,
    5e-324,
    f64::MIN_POSITIVE,
    1e-292,
    1e-162,
    0.5,
    1.0,
    2.0,
    1.3407807929942597e154,
    f64::MAX,
];

pub struct Samples(fastrand::Rng);

impl Samples {
    pub fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    /// A double within a few ulps of `x`.
    pub fn near(&mut self, x: f64) -> f64 {
        let step = if self.0.bool() { f64::next_up } else { f64::next_down };
        (0..self.0.u32(..4)).fold(x, |x, _| step(x)).clamp(f64::MIN, f64::MAX)
    }

    /// A finite double of any magnitude.
    pub fn double(&mut self) -> f64 {
        let magnitude = match self.0.u32(..7) {
            0 => f64::from_bits(self.0.u64(..=f64::MAX.to_bits())),
            1 => {
                let edge = EDGES[self.0.usize(..EDGES.len())];
                self.near(edge)
            }
            2 => f64::from(self.0.u32(..6)),
            3 => self.0.f64(),
            4 => self.0.f64() * 10.0,
            5 => self.0.f64() * 760.0,
            _ => self.0.f64() * 2_f64.powi(self.0.i32(-60..60)),
        };
        if self.0.bool() { magnitude } else { -magnitude }
    }

    /// An interval that holds `x`, often as a bound.
    pub fn around(&mut self, x: f64) -> Interval {
        let mut reach = || match self.0.u32(..8) {
            0..3 => 0.0,
            3 => f64::INFINITY,
            4 => x.abs(),
            _ => self.double().abs(),
        };
        Interval::new(x - reach(), x + reach())
    }

    /// Any interval, now and then the empty one.
    pub fn interval(&mut self) -> Interval {
        let x = self.double();
        if self.0.u32(..50) == 0 { Interval::EMPTY } else { self.around(x) }
    }
}
