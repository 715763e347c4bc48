//! A system of constraints over named variables.

use std::sync::Arc;

use boxwood_interval::Interval;
use rustc_hash::FxHashMap;

use crate::term::Literals;
use crate::{
    Constraint, Dag, ModelError, NodeId, Objective, Relation, Var, VarDomain, VarId, Variable,
};

/// Variables with their domains, constraints on them, and perhaps an objective.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Shared between clones until one of them adds a node.
    dag: Arc<Dag>,
    variables: Arc<Vec<Variable>>,
    names: Arc<FxHashMap<Arc<str>, VarId>>,
    pub(crate) constraints: Vec<Constraint>,
    objective: Option<Objective>,
    pub(crate) literals: Literals,
}

impl Model {
    /// A model with no variable and no constraint.
    pub fn new() -> Self {
        Self::default()
    }

    /// Declares a variable over a range such as `-2.0..=2.0`, or any other [`VarDomain`].
    ///
    /// # Errors
    ///
    /// If the name is taken, or the domain is empty.
    pub fn variable(
        &mut self,
        name: impl AsRef<str>,
        domain: impl Into<VarDomain>,
    ) -> Result<Var, ModelError> {
        let name = name.as_ref();
        if self.names.contains_key(name) {
            return Err(ModelError::DuplicateName { name: name.to_owned() });
        }
        let variable = Variable::new(name.into(), domain.into());
        if variable.domain().is_empty() {
            return Err(ModelError::EmptyDomain { name: name.to_owned() });
        }
        Ok(self.declare(variable).into())
    }

    pub(crate) fn declare(&mut self, variable: Variable) -> VarId {
        let id = VarId::from_index(self.variables.len());
        Arc::make_mut(&mut self.names).insert(variable.name.clone(), id);
        Arc::make_mut(&mut self.variables).push(variable);
        // Sums are sorted by node, so this makes them list variables in the order declared.
        self.dag_mut().variable(id);
        id
    }

    /// Requires an expression of this model's graph to stand in `relation` to zero.
    pub fn constrain(&mut self, expr: NodeId, relation: Relation) {
        self.constraints.push(Constraint { expr, relation, subject: None });
    }

    /// What is to be optimised, if anything is.
    pub fn objective(&self) -> Option<Objective> {
        self.objective
    }

    /// Replaces the objective by one in this model's graph, or removes it.
    pub fn set_objective(&mut self, objective: Option<Objective>) {
        self.objective = objective;
    }

    /// The expression of each constraint, and then that of the objective.
    pub(crate) fn roots(&self) -> impl Iterator<Item = NodeId> + Clone {
        let objective = self.objective.map(|objective| objective.expr());
        self.constraints.iter().map(Constraint::expr).chain(objective)
    }

    /// The graph that holds the constraints' expressions.
    pub fn dag(&self) -> &Dag {
        &self.dag
    }

    /// The graph, for building expressions to [`constrain`](Self::constrain).
    pub fn dag_mut(&mut self) -> &mut Dag {
        Arc::make_mut(&mut self.dag)
    }

    /// The variables, in the order declared.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// A variable, for changing its domain.
    pub fn variable_mut(&mut self, id: VarId) -> Option<&mut Variable> {
        Arc::make_mut(&mut self.variables).get_mut(id.index())
    }

    /// The variable that has this name.
    pub fn find_variable(&self, name: &str) -> Option<Var> {
        self.names.get(name).map(|&id| id.into())
    }

    /// The box to search: each variable's range, rounded outward.
    pub fn domain(&self) -> Vec<Interval> {
        self.variables.iter().map(Variable::domain).collect()
    }

    /// The constraints, in the order added.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// The variables of an expression, sorted.
    pub fn variables_of(&self, expr: NodeId) -> Vec<VarId> {
        self.dag.variables_of(expr)
    }

    /// A model of the chosen constraints, whose variables are `variables`, numbered in that order.
    /// Any other variable that those constraints use is declared after them. It has no objective.
    ///
    /// # Panics
    ///
    /// If this model has no such constraint or variable.
    pub fn subsystem(&self, constraints: &[usize], variables: &[VarId]) -> Model {
        let chosen: Vec<Constraint> = constraints.iter().map(|&i| self.constraints[i]).collect();
        let roots: Vec<NodeId> = chosen.iter().map(Constraint::expr).collect();
        let mut part = Model::new();
        let mut renumbered = FxHashMap::default();
        let mut renumber = |part: &mut Model, old: VarId| {
            let declare = || part.declare(self.variables[old.index()].clone());
            *renumbered.entry(old).or_insert_with(declare)
        };
        for &variable in variables {
            renumber(&mut part, variable);
        }
        let mut dag = std::mem::take(part.dag_mut());
        let copies =
            dag.import(&self.dag, &roots, |dag, old| dag.variable(renumber(&mut part, old)));
        part.dag = Arc::new(dag);
        for (constraint, copy) in chosen.iter().zip(copies) {
            part.constrain(copy, constraint.relation);
        }
        part
    }

    /// A model with the same variables, no constraint and no objective.
    pub fn without_constraints(&self) -> Model {
        let mut dag = Dag::with_capacity(self.dag.len());
        for index in 0..self.variables.len() {
            dag.variable(VarId::from_index(index));
        }
        Model {
            dag: Arc::new(dag),
            variables: self.variables.clone(),
            names: self.names.clone(),
            ..Model::default()
        }
    }
}
