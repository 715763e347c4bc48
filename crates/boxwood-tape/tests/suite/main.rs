//! The evaluator, from outside.

mod large;
mod regularity;
mod slopes;

use boxwood_expr::{Model, Term, Var};

type Function = fn(Var, Var) -> Term;

/// The model f(x, y) = 0.
fn model_of(function: Function) -> Model {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.variable(name, -9.0..=9.0).unwrap());
    model.add(function(x, y).eq(0.0));
    model
}
