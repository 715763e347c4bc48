//! Preconditioning by a stored inverse of the midpoint matrix.
//!
//! The transpose is inverted in place by Gauss-Jordan exchanges. Each unknown in turn picks an
//! equation as its pivot, and its row of the inverse ends up in that equation's lane, where it is
//! left. If there are more equations than unknowns, the pivots select a square subsystem.

use boxwood_interval::Interval;
use boxwood_interval::lanes::{Buffer, Doubles};

use super::columns::{Ball, Columns, Product};
use super::gauss_seidel::{Block, Preconditioner};
use crate::Effort;
use crate::panels::{Panels, padded, position, set_vector, vector, vectors};
use crate::sparse::pattern::Pattern;

/// Pivots are measured against their equation's uncertainty plus this share of its size. Less
/// favours the equations that are closest to linear; more favours a stable inversion.
const SIZE_IN_WEIGHT: f64 = 1e-3;

/// Keeps the weights of equations comparable when unknowns are points or unbounded.
const REACH_LIMITS: (f64, f64) = (1e-100, 1e100);

/// Keeps a weight finite and non-zero, whatever factor its equation is multiplied by.
const WEIGHT_LIMITS: (f64, f64) = (1e-290, 1e290);

#[derive(Clone, Debug, Default)]
pub(super) struct Inverse {
    inverse: Buffer,
    /// For each block, the magnitudes off the diagonal, then the diagonal and the right-hand side.
    product: Buffer,
    /// How much each equation is favoured as a pivot; zero once it has been one.
    weights: Vec<f64>,
    scores: Vec<f64>,
    factors: Vec<f64>,
    /// The unknown that picked each equation.
    unknowns: Vec<Option<usize>>,
}

/// The vectors of a block that follow its magnitudes: two for each of two [`Product`]s.
const BLOCK_TAIL: usize = 4;

