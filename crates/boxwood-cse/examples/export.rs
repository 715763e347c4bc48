//! Feeds other tools: rewrites Brown's almost linear system, and prints it as Minibex for another
//! solver, or with `dot` as a graph for Graphviz.
//!
//! ```text
//! cargo run -p boxwood-cse --example export > brown.bch && ibexsolve brown.bch
//! cargo run -p boxwood-cse --example export dot | dot -Tsvg > brown.svg
//! ```

use std::error::Error;

use boxwood_cse::{Cse, Variant, to_dot};
use boxwood_expr::{Model, Term};

const SIZE: i32 = 30;

fn main() -> Result<(), Box<dyn Error>> {
    let mut model = Model::new();
    let mut unknowns = Vec::new();
    for i in 1..=SIZE {
        unknowns.push(model.variable(format!("x({i})"), -1e8..=1e8)?);
    }
    for x in &unknowns[..unknowns.len() - 1] {
        model.add((x + unknowns.iter().sum::<Term>()).eq(SIZE + 1));
    }
    model.add(unknowns.iter().product::<Term>().eq(1));

    let rewritten = Cse::new(Variant::Auto).rewrite(&model)?;
    match std::env::args().nth(1).as_deref() {
        Some("dot") => print!("{}", to_dot(rewritten.model())),
        _ => print!("{}", rewritten.model()),
    }
    Ok(())
}
