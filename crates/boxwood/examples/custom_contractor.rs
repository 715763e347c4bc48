//! Adds a contractor of one's own to a strategy.
//!
//! A rectangle has sides x and y, with x + y = 20 and xy = 99.99. The line and the hyperbola nearly
//! touch, so HC4, which looks at one equation at a time, creeps. A person sees at once that
//! (x − y)² = (x + y)² − 4xy, and a contractor can say so.

use boxwood::contract::{Context, Contractor, Hc4, Outcome};
use boxwood::{Arithmetic, Interval, Model, Solver};

/// Narrows the first two variables, given their sum and their product.
#[derive(Clone)]
struct SumAndProduct {
    sum: Interval,
    product: Interval,
}

impl Contractor for SumAndProduct {
    // Each step is interval arithmetic on an identity, so no solution is removed.
    fn contract(&mut self, bounds: &mut [Interval], _: &mut Context) -> Outcome {
        let square = self.sum.sqr() - self.product * 4.0;
        let difference = square.sqr_rev(bounds[0] - bounds[1]);
        bounds[0] = bounds[0].intersect((self.sum + difference) / 2.0);
        bounds[1] = bounds[1].intersect((self.sum - difference) / 2.0);
        if bounds[0].is_empty() || bounds[1].is_empty() { Outcome::Empty } else { Outcome::Kept }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (sum, product) = (20.0, 99.99);
    let mut model = Model::new();
    let x = model.variable("x", 0.0..=100.0)?;
    let y = model.variable("y", 0.0..=100.0)?;
    model.add((x + y).eq(sum));
    model.add((x * y).eq(product));

    let hc4 = Hc4::new(&model, Arithmetic::best());
    let ours = SumAndProduct { sum: Interval::point(sum), product: Interval::point(product) };
    let strategies = [("HC4", hc4.clone().boxed()), ("ours, then HC4", ours.then(hc4).boxed())];

    for (name, strategy) in strategies {
        let report = Solver::new(&model).contractor(strategy).newton(false).threads(1).solve()?;
        println!("{name}: {} nodes", report.stats().nodes());
        for root in report.solutions() {
            println!("  x = {:.8}, y = {:.8}", root[x], root[y]);
        }
    }
    Ok(())
}
