//! Which variable to bisect.

mod cut;
mod stages;

use boxwood_contract::internal::Smear;
use boxwood_expr::internal::Structure;
use boxwood_interval::internal::scale;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::internal::Program;

pub use cut::{halves, is_splittable};
pub use stages::stages;

/// The rule that chooses the variable to bisect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bisection {
    /// For isolated roots, a [`Smear`](Self::Smear) that weighs how far a constraint is from linear
    /// in each variable, within the earliest unsettled block of a block-triangular system. For
    /// curves and regions, [`Largest`](Self::Largest).
    #[default]
    Auto,
    /// Each variable in turn.
    RoundRobin,
    /// The widest variable.
    Largest,
    /// The variable with the largest sum, over the constraints, of its share of the constraint's
    /// variation across the box (sum-relative smear).
    Smear,
}

/// A block is settled when its sides are this narrow, relative to their magnitude or to 1. Smaller
/// values spend splits on digits that Newton would supply; larger ones start later blocks while
/// their inputs are still vague.
const SETTLED_WIDTH: f64 = 1e-4;

/// Beyond this magnitude, sides are compared by their relative widths. Otherwise one huge variable
/// would be cut down to single doubles before any other had a turn.
const HUGE: f64 = 1e6;

/// What a slope counts for in the default smear, beside its variation. Linear terms are the
/// contractors' work, but a variable that has no others must still get its turn.
const LINEAR_WEIGHT: f64 = 0.005;

/// A slope that varies by this share of its size is as far from linear as counts. So wide boxes are
/// split by plain smear, and a variable drops out as the constraints become linear in it.
const FULL_BEND: f64 = 0.3;

/// Chooses the variable to bisect, for several boxes at once.
#[derive(Clone, Debug)]
pub(crate) struct Bisector {
    rule: Bisection,
    smear: Smear,
    has_isolated_roots: bool,
    /// For each variable, the position of its block in the block-triangular order.
    stages: Vec<usize>,
    scores: Vec<f64>,
    choices: Vec<Option<usize>>,
}

impl Bisector {
    pub(crate) fn new(program: &Program, arithmetic: Arithmetic) -> Self {
        let structure =
            Structure::new(program.model(), program.unknowns(), |row| program.pattern(row));
        Self {
            rule: Bisection::Auto,
            smear: Smear::new(program, arithmetic),
            has_isolated_roots: structure.freedom() == 0,
            stages: stages(&structure),
            scores: Vec::new(),
            choices: Vec::new(),
        }
    }

    pub(crate) fn set_rule(&mut self, rule: Bisection) {
        self.rule = rule;
    }

    /// For each box, a variable that is splittable at this precision, if there is one. Ties go to
    /// the first variable from the box's turn onward.
    pub(crate) fn choose_batch(
        &mut self,
        boxes: &[&[Interval]],
        turns: &[usize],
        precision: f64,
    ) -> &[Option<usize>] {
        let is_staged = self.rule == Bisection::Auto && self.has_isolated_roots;
        let uses_smear = (is_staged || self.rule == Bisection::Smear) && self.stages.len() > 1;
        if uses_smear {
            self.smear.measure(boxes, |slope| if is_staged { bend(slope) } else { slope.mag() });
        }
        self.choices.clear();
        for (index, (&sides, &turn)) in boxes.iter().zip(turns).enumerate() {
            let sides = &sides[..self.stages.len()];
            self.scores.clear();
            if self.rule == Bisection::RoundRobin {
                self.scores.resize(sides.len(), 0.0);
            } else if uses_smear && self.smear.is_bounded(index) {
                self.scores.extend(self.smear.of(index));
            } else {
                self.scores.extend(sides.iter().map(|&side| extent(side)));
            }
            let stage = if is_staged { self.earliest_stage(sides, precision) } else { None };
            let candidates = (turn..sides.len()).chain(0..turn).filter(|&variable| {
                stage.is_none_or(|stage| self.stages[variable] == stage)
                    && is_splittable(sides[variable], precision)
            });
            let best =
                candidates.reduce(|a, b| if self.scores[b] > self.scores[a] { b } else { a });
            self.choices.push(best);
        }
        &self.choices
    }

    fn earliest_stage(&self, sides: &[Interval], precision: f64) -> Option<usize> {
        let is_unsettled =
            |side: Interval| is_splittable(side, precision.max(SETTLED_WIDTH * scale(side)));
        let unsettled = sides.iter().zip(&self.stages).filter(|(side, _)| is_unsettled(**side));
        unsettled.map(|(_, &stage)| stage).min()
    }
}

pub(crate) fn extent(side: Interval) -> f64 {
    (side.hi() - side.lo()) / (side.mig() / HUGE).max(1.0)
}

/// How much a derivative varies over a box, and a little of its size.
fn bend(slope: Interval) -> f64 {
    (slope.hi() - slope.lo()).min(FULL_BEND * slope.mag()) + LINEAR_WEIGHT * slope.mag()
}
