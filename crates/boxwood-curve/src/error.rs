//! Why a model cannot be traced.

use boxwood_solver::SolveError;

/// Why [`Tracer::trace`](crate::Tracer::trace) has no diagram to give.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// The model does not have one more free variable than equations.
    #[error("{}", shape(*variables, *fixed, *equations))]
    #[non_exhaustive]
    Shape {
        /// How many variables it has.
        variables: usize,
        /// How many of them have only one value.
        fixed: usize,
        /// How many equations it has.
        equations: usize,
    },
    /// The variable of this name is an integer, or has a finite set of values.
    #[error("a curve needs real variables, but `{0}` is discrete")]
    Discrete(String),
    /// The parameter, which has this index, is no variable of the model.
    #[error("the parameter is variable number {0}, which this model does not have")]
    NoParameter(usize),
    /// A setting is invalid, or a checkpoint is refused.
    #[error(transparent)]
    Solve(#[from] SolveError),
}

fn shape(variables: usize, fixed: usize, equations: usize) -> String {
    let plural = |count: usize| if count == 1 { "" } else { "s" };
    let fixed = if fixed == 0 { String::new() } else { format!(" ({fixed} fixed)") };
    format!(
        "a curve needs one more free variable than equations, but this model has {variables} \
         variable{}{fixed} and {equations} equation{}: `solve` takes a model of any shape",
        plural(variables),
        plural(equations),
    )
}
