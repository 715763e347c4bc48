//! A dual simplex with long steps, on a dense tableau in which every variable is bounded.
//!
//! The variables are the program's columns and then the values of its cuts, each divided by its
//! norm. The tableau gives the basic variables, and in its last row the objective, as combinations
//! of the non-basic ones. Each of those sits at the bound that its cost favours, so every basis is
//! dual feasible for every objective, and the objective's value is always a lower bound.

use boxwood_interval::lanes::{Buffer, Doubles};

use super::program::Program;
use crate::Effort;
use crate::panels::{Panels, padded, position, set_vector, vector};

/// The smallest pivot. Less lets rounding errors spoil the tableau; more ignores weak couplings.
const SMALLEST_PIVOT: f64 = 1e-9;

/// The size of the irregular costs added to an objective. They break the ties that would make the
/// method cycle, and loosen a bound by about this much for each column.
const PERTURBATION: f64 = 1e-10;

/// A basic variable may exceed its bounds by this share of its radius, or by [`NOISE`]. More saves
/// the last pivots of each program, which gain little.
const TOLERANCE: f64 = 0.02;
const NOISE: f64 = 1e-11;

/// The first basis weighs a pivot against the radius of its cut plus this. Less favours equations
/// more strongly; more favours large pivots.
const CRASH_RADIUS: f64 = 0.01;

/// Where a variable is in the tableau.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Row(usize),
    Column(usize),
}

#[derive(Clone, Copy, Debug)]
struct Basic {
    variable: usize,
    mid: f64,
    radius: f64,
    value: f64,
}

/// The memory of a [`Simplex`].
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace {
    floats: Buffer,
    basics: Vec<Basic>,
    non_basics: Vec<usize>,
    places: Vec<Place>,
    perturbations: Vec<f64>,
}

/// What one step of the method came to.
pub(super) enum Step {
    Pivoted,
    /// The current point is feasible, within the tolerance.
    Optimal,
    /// The variable of this row seems unable to reach its bounds.
    Stuck(usize),
}

pub(super) struct Simplex<'a, D> {
    tableau: Panels<'a, D>,
    basics: &'a mut [Basic],
    non_basics: &'a mut [usize],
    places: &'a mut [Place],
    perturbations: &'a [f64],
    /// The bounds and values of the non-basic variables.
    mids: &'a mut [f64],
    radii: &'a mut [f64],
    values: &'a mut [f64],
    /// For each column, the dual step at which its cost changes sign.
    breakpoints: &'a mut [f64],
    /// The reciprocal of each cut's norm.
    scales: &'a mut [f64],
    /// A number for each row.
    scratch: &'a mut [f64],
}

impl<'a, D: Doubles> Simplex<'a, D> {
    /// The tableau in which the cuts are basic.
    #[inline(always)]
    pub fn new(workspace: &'a mut Workspace, program: &Program) -> Self {
        let Workspace { floats, basics, non_basics, places, perturbations } = workspace;
        let (rows, columns) = (program.cuts().len(), program.columns());
        let stride = padded(columns);
        let floats = floats.floats((rows + 5) * stride + 2 * rows + 1);
        let (tableau, floats) = floats.split_at_mut((rows + 1) * stride);
        let (mids, floats) = floats.split_at_mut(stride);
        let (radii, floats) = floats.split_at_mut(stride);
        let (values, floats) = floats.split_at_mut(stride);
        let (breakpoints, floats) = floats.split_at_mut(stride);
        let (scales, scratch) = floats.split_at_mut(rows);
        mids.copy_from_slice(program.bounds().0);
        radii.copy_from_slice(program.bounds().1);
        values.fill(0.0);

        let mut tableau = Panels::<D>::new(tableau, rows + 1, columns);
        basics.clear();
        for (row, cut) in program.cuts().iter().enumerate() {
            let scale = cut.norm.recip();
            scales[row] = scale;
            let (mid, radius) = (cut.mid * scale, cut.radius * scale);
            basics.push(Basic { variable: columns + row, mid, radius, value: 0.0 });
            for panel in 0..tableau.count() {
                let coefficients = vector::<D>(program.row(cut.row), panel);
                tableau.set_vector(row, panel, coefficients * D::splat(scale));
            }
        }
        for panel in 0..tableau.count() {
            tableau.set_vector(rows, panel, D::splat(0.0));
        }
        non_basics.clear();
        non_basics.extend(0..columns);
        places.clear();
        places.extend((0..columns).map(Place::Column).chain((0..rows).map(Place::Row)));
        perturbations.extend((perturbations.len()..stride).map(perturbation));
        let breakpoints = &mut breakpoints[..tableau.count() * D::WIDTH];
        Self {
            tableau,
            basics,
            non_basics,
            places,
            perturbations,
            mids,
            radii,
            values,
            breakpoints,
            scales,
            scratch,
        }
    }

