//! The options, and the order of the steps.

use std::sync::Arc;

use boxwood_expr::internal::{Normalisation, are_written_alike, normalise};
use boxwood_expr::{Model, VarId};

use crate::block::Block;
use crate::partition::{components, constraints_of};
use crate::plan::Plan;
use crate::steps::{Draft, drop_idle_constraints, linearise, pin_fixed_variables};

/// Makes [`Plan`]s.
#[derive(Clone, Debug)]
pub struct Presolve {
    keep_form: bool,
    split: bool,
    simplify: bool,
    parameters: Vec<VarId>,
}

impl Default for Presolve {
    fn default() -> Self {
        Self { keep_form: false, split: true, simplify: true, parameters: Vec::new() }
    }
}

impl Presolve {
    /// Every step turned on.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to leave like terms as they are written. By default they are collected.
    #[must_use]
    pub fn keep_form(mut self, keep_form: bool) -> Self {
        self.keep_form = keep_form;
        self
    }

    /// Whether parts that share no variable become blocks, as they do by default. Only a system
    /// with isolated roots is cut: the product of two pavings is as large as that of the whole.
    #[must_use]
    pub fn split(mut self, split: bool) -> Self {
        self.split = split;
        self
    }

    /// Whether an equation that follows from the others is dropped, and one that they make linear
    /// is replaced, as they are by default in a system that has surplus equations or lacks a bound.
    #[must_use]
    pub fn simplify(mut self, simplify: bool) -> Self {
        self.simplify = simplify;
        self
    }

    /// Variables that each search is given values for. They come last, in the plan's one block.
    /// No part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn parameters(mut self, parameters: &[VarId]) -> Self {
        parameters.clone_into(&mut self.parameters);
        self.parameters.sort_unstable();
        self.parameters.dedup();
        self
    }

    /// Prepares a model.
    pub fn plan(&self, model: &Model) -> Plan {
        let whole = self.tidy(model);
        let (mut variables, rows) = (whole.all_variables(), whole.all_constraints());
        if !self.parameters.is_empty() {
            variables.sort_by_key(|variable| self.parameters.binary_search(variable).is_ok());
            return Plan { blocks: vec![self.block(whole.part(&rows, &variables), variables)] };
        }
        let parts = if self.split { components(variables.len(), whole.patterns()) } else { vec![] };
        let apart = (parts.len() > 1).then(|| self.cut(&whole, &parts)).flatten();
        apart
            .filter(|plan| plan.blocks.iter().all(|block| block.shape.has_isolated_roots()))
            .unwrap_or_else(|| Plan { blocks: vec![self.block(whole, variables)] })
    }

    /// Prepares a model with these blocks of variables, as a saved search had them. `None` if its
    /// constraints do not allow them. No part of the API.
    #[doc(hidden)]
    pub fn plan_with_blocks(&self, model: &Model, blocks: &[Vec<VarId>]) -> Option<Plan> {
        if let [only] = blocks {
            let plan = self.clone().split(false).plan(model);
            return (plan.blocks[0].variables == *only).then_some(plan);
        }
        self.parameters.is_empty().then(|| self.cut(&self.tidy(model), blocks)).flatten()
    }

    /// The steps on the whole model.
    fn tidy(&self, model: &Model) -> Draft {
        // A shared sum stays whole, for the extraction to find.
        let collected = Normalisation { collect: true, expand_shared: false };
        let normal = (!self.keep_form).then(|| normalise(model, collected));
        // A clone shares its graph with the caller's model, so it takes no memory.
        let is_mostly_used = |normal: &Model| model.dag().len() <= 2 * normal.dag().len();
        let normal =
            normal.filter(|normal| !(is_mostly_used(normal) && are_written_alike(normal, model)));
        Draft::new(drop_idle_constraints(normal.unwrap_or_else(|| model.clone())))
    }

    fn cut(&self, whole: &Draft, parts: &[Vec<VarId>]) -> Option<Plan> {
        let constraints = constraints_of(parts, whole.model().variables().len(), whole.patterns())?;
        let block = |(variables, rows): (&Vec<VarId>, Vec<usize>)| {
            self.block(whole.part(&rows, variables), variables.clone())
        };
        Some(Plan { blocks: parts.iter().zip(constraints).map(block).collect() })
    }

    /// The steps on one block. Each keeps its variables and its solutions, so a saved box means the
    /// same whichever of them ran.
    fn block(&self, draft: Draft, variables: Vec<VarId>) -> Block {
        let parameters = self.parameters.len();
        let shape = draft.shape(parameters);
        let simpler = self.simplify.then(|| linearise(&draft, &shape, parameters));
        let (draft, shape) = simpler.flatten().unwrap_or((draft, shape));
        let pinned = (shape.freedom > 0).then(|| pin_fixed_variables(&draft, parameters));
        let (draft, shape) = pinned.flatten().unwrap_or((draft, shape));
        Block { model: Arc::new(draft.into_model()), variables, parameters, shape }
    }
}
