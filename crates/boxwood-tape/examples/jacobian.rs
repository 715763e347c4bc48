//! Encloses the Jacobian of a two-link arm's position over a range of joint angles.

use boxwood_expr::Model;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::Evaluator;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let shoulder = model.variable("shoulder", 0.4..=0.5)?;
    let elbow = model.variable("elbow", 1.0..=1.1)?;
    model.add((shoulder.cos() + (shoulder + elbow).cos()).eq(0.0));
    model.add((shoulder.sin() + (shoulder + elbow).sin()).eq(0.0));

    let mut evaluator = Evaluator::new(&model, Arithmetic::best());
    let (mut position, mut jacobian) = ([Interval::EMPTY; 2], [Interval::EMPTY; 4]);
    evaluator.jacobian(&model.domain(), &mut position, &mut jacobian);

    let [a, b, c, d] = jacobian;
    println!("the hand is in {:.4} × {:.4}", position[0], position[1]);
    println!("the determinant is in {:.4}", a * d - b * c);
    Ok(())
}
