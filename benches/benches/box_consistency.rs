//! What BC3rwa's learning costs, and the largest sparse systems of its paper.
//!
//! `whole` contracts the first boxes of a search. `choosing` makes the same choices and updates on
//! the same boxes, with the result of each revision read from a recording.

use std::alloc::System;
use std::time::Duration;

use boxwood_benches::families::generate;
use boxwood_contract::{Bc3Rwa, Context, Contractor, InitialWeights, Outcome};
use boxwood_expr::Model;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_solver::{Pruning, Solver};
use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// A recording ends after this many revisions: too many for a branch predictor to learn by heart.
const REVISIONS: usize = 200_000;

fn model(family: &str, size: usize) -> Model {
    let text = generate(family, size).expect("the family has this size").to_string();
    boxwood_format::read(text.as_bytes(), family).expect("generated text is valid").into_model()
}

/// A box of the search, and the side that each revision of it gave.
struct Node {
    bounds: Vec<Interval>,
    sides: Vec<Interval>,
}

/// Searches depth first, halving the widest side.
fn record(model: &Model, mut contractor: Bc3Rwa) -> Vec<Node> {
    let (mut stack, mut nodes, mut revisions) = (vec![model.domain()], Vec::new(), 0);
    while let Some(bounds) = stack.pop().filter(|_| revisions < REVISIONS) {
        let mut narrowed = bounds.clone();
        let sides = contractor.record(&mut narrowed);
        let widest = (0..narrowed.len())
            .max_by(|&a, &b| narrowed[a].width().total_cmp(&narrowed[b].width()))
            .expect("the model has variables");
        let side = narrowed[widest];
        if sides.iter().all(|side| !side.is_empty()) && side.width() > 1e-8 {
            for (lo, hi) in [(side.lo(), side.mid()), (side.mid(), side.hi())] {
                narrowed[widest] = Interval::new(lo, hi);
                stack.push(narrowed.clone());
            }
        }
        revisions += sides.len();
        nodes.push(Node { bounds, sides });
    }
    nodes
}

fn learning(criterion: &mut Criterion) {
    type Step = fn(&mut Bc3Rwa, &mut [Interval], &Node) -> Outcome;
    let whole: Step = |rwa, bounds, _| rwa.contract(bounds, &mut Context::new());
    let choosing: Step = |rwa, bounds, node| rwa.replay(bounds, &node.sides);

    let systems =
        [("broyden-banded", 1000), ("trigexp3", 2000), ("more-cosnard", 50), ("yamamura", 10)];
    for (family, size) in systems {
        let model = model(family, size);
        let fresh = Bc3Rwa::new(&model, Arithmetic::best(), InitialWeights::Ones);
        let nodes = record(&model, fresh.clone());
        let mut group = criterion.benchmark_group(format!("learning/{family}"));
        group.throughput(Throughput::Elements(nodes.iter().map(|n| n.sides.len() as u64).sum()));
        for (name, step) in [("whole", whole), ("choosing", choosing)] {
            let search = |rwa: &mut Bc3Rwa| {
                let kept =
                    |node: &&Node| step(rwa, &mut node.bounds.clone(), node) == Outcome::Kept;
                nodes.iter().filter(kept).count()
            };
            group.bench_function(name, |bencher| {
                bencher.iter_batched_ref(|| fresh.clone(), search, BatchSize::PerIteration);
            });
        }
        group.finish();
    }
}

/// From text to proof. The sum of all allocations bounds the heap's peak from above.
fn large_systems(criterion: &mut Criterion) {
    for (family, size) in [("broyden-banded", 1000), ("trigexp3", 2000)] {
        for weights in [InitialWeights::Ones, InitialWeights::Jacobian] {
            let solve = || {
                let model = model(family, size);
                let solver = Solver::new(&model).pruning(Pruning::Bc3Rwa(weights));
                let report =
                    solver.newton(false).threads(1).solve().expect("the options are valid");
                assert_eq!(report.solutions().count(), 1);
            };
            let (name, heap) = (format!("solve/{family}/{weights:?}"), Region::new(ALLOCATOR));
            solve();
            println!(
                "{name} allocates {:.1} MB in all",
                heap.change().bytes_allocated as f64 / 1e6
            );
            criterion.bench_function(&name, |bencher| bencher.iter(solve));
        }
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = learning, large_systems
}
criterion_main!(benches);
