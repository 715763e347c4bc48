//! Interval Gauss-Seidel on a preconditioned system, one vector of rows at a time.
//!
//! Preconditioning leaves a matrix close to the identity, whose other entries are centred on zero.
//! Only their magnitudes matter, so row `i` says
//! `diagonal · x_i ∈ rhs ± Σ_j magnitude_ij · |x_j|` (Hansen and Sengupta, *Bounding solutions of
//! systems of equations using interval analysis*, 1981). Nothing here assumes that the
//! preconditioner is any good: a bad one only fails to narrow.

use boxwood_interval::Interval;
use boxwood_interval::lanes::{Doubles, Intervals, Mask};

use super::columns::{Product, UNDERFLOW, rounding};
use crate::{Effort, Feasibility};

/// Another sweep follows if one leaves less than this share of some unknown's magnitude.
const SWEEP_AGAIN: f64 = 0.8;

/// How far above its row's demand a trial bound is put. More finds a bound in fewer sweeps; less
/// finds one for matrices closer to singular.
const HEADROOM: f64 = 1.2;

/// Costly sweeps are made only if they promise to leave less than this share of the widest unknown.
const PROMISING: f64 = 0.25;

/// Beyond this many unknowns the share falls in proportion, as a sweep's cost for each one rises.
const PROMISING_UP_TO: f64 = 500.0;

/// The work of narrowing one vector of unknowns, apart from computing its rows.
const BLOCK_WORK: usize = 40;

/// As many rows of the preconditioned system as there are lanes.
pub(super) struct Block<D> {
    pub diagonal: Product<D>,
    pub rhs: Product<D>,
    /// `Σ_j magnitude_ij · reach_j` off the diagonal, rounded to nearest.
    pub coupling: D,
}

/// A system multiplied by an approximate inverse of its matrix.
pub(super) trait Preconditioner<D: Doubles> {
    /// The most sweeps that one narrowing is worth.
    const MOST_SWEEPS: usize;
    /// The sweeps spent looking for a bound before the matrix is taken to be too wide.
    const MOST_BOUNDING_SWEEPS: usize;

    /// The unknown that each row is solved for, if any. Every unknown has exactly one row. The
    /// length is a whole number of blocks.
    fn unknowns(&self) -> &[Option<usize>];

    /// The rows of one block, given a bound on the magnitude of each unknown.
    fn block(&mut self, index: usize, reach: &[f64], effort: &mut Effort) -> Block<D>;
}

/// The rows of a block, as `diagonal · x ∈ rest`.
struct Equations<D: Doubles> {
    diagonal: Intervals<D>,
    rest: Intervals<D>,
    /// The lanes in which nothing overflowed. The others say nothing.
    finite: D::Mask,
}

#[derive(Clone, Debug, Default)]
pub(super) struct GaussSeidel {
    /// A bound on the magnitude of each unknown.
    reach: Vec<f64>,
    /// At least the largest reach.
    largest: f64,
}

impl GaussSeidel {
    /// Narrows a box that is not empty.
    #[inline(always)]
    pub fn narrow<D: Doubles, P: Preconditioner<D>>(
        &mut self,
        rows: &mut P,
        unknowns: &mut [Interval],
        effort: &mut Effort,
    ) -> Feasibility {
        self.measure(unknowns);
        for _ in 0..P::MOST_SWEEPS {
            let mut gained = false;
            for block in 0..rows.unknowns().len() / D::WIDTH {
                if effort.is_cancelled() {
                    return Feasibility::Possible;
                }
                let Equations { diagonal, rest, finite } = self.equations(rows, block, effort);
                let lanes = &rows.unknowns()[block * D::WIDTH..][..D::WIDTH];
                let old = Intervals::<D>::from_fn(
                    #[inline(always)]
                    |lane| lanes[lane].map_or(Interval::ZERO, |unknown| unknowns[unknown]),
                );
                let new = Intervals::select(finite, rest.mul_rev(diagonal, old), old).to_array();
                for (&unknown, new) in lanes.iter().zip(new) {
                    let Some(unknown) = unknown else { continue };
                    if new.is_empty() {
                        return Feasibility::Infeasible;
                    }
                    gained |= new.mag() < SWEEP_AGAIN * self.reach[unknown];
                    (unknowns[unknown], self.reach[unknown]) = (new, new.mag());
                }
            }
            if !gained {
                break;
            }
        }
        Feasibility::Possible
    }

