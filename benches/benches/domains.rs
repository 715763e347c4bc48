//! Boxes against octagons: five planar problems, the cost of a node in 30 variables, and closure.

use std::hint::black_box;
use std::time::Duration;

use boxwood::domain::{Dbm, OctagonalConstraint, Signed};
use boxwood::solver::{Domain, OctagonOptions, Pruning};
use boxwood::{Model, Solver, Term};
use boxwood_benches::families::generate;
use criterion::measurement::WallTime;
use criterion::{
    BatchSize, BenchmarkGroup, Criterion, Throughput, criterion_group, criterion_main,
};

const VARIABLES: usize = 30;
const NODES: u64 = 5000;

fn domains() -> [(&'static str, Domain); 2] {
    [("boxes", Domain::Box), ("octagons", Domain::Octagon(OctagonOptions::new()))]
}

fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(700));
    group.sample_size(10).sampling_mode(criterion::SamplingMode::Flat);
    group
}

fn generated(family: &str, size: usize) -> Model {
    let text = generate(family, size).unwrap().to_string();
    boxwood::format::read(text.as_bytes(), family).unwrap().into_model()
}

fn planar(criterion: &mut Criterion) {
    let mut group = group(criterion, "planar");
    for name in ["a", "booth", "cercle", "hs8", "triangle"] {
        let model = generated(name, 0);
        for (shape, domain) in domains() {
            let solver = Solver::new(&model).domain(domain).precision(1e-3).threads(1);
            group.bench_function(format!("{name}/{shape}"), |b| b.iter(|| solver.solve().unwrap()));
        }
    }
    group.finish();
}

/// A curve: each variable is tied to the next, and one inequality is on them all.
fn chain() -> Model {
    let mut model = Model::new();
    let x: Vec<_> =
        (0..VARIABLES).map(|i| model.variable(format!("x{i}"), -2.0..=2.0).unwrap()).collect();
    for pair in x.windows(2) {
        model.add((pair[0].sqr() + pair[0] * pair[1] + pair[1].sqr()).eq(1));
    }
    model.add(x.iter().map(|x| x.sqr()).sum::<Term>().le(20));
    model
}

/// The throughput is in nodes. Boxes get plain HC4, which makes their nodes the cheapest.
fn partial(criterion: &mut Criterion) {
    let mut group = group(criterion, "30-variables");
    let model = chain();
    for (shape, domain) in domains() {
        let solver = Solver::new(&model).domain(domain).pruning(Pruning::Hc4).newton(false);
        let solver = solver.precision(1e-6).max_nodes(NODES).threads(1);
        group.throughput(Throughput::Elements(solver.solve().unwrap().stats().nodes()));
        group.bench_function(shape, |b| b.iter(|| solver.solve().unwrap()));
    }
    group.finish();
}

/// Closing after one new bound, from scratch and incrementally.
fn closure(criterion: &mut Criterion) {
    let mut group = group(criterion, "closure");
    for variables in [8, 32] {
        let step = |i| OctagonalConstraint::binary(Signed::plus(i), Signed::minus(i - 1), 1.0);
        let within = |form| OctagonalConstraint::unary(form, 100.0);
        let bounds = (0..variables).flat_map(|i| [Signed::plus(i), Signed::minus(i)].map(within));
        let closed = Dbm::from_constraints(variables, (1..variables).map(step).chain(bounds));
        let news = OctagonalConstraint::unary(Signed::plus(0), 0.0);
        let mut time = |name: &str, update: &dyn Fn(&mut Dbm)| {
            group.bench_function(format!("{name}/{variables}"), |b| {
                b.iter_batched_ref(
                    || closed.clone(),
                    |dbm| update(black_box(dbm)),
                    BatchSize::LargeInput,
                );
            });
        };
        time("full", &|dbm| {
            dbm.insert(news);
            dbm.close();
        });
        time("incremental", &|dbm| dbm.insert_and_close(news));
    }
    group.finish();
}

criterion_group!(benches, planar, partial, closure);
criterion_main!(benches);
