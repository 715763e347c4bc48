//! Compares what three strategies leave of a box, with no search.

use boxwood_contract::{Cid, Context, Contractor, Hc4, Outcome};
use boxwood_expr::Model;
use boxwood_interval::Arithmetic;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let x = model.variable("x", 0.0..=3.0)?;
    let y = model.variable("y", 0.0..=3.0)?;
    model.add((x.sqr() + x * y + y.sqr()).eq(7.0));
    model.add((y - x).eq(1.0));

    let hc4 = Hc4::new(&model, Arithmetic::best());
    let strategies = [
        ("HC4", hc4.clone().boxed()),
        ("3BCID", Cid::new(hc4.clone(), 2).boxed()),
        ("3BCID, repeated", Cid::new(hc4, 2).fixpoint(0.1).boxed()),
    ];
    for (name, mut strategy) in strategies {
        let mut bounds = model.domain();
        match strategy.contract(&mut bounds, &mut Context::new()) {
            Outcome::Kept => println!("{name}: x in {:.6}, y in {:.6}", bounds[0], bounds[1]),
            Outcome::Empty => println!("{name}: no solution"),
        }
    }
    Ok(())
}
