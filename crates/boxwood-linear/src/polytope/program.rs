//! The constraints as they were given, and the bounds that can be proven from them.
//!
//! For any multipliers `y` at all, `u_k = y·(A u) + (e_k - yᵀA)·u`. Both `A u` and `u` have known
//! bounds, so this encloses `u_k` (Neumaier and Shcherbina, *Safe bounds in linear and
//! mixed-integer linear programming*, 2004). Without `e_k` it encloses zero, or no point exists.
//!
//! The sums are computed to nearest. Since `|u| ≤ 1`, the terms of all of them together have
//! magnitudes of at most `1 + 2 Σ |y_i| ‖A_i‖₁`, and one multiple of that covers every rounding.

use boxwood_interval::Interval;
use boxwood_interval::lanes::{Doubles, Mask};

use super::Infeasible;
use crate::Effort;
use crate::panels::{padded, set_vector, vector, vectors};

/// Rows whose norms lie outside these limits are ignored. Within them, scaling cannot overflow,
/// and what underflows is far below the allowance for rounding.
const NORM_LIMITS: std::ops::Range<f64> = 1e-280..1e280;

/// A row that removes part of the cube.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    pub row: usize,
    /// At least the sum of the coefficients' magnitudes.
    pub norm: f64,
    /// The row's range, which lies within `±norm`, up to rounding.
    pub mid: f64,
    pub radius: f64,
    /// Where its part of the filled vectors starts and ends.
    filled: (usize, usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    columns: usize,
    /// Row after row, each padded with zeros.
    coefficients: Vec<f64>,
    ranges: Vec<Interval>,
    cuts: Vec<Cut>,
    /// The bounds of the columns, up to rounding, and padded with zeros.
    mids: Vec<f64>,
    radii: Vec<f64>,
    /// For each cut in turn, which vectors of its row are not all zeros.
    filled: Vec<u32>,
    /// Room for `e_k - yᵀA`.
    residuals: Vec<f64>,
}

impl Program {
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.columns = columns;
        refill(&mut self.coefficients, rows * padded(columns), 0.0);
        refill(&mut self.ranges, rows, Interval::ENTIRE);
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// A row with its padding.
    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.coefficients[row * padded(self.columns)..][..padded(self.columns)]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.coefficients[row * padded(self.columns)..][..self.columns]
    }

    #[inline]
    pub fn set_range(&mut self, row: usize, range: Interval) {
        self.ranges[row] = range;
    }

    #[inline]
    pub fn cuts(&self) -> &[Cut] {
        &self.cuts
    }

    /// How many vectors of the cuts are not all zeros.
    #[inline]
    pub fn filled_vectors(&self) -> usize {
        self.cuts.last().map_or(0, |cut| cut.filled.1)
    }

    /// The midpoints and radii of the columns, with their padding.
    #[inline]
    pub fn bounds(&self) -> (&[f64], &[f64]) {
        (&self.mids, &self.radii)
    }

    /// Records that a column lies in `bounds`, a part of `[-1, 1]`.
    #[inline(always)]
    pub fn restrict(&mut self, column: usize, bounds: Interval) {
        (self.mids[column], self.radii[column]) = mid_and_radius(bounds);
    }

    /// Clips the targets to the cube and finds the rows that cut it.
    #[inline(always)]
    pub fn prepare<D: Doubles>(
        &mut self,
        targets: &mut [Interval],
        effort: &mut Effort,
    ) -> Result<(), Infeasible> {
        refill(&mut self.mids, padded(self.columns), 0.0);
        refill(&mut self.radii, padded(self.columns), 0.0);
        self.radii[..self.columns].fill(1.0);
        for (column, target) in targets.iter_mut().enumerate() {
            *target = non_empty(target.intersect(Interval::new(-1.0, 1.0)))?;
            self.restrict(column, *target);
        }

        self.cuts.clear();
        let stride = padded(self.columns);
        self.filled.resize(self.coefficients.len() / D::WIDTH + 1, 0);
        for row in 0..self.ranges.len() {
            let start = self.filled_vectors();
            let (mut sum, mut end) = (D::splat(0.0), start);
            for (index, coefficients) in
                (0..).zip(vectors::<D>(&self.coefficients[row * stride..][..stride]))
            {
                sum = sum + coefficients.abs();
                self.filled[end] = index;
                end += usize::from(!coefficients.eq(D::zero()).all());
            }
            let norm = sum.reduce_sum() * (1.0 + self.rounding());
            if !norm.is_finite() {
                continue;
            }
            let reach = Interval::new(-norm, norm);
            let range = non_empty(self.ranges[row].intersect(reach))?;
            if range != reach && NORM_LIMITS.contains(&norm) {
                let (mid, radius) = mid_and_radius(range);
                self.cuts.push(Cut { row, norm, mid, radius, filled: (start, end) });
            }
        }
        effort.add(100 + self.coefficients.len() / 2);
        Ok(())
    }

    /// Encloses a column, or zero if none is given, with a multiplier for each cut.
    #[inline(always)]
    pub fn enclose<D: Doubles>(
        &mut self,
        column: Option<usize>,
        multipliers: &[f64],
        effort: &mut Effort,
    ) -> Interval {
        let (mut mid, mut radius, mut size) = (0.0, 0.0, 1.0);
        let (stride, mut work) = (padded(self.columns), 40 + self.columns / 2);
        refill(&mut self.residuals, stride, 0.0);
        column.inspect(|&column| self.residuals[column] = 1.0);
        for (cut, &multiplier) in self.cuts.iter().zip(multipliers) {
            if multiplier != 0.0 {
                mid += multiplier * cut.mid;
                radius += multiplier.abs() * cut.radius;
                size += 2.0 * multiplier.abs() * cut.norm;
                let row = &self.coefficients[cut.row * stride..][..stride];
                for index in self.filled[cut.filled.0..cut.filled.1].iter().map(|&i| i as usize) {
                    let before = vector::<D>(&self.residuals, index);
                    let after = vector::<D>(row, index).mul_add(D::splat(-multiplier), before);
                    set_vector(&mut self.residuals, index, after);
                }
                work += 3 + cut.filled.1 - cut.filled.0;
            }
        }

        let (mut mids, mut radii) = (D::splat(0.0), D::splat(0.0));
        for (index, residual) in vectors::<D>(&self.residuals).enumerate() {
            mids = residual.mul_add(vector(&self.mids, index), mids);
            radii = residual.abs().mul_add(vector(&self.radii, index), radii);
        }
        effort.add(work);

        mid += mids.reduce_sum();
        radius += radii.reduce_sum() + self.rounding() * size;
        if (mid + radius).is_finite() && (mid - radius).is_finite() {
            Interval::new(mid - radius, mid + radius)
        } else {
            Interval::ENTIRE
        }
    }

    /// A relative error larger than that of the longest chain of operations here: a sum over the
    /// rows, then one over the columns, and the few steps before and after them.
    #[inline(always)]
    fn rounding(&self) -> f64 {
        (self.ranges.len() + self.columns + 16) as f64 * f64::EPSILON
    }
}

#[inline(always)]
fn mid_and_radius(x: Interval) -> (f64, f64) {
    (0.5 * (x.lo() + x.hi()), 0.5 * (x.hi() - x.lo()))
}

#[inline(always)]
pub(super) fn non_empty(x: Interval) -> Result<Interval, Infeasible> {
    if x.is_empty() { Err(Infeasible) } else { Ok(x) }
}

#[inline]
pub(super) fn refill<T: Clone>(vector: &mut Vec<T>, len: usize, value: T) {
    vector.clear();
    vector.resize(len, value);
}
