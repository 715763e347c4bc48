//! What the search for bounds needs of a simplex method, dense or sparse.
//!
//! The variables are the program's columns, and then the values of its cuts, each divided by its norm.

use crate::Effort;

/// A basic variable may exceed its bounds by this share of its radius, and by [`NOISE`]. More saves
/// the last pivots of each program, which gain little.
pub(super) const TOLERANCE: f64 = 0.15;
pub(super) const NOISE: f64 = 1e-11;

/// The smallest pivot. Less lets rounding errors spoil the basis; more ignores weak couplings.
pub(super) const SMALLEST_PIVOT: f64 = 1e-9;

/// The size of the irregular costs added to an objective. They break the ties that would make the
/// simplex cycle, and loosen a bound by about this much for each column.
const PERTURBATION: f64 = 1e-10;

/// How a minimisation ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// The point is feasible within the tolerance, but for the objective's own bounds.
    Optimal,
    /// This basic variable seems unable to reach its bounds.
    Stuck(usize),
    Unfinished,
}

/// A choice of basic variables, and a point at which the others are at their bounds.
pub(super) trait Basis {
    /// Makes the first `count` columns basic in place of cuts, where it can, and moves to the centre.
    fn crash(&mut self, count: usize, effort: &mut Effort);

    /// A variable's value at the current point.
    fn value(&self, variable: usize) -> f64;

    /// How far the non-basic variables can move a basic one from the centre. `None` if it is not
    /// basic, or that is dear to know.
    fn reach(&self, variable: usize) -> Option<f64>;

    /// Gives a variable new bounds.
    fn restrict(&mut self, variable: usize, mid: f64, radius: f64);

    /// Minimises `sign` times a variable, regardless of that variable's own bounds.
    fn minimise(&mut self, variable: usize, sign: f64, effort: &mut Effort) -> Ending;

    /// The multipliers of the cuts that express a basic variable in the others.
    fn multipliers(&mut self, variable: usize, effort: &mut Effort) -> &[f64];

    /// The multipliers of the cuts that add up to `sign` times the objective.
    fn objective_multipliers(&mut self, sign: f64) -> &[f64];
}

/// An irregular cost for a variable.
#[inline]
pub(super) fn perturbation(variable: usize) -> f64 {
    PERTURBATION * (1.0 + scattered(variable))
}

/// A number in [0, 1) that is far from those of nearby seeds.
#[inline]
pub(super) fn scattered(seed: usize) -> f64 {
    const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
    (seed as f64 * GOLDEN_RATIO).fract()
}
