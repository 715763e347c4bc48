//! The dual simplex of [`simplex`](super::simplex) with no tableau: a row of it is solved for when
//! it is needed. A pivot then costs in proportion to the non-zeros.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::basis::{Basis, Ending, NOISE, SMALLEST_PIVOT, TOLERANCE, perturbation};
use super::factored::Factored;
use super::program::Program;
use crate::Effort;

/// A program with fewer entries than this for each vector that is not zero is not even factored.
const SPARSITY: usize = 160;

/// One program gets this many pivots. Its bound holds wherever it stops.
const MOST_PIVOTS: usize = 100;

/// Each list has a number for each variable.
pub(super) struct Revised {
    basis: Factored,
    columns: usize,
    mids: Vec<f64>,
    radii: Vec<f64>,
    values: Vec<f64>,
    perturbations: Vec<f64>,
    /// The objective, and the variable that was last expressed. Both are zero at basic variables.
    costs: Vec<f64>,
    weights: Vec<f64>,
    /// For each cut, the reciprocal of its norm, and room for a number.
    scales: Vec<f64>,
    scratch: Vec<f64>,
}

impl Revised {
    /// `None` if a pivot would take more work than a pass over a dense tableau.
    pub fn if_cheaper(program: &Program, effort: &mut Effort) -> Option<Self> {
        let entries = program.cuts().len() * program.columns();
        if entries <= SPARSITY * program.filled_vectors() {
            return None;
        }
        let mut revised = Self::new(program, effort);
        let start = effort.work();
        revised.crash(program.columns(), effort);
        (effort.work() - start <= entries as u64 / 2).then_some(revised)
    }

    fn new(program: &Program, effort: &mut Effort) -> Self {
        let (columns, cuts, (mids, radii)) = (program.columns(), program.cuts(), program.bounds());
        let (mut mids, mut radii) = (mids[..columns].to_vec(), radii[..columns].to_vec());
        mids.extend(cuts.iter().map(|cut| cut.mid / cut.norm));
        radii.extend(cuts.iter().map(|cut| cut.radius / cut.norm));
        Self {
            basis: Factored::new(program, effort),
            columns,
            values: mids.clone(),
            perturbations: (0..mids.len()).map(perturbation).collect(),
            costs: vec![0.0; mids.len()],
            weights: vec![0.0; mids.len()],
            scales: cuts.iter().map(|cut| cut.norm.recip()).collect(),
            scratch: vec![0.0; cuts.len()],
            mids,
            radii,
        }
    }

    /// Puts the non-basic variables at the bounds that their costs favour, and finds the others.
    fn locate(&mut self, effort: &mut Effort) {
        let bounds = self.mids.iter().zip(&self.radii);
        for ((value, cost), (mid, radius)) in self.values.iter_mut().zip(&self.costs).zip(bounds) {
            *value = mid - radius.copysign(*cost);
        }
        self.basis.locate(&mut self.values, &mut self.scratch, effort);
    }

    /// The variable, other than `objective`, that is furthest out of bounds.
    fn leaving(&self, objective: usize) -> Option<usize> {
        let (mut worst, mut most) = (None, NOISE);
        for (variable, value) in self.values.iter().enumerate() {
            let excess =
                (value - self.mids[variable]).abs() - self.radii[variable] * (1.0 + TOLERANCE);
            if excess > most && variable != objective {
                (worst, most) = (Some(variable), excess);
            }
        }
        worst
    }

    /// The bound-flipping ratio test, for the variable that was last expressed.
    fn entering(&self, leaving: usize) -> Option<usize> {
        let offset = self.values[leaving] - self.mids[leaving];
        let breakpoint = |(variable, (weight, cost)): (usize, (&f64, &f64))| {
            let ratio = -offset.signum() * cost / weight;
            let helps = ratio > 0.0 && weight.abs() > SMALLEST_PIVOT && self.radii[variable] > 0.0;
            helps.then_some(Reverse((ratio.to_bits(), variable)))
        };
        let all = self.weights.iter().zip(&self.costs).enumerate();
        let mut breakpoints: BinaryHeap<_> = all.filter_map(breakpoint).collect();
        let mut excess = offset.abs() - self.radii[leaving];
        while let Some(Reverse((_, variable))) = breakpoints.pop() {
            excess -= 2.0 * self.weights[variable].abs() * self.radii[variable];
            if excess <= 0.0 {
                return Some(variable);
            }
        }
        None
    }
}

impl Basis for Revised {
    fn crash(&mut self, count: usize, effort: &mut Effort) {
        self.basis.is_basic.fill(false);
        self.basis.is_basic[..count].fill(true);
        self.values.copy_from_slice(&self.mids);
        self.basis.factor(effort);
        self.basis.locate(&mut self.values, &mut self.scratch, effort);
    }

    fn value(&self, variable: usize) -> f64 {
        self.values[variable]
    }

    fn reach(&self, _: usize) -> Option<f64> {
        None
    }

    fn restrict(&mut self, variable: usize, mid: f64, radius: f64) {
        (self.mids[variable], self.radii[variable]) = (mid, radius);
    }

    fn minimise(&mut self, variable: usize, sign: f64, effort: &mut Effort) -> Ending {
        self.basis.express(variable, &mut self.costs, effort);
        for other in (0..self.costs.len()).filter(|&other| !self.basis.is_basic[other]) {
            // A variable that has no cost of its own stays where it is.
            let nudge = self.perturbations[other].copysign(self.mids[other] - self.values[other]);
            self.costs[other] = sign * self.costs[other] + nudge;
        }
        for _ in 0..MOST_PIVOTS {
            self.locate(effort);
            effort.add(4 * self.values.len());
            let Some(leaving) = self.leaving(variable) else { return Ending::Optimal };
            self.basis.express(leaving, &mut self.weights, effort);
            let Some(entering) = self.entering(leaving) else { return Ending::Stuck(leaving) };
            let step = self.costs[entering] / self.weights[entering];
            self.costs.iter_mut().zip(&self.weights).for_each(|(cost, x)| *cost -= step * x);
            (self.costs[leaving], self.costs[entering]) = (step, 0.0);
            (self.basis.is_basic[leaving], self.basis.is_basic[entering]) = (false, true);
            if !self.basis.factor(effort) {
                break;
            }
        }
        Ending::Unfinished
    }

    fn multipliers(&mut self, variable: usize, effort: &mut Effort) -> &[f64] {
        self.basis.express(variable, &mut self.weights, effort);
        self.weights[variable] = -1.0;
        unscale(&self.weights[self.columns..], &self.scales, 1.0, &mut self.scratch)
    }

    fn objective_multipliers(&mut self, sign: f64) -> &[f64] {
        unscale(&self.costs[self.columns..], &self.scales, sign, &mut self.scratch)
    }
}

/// The multipliers of the cuts as they were given, from those of the cuts over their norms.
fn unscale<'t>(scaled: &[f64], scales: &[f64], sign: f64, to: &'t mut [f64]) -> &'t [f64] {
    to.iter_mut()
        .zip(scaled.iter().zip(scales))
        .for_each(|(to, (x, scale))| *to = sign * x * scale);
    to
}
