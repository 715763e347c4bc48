//! The crate's integration tests. Those that need a solver are in the `boxwood` crate.

mod auto;
mod families;
mod limits;
mod paper;

use boxwood_cse::{Cse, Rewritten, Variant};
use boxwood_expr::{Model, Var};

const VARIANTS: [Variant; 4] = [Variant::Basic, Variant::NoConflicts, Variant::Full, Variant::Auto];

fn rewrite(model: &Model, variant: Variant) -> Rewritten {
    Cse::new(variant).rewrite(model).unwrap()
}

/// A model with these variables, each in [−10, 10], and no constraint.
fn space<const N: usize>(names: [&str; N]) -> (Model, [Var; N]) {
    let mut model = Model::new();
    let variables = names.map(|name| model.variable(name, -10.0..=10.0).unwrap());
    (model, variables)
}

/// The part of a model's text that follows `Constraints`.
fn constraints(model: &Model) -> String {
    let text = model.to_string();
    text.split_once("Constraints\n").unwrap().1.trim_end_matches("end\n").to_owned()
}
