//! Preconditioning by an inverse that is never stored.
//!
//! The midpoint matrix is factored once. Each time that a sweep needs a block, its rows of the
//! inverse are solved for, one in each lane, multiplied by the system and dropped. A sweep takes
//! time in proportion to unknowns times non-zeros, and memory in proportion to the non-zeros.

use std::sync::Arc;

use boxwood_interval::Interval;
use boxwood_interval::lanes::{Buffer, Doubles};

use super::columns::{Columns, Product};
use super::gauss_seidel::{Block, Preconditioner};
use super::inverse::unknowns_in_lanes;
use crate::Effort;
use crate::panels::{set_vector, vector};
use crate::sparse::factors::{Factors, Subtraction};
use crate::sparse::ordering::Order;
use crate::sparse::pattern::Pattern;

#[derive(Clone, Debug)]
pub(super) struct Implicit {
    order: Arc<Order>,
    factors: Factors<f64>,
    /// The unknown of each step, then padding.
    unknowns: Vec<Option<usize>>,
    scratch: Buffer,
}

impl Implicit {
    pub fn new(order: Arc<Order>) -> Self {
        let unknowns = order.unknowns.iter().copied().map(Some).collect();
        Self { order, factors: Factors::new(), unknowns, scratch: Buffer::default() }
    }

    /// Frees the memory of the last system.
    pub fn release(&mut self) {
        (self.factors, self.scratch) = (Factors::new(), Buffer::default());
    }

    /// Factors the midpoint matrix, unless it is singular or the effort is cancelled.
    #[inline(always)]
    pub fn prepare<'a, D: Doubles>(
        &'a mut self,
        pattern: &'a Pattern,
        columns: &'a Columns,
        matrix: &[Interval],
        effort: &mut Effort,
    ) -> Option<OnDemand<'a>> {
        if !matrix.iter().all(|entry| entry.is_bounded()) {
            return None;
        }
        self.factors.factor(pattern, &self.order, matrix, effort)?;
        if self.factors.pivots.contains(&None) {
            return None;
        }
        self.unknowns.resize(pattern.unknowns().next_multiple_of(D::WIDTH), None);
        let scratch = self.scratch.floats((pattern.rows() + pattern.unknowns()) * D::WIDTH);
        Some(OnDemand {
            pattern,
            columns,
            factors: &self.factors,
            unknowns: &self.unknowns,
            scratch,
        })
    }
}

/// A preconditioned system whose rows are computed when they are asked for.
pub(super) struct OnDemand<'a> {
    pattern: &'a Pattern,
    columns: &'a Columns,
    factors: &'a Factors<f64>,
    unknowns: &'a [Option<usize>],
    /// A panel of the inverse, with a vector for each equation; then a vector for each step.
    scratch: &'a mut [f64],
}

impl OnDemand<'_> {
    /// Fills the panel with the rows of `U⁻¹ L⁻¹` that belong to a block's steps.
    #[inline(always)]
    fn solve_for_rows<D: Doubles>(&mut self, block: usize) {
        self.scratch.fill(0.0);
        let (panel, residual) = self.scratch.split_at_mut(self.pattern.rows() * D::WIDTH);
        let steps = block * D::WIDTH..self.pattern.unknowns();
        for (lane, step) in steps.clone().take(D::WIDTH).enumerate() {
            residual[step * D::WIDTH + lane] = 1.0;
        }
        for step in steps {
            let Some(row) = self.factors.pivots[step] else { continue };
            let (pivot, others) = self.factors.upper(row);
            let share = vector::<D>(residual, step) * D::splat(pivot.recip());
            set_vector(panel, row, share);
            for entry in others {
                let rest = share.mul_add(D::splat(-entry.value), vector(residual, entry.step));
                set_vector(residual, entry.step, rest);
            }
        }
        for &Subtraction { target, source, factor } in self.factors.subtractions.iter().rev() {
            let sum = vector::<D>(panel, target).mul_add(D::splat(-factor), vector(panel, source));
            set_vector(panel, source, sum);
        }
    }
}

impl<D: Doubles> Preconditioner<D> for OnDemand<'_> {
    const MOST_SWEEPS: usize = 1;
    const MOST_BOUNDING_SWEEPS: usize = 5;

    #[inline(always)]
    fn unknowns(&self) -> &[Option<usize>] {
        self.unknowns
    }

    #[inline(always)]
    fn block(&mut self, index: usize, reach: &[f64], effort: &mut Effort) -> Block<D> {
        self.solve_for_rows::<D>(index);
        let lanes = unknowns_in_lanes::<D>(self.unknowns, index);
        let (mut diagonal, mut coupling) = (Product::zero(), D::splat(0.0));
        for (column, &reach) in reach.iter().enumerate() {
            let entries = &self.columns.entries[self.pattern.column_span(column)];
            let on_diagonal = lanes.eq(D::splat(column as f64));
            let magnitude =
                Product::<D>::of(self.scratch, entries).split(on_diagonal, &mut diagonal);
            coupling = magnitude.mul_add(D::splat(reach), coupling);
        }
        effort.add(self.pattern.nonzeros() + 4 * self.factors.subtractions.len() + 8 * reach.len());
        Block { diagonal, rhs: Product::of(self.scratch, &self.columns.rhs), coupling }
    }
}
