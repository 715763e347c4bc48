//! Bounds a point in the plane from three noisy linear measurements.

use boxwood_interval::{Arithmetic, Interval};
use boxwood_linear::{Effort, Feasibility, Polytope};

fn main() {
    // The columns are x, y and an unknown drift that the first two instruments share.
    let measurements = [
        ([1.0, 1.0, 0.1], Interval::new(0.45, 0.55)),
        ([1.0, -2.0, 0.1], Interval::new(-0.05, 0.05)),
        ([3.0, 1.0, 0.0], Interval::new(f64::NEG_INFINITY, 1.1)),
    ];
    let mut polytope = Polytope::new(Arithmetic::best());
    polytope.reset(measurements.len(), 3);
    for (row, (coefficients, range)) in measurements.into_iter().enumerate() {
        polytope.row_mut(row).copy_from_slice(&coefficients);
        polytope.set_range(row, range);
    }

    let mut position = [Interval::new(-1.0, 1.0); 2];
    match polytope.hull(&mut position, &mut Effort::new()) {
        Feasibility::Possible => println!("x in {:.4}, y in {:.4}", position[0], position[1]),
        Feasibility::Infeasible => println!("the measurements contradict one another"),
    }
}
