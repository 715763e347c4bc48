//! One small search, written once against the trait, bounds the area of a disc in two domains.

use boxwood_contract::{Context, Outcome};
use boxwood_domain::{AbstractDomain, Boxes, Octagons, volume};
use boxwood_expr::Model;
use boxwood_interval::{Arithmetic, Interval};

const PRECISION: f64 = 0.05;

/// The area of the inner elements and that of all, as one interval.
fn area<D: AbstractDomain>(mut domain: D, model: &Model) -> Interval {
    let (mut inner, mut undecided) = (Interval::ZERO, Interval::ZERO);
    let mut open = vec![domain.enclose(&model.domain())];
    while let Some(mut element) = open.pop() {
        if domain.contract(&mut element, &mut Context::new()) == Outcome::Empty {
            continue;
        }
        let size = volume(domain.bounds(&element), &domain.diagonals(&element));
        if domain.holds_only_solutions(&element) {
            inner += size;
            continue;
        }
        let before = open.len();
        if domain.precision(&element) > PRECISION {
            domain.split(&element, PRECISION, &mut open);
        }
        if open.len() == before {
            undecided += size;
        }
    }
    Interval::new(inner.lo(), (inner + undecided).hi())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let x = model.variable("x", -2.0..=2.0)?;
    let y = model.variable("y", -2.0..=2.0)?;
    model.add((x.sqr() + y.sqr()).le(1.0));

    println!("boxes:    {:.4}", area(Boxes::new(&model, Arithmetic::best()), &model));
    println!("octagons: {:.4}", area(Octagons::new(&model, Arithmetic::best()), &model));
    Ok(())
}
