//! The dual simplex method with long steps.
//!
//! Each non-basic variable sits at the bound that its cost favours. So every basis is dual feasible
//! for every objective, and the objective's value at the current point is always a lower bound.

use boxwood_interval::lanes::Doubles;

use super::basis::{Basis, Ending, NOISE, SMALLEST_PIVOT, TOLERANCE};
use super::tableau::Tableau;
use crate::Effort;
use crate::panels::{lane_of, position, set_vector, vector, vectors};

/// The first basis weighs a pivot against the radius of its cut plus this. Less favours equations
/// more strongly; more favours large pivots.
const CRASH_RADIUS: f64 = 0.01;

/// One program gets this many pivots, and one more for each row. Its bound holds wherever it stops.
const BASE_PIVOTS: usize = 10;

/// Breakpoints are kept in runs of this many vectors, so that passing one rereads only its run.
const RUN: usize = 8;

/// The work of choosing a pivot, apart from the columns that it flips.
const CHOICE_WORK: usize = 60;

impl<D: Doubles> Basis for Tableau<'_, D> {
    /// The narrow cuts go first. One that is too wide to say anything of a column is not used for it.
    #[inline(always)]
    fn crash(&mut self, count: usize, effort: &mut Effort) {
        // The reaches are not known yet, so their room holds the weights of the unused cuts.
        for (weight, radius) in self.reaches.iter_mut().zip(&self.radii[self.first_row..]) {
            *weight = (radius + CRASH_RADIUS).recip();
        }
        for column in 0..count {
            let mut best = D::zero();
            for panel in 0..self.matrix.count() {
                let size = self.matrix.vector(column, panel).abs();
                let least = vector::<D>(&self.radii[self.first_row..], panel);
                let is_eligible = size.gt(least + D::splat(SMALLEST_PIVOT));
                let score = D::select(is_eligible, size * vector(self.reaches, panel), D::zero());
                set_vector(self.scratch, panel, score);
                best = score.max(best);
            }
            let best = best.reduce_max();
            if let Some(row) = self.find(self.matrix.count(), best).filter(|_| best > 0.0) {
                self.reaches[row] = 0.0;
                self.read_row(row);
                self.swap(row, column);
                self.matrix.exchange(column, row, self.row);
                effort.add(self.matrix.pass_work() * 2 / 3);
            }
            if effort.is_cancelled() {
                break;
            }
        }
        self.values.copy_from_slice(self.mids);
        self.locate(effort);
    }

    #[inline(always)]
    fn value(&self, variable: usize) -> f64 {
        self.values[self.place(variable)]
    }

    #[inline(always)]
    fn reach(&self, variable: usize) -> Option<f64> {
        self.row_of(variable).map(|row| self.reaches[row])
    }

    #[inline(always)]
    fn restrict(&mut self, variable: usize, mid: f64, radius: f64) {
        let place = self.place(variable);
        (self.mids[place], self.radii[place]) = (mid, radius);
    }

    #[inline(always)]
    fn minimise(&mut self, variable: usize, sign: f64, effort: &mut Effort) -> Ending {
        self.aim(variable, sign);
        let mut pivots_left = BASE_PIVOTS + self.reaches.len();
        self.locate(effort);
        loop {
            let Some(row) = self.leaving_row(variable) else { return Ending::Optimal };
            if pivots_left == 0 || effort.is_cancelled() {
                return Ending::Unfinished;
            }
            pivots_left -= 1;
            effort.add(CHOICE_WORK + self.columns);
            self.read_row(row);
            let Some(column) = self.entering_column(row, effort) else {
                return Ending::Stuck(self.variables[self.first_row + row]);
            };
            self.swap(row, column);
            self.update_costs(column);
            self.pivot_and_locate(row, column, effort);
        }
    }

    #[inline(always)]
    fn multipliers(&mut self, variable: usize, _: &mut Effort) -> &[f64] {
        self.row_multipliers(self.place(variable) - self.first_row)
    }

    #[inline(always)]
    fn objective_multipliers(&mut self, sign: f64) -> &[f64] {
        self.cost_multipliers(sign)
    }
}

