//! Which of the 2n programs to solve, and in what order.
//!
//! A feasible point shows how far each bound could move at most, so many programs are never solved.
//! The next is the one whose bound is nearest to the current point, as Baharev, Achterberg and Rév
//! proposed (*Computation of an extractive distillation column with affine arithmetic*, 2009).

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use boxwood_interval::Interval;
use boxwood_interval::lanes::Doubles;

use super::Infeasible;
use super::basis::{Basis, Ending, scattered};
use super::program::{Program, non_empty};
use crate::Effort;

/// A bound is left alone once a feasible point lies within this share of the width from it.
const NEAR_ENOUGH: f64 = 0.06;

/// A bound is verified only if it would remove this share of the width.
const WORTH_VERIFYING: f64 = 0.01;

/// After this much work with no gain, the next bound is any one. The nearest are cheap to reach, but
/// along a chain they are all alike, and gain least.
const WANDERING_WORK: u64 = 50_000;

/// The search ends once this many programs in a row have gained nothing, if they took this much
/// work. Small programs always run to the end.
const MOST_MISSES: usize = 6;
const MOST_IDLE_WORK: u64 = 200_000;

/// One bound of one target.
#[derive(Clone, Copy, Debug)]
struct Goal {
    target: usize,
    /// The reciprocal of the target's width, negated for an upper bound.
    slope: f64,
    bound: f64,
}

impl Goal {
    #[inline(always)]
    fn both(target: usize, bounds: Interval) -> [Self; 2] {
        let slope = (bounds.hi() - bounds.lo()).recip();
        [
            Self { target, slope, bound: bounds.lo() },
            Self { target, slope: -slope, bound: bounds.hi() },
        ]
    }

    /// How far inside the bound `value` is, as a share of the width.
    #[inline(always)]
    fn depth(self, value: f64) -> f64 {
        self.slope * (value - self.bound)
    }
}

/// The bounds that may still be worth a program.
#[derive(Clone, Debug, Default)]
pub(super) struct Goals(Vec<Goal>);

pub(super) struct Search<'a, 'e, D, B> {
    pub program: &'a mut Program,
    pub basis: B,
    pub back_end: PhantomData<D>,
    pub goals: &'a mut Goals,
    pub targets: &'a mut [Interval],
    pub effort: &'a mut Effort<'e>,
}

impl<D: Doubles, B: Basis> Search<'_, '_, D, B> {
    #[inline(always)]
    pub fn run(mut self) -> Result<(), Infeasible> {
        self.basis.crash(self.targets.len(), self.effort);
        self.goals.0.clear();
        for target in 0..self.targets.len() {
            if self.effort.is_cancelled() {
                return Ok(());
            }
            self.bound_by_row(target)?;
            self.goals.0.extend(Goal::both(target, self.targets[target]));
        }
        let mut is_feasible = false;
        let (mut misses, mut work_at_last_gain) = (0, self.effort.work());
        while let Some(goal) = self.next_goal(is_feasible, self.effort.work() - work_at_last_gain) {
            if self.effort.is_cancelled() {
                break;
            }
            let width =
                |targets: &[Interval]| targets[goal.target].hi() - targets[goal.target].lo();
            let before = width(self.targets);
            is_feasible = self.pursue(goal)?;
            misses += 1;
            if width(self.targets) < (1.0 - NEAR_ENOUGH) * before {
                (misses, work_at_last_gain) = (0, self.effort.work());
            }
            if misses >= MOST_MISSES && self.effort.work() - work_at_last_gain > MOST_IDLE_WORK {
                break;
            }
        }
        Ok(())
    }

    /// Bounds a basic target by its row alone. In the first basis, that is a Newton step.
    #[inline(always)]
    fn bound_by_row(&mut self, target: usize) -> Result<(), Infeasible> {
        let Some(reach) = self.basis.reach(target) else { return Ok(()) };
        let centre = self.basis.value(target);
        let [lower, upper] = Goal::both(target, self.targets[target]);
        if lower.depth(centre - reach).max(upper.depth(centre + reach)) > WORTH_VERIFYING {
            let multipliers = self.basis.multipliers(target, self.effort);
            let proven = self.program.enclose::<D>(Some(target), multipliers, self.effort);
            self.restrict(target, proven)?;
        }
        Ok(())
    }

    /// Drops the goals that the current point settles, if it is feasible, and takes the next.
    #[inline(always)]
    fn next_goal(&mut self, is_feasible: bool, idle_work: u64) -> Option<Goal> {
        let goals = &mut self.goals.0;
        self.effort.add(20 + 2 * goals.len());
        let settled = if is_feasible { NEAR_ENOUGH } else { f64::NEG_INFINITY };
        let (mut kept, mut nearest, mut least) = (0, 0, f64::INFINITY);
        for index in 0..goals.len() {
            let goal = goals[index];
            let depth = goal.depth(self.basis.value(goal.target));
            let is_open = depth > settled;
            let depth = select_unpredictable(is_open, depth, f64::INFINITY);
            nearest = select_unpredictable(depth < least, kept, nearest);
            least = if depth < least { depth } else { least };
            goals[kept] = goal;
            kept += usize::from(is_open);
        }
        goals.truncate(kept);
        if idle_work > WANDERING_WORK {
            nearest = (scattered(idle_work as usize) * kept as f64) as usize;
        }
        (kept > 0).then(|| goals.swap_remove(nearest))
    }

    /// Moves one bound inwards. Returns whether the simplex ended on a feasible point.
    #[inline(always)]
    fn pursue(&mut self, goal: Goal) -> Result<bool, Infeasible> {
        let (target, sign) = (goal.target, goal.slope.signum());
        let ending = self.basis.minimise(target, sign, self.effort);
        if let Ending::Stuck(variable) = ending {
            self.refute(variable)?;
        }
        if goal.depth(self.basis.value(target)) > WORTH_VERIFYING {
            let multipliers = self.basis.objective_multipliers(sign);
            let proven = self.program.enclose::<D>(Some(target), multipliers, self.effort);
            self.restrict(target, proven)?;
        }
        Ok(ending == Ending::Optimal)
    }

    #[inline(always)]
    fn restrict(&mut self, target: usize, proven: Interval) -> Result<(), Infeasible> {
        self.targets[target] = non_empty(self.targets[target].intersect(proven))?;
        self.program.restrict(target, self.targets[target]);
        let (mids, radii) = self.program.bounds();
        self.basis.restrict(target, mids[target], radii[target]);
        Ok(())
    }

    /// Tries to prove that a basic variable cannot be within its bounds.
    #[inline(always)]
    fn refute(&mut self, variable: usize) -> Result<(), Infeasible> {
        let column = Some(variable).filter(|&variable| variable < self.program.columns());
        let allowed = column.map_or(Interval::ZERO, |column| {
            self.targets.get(column).copied().unwrap_or(Interval::new(-1.0, 1.0))
        });
        let multipliers = self.basis.multipliers(variable, self.effort);
        let proven = self.program.enclose::<D>(column, multipliers, self.effort);
        non_empty(proven.intersect(allowed)).map(|_| ())
    }
}
