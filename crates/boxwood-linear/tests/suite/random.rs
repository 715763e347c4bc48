//! Seeded random numbers.

use boxwood_interval::Interval;

/// Knuth's linear congruential generator for 64 bits.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    /// Uniform in `[0, 1)`.
    pub fn unit(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Uniform in `[-1, 1)`.
    pub fn signed(&mut self) -> f64 {
        2.0 * self.unit() - 1.0
    }

    pub fn below(&mut self, end: usize) -> usize {
        (self.unit() * end as f64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// A power of two with an exponent of at most this magnitude. Scaling by it is exact.
    pub fn scale(&mut self, exponent: f64) -> f64 {
        2f64.powi((exponent * self.signed()) as i32)
    }

    /// A multiple of 2⁻²⁰ in `[-1, 1]`. Sums of products of two of these are exact, so a planted
    /// point can satisfy its equations with no slack to hide a rounding error in.
    pub fn short(&mut self) -> f64 {
        let grid = f64::from(1 << 20);
        (self.signed() * grid).round() / grid
    }

    /// An interval that holds `x`, often at one end, and reaches at most `spread` from it.
    pub fn around(&mut self, x: f64, spread: f64) -> Interval {
        let mut margin = || self.pick(&[0.0, spread, spread]) * self.unit();
        Interval::new(x - margin(), x + margin())
    }
}
