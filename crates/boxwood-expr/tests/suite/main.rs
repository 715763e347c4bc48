//! The crate's integration tests.

mod building;
mod numbers;
mod printing;
mod rewriting;

use boxwood_expr::{Model, Var};

/// A model with the variables `x`, `y` and `z`, and no constraint.
fn space() -> (Model, Var, Var, Var) {
    let mut model = Model::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| model.variable(name, -4.0..=4.0).unwrap());
    (model, x, y, z)
}

/// The lines of a model's text that follow `Constraints`.
fn constraints(model: &Model) -> String {
    let text = model.to_string();
    let (_, lines) = text.split_once("Constraints\n").unwrap();
    lines.trim_end_matches("end\n").lines().map(|line| format!("{}\n", line.trim())).collect()
}
