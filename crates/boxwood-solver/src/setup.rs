//! A model as one set of options prepares it, whatever it is then searched for.

use std::sync::OnceLock;

use boxwood_expr::{Model, Variable};
use boxwood_interval::{Interval, check_environment};
use boxwood_presolve::{Plan, Presolve};

use crate::error::{CheckpointError, SolveError};
use crate::options::Options;
use crate::problem::Problem;
use crate::state::{Findings, SearchState, fingerprint};
use crate::warning::Setting;

/// A model, its plan, and a program for each block. It never changes.
#[derive(Debug)]
pub struct Setup {
    /// The model as the user gave it.
    pub model: Model,
    /// The settings, but for those that a saved search overrules.
    pub options: Options,
    /// What was done to the model.
    pub plan: Plan,
    /// One for each block of the plan.
    pub problems: Vec<Problem>,
    /// Whether no variable is discrete.
    pub is_real: bool,
    may_split: bool,
    fingerprint: OnceLock<u64>,
}

impl Setup {
    /// Prepares a model as the options say. `may_split` allows independent blocks to be solved apart.
    ///
    /// # Errors
    ///
    /// If an option is invalid, or the thread's arithmetic cannot be trusted.
    pub fn new(model: &Model, options: &Options, may_split: bool) -> Result<Self, SolveError> {
        Self::check(model, options)?;
        let plan = presolve(options).split(may_split && !options.keep_whole).plan(model);
        Ok(Self::with_plan(model, options.clone(), plan, may_split))
    }

    /// Prepares a model as it was prepared for a saved search.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), or if that search is of another model or cannot be followed.
    pub fn following<F: Findings>(
        state: &SearchState<F>,
        model: &Model,
        options: &Options,
        may_split: bool,
    ) -> Result<Self, SolveError> {
        Self::check(model, options)?;
        let refusal = |problem| options.refusal(problem);
        let is_split = state.blocks.len() > 1;
        if state.fingerprint != fingerprint(model) {
            return Err(refusal(CheckpointError::OtherModel));
        } else if is_split && !may_split {
            return Err(refusal(CheckpointError::Decomposed));
        } else if state.parameters != options.parameters.len() {
            return Err(refusal(CheckpointError::OtherParameters));
        }
        // The form decides which block a constraint is in. A file of format 1 does not say which it
        // had, but collecting terms puts a constraint in every block where either form puts it.
        let keep_form = if is_split { state.keep_form.unwrap_or(false) } else { options.keep_form };
        if keep_form != options.keep_form {
            options.warn(Setting::KeepForm, match state.keep_form {
                Some(true) => "is turned on: the saved search had it, and its blocks depend on it",
                Some(false) => "is turned off: the saved search lacked it, and its blocks depend on that",
                None => "is turned off: a checkpoint of format 1 does not say whether its blocks had it",
            });
        }
        let options = Options { keep_form, ..options.clone() };
        let blocks: Vec<_> = state.blocks.iter().map(|block| block.variables.clone()).collect();
        match presolve(&options).plan_with_blocks(model, &blocks) {
            Some(plan) => Ok(Self::with_plan(model, options, plan, may_split)),
            None if state.parameters > 0 => Err(refusal(CheckpointError::OtherParameters)),
            None => Err(refusal(CheckpointError::Damaged)),
        }
    }

    /// Prepares a model, and gives the state to start from: the one that the options resume, or
    /// else that of a new search of the whole domain.
    ///
    /// # Errors
    ///
    /// As for [`following`](Self::following) and [`saved`](Self::saved).
    pub fn open<F: Findings>(
        model: &Model,
        options: &Options,
        may_split: bool,
    ) -> Result<(Self, SearchState<F>), SolveError> {
        let domain = model.domain();
        if let Some(state) = Self::saved(model, options, &domain)? {
            return Ok((Self::following(&state, model, options, may_split)?, state));
        }
        let setup = Self::new(model, options, may_split)?;
        let state = setup.start(&domain, options.checkpoint.is_some());
        Ok((setup, state))
    }

    /// The state that the options resume, if they name one.
    ///
    /// # Errors
    ///
    /// If it cannot be read, is of another model, or does not answer for all of `target`.
    pub fn saved<F: Findings>(
        model: &Model,
        options: &Options,
        target: &[Interval],
    ) -> Result<Option<SearchState<F>>, SolveError> {
        let Some(path) = &options.resume else { return Ok(None) };
        Self::check_options(model, options)?;
        match SearchState::load(path) {
            Ok(state) if state.fingerprint != fingerprint(model) => {
                Err(CheckpointError::OtherModel)
            }
            Ok(state) if state.variables() != target.len() => Err(CheckpointError::Damaged),
            Ok(state) if !state.covers(target) => Err(CheckpointError::OtherPart),
            other => other.map(Some),
        }
        .map_err(|problem| problem.at(path))
    }

    /// The state before the search of `target`. One that `leaves` this run is marked as this model's.
    pub fn start<F: Findings>(&self, target: &[Interval], leaves: bool) -> SearchState<F> {
        let blocks = self.plan.blocks().iter().map(|block| block.variables().to_vec());
        let mut state = SearchState::new(blocks, target);
        state.fingerprint = if leaves { self.fingerprint() } else { 0 };
        state.keep_form = Some(self.options.keep_form);
        state.parameters = self.options.parameters.len();
        state
    }

    /// The setup that a state needs, unless that is this one.
    ///
    /// # Errors
    ///
    /// As for [`following`](Self::following).
    pub fn other_for<F: Findings>(
        &self,
        state: &SearchState<F>,
    ) -> Result<Option<Self>, SolveError> {
        let blocks = self.plan.blocks().iter().map(|block| block.variables());
        let fits = state.fingerprint == self.fingerprint()
            && state.parameters == self.options.parameters.len()
            && (state.blocks.len() == 1 || state.keep_form == Some(self.options.keep_form))
            && blocks.eq(state.blocks.iter().map(|block| &block.variables[..]));
        let follow = || Self::following(state, &self.model, &self.options, self.may_split);
        (!fits).then(follow).transpose()
    }

    fn fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| fingerprint(&self.model))
    }

    fn check(model: &Model, options: &Options) -> Result<(), SolveError> {
        if model.objective().is_some() {
            return Err(SolveError::Objective);
        }
        Self::check_options(model, options)
    }

    /// Tests the settings, and the thread's arithmetic.
    ///
    /// # Errors
    ///
    /// If either cannot be used.
    pub fn check_options(model: &Model, options: &Options) -> Result<(), SolveError> {
        check_environment()?;
        options.validate(model)
    }

    fn with_plan(model: &Model, options: Options, plan: Plan, may_split: bool) -> Self {
        let problems = plan.blocks().iter().map(Problem::new).collect();
        let is_real = model.variables().iter().all(Variable::is_real);
        Self {
            model: model.clone(),
            options,
            plan,
            problems,
            is_real,
            may_split,
            fingerprint: OnceLock::new(),
        }
    }
}

fn presolve(options: &Options) -> Presolve {
    let presolve = Presolve::new().keep_form(options.keep_form).parameters(&options.parameters);
    presolve.simplify(options.presolves() && !options.keep_form)
}
