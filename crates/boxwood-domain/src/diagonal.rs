//! The sides of an octagon that a box lacks.

use boxwood_interval::Interval;

/// The ranges of xᵢ + xⱼ and xᵢ − xⱼ for one pair of variables, with i < j.
///
/// These are the two sides of a box in the base turned by 45°, stretched by √2 so that they
/// stay exact.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Diagonal {
    pair: [usize; 2],
    sum: Interval,
    difference: Interval,
}

impl Diagonal {
    /// The ranges of `pair[0] + pair[1]` and `pair[0] − pair[1]`. A pair in falling order is
    /// turned round.
    pub fn new(pair: [usize; 2], sum: Interval, difference: Interval) -> Self {
        match pair {
            [i, j] if i > j => Self { pair: [j, i], sum, difference: -difference },
            _ => Self { pair, sum, difference },
        }
    }

    /// The positions of the two variables, in rising order.
    pub fn pair(&self) -> [usize; 2] {
        self.pair
    }

    /// The range of xᵢ + xⱼ.
    pub fn sum(&self) -> Interval {
        self.sum
    }

    /// The range of xᵢ − xⱼ.
    pub fn difference(&self) -> Interval {
        self.difference
    }
}
