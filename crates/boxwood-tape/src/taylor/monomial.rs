//! Products of the unknowns of a Taylor model, each of which lies in [−1, 1].

/// The highest degree that a Taylor model has.
pub const MAX_ORDER: usize = 6;

const NONE: u16 = u16::MAX;

/// A product of unknowns. Monomials sort by degree first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial {
    degree: u16,
    /// In order, with repeats, and then [`NONE`].
    factors: [u16; MAX_ORDER],
}

impl Monomial {
    pub const ONE: Self = Self { degree: 0, factors: [NONE; MAX_ORDER] };

    /// One unknown, which counts as of this degree. `None` if its number is too large.
    pub fn unknown(number: usize, degree: usize) -> Option<Self> {
        let mut factors = [NONE; MAX_ORDER];
        factors[0] = u16::try_from(number).ok().filter(|&number| number != NONE)?;
        Some(Self { degree: degree as u16, factors })
    }

    pub fn degree(self) -> usize {
        self.degree.into()
    }

    /// The number of the unknown, if this is one of degree 1.
    pub fn as_variable(self) -> Option<usize> {
        (self.degree == 1).then_some(self.factors[0].into())
    }

    /// The degrees may add up to [`MAX_ORDER`].
    pub fn times(self, other: Self) -> Self {
        let (mut ours, mut theirs) = (0, 0);
        let factors = [(); MAX_ORDER].map(|()| {
            let (a, b) = (self.factors[ours], other.factors[theirs]);
            if a <= b {
                ours += 1;
            } else {
                theirs += 1;
            }
            a.min(b)
        });
        Self { degree: self.degree + other.degree, factors }
    }

    /// This as a mean of products of Chebyshev polynomials. Each product is named by the monomial
    /// that leads it, and lies in [−1, 1] too. The weights are exact.
    pub fn in_chebyshev(self) -> Vec<(Self, f64)> {
        let used = &self.factors[..self.factors.partition_point(|&factor| factor != NONE)];
        if used.is_sorted_by(|a, b| a < b) {
            return vec![(self, 1.0)];
        }
        let mut terms = vec![(Self::ONE, 1.0)];
        for run in used.chunk_by(|a, b| a == b) {
            let times_power = |&(term, weight): &(Self, f64)| {
                power_in_chebyshev(run.len()).map(move |(degree, share)| {
                    let factors = std::array::from_fn(|i| if i < degree { run[0] } else { NONE });
                    (term.times(Self { degree: degree as u16, factors }), weight * share)
                })
            };
            terms = terms.iter().flat_map(times_power).collect();
        }
        terms
    }
}

/// uⁿ = 2⁻ⁿ Σₖ C(n, k) T₍ₙ₋₂ₖ₎(u), in which T₋ⱼ is Tⱼ.
fn power_in_chebyshev(n: usize) -> impl Iterator<Item = (usize, f64)> {
    (0..=n / 2).map(move |k| {
        let binomial = (0..k).fold(1, |product, i| product * (n - i) / (i + 1));
        let copies = if 2 * k == n { 1 } else { 2 };
        (n - 2 * k, (copies * binomial) as f64 / f64::from(1 << n))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_monomial_has_the_value_of_its_chebyshev_terms() {
        let angles = [0.7_f64, 2.1];
        let unknowns = [0, 1].map(|number| Monomial::unknown(number, 1).unwrap());
        for (m, n) in (0..=MAX_ORDER).flat_map(|m| (0..=MAX_ORDER - m).map(move |n| (m, n))) {
            let factors = [vec![unknowns[1]; n], vec![unknowns[0]; m]].concat();
            let monomial = factors.into_iter().fold(Monomial::ONE, Monomial::times);
            let value = |(term, weight): (Monomial, f64)| {
                let degree = |number| term.factors.iter().filter(|&&f| f == number).count() as f64;
                weight * (degree(0) * angles[0]).cos() * (degree(1) * angles[1]).cos()
            };
            let sum: f64 = monomial.in_chebyshev().into_iter().map(value).sum();
            let expected = angles[0].cos().powi(m as i32) * angles[1].cos().powi(n as i32);
            assert!((sum - expected).abs() < 1e-14, "{m}, {n}: {sum} for {expected}");
        }
    }
}
