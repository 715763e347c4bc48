//! A model compiled once, for all that evaluates it.

use std::sync::{Arc, OnceLock};

use boxwood_expr::{Constraint, Model, VarId};

use crate::parts::Parts;
use crate::system::System;

/// A model and its tapes. It never changes, and clones share it, so one serves every contractor,
/// thread and run. A tape is compiled when it is first asked for.
///
/// The last variables of the model may be *parameters*. Each has a slot like any variable, which
/// each box fills with a value of its own, but it has no column in a Jacobian or a relaxation.
#[derive(Clone, Debug)]
pub struct Program(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    model: Arc<Model>,
    unknowns: usize,
    whole: OnceLock<Arc<System>>,
    constraints: OnceLock<Arc<Parts>>,
    equations: OnceLock<Arc<Parts>>,
}

impl Program {
    /// The program of a model whose variables are all unknowns.
    pub fn new(model: &Model) -> Self {
        Self::with_parameters(model.clone(), 0)
    }

    /// The program of a model whose last `parameters` variables are given, and not sought.
    pub fn with_parameters(model: impl Into<Arc<Model>>, parameters: usize) -> Self {
        let model = model.into();
        let unknowns = model.variables().len() - parameters;
        let (whole, constraints, equations) = Default::default();
        Self(Arc::new(Shared { model, unknowns, whole, constraints, equations }))
    }

    /// What was compiled.
    pub fn model(&self) -> &Model {
        &self.0.model
    }

    /// How many variables come before the parameters.
    pub fn unknowns(&self) -> usize {
        self.0.unknowns
    }

    /// How many variables are parameters.
    pub fn parameters(&self) -> usize {
        self.model().variables().len() - self.unknowns()
    }

    /// The unknowns that a constraint depends on, in order.
    pub fn pattern(&self, constraint: usize) -> &[VarId] {
        self.constraints().row(constraint)
    }

    /// All the constraints on one tape.
    pub(crate) fn whole(&self) -> &Arc<System> {
        self.0.whole.get_or_init(|| self.compile(self.model().constraints()))
    }

    /// One row for each constraint.
    pub(crate) fn constraints(&self) -> &Arc<Parts> {
        self.0.constraints.get_or_init(|| {
            let (model, whole) = (self.model(), || Arc::clone(self.whole()));
            Arc::new(Parts::new(model, model.constraints(), self.unknowns(), whole))
        })
    }

    /// One row for each equation.
    pub(crate) fn equations(&self) -> &Arc<Parts> {
        let all = self.model().constraints();
        if all.iter().all(Constraint::is_equation) {
            return self.constraints();
        }
        self.0.equations.get_or_init(|| {
            let rows: Vec<_> = all.iter().copied().filter(Constraint::is_equation).collect();
            Arc::new(Parts::new(self.model(), &rows, self.unknowns(), || self.compile(&rows)))
        })
    }

    fn compile(&self, constraints: &[Constraint]) -> Arc<System> {
        Arc::new(System::new(self.model(), constraints, self.unknowns()))
    }
}
