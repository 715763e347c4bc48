//! What is searched: the model, cut into independent blocks, and the shape of each.

use std::collections::HashSet;

use boxwood_domain::internal::{Structure, independent_blocks};
use boxwood_expr::{Model, Node, Rational, Relation, VarId};

/// A model or one independent block of it, with what its structure says.
#[derive(Debug)]
pub(crate) struct Problem {
    pub model: Model,
    /// Where its variables stand in the whole model.
    pub variables: Vec<VarId>,
    /// The dimension that the solution set is expected to have.
    pub freedom: usize,
    /// Whether equations and real variables pair off.
    pub is_square: bool,
    pub has_equations: bool,
    pub has_strict_inequalities: bool,
    pub has_uncertain_constants: bool,
    /// Whether each real variable whose domain is one number has an equation that says so.
    pub has_pinned_parameters: bool,
    /// Whether no variable is an integer or takes its values from a finite set.
    pub is_real: bool,
}

impl Problem {
    /// The model as one problem, or as its independent blocks if `may_split` and its roots are
    /// isolated. The product of two pavings would be as large as the paving of the whole.
    pub fn from_model(model: Model, may_split: bool) -> Vec<Self> {
        let variables: Vec<_> = (0..model.variables().len()).map(VarId::from_index).collect();
        let model = without_idle_constraints(model, &variables);
        let mut patterns = patterns(&model);
        let mut whole = Self::new(model, variables, &patterns);
        if whole.freedom > 0
            && let Some(pinned) = whole.with_parameters_pinned()
        {
            patterns = self::patterns(&pinned.model);
            whole = pinned;
        }
        if !may_split || whole.freedom > 0 {
            return vec![whole];
        }
        let mut blocks = independent_blocks(whole.variables.len(), &patterns);
        if blocks.len() == 1 {
            return vec![whole];
        }
        // Small blocks first: if one has no solution, the large ones need no search.
        blocks.sort_by_key(|block| block.variables.len());
        let problems = blocks.into_iter().map(|block| {
            let model = whole.model.subsystem(&block.constraints, &block.variables);
            let patterns = self::patterns(&model);
            let has_pinned_parameters = whole.has_pinned_parameters;
            Self { has_pinned_parameters, ..Self::new(model, block.variables, &patterns) }
        });
        problems.collect()
    }

    fn new(model: Model, variables: Vec<VarId>, patterns: &[Vec<VarId>]) -> Self {
        let structure = Structure::with_patterns(&model, |row| &patterns[row]);
        let (dag, constraints) = (model.dag(), model.constraints());
        let nodes = dag.reachable(constraints.iter().map(|constraint| constraint.expr()));
        Self {
            variables,
            freedom: structure.freedom(),
            is_square: structure.is_square(),
            has_equations: constraints.iter().any(|c| c.is_equation()),
            has_strict_inequalities: constraints.iter().any(|c| c.relation().is_strict()),
            has_uncertain_constants: nodes
                .iter()
                .any(|&n| matches!(dag[n], Node::Uncertain { .. })),
            has_pinned_parameters: false,
            is_real: model.variables().iter().all(|v| !v.is_integer() && v.values().is_none()),
            model,
        }
    }

    /// A variable whose domain is one number is a parameter. Stating that as an equation changes no
    /// solution, and may make the system square, so that its roots can be proven.
    fn with_parameters_pinned(&self) -> Option<Self> {
        let mut pinned = None;
        for (index, variable) in self.model.variables().iter().enumerate() {
            let is_real = !variable.is_integer() && variable.values().is_none();
            if is_real && variable.domain().is_point() {
                let model = pinned.get_or_insert_with(|| self.model.clone());
                let dag = model.dag_mut();
                let value = dag.number(Rational::from_f64(variable.domain().lo())?);
                let unknown = dag.variable(VarId::from_index(index));
                let gap = dag.sub(unknown, value);
                model.constrain(gap, Relation::Equal);
            }
        }
        let model = pinned?;
        let patterns = patterns(&model);
        let pinned = Self::new(model, self.variables.clone(), &patterns);
        pinned.is_square.then_some(Self { has_pinned_parameters: true, ..pinned })
    }

    /// Whether the solutions are expected to be separate points.
    pub fn has_isolated_roots(&self) -> bool {
        self.freedom == 0
    }

    /// The dimension of what undecided pieces are expected to line: the solution set, or its border
    /// if it has an inside.
    pub fn border_dimension(&self) -> usize {
        let reals =
            self.model.variables().iter().filter(|v| !v.is_integer() && v.values().is_none());
        let reals = reals.count();
        if self.has_uncertain_constants && self.is_square {
            reals.saturating_sub(1).max(1)
        } else {
            self.freedom.min(reals.saturating_sub(1))
        }
    }
}

/// Drops repeated constraints and equations that read 0 = 0. They change no solution, but would
/// make a square system look overdetermined, and so stand in the way of its proofs.
fn without_idle_constraints(model: Model, variables: &[VarId]) -> Model {
    let constraints = model.constraints();
    let mut seen = HashSet::with_capacity(constraints.len());
    let counts = |&row: &usize| {
        let constraint = constraints[row];
        let is_zero = model.dag().as_number(constraint.expr()).is_some_and(Rational::is_zero);
        !(is_zero && constraint.is_equation())
            && seen.insert((constraint.expr(), constraint.relation()))
    };
    let kept: Vec<_> = (0..constraints.len()).filter(counts).collect();
    if kept.len() == constraints.len() { model } else { model.subsystem(&kept, variables) }
}

fn patterns(model: &Model) -> Vec<Vec<VarId>> {
    model.constraints().iter().map(|constraint| model.variables_of(constraint.expr())).collect()
}