impl<D: Doubles> Tableau<'_, D> {
    /// The number of vectors that the non-basic variables take.
    #[inline(always)]
    fn width(&self) -> usize {
        self.columns.div_ceil(D::WIDTH)
    }

    /// Where `value` is among the first vectors of the scratch.
    #[inline(always)]
    fn find(&self, vectors: usize, value: f64) -> Option<usize> {
        position::<D>(&self.scratch[..vectors * D::WIDTH], value)
    }

    #[inline(always)]
    fn aim(&mut self, variable: usize, sign: f64) {
        let row = self.row_of(variable);
        if let Some(row) = row {
            self.read_row(row);
        }
        for index in 0..self.width() {
            let own = lane_of::<D>(self.place(variable), index);
            let costs = match row {
                Some(_) => -vector::<D>(self.row, index),
                None => D::select(own, D::splat(1.0), D::zero()),
            };
            // A variable that has no cost of its own stays where it is.
            let nudge = vector::<D>(self.perturbations, index);
            let is_high = vector::<D>(self.values, index).gt(vector(self.mids, index));
            self.set_costs(index, costs.mul_add(D::splat(sign), D::select(is_high, -nudge, nudge)));
        }
    }

    /// Rewrites the objective after a pivot in `column` of the row that was last read.
    #[inline(always)]
    fn update_costs(&mut self, column: usize) {
        let step = D::splat(-self.costs[column] / self.row[column]);
        for index in 0..self.width() {
            let others = vector::<D>(self.row, index).mul_add(step, vector(self.costs, index));
            self.set_costs(index, D::select(lane_of::<D>(column, index), step, others));
        }
    }

    /// Sets one vector of costs, and puts their variables at the bounds that they favour.
    #[inline(always)]
    fn set_costs(&mut self, index: usize, costs: D) {
        set_vector(self.costs, index, costs);
        let offsets = vector::<D>(self.radii, index).copysign(costs);
        set_vector(self.values, index, vector::<D>(self.mids, index) - offsets);
    }

    /// The row, other than that of `objective`, that is furthest out of bounds for its reach.
    #[inline(always)]
    fn leaving_row(&mut self, objective: usize) -> Option<usize> {
        let mut worst = D::zero();
        for panel in 0..self.matrix.count() {
            let index = self.first_row / D::WIDTH + panel;
            let offset = vector::<D>(self.values, index) - vector(self.mids, index);
            let allowed = vector::<D>(self.radii, index) * D::splat(1.0 + TOLERANCE);
            let excess = offset.abs() - allowed - D::splat(NOISE);
            let score = excess / (vector::<D>(self.reaches, panel) + D::splat(NOISE));
            let score = D::select(lane_of::<D>(self.place(objective), index), D::zero(), score);
            set_vector(self.scratch, panel, score);
            worst = score.max(worst);
        }
        let worst = worst.reduce_max();
        if worst > 0.0 { self.find(self.matrix.count(), worst) } else { None }
    }

    /// The bound-flipping ratio test. Columns go to their other bound, cheapest first, as long as
    /// the row's variable stays out of bounds. The one that would bring it in enters the basis.
    #[inline(always)]
    fn entering_column(&mut self, row: usize, effort: &mut Effort) -> Option<usize> {
        let place = self.first_row + row;
        let offset = self.values[place] - self.mids[place];
        let mut excess = offset.abs() - self.radii[place];
        let never = D::splat(f64::INFINITY);
        for index in 0..self.width() {
            let (entries, costs) = (vector::<D>(self.row, index), vector::<D>(self.costs, index));
            let ratios = costs / entries * D::splat(offset.signum());
            let is_movable = vector::<D>(self.radii, index).gt(D::zero());
            let helps = ratios.gt(D::zero()) & entries.abs().gt(D::splat(SMALLEST_PIVOT));
            set_vector(self.scratch, index, D::select(helps & is_movable, ratios, never));
        }
        let runs = self.width().div_ceil(RUN);
        for run in 0..runs {
            self.pass_breakpoints(run, 0.0);
        }
        loop {
            effort.add(12 + runs + self.width().min(RUN));
            let minima = &self.minima[..runs * D::WIDTH];
            let mut nearest = never;
            for least in vectors::<D>(minima) {
                nearest = least.min(nearest);
            }
            let step = Some(nearest.reduce_min()).filter(|&step| step < f64::INFINITY)?;
            let run = if runs == 1 { 0 } else { position::<D>(minima, step)? / D::WIDTH };
            let (first, end) = (run * RUN * D::WIDTH, self.width().min((run + 1) * RUN) * D::WIDTH);
            let column = first + position::<D>(&self.scratch[first..end], step)?;
            excess -= 2.0 * self.row[column].abs() * self.radii[column];
            if excess <= 0.0 {
                return Some(column);
            }
            self.pass_breakpoints(run, step);
        }
    }

    /// Finds the least breakpoints of a run that lie beyond `step`.
    #[inline(always)]
    fn pass_breakpoints(&mut self, run: usize, step: f64) {
        let (never, mut least) = (D::splat(f64::INFINITY), D::splat(f64::INFINITY));
        for index in run * RUN..self.width().min((run + 1) * RUN) {
            let breakpoints = vector::<D>(self.scratch, index);
            least = D::select(breakpoints.gt(D::splat(step)), breakpoints, never).min(least);
        }
        set_vector(self.minima, run, least);
    }
}
