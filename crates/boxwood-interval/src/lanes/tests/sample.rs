//! Seeded numbers and intervals that favour the places where arithmetic goes wrong.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, LN_2, SQRT_2};

use crate::Interval;

/// Sizes at which some operation changes its behaviour or its method.
pub(super) const CRITICAL: [f64; 26] = [
    0.0,
    5e-324,
    f64::MIN_POSITIVE,
    1e-162,
    1e-17,
    0.25,
    LN_2 / 2.0,
    0.5,
    0.6,
    0.75,
    FRAC_PI_4,
    1.0,
    SQRT_2,
    FRAC_PI_2,
    2.0,
    3.0,
    24.0,
    709.782_712_893_384,
    710.475_860_073_943_9,
    745.133_219_101_941_1,
    1.6e6,
    1e9,
    4_503_599_627_370_496.0,
    1e20,
    1.4e154,
    f64::MAX,
];

/// Steele, Lea and Flood's SplitMix generator.
pub(super) struct Sampler(pub(super) u64);

impl Sampler {
    pub(super) fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub(super) fn below(&mut self, limit: u64) -> u64 {
        self.bits() % limit
    }

    /// Uniform in [0, 1).
    fn unit(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    fn critical(&mut self) -> f64 {
        CRITICAL[self.below(CRITICAL.len() as u64) as usize]
    }

    /// A finite number.
    pub(super) fn number(&mut self) -> f64 {
        let size = match self.below(9) {
            0 => self.critical(),
            1 => {
                // Past the largest double come signalling NaNs, which `min` keeps on AArch64.
                let bits = (self.critical().to_bits() + self.below(9)).saturating_sub(4);
                f64::from_bits(bits.min(f64::MAX.to_bits()))
            }
            2 => f64::from_bits(self.below(f64::MAX.to_bits())),
            3 => {
                let digits = self.below(22);
                self.below(2 << digits) as f64 * FRAC_PI_2
            }
            4 => (1.0 + (self.unit() - 0.5) * (-50.0 * self.unit()).exp2()).abs(),
            5 => (60.0 * self.unit() - 35.0).exp2(),
            6 => self.below(4) as f64,
            7 => self.unit(),
            _ => 10.0 * self.unit(),
        };
        size * if self.below(2) == 0 { 1.0 } else { -1.0 }
    }

    /// An interval that holds `core`, and is empty only if that is.
    pub(super) fn around(&mut self, core: Interval) -> Interval {
        if core.is_empty() {
            return core;
        }
        Interval::new(-self.above(-core.lo()), self.above(core.hi()))
    }

    fn above(&mut self, x: f64) -> f64 {
        match self.below(8) {
            0..3 => x,
            3 => f64::INFINITY,
            4 => x + self.unit(),
            5 => x + self.number().abs(),
            _ => x.max(self.number()),
        }
    }

    /// A non-empty interval.
    pub(super) fn interval(&mut self) -> Interval {
        let core = Interval::point(self.number());
        self.around(core)
    }
}
