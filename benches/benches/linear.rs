//! The linear kernels: bounding a polytope beside `microlp`, and the growth of a banded solve.

use std::hint::black_box;

use boxwood_interval::{Arithmetic, Interval};
use boxwood_linear::{Effort, LinearSystem, Polytope};
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use fastrand::Rng;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// Polytopes timed together, so that the processor cannot learn the branches of one.
const POLYTOPES: usize = 32;

/// The relaxation of a square system: the variables, then smaller errors that the rows share.
struct Relaxation {
    rows: Vec<(Vec<f64>, Interval)>,
}

impl Relaxation {
    fn random(variables: usize, columns: usize, rng: &mut Rng) -> Self {
        let mut signed = |size: f64| size * (2.0 * rng.f64() - 1.0);
        let point: Vec<_> = (0..columns).map(|_| signed(0.7)).collect();
        let size = |column| if column < variables { 1.0 } else { 1.0 / columns as f64 };
        let rows = (0..variables).map(|_| {
            let row: Vec<_> = (0..columns).map(|column| signed(size(column))).collect();
            let value: f64 = row.iter().zip(&point).map(|(a, u)| a * u).sum();
            (row, Interval::new(value - 0.05, value + 0.05))
        });
        Self { rows: rows.collect() }
    }

    fn hull(&self, polytope: &mut Polytope, targets: &mut [Interval]) {
        polytope.reset(self.rows.len(), self.rows[0].0.len());
        for (index, (row, range)) in self.rows.iter().enumerate() {
            polytope.row_mut(index).copy_from_slice(row);
            polytope.set_range(index, *range);
        }
        targets.fill(Interval::new(-1.0, 1.0));
        let _ = black_box(polytope.hull(targets, &mut Effort::new()));
    }

    /// `microlp` cannot change the objective of a solved problem, so each starts afresh.
    fn extreme_by_microlp(&self, target: usize, direction: OptimizationDirection) {
        let mut problem = Problem::new(direction);
        let columns: Vec<_> = (0..self.rows[0].0.len())
            .map(|column| problem.add_var(f64::from(column == target), (-1.0, 1.0)))
            .collect();
        for (row, range) in &self.rows {
            let value = problem.add_var(0.0, (range.lo(), range.hi()));
            let terms = columns.iter().copied().zip(row.iter().copied()).chain([(value, -1.0)]);
            problem.add_constraint(terms, ComparisonOp::Eq, 0.0);
        }
        black_box(problem.solve().expect("the polytope holds a point"));
    }
}

fn hull(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("hull");
    for (variables, columns) in [(5, 15), (10, 50), (30, 90)] {
        let rng = &mut Rng::with_seed(1);
        let relaxations: Vec<_> =
            (0..POLYTOPES).map(|_| Relaxation::random(variables, columns, rng)).collect();
        let shape = format!("{variables}x{columns}");
        let mut polytope = Polytope::new(Arithmetic::best());
        let mut targets = vec![Interval::ENTIRE; variables];
        let mut next = relaxations.iter().cycle();
        group.bench_function(BenchmarkId::new("boxwood", &shape), |bencher| {
            bencher.iter(|| next.next().unwrap().hull(&mut polytope, &mut targets));
        });
        group.bench_function(BenchmarkId::new("microlp", &shape), |bencher| {
            bencher.iter(|| {
                let relaxation = next.next().unwrap();
                for target in 0..variables {
                    relaxation.extreme_by_microlp(target, OptimizationDirection::Minimize);
                    relaxation.extreme_by_microlp(target, OptimizationDirection::Maximize);
                }
            });
        });
    }
    group.finish();
}

/// Narrows a diagonally dominant system with the given number of diagonals on each side.
fn narrow(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("narrow");
    for (size, reach) in [(10, 10), (30, 30), (1000, 3), (10_000, 3)] {
        let band = |row: usize| row.saturating_sub(reach)..size.min(row + reach + 1);
        let mut system = LinearSystem::sparse((0..size).map(band), size, Arithmetic::best());
        let rng = &mut Rng::with_seed(1);
        let matrix: Vec<_> = (0..size)
            .flat_map(|row| band(row).map(move |column| f64::from(row == column)))
            .map(|diagonal| {
                Interval::new(-0.01, 0.01) + (rng.f64() + diagonal * 3.0 * reach as f64)
            })
            .collect();
        let rhs = vec![Interval::ONE; size];
        let mut unknowns = rhs.clone();
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            bencher.iter(|| {
                unknowns.fill(Interval::new(-1.0, 1.0));
                system.narrow(&matrix, &rhs, &mut unknowns, &mut Effort::new())
            });
        });
    }
    group.finish();
}

criterion_group!(benches, hull, narrow);
criterion_main!(benches);
