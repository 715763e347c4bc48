//! Generalised arc consistency on finite sets, and bounds consistency on integer ranges.
//!
//! A value has a support in a constraint if some choice of values for its other discrete variables
//! cannot be refuted. Real variables keep their whole ranges.

use std::sync::Arc;

use boxwood_contract::Context;
use boxwood_expr::Model;
use boxwood_interval::Interval;

use super::formula::Formula;
use super::values::{Discrete, MixedBox};
use crate::peel::Shape;

/// The most combinations of values that one constraint is tried on. A constraint with more is left
/// to the contractor, which narrows bounds alone. Larger values prune earlier, at a proportional
/// cost for each node.
const MAX_COMBINATIONS: f64 = 1024.0;

/// The work of trying one combination, in the units of [`Context::work`].
const COMBINATION_WORK: u64 = 200;

/// A constraint, and its discrete variables.
#[derive(Debug)]
struct Arcs {
    formula: Formula,
    scope: Vec<Discrete>,
}

#[derive(Clone, Debug)]
pub(super) struct Supports {
    constraints: Arc<[Arcs]>,
    /// For each constraint, how many combinations were left after it was last revised.
    revised_at: Vec<f64>,
    choices: Vec<Choice>,
    trial: Vec<Interval>,
    scratch: Vec<Interval>,
}

/// The values of one variable while combinations are tried.
#[derive(Clone, Debug, Default)]
struct Choice {
    values: Vec<Interval>,
    supported: Vec<bool>,
    current: usize,
}

impl Supports {
    pub(super) fn new(model: &Model, discrete: &[Discrete]) -> Self {
        let arcs = |row: usize| {
            let find = |index| discrete.binary_search_by_key(&index, |x| x.variable).ok();
            let used = model.variables_of(model.constraints()[row].expr());
            let scope: Vec<_> =
                used.iter().filter_map(|x| Some(discrete[find(x.index())?].clone())).collect();
            (!scope.is_empty()).then(|| Arcs { formula: Formula::new(model, row), scope })
        };
        Self {
            constraints: (0..model.constraints().len()).filter_map(arcs).collect(),
            revised_at: Vec::new(),
            choices: Vec::new(),
            trial: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// Removes values until all that are left have supports. False if a variable has none left.
    pub(super) fn enforce(&mut self, element: &mut MixedBox, context: &mut Context) -> bool {
        let constraints = self.constraints.clone();
        self.revised_at.clear();
        self.revised_at.resize(constraints.len(), f64::INFINITY);
        self.trial.clear();
        self.trial.extend_from_slice(element.sides());
        let mut is_stable = false;
        while !is_stable && !context.is_cancelled() {
            is_stable = true;
            for (index, arcs) in constraints.iter().enumerate() {
                let combinations = arcs.combinations(element);
                if combinations <= MAX_COMBINATIONS && combinations < self.revised_at[index] {
                    if !self.revise(arcs, element, context) {
                        return false;
                    }
                    self.revised_at[index] = arcs.combinations(element);
                    is_stable &= self.revised_at[index] == combinations;
                }
            }
        }
        true
    }

    fn revise(&mut self, arcs: &Arcs, element: &mut MixedBox, context: &mut Context) -> bool {
        if self.choices.len() < arcs.scope.len() {
            self.choices.resize_with(arcs.scope.len(), Choice::default);
        }
        let choices = &mut self.choices[..arcs.scope.len()];
        for (choice, variable) in choices.iter_mut().zip(&arcs.scope) {
            variable.list(element, &mut choice.values);
            choice.supported.clear();
            choice.supported.resize(choice.values.len(), false);
            choice.current = 0;
        }
        context.add_revisions(1);
        loop {
            if choices.iter().any(|choice| !choice.supported[choice.current]) {
                for (choice, variable) in choices.iter().zip(&arcs.scope) {
                    self.trial[variable.variable] = choice.values[choice.current];
                }
                context.add_work(COMBINATION_WORK);
                if arcs.formula.decide(&self.trial, &mut self.scratch) != Some(false) {
                    choices.iter_mut().for_each(|choice| choice.supported[choice.current] = true);
                }
            }
            if !advance(choices) {
                break;
            }
        }
        choices.iter().zip(&arcs.scope).all(|(choice, x)| x.retain(element, &choice.supported))
    }
}

impl Arcs {
    fn combinations(&self, element: &MixedBox) -> f64 {
        self.scope.iter().map(|variable| variable.count(element)).product()
    }
}

/// Steps to the next combination, as an odometer does. False after the last.
fn advance(choices: &mut [Choice]) -> bool {
    choices.iter_mut().any(|choice| {
        choice.current = (choice.current + 1) % choice.values.len();
        choice.current > 0
    })
}