    /// Looks for a bound on all solutions, wherever they are, and intersects the box with it.
    ///
    /// The bound is a vector `v` with `inf(diagonal_i) v_i > |rhs_i| + Σ_j magnitude_ij v_j` in
    /// every row. Then the preconditioned matrix is an H-matrix, so it and its factors have full
    /// rank, and `|x| ≤ v` (Neumaier, *Interval Methods for Systems of Equations*, 1990).
    #[inline(always)]
    pub fn bound<D: Doubles, P: Preconditioner<D>>(
        &mut self,
        rows: &mut P,
        unknowns: &mut [Interval],
        effort: &mut Effort,
    ) -> bool {
        self.reach.clear();
        self.reach.resize(unknowns.len(), 0.0);
        self.largest = 0.0;
        for _ in 0..P::MOST_BOUNDING_SWEEPS {
            let mut holds = true;
            for block in 0..rows.unknowns().len() / D::WIDTH {
                let Equations { diagonal, rest, finite } = self.equations(rows, block, effort);
                let usable = (finite & D::splat(0.0).lt(diagonal.lo)).bits();
                let demands = rest.mag().div_up(diagonal.lo).to_array();
                let lanes = &rows.unknowns()[block * D::WIDTH..][..D::WIDTH];
                for (lane, &unknown) in lanes.iter().enumerate() {
                    let Some(unknown) = unknown else { continue };
                    if usable & (1 << lane) == 0 {
                        return false;
                    }
                    if demands[lane] >= self.reach[unknown] {
                        holds = false;
                        self.reach[unknown] = HEADROOM * demands[lane];
                        self.largest = self.largest.max(self.reach[unknown]);
                    }
                }
                if effort.is_cancelled() {
                    return false;
                }
            }
            if holds {
                for (x, &reach) in unknowns.iter_mut().zip(&self.reach) {
                    *x = x.intersect(Interval::new(-reach, reach));
                }
                return true;
            }
        }
        false
    }

    /// Guesses, from the row of the widest unknown alone, whether a sweep would gain much.
    #[inline(always)]
    pub fn is_promising<D: Doubles>(
        &mut self,
        rows: &mut impl Preconditioner<D>,
        unknowns: &[Interval],
        effort: &mut Effort,
    ) -> bool {
        let width = |unknown: Option<usize>| unknown.map_or(-1.0, |index| unknowns[index].width());
        let widths = rows.unknowns().iter().map(|&unknown| width(unknown)).enumerate();
        let Some((row, widest)) = widths.max_by(|a, b| a.1.total_cmp(&b.1)) else { return false };
        if widest == f64::INFINITY {
            return true;
        }
        self.measure(unknowns);
        let Equations { diagonal, rest, .. } = self.equations(rows, row / D::WIDTH, effort);
        let lane = row % D::WIDTH;
        let share = PROMISING * (PROMISING_UP_TO / unknowns.len() as f64).min(1.0);
        (rest.hi - rest.lo).to_array()[lane] < share * widest * diagonal.lo.to_array()[lane]
    }

    #[inline(always)]
    fn measure(&mut self, unknowns: &[Interval]) {
        self.reach.clear();
        self.reach.extend(unknowns.iter().map(|x| x.mag()));
        self.largest = self.reach.iter().copied().fold(0.0, f64::max);
    }

    #[inline(always)]
    fn equations<D: Doubles>(
        &self,
        rows: &mut impl Preconditioner<D>,
        index: usize,
        effort: &mut Effort,
    ) -> Equations<D> {
        effort.add(BLOCK_WORK);
        let block = rows.block(index, &self.reach, effort);
        // Each magnitude may lack `UNDERFLOW`, and each of its products with a reach as much again.
        let count = self.reach.len();
        let underflow = UNDERFLOW * (1.0 + self.largest) * (2 * count) as f64;
        let coupling = block.coupling.mul_add(D::splat(1.0 + rounding(count)), D::splat(underflow));
        let (diagonal, rest) = (block.diagonal.widened(D::splat(0.0)), block.rhs.widened(coupling));
        // A sum keeps every infinity and NaN, which directed operations and `max` need not do.
        let size = block.diagonal.mid.abs() + block.diagonal.radius + block.rhs.mid.abs();
        let finite = (size + block.rhs.radius + coupling).lt(D::splat(f64::MAX / 4.0));
        Equations { diagonal, rest, finite }
    }
}
