//! Paves a ring with a domain defined outside the solver: the cells of a quadtree.

use boxwood_contract::{Context, Outcome};
use boxwood_domain::AbstractDomain;
use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_solver::{Kind, Solver};

/// Cells that never shrink: each is kept whole or dropped, and splits along every axis at once.
/// The constraints must all be weak inequalities that are defined everywhere.
#[derive(Clone)]
struct Quadtree(Model);

impl Quadtree {
    /// For each constraint, its values on the cell and the values that it allows.
    fn ranges(&self, cell: &[Interval]) -> impl Iterator<Item = (Interval, Interval)> {
        self.0.constraints().iter().map(|c| (self.0.dag().evaluate(c.expr(), cell), c.range()))
    }
}

impl AbstractDomain for Quadtree {
    type Element = Vec<Interval>;

    fn name(&self) -> &str {
        "quadtree"
    }

    fn enclose(&self, bounds: &[Interval]) -> Vec<Interval> {
        bounds.to_vec()
    }

    fn bounds<'e>(&self, cell: &'e Vec<Interval>) -> &'e [Interval] {
        cell
    }

    fn meet(&self, a: &Vec<Interval>, b: &Vec<Interval>) -> Vec<Interval> {
        a.iter().zip(b).map(|(a, b)| a.intersect(*b)).collect()
    }

    fn is_subset(&self, a: &Vec<Interval>, b: &Vec<Interval>) -> bool {
        a.iter().zip(b).all(|(a, b)| a.is_subset(*b))
    }

    fn contract(&mut self, cell: &mut Vec<Interval>, _: &mut Context) -> Outcome {
        let is_outside =
            self.ranges(cell).any(|(value, allowed)| value.intersect(allowed).is_empty());
        if is_outside { Outcome::Empty } else { Outcome::Kept }
    }

    fn precision(&self, cell: &Vec<Interval>) -> f64 {
        cell.iter().map(|side| side.width()).fold(0.0, f64::max)
    }

    fn split(&mut self, cell: &Vec<Interval>, _: f64, parts: &mut Vec<Vec<Interval>>) {
        for corner in 0..1_usize << cell.len() {
            let half = |(axis, side): (usize, &Interval)| match corner >> axis & 1 {
                0 => Interval::new(side.lo(), side.mid()),
                _ => Interval::new(side.mid(), side.hi()),
            };
            parts.push(cell.iter().enumerate().map(half).collect());
        }
    }

    fn holds_only_solutions(&mut self, cell: &Vec<Interval>) -> bool {
        self.ranges(cell).all(|(value, allowed)| value.is_subset(allowed))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut model = Model::new();
    let x = model.variable("x", -4.0..=4.0)?;
    let y = model.variable("y", -4.0..=4.0)?;
    model.add((x.sqr() + y.sqr()).le(4.0));
    model.add((x.sqr() + y.sqr()).ge(1.0));

    let report = Solver::new(&model).precision(0.02).solve_in(Quadtree(model.clone()))?;
    let inner = report.pieces().iter().filter(|piece| piece.kind() == Kind::Inner).count();
    let area = report.volume().ok_or("a ring has an area")?;
    println!("{inner} of {} cells lie inside; the area is in {area:.4}", report.pieces().len());
    assert!(area.contains(3.0 * std::f64::consts::PI) && area.width() < 0.5);
    Ok(())
}

#[test]
fn the_area_of_the_ring_is_enclosed() {
    main().unwrap();
}
