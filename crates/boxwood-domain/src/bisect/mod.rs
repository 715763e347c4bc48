//! Which variable to bisect.

mod cut;

use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_tape::{Evaluator, Regularity};

pub use cut::{halves, is_splittable};

use crate::structure::Structure;

/// The rule that chooses the variable to bisect.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bisection {
    /// For isolated roots, [`Smear`](Self::Smear) within the earliest unsettled block of a
    /// block-triangular system. For curves and regions, [`Largest`](Self::Largest).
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

/// Chooses the variable to bisect, for several boxes at once.
#[derive(Clone, Debug)]
pub(crate) struct Bisector {
    rule: Bisection,
    evaluator: Evaluator,
    has_isolated_roots: bool,
    /// For each variable, the position of its block in the block-triangular order.
    stages: Vec<usize>,
    constraints: usize,
    values: Vec<Interval>,
    entries: Vec<Interval>,
    regularity: Vec<Regularity>,
    scores: Vec<f64>,
    choices: Vec<Option<usize>>,
}

impl Bisector {
    /// The evaluator must be of the same model.
    pub(crate) fn new(model: &Model, evaluator: Evaluator) -> Self {
        let structure = Structure::with_patterns(model, |row| evaluator.pattern(row));
        Self {
            rule: Bisection::Auto,
            evaluator,
            has_isolated_roots: structure.freedom() == 0,
            stages: structure.stages(),
            constraints: model.constraints().len(),
            values: Vec::new(),
            entries: Vec::new(),
            regularity: Vec::new(),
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
            self.differentiate(boxes);
        }
        self.choices.clear();
        for (index, (&sides, &turn)) in boxes.iter().zip(turns).enumerate() {
            let sides = &sides[..self.stages.len()];
            self.scores.clear();
            if self.rule == Bisection::RoundRobin {
                self.scores.resize(sides.len(), 0.0);
            } else if !(uses_smear && self.score_by_smear(index, sides)) {
                self.scores.clear();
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

    fn differentiate(&mut self, boxes: &[&[Interval]]) {
        self.values.resize(boxes.len() * self.constraints, Interval::EMPTY);
        self.entries.resize(boxes.len() * self.evaluator.nonzeros(), Interval::EMPTY);
        self.regularity.resize(boxes.len(), Regularity::Undefined);
        self.evaluator.jacobian_batch(
            boxes,
            &mut self.values,
            &mut self.entries,
            &mut self.regularity,
        );
    }

    /// Scores the box at `index` of the last Jacobian batch. Fails where a variation is unbounded.
    fn score_by_smear(&mut self, index: usize, sides: &[Interval]) -> bool {
        self.scores.resize(sides.len(), 0.0);
        let mut entries = &self.entries[index * self.evaluator.nonzeros()..];
        for row in 0..self.constraints {
            let pattern = self.evaluator.pattern(row);
            let smears = pattern.iter().zip(entries).map(|(variable, slope)| {
                let side = sides[variable.index()];
                (variable.index(), slope.lo().abs().max(slope.hi().abs()) * (side.hi() - side.lo()))
            });
            let total: f64 = smears.clone().map(|(_, smear)| smear).sum();
            if !total.is_finite() {
                return false;
            }
            if total >= f64::MIN_POSITIVE {
                let scale = total.recip();
                smears.for_each(|(variable, smear)| self.scores[variable] += smear * scale);
            }
            entries = &entries[pattern.len()..];
        }
        true
    }

    fn earliest_stage(&self, sides: &[Interval], precision: f64) -> Option<usize> {
        let is_unsettled = |side: Interval| {
            is_splittable(side, precision.max(SETTLED_WIDTH * side.mig().max(1.0)))
        };
        let unsettled = sides.iter().zip(&self.stages).filter(|(side, _)| is_unsettled(**side));
        unsettled.map(|(_, &stage)| stage).min()
    }
}

pub(crate) fn extent(side: Interval) -> f64 {
    (side.hi() - side.lo()) / (side.mig() / HUGE).max(1.0)
}