    #[inline(always)]
    pub fn place(&self, variable: usize) -> Place {
        self.places[variable]
    }

    /// The row of the objective.
    #[inline(always)]
    pub fn objective(&self) -> usize {
        self.basics.len()
    }

    /// The program's column that is basic in a row, unless a cut is.
    #[inline(always)]
    pub fn column_in(&self, row: usize) -> Option<usize> {
        Some(self.basics[row].variable).filter(|&variable| variable < self.non_basics.len())
    }

    /// A variable's value at the current point.
    #[inline(always)]
    pub fn value(&self, variable: usize) -> f64 {
        match self.places[variable] {
            Place::Row(row) => self.basics[row].value,
            Place::Column(column) => self.values[column],
        }
    }

    #[inline(always)]
    pub fn restrict(&mut self, variable: usize, mid: f64, radius: f64) {
        match self.places[variable] {
            Place::Row(row) => (self.basics[row].mid, self.basics[row].radius) = (mid, radius),
            Place::Column(column) => (self.mids[column], self.radii[column]) = (mid, radius),
        }
    }

    /// The least and greatest value of a row over the bounds of the non-basic variables.
    #[inline(always)]
    pub fn span(&self, row: usize) -> (f64, f64) {
        let (mut mid, mut radius) = (D::splat(0.0), D::splat(0.0));
        for panel in 0..self.tableau.count() {
            let entries = self.tableau.vector(row, panel);
            mid = entries.mul_add(vector(self.mids, panel), mid);
            radius = entries.abs().mul_add(vector(self.radii, panel), radius);
        }
        ((mid - radius).reduce_sum(), (mid + radius).reduce_sum())
    }

    /// The multipliers of the cuts that, times `sign`, add up to a row of the tableau.
    #[inline(always)]
    pub fn multipliers(&mut self, row: usize, sign: f64) -> &[f64] {
        let cuts = self.places[self.non_basics.len()..].iter().zip(&*self.scales);
        for (multiplier, (&place, scale)) in self.scratch.iter_mut().zip(cuts) {
            *multiplier = match place {
                Place::Column(column) => sign * scale * self.tableau.get(row, column),
                Place::Row(other) if other == row => -sign * scale,
                Place::Row(_) => 0.0,
            };
        }
        self.scratch
    }

    /// Makes one of the program's columns basic in place of a cut, a narrow one if possible.
    #[inline(always)]
    pub fn crash(&mut self, variable: usize, effort: &mut Effort) {
        let Place::Column(column) = self.places[variable] else { return };
        let (mut best, mut best_score) = (None, 0.0);
        for (row, basic) in self.basics.iter().enumerate() {
            let size = self.tableau.get(row, column).abs();
            let is_eligible = (basic.variable >= self.non_basics.len()) & (size > SMALLEST_PIVOT);
            let score = if is_eligible { size / (basic.radius + CRASH_RADIUS) } else { 0.0 };
            if score > best_score {
                (best, best_score) = (Some(row), score);
            }
        }
        if let Some(row) = best {
            self.pivot(row, column, effort);
        }
    }

    /// Makes `sign` times a variable the objective to minimise.
    #[inline(always)]
    pub fn aim(&mut self, variable: usize, sign: f64) {
        let lanes = D::from_fn(|lane| lane as f64);
        for panel in 0..self.tableau.count() {
            let costs = match self.places[variable] {
                Place::Row(row) => self.tableau.vector(row, panel),
                Place::Column(column) => {
                    let lane = D::splat(column as f64 - (panel * D::WIDTH) as f64);
                    D::select(lanes.eq(lane), D::splat(1.0), D::splat(0.0))
                }
            };
            // A variable that has no cost of its own stays where it is.
            let nudge = vector::<D>(self.perturbations, panel);
            let is_high = vector::<D>(self.mids, panel).lt(vector(self.values, panel));
            let costs = costs.mul_add(D::splat(sign), D::select(is_high, -nudge, nudge));
            self.tableau.set_vector(self.objective(), panel, costs);
        }
    }

