//! Which of the 2n programs to solve, and in what order.
//!
//! A feasible point shows how far each bound could move at most, so most programs are never solved.
//! The next is the one whose bound is nearest to the current point (Baharev, Achterberg and Rév,
//! *Computation of an extractive distillation column with affine arithmetic*, 2009).

use boxwood_interval::Interval;
use boxwood_interval::lanes::Doubles;

use super::Infeasible;
use super::program::{Program, non_empty};
use super::simplex::{Place, Simplex, Step};
use crate::Effort;

/// A bound is left alone once a feasible point lies within this share of the width from it.
const NEAR_ENOUGH: f64 = 0.05;

/// A bound is verified only if it would remove this share of the width.
const WORTH_VERIFYING: f64 = 0.005;

/// One program gets this many pivots, and one more for each row. Its bound holds wherever it stops.
const BASE_PIVOTS: usize = 10;

/// One bound of one target: the least value of `sign` times the target.
#[derive(Clone, Copy, Debug)]
struct Goal {
    target: usize,
    sign: f64,
}

impl Goal {
    /// How far `value` is from the bound, inwards.
    #[inline(always)]
    fn distance(self, value: f64, bounds: Interval) -> f64 {
        self.sign * (value - 0.5 * (bounds.lo() + bounds.hi())) + 0.5 * (bounds.hi() - bounds.lo())
    }
}

/// The bounds that may still be worth a program.
#[derive(Clone, Debug, Default)]
pub(super) struct Goals(Vec<Goal>);

pub(super) struct Search<'a, 'e, D> {
    pub program: &'a mut Program,
    pub simplex: Simplex<'a, D>,
    pub goals: &'a mut Goals,
    pub targets: &'a mut [Interval],
    pub effort: &'a mut Effort<'e>,
}

impl<D: Doubles> Search<'_, '_, D> {
    #[inline(always)]
    pub fn run(mut self) -> Result<(), Infeasible> {
        let count = self.targets.len();
        for target in 0..count {
            if self.effort.is_cancelled() {
                return Ok(());
            }
            self.simplex.crash(target, self.effort);
        }
        // With the targets basic, their rows are a step of Newton's method.
        for target in 0..count {
            if let Place::Row(row) = self.simplex.place(target) {
                self.tighten(target, row, 1.0)?;
            }
        }

        self.goals.0.clear();
        let both = |target| [1.0, -1.0].map(|sign| Goal { target, sign });
        self.goals.0.extend((0..count).flat_map(both));
        let mut is_feasible = false;
        while let Some(goal) = self.next_goal(is_feasible) {
            if self.effort.is_cancelled() {
                break;
            }
            is_feasible = self.minimise(goal)?;
        }
        Ok(())
    }

    /// Drops the goals that the current point settles, if it is feasible, and takes the nearest.
    #[inline(always)]
    fn next_goal(&mut self, is_feasible: bool) -> Option<Goal> {
        let goals = &mut self.goals.0;
        self.effort.add(3 * goals.len());
        let (mut kept, mut nearest, mut least) = (0, 0, f64::INFINITY);
        for index in 0..goals.len() {
            let goal = goals[index];
            let bounds = self.targets[goal.target];
            let distance = goal.distance(self.simplex.value(goal.target), bounds);
            let share = distance / (bounds.hi() - bounds.lo());
            let is_open = !is_feasible | (share > NEAR_ENOUGH);
            if is_open & (share < least) {
                (nearest, least) = (kept, share);
            }
            goals[kept] = goal;
            kept += usize::from(is_open);
        }
        goals.truncate(kept);
        (kept > 0).then(|| goals.swap_remove(nearest))
    }

    /// Moves one bound inwards. Returns whether the simplex ended on a feasible point.
    #[inline(always)]
    fn minimise(&mut self, goal: Goal) -> Result<bool, Infeasible> {
        self.simplex.aim(goal.target, goal.sign);
        let mut is_feasible = false;
        for _ in 0..BASE_PIVOTS + self.program.cuts().len() {
            match self.simplex.step(self.effort) {
                Step::Pivoted if self.effort.is_cancelled() => break,
                Step::Pivoted => {}
                Step::Optimal => {
                    is_feasible = true;
                    break;
                }
                Step::Stuck(row) => {
                    self.refute(row)?;
                    break;
                }
            }
        }
        self.tighten(goal.target, self.simplex.objective(), goal.sign)?;
        Ok(is_feasible)
    }

    /// Proves the bounds that a row of the tableau, equal to `sign` times a target, suggests.
    #[inline(always)]
    fn tighten(&mut self, target: usize, row: usize, sign: f64) -> Result<(), Infeasible> {
        let old = self.targets[target];
        let (least, greatest) = self.simplex.span(row);
        let gain = f64::max(
            Goal { target, sign }.distance(sign * least, old),
            Goal { target, sign: -sign }.distance(sign * greatest, old),
        );
        if gain > WORTH_VERIFYING * (old.hi() - old.lo()) {
            let multipliers = self.simplex.multipliers(row, sign);
            let proven = self.program.enclose::<D>(Some(target), multipliers, self.effort);
            self.targets[target] = non_empty(old.intersect(proven))?;
            self.program.restrict(target, self.targets[target]);
            let (mids, radii) = self.program.bounds();
            self.simplex.restrict(target, mids[target], radii[target]);
        }
        Ok(())
    }

    /// Tries to prove that the variable of a row cannot be within its bounds.
    #[inline(always)]
    fn refute(&mut self, row: usize) -> Result<(), Infeasible> {
        let column = self.simplex.column_in(row);
        let allowed = column.map_or(Interval::ZERO, |column| {
            self.targets.get(column).copied().unwrap_or(Interval::new(-1.0, 1.0))
        });
        let multipliers = self.simplex.multipliers(row, 1.0);
        let proven = self.program.enclose::<D>(column, multipliers, self.effort);
        non_empty(proven.intersect(allowed)).map(|_| ())
    }
}
