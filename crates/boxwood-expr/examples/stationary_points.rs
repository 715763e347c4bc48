//! Prints the system whose solutions are the stationary points of Himmelblau's function.

use boxwood_expr::{Model, ModelError, Relation};

fn main() -> Result<(), ModelError> {
    let mut model = Model::new();
    let x = model.variable("x", -5.0..=5.0)?;
    let y = model.variable("y", -5.0..=5.0)?;
    let height = model.intern((x.sqr() + y - 11).sqr() + (x + y.sqr() - 7).sqr());
    for variable in [x, y] {
        let slope = model.dag_mut().derivative(height, variable.id());
        model.constrain(slope, Relation::Equal);
    }
    print!("{}", model.canonical());
    Ok(())
}