    /// Moves to the point of the current basis, and pivots once unless it is feasible.
    #[inline(always)]
    pub fn step(&mut self, effort: &mut Effort) -> Step {
        self.locate();
        effort.add(self.tableau.pass_work() + 2 * self.basics.len());
        let Some(row) = self.leaving_row() else { return Step::Optimal };
        let Some(column) = self.entering_column(row, effort) else { return Step::Stuck(row) };
        self.pivot(row, column, effort);
        Step::Pivoted
    }

    #[inline(always)]
    fn locate(&mut self) {
        for panel in 0..self.tableau.count() {
            let rises = self.tableau.vector(self.objective(), panel).lt(D::splat(0.0));
            let radius = vector::<D>(self.radii, panel);
            let value = vector::<D>(self.mids, panel) + D::select(rises, radius, -radius);
            set_vector(self.values, panel, value);
        }
        for (row, basic) in self.basics.iter_mut().enumerate() {
            let mut sum = D::splat(0.0);
            for panel in 0..self.tableau.count() {
                sum = self.tableau.vector(row, panel).mul_add(vector(self.values, panel), sum);
            }
            basic.value = sum.reduce_sum();
        }
    }

    /// The row whose variable is furthest out of bounds.
    #[inline(always)]
    fn leaving_row(&self) -> Option<usize> {
        let (mut worst, mut worst_excess) = (None, NOISE);
        for (row, basic) in self.basics.iter().enumerate() {
            let excess = (basic.value - basic.mid).abs() - (1.0 + TOLERANCE) * basic.radius;
            if excess > worst_excess {
                (worst, worst_excess) = (Some(row), excess);
            }
        }
        worst
    }

    /// The bound-flipping ratio test. Columns go to their other bound, cheapest first, as long as
    /// the row's variable stays out of bounds. The one that would bring it in enters the basis.
    #[inline(always)]
    fn entering_column(&mut self, row: usize, effort: &mut Effort) -> Option<usize> {
        let Basic { mid, radius, value, .. } = self.basics[row];
        let mut excess = (value - mid).abs() - radius;
        let (direction, never) = (D::splat((value - mid).signum()), D::splat(f64::INFINITY));
        let mut nearest = never;
        for panel in 0..self.tableau.count() {
            let entries = self.tableau.vector(row, panel);
            let offsets = vector::<D>(self.values, panel) - vector(self.mids, panel);
            let helps = D::splat(0.0).lt(direction * entries * offsets)
                & D::splat(SMALLEST_PIVOT).lt(entries.abs());
            let ratios = (self.tableau.vector(self.objective(), panel) / entries).abs();
            let breakpoints = D::select(helps, ratios, never);
            set_vector(self.breakpoints, panel, breakpoints);
            nearest = breakpoints.min(nearest);
        }
        loop {
            effort.add(12 + self.tableau.count());
            let step = nearest.reduce_min();
            if step == f64::INFINITY {
                return None;
            }
            let column = position::<D>(self.breakpoints, step)?;
            excess -= 2.0 * self.tableau.get(row, column).abs() * self.radii[column];
            if excess <= 0.0 {
                return Some(column);
            }
            nearest = never;
            for panel in 0..self.tableau.count() {
                let breakpoints = vector::<D>(self.breakpoints, panel);
                nearest =
                    D::select(D::splat(step).lt(breakpoints), breakpoints, never).min(nearest);
            }
        }
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, column: usize, effort: &mut Effort) {
        self.tableau.exchange(row, column, self.scratch);
        let basic = &mut self.basics[row];
        std::mem::swap(&mut basic.variable, &mut self.non_basics[column]);
        std::mem::swap(&mut basic.mid, &mut self.mids[column]);
        std::mem::swap(&mut basic.radius, &mut self.radii[column]);
        std::mem::swap(&mut basic.value, &mut self.values[column]);
        self.places[basic.variable] = Place::Row(row);
        self.places[self.non_basics[column]] = Place::Column(column);
        effort.add(self.tableau.pass_work());
    }
}

/// An irregular cost for a column, from the fractional parts of the golden ratio's multiples.
fn perturbation(column: usize) -> f64 {
    const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
    PERTURBATION * (1.0 + (column as f64 * GOLDEN_RATIO).fract())
}
