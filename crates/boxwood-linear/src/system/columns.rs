//! A system in midpoint-radius form, and its product with rows of a preconditioner.
//!
//! For a real row `c` and an interval column `m ± r`, the product is `c·m ± |c|·r`. Computed to
//! nearest, in any order and fused or not, a sum of `k` products is off by less than `k ε` times
//! the sum of their magnitudes, plus what underflows. Each radius is enlarged beforehand by enough
//! to cover that error in both sums, so a product is just two chains of multiply-adds (Rump, *Fast
//! and parallel interval arithmetic*, 1999).

use boxwood_interval::Interval;
use boxwood_interval::lanes::{Doubles, Intervals};

use crate::Effort;
use crate::panels::vector;
use crate::sparse::pattern::Pattern;

/// More than all that the terms of one sum can lose to underflow, which is 2⁻¹⁰⁷⁵ each.
pub(super) const UNDERFLOW: f64 = f64::MIN_POSITIVE;

/// An entry, with the rounding errors of its products included in its radius.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    /// The vector of a panel of the preconditioner that multiplies this entry. It starts as the
    /// entry's row.
    pub slot: usize,
    pub mid: f64,
    pub radius: f64,
}

impl Ball {
    /// An unbounded entry gets a radius that is infinite or NaN, and spoils its products likewise.
    #[inline(always)]
    fn new(slot: usize, value: Interval, rounding: f64) -> Self {
        let mid = 0.5 * value.lo() + 0.5 * value.hi();
        let (below, above) = (mid - value.lo(), value.hi() - mid);
        let radius = if below > above { below } else { above };
        Self { slot, mid, radius: (radius + rounding * mid.abs()) * (1.0 + rounding) + UNDERFLOW }
    }
}

/// The matrix, column after column, and the right-hand side.
#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    pub entries: Vec<Ball>,
    pub rhs: Vec<Ball>,
}

impl Columns {
    #[inline(always)]
    pub fn load(
        &mut self,
        pattern: &Pattern,
        matrix: &[Interval],
        rhs: &[Interval],
        effort: &mut Effort,
    ) {
        let rounding = rounding(pattern.rows());
        let ball = |row, value| Ball::new(row, value, rounding);
        self.entries.clear();
        self.entries.extend(
            pattern.by_column().iter().map(|at| ball(at.row as usize, matrix[at.entry as usize])),
        );
        self.rhs.clear();
        self.rhs.extend(rhs.iter().enumerate().map(|(row, &value)| ball(row, value)));
        effort.add(2 * (matrix.len() + rhs.len()));
    }
}

/// A bound on the relative error of a sum of `terms` products and a few more operations.
#[inline(always)]
pub(super) fn rounding(terms: usize) -> f64 {
    (terms + 8) as f64 * f64::EPSILON
}

/// One entry of the preconditioned system in each lane: `mid ± (radius + UNDERFLOW)`.
#[derive(Clone, Copy)]
pub(super) struct Product<D> {
    pub mid: D,
    pub radius: D,
}

impl<D: Doubles> Product<D> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self { mid: D::splat(0.0), radius: D::splat(0.0) }
    }

    /// Multiplies `column` by the rows of the preconditioner that are in the lanes of `panel`.
    #[inline(always)]
    pub fn of(panel: &[f64], column: &[Ball]) -> Self {
        let mut sum = Self::zero();
        for entry in column {
            let factor: D = vector(panel, entry.slot);
            sum.mid = factor.mul_add(D::splat(entry.mid), sum.mid);
            sum.radius = factor.abs().mul_add(D::splat(entry.radius), sum.radius);
        }
        sum
    }

    /// Moves the lanes that are on the diagonal into `diagonal`, and returns the magnitudes of the
    /// others, rounded to nearest.
    #[inline(always)]
    pub fn split(self, on_diagonal: D::Mask, diagonal: &mut Self) -> D {
        diagonal.mid = D::select(on_diagonal, self.mid, diagonal.mid);
        diagonal.radius = D::select(on_diagonal, self.radius, diagonal.radius);
        D::select(on_diagonal, D::splat(0.0), self.mid.abs() + self.radius)
    }

    /// Encloses the entry, widened on each side by `extra`.
    #[inline(always)]
    pub fn widened(self, extra: D) -> Intervals<D> {
        let radius = self.radius.add_up(extra.add_up(D::splat(UNDERFLOW)));
        Intervals { lo: self.mid.sub_down(radius), hi: self.mid.add_up(radius) }
    }
}