impl Inverse {
    /// Preconditions the system, unless its midpoint is singular or the effort is cancelled.
    #[inline(always)]
    pub fn prepare<D: Doubles>(
        &mut self,
        pattern: &Pattern,
        columns: &mut Columns,
        unknowns: &[Interval],
        effort: &mut Effort,
    ) -> Option<Stored<'_>> {
        self.weigh(pattern, columns, unknowns);
        self.invert::<D>(pattern, columns, effort)?;
        for ball in columns.entries.iter_mut().chain(&mut columns.rhs) {
            *ball = match self.unknowns[ball.slot] {
                Some(slot) => Ball { slot, ..*ball },
                None => Ball { slot: 0, mid: 0.0, radius: 0.0 },
            };
        }
        self.multiply::<D>(pattern, columns, effort)
    }

    #[inline(always)]
    fn weigh(&mut self, pattern: &Pattern, columns: &Columns, unknowns: &[Interval]) {
        self.weights.clear();
        self.weights.extend(columns.rhs.iter().map(|ball| ball.radius));
        for (column, x) in unknowns.iter().enumerate() {
            let reach = x.mag().clamp(REACH_LIMITS.0, REACH_LIMITS.1);
            for ball in &columns.entries[pattern.column_span(column)] {
                let size = ball.radius + SIZE_IN_WEIGHT * ball.mid.abs();
                self.weights[ball.slot] +=
                    if size.is_finite() { (size * reach).min(WEIGHT_LIMITS.1) } else { size };
            }
        }
        for weight in &mut self.weights {
            *weight = if weight.is_finite() { weight.max(WEIGHT_LIMITS.0).recip() } else { 0.0 };
        }
        self.weights.resize(padded(pattern.rows()), 0.0);
    }

    #[inline(always)]
    fn invert<D: Doubles>(
        &mut self,
        pattern: &Pattern,
        columns: &Columns,
        effort: &mut Effort,
    ) -> Option<()> {
        let (rows, count) = (pattern.rows(), pattern.unknowns());
        if self.weights.iter().filter(|&&weight| weight > 0.0).count() < count {
            return None;
        }
        let floats = self.inverse.floats(count * padded(rows));
        floats.fill(0.0);
        let mut matrix = Panels::<D>::new(floats, count, rows);
        for column in 0..count {
            for ball in &columns.entries[pattern.column_span(column)] {
                matrix.set(column, ball.slot, ball.mid);
            }
        }
        self.unknowns.clear();
        self.unknowns.resize(matrix.count() * D::WIDTH, None);
        self.scores.resize(matrix.count() * D::WIDTH, 0.0);
        self.factors.resize(count, 0.0);

        for unknown in 0..count {
            let mut best = D::splat(0.0);
            for panel in 0..matrix.count() {
                let score = matrix.vector(unknown, panel).abs() * vector(&self.weights, panel);
                set_vector(&mut self.scores, panel, score);
                best = score.max(best);
            }
            let best = best.reduce_max();
            if best == 0.0 || effort.is_cancelled() {
                return None;
            }
            // An equation that was picked before has no weight, so it is never picked twice.
            let equation = position::<D>(&self.scores, best)?;
            self.weights[equation] = 0.0;
            matrix.read_column(equation, &mut self.factors);
            matrix.exchange(unknown, equation, &self.factors);
            self.unknowns[equation] = Some(unknown);
            effort.add(matrix.pass_work());
        }
        Some(())
    }

    #[inline(always)]
    fn multiply<D: Doubles>(
        &mut self,
        pattern: &Pattern,
        columns: &Columns,
        effort: &mut Effort,
    ) -> Option<Stored<'_>> {
        let (rows, count) = (pattern.rows(), pattern.unknowns());
        let inverse = Panels::<D>::new(self.inverse.floats(count * padded(rows)), count, rows);
        let height = (count + BLOCK_TAIL) * D::WIDTH;
        let product = self.product.floats(inverse.count() * height);
        for (index, block) in product.chunks_exact_mut(height).enumerate() {
            if effort.is_cancelled() {
                return None;
            }
            let panel = inverse.panel(index);
            let lanes = unknowns_in_lanes::<D>(&self.unknowns, index);
            let mut diagonal = Product::zero();
            for column in 0..count {
                let entry = Product::<D>::of(panel, &columns.entries[pattern.column_span(column)]);
                let on_diagonal = lanes.eq(D::splat(column as f64));
                set_vector(block, column, entry.split(on_diagonal, &mut diagonal));
            }
            let rhs = Product::of(panel, &columns.rhs);
            let tail: [D; BLOCK_TAIL] = [diagonal.mid, diagonal.radius, rhs.mid, rhs.radius];
            for (offset, value) in tail.into_iter().enumerate() {
                set_vector(block, count + offset, value);
            }
            effort.add(pattern.nonzeros() + 3 * count);
        }
        Some(Stored { product, unknowns: &self.unknowns })
    }
}

/// The numbers of the unknowns of one block, with -1 in lanes that have none.
#[inline(always)]
pub(super) fn unknowns_in_lanes<D: Doubles>(unknowns: &[Option<usize>], block: usize) -> D {
    let lanes = &unknowns[block * D::WIDTH..][..D::WIDTH];
    D::from_fn(|lane| lanes[lane].map_or(-1.0, |unknown| unknown as f64))
}

/// A preconditioned system that is held in memory.
pub(super) struct Stored<'a> {
    product: &'a [f64],
    unknowns: &'a [Option<usize>],
}

impl<D: Doubles> Preconditioner<D> for Stored<'_> {
    const MOST_SWEEPS: usize = 6;
    const MOST_BOUNDING_SWEEPS: usize = 12;

    #[inline(always)]
    fn unknowns(&self) -> &[Option<usize>] {
        self.unknowns
    }

    #[inline(always)]
    fn block(&mut self, index: usize, reach: &[f64], effort: &mut Effort) -> Block<D> {
        let height = (reach.len() + BLOCK_TAIL) * D::WIDTH;
        let (magnitudes, tail) =
            self.product[index * height..][..height].split_at(reach.len() * D::WIDTH);
        let mut coupling = D::splat(0.0);
        for (magnitude, &reach) in vectors::<D>(magnitudes).zip(reach) {
            coupling = magnitude.mul_add(D::splat(reach), coupling);
        }
        effort.add(reach.len());
        Block {
            diagonal: Product { mid: vector(tail, 0), radius: vector(tail, 1) },
            rhs: Product { mid: vector(tail, 2), radius: vector(tail, 3) },
            coupling,
        }
    }
}
