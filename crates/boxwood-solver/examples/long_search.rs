//! Stops a search early, saves it, and goes on from the file.

use boxwood_expr::Model;
use boxwood_solver::{Solver, Status};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let x = model.variable("x", -30.0..=30.0)?;
    let y = model.variable("y", -30.0..=30.0)?;
    model.add((x + y.sin()).sin().eq(0.25));
    model.add((y - x.cos()).cos().eq(0.5));

    let file = std::env::temp_dir().join(format!("boxwood-example-{}", std::process::id()));
    let solver = Solver::new(&model).max_nodes(200).checkpoint(&file);
    let mut report = solver.solve()?;
    while report.status() != Status::Complete {
        println!("{} roots after {} nodes", report.solutions().count(), report.stats().nodes());
        report = solver.clone().resume(&file).solve()?;
    }
    println!("{} roots in all", report.solutions().count());
    Ok(std::fs::remove_file(file)?)
}
