//! HC4-revise on every back end: the twelve dense quadratic equations of Katsura's system in 13
//! variables, on 1,024 boxes. An element of the reported throughput is one revision of one box.

use std::alloc::System;
use std::time::{Duration, Instant};

use boxwood_contract::{Batch, Context, Contractor, Hc4, Outcome};
use boxwood_expr::{Model, Term, Var};
use boxwood_interval::{Arithmetic, Interval};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, Stats, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const CONSTRAINTS: usize = 12;
const VARIABLES: usize = CONSTRAINTS + 1;
const BOXES: usize = 1024;
const REVISIONS: u64 = (CONSTRAINTS * BOXES) as u64;

/// Σ x|l| x|m − l| = xₘ for each m, over all l that keep both indices in range.
fn katsura() -> Model {
    let mut model = Model::new();
    let x: Vec<Var> = (0..VARIABLES)
        .map(|i| model.variable(format!("x{i}"), -1.0..=1.0).expect("the names differ"))
        .collect();
    for m in 0..CONSTRAINTS {
        let products = (m.div_ceil(2)..VARIABLES).map(|l| match l.abs_diff(m) {
            _ if 2 * l == m => x[l].sqr(),
            other if other == l => 2.0 * x[l].sqr(),
            other => 2.0 * x[other] * x[l],
        });
        model.add(products.sum::<Term>().eq(x[m]));
    }
    model
}

/// HC4 that revises each constraint once.
fn one_pass(model: &Model, arithmetic: Arithmetic) -> Hc4 {
    Hc4::new(model, arithmetic).ratio(1.0)
}

/// Seeded random boxes that one pass narrows but does not refute. So every back end revises every
/// constraint on every box, and the projections have work to do.
fn boxes(model: &Model) -> Vec<Vec<Interval>> {
    let mut state = 1u64;
    let mut uniform = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 11) as f64 / (1u64 << 53) as f64
    };
    let mut side = || {
        let (centre, radius) = (0.6 * uniform() - 0.3, 0.3 * uniform());
        Interval::new(centre - radius, centre + radius)
    };
    let mut hc4 = one_pass(model, Arithmetic::Portable);
    let narrows = |bounds: &Vec<Interval>| {
        let mut narrowed = bounds.clone();
        hc4.contract(&mut narrowed, &mut Context::new()) == Outcome::Kept && narrowed != *bounds
    };
    let candidates = std::iter::repeat_with(|| (0..VARIABLES).map(|_| side()).collect());
    candidates.filter(narrows).take(BOXES).collect()
}

fn revise(criterion: &mut Criterion) {
    let model = katsura();
    let boxes = boxes(&model);
    let mut group = criterion.benchmark_group("revise");
    group.throughput(Throughput::Elements(REVISIONS));
    group.warm_up_time(Duration::from_millis(300)).measurement_time(Duration::from_secs(2));
    group.sample_size(20);

    for arithmetic in Arithmetic::available() {
        let mut hc4 = one_pass(&model, arithmetic);
        let (mut batch, mut context) = (Batch::new(VARIABLES), Context::new());
        // The time includes moving the boxes into the lanes and back, but not refilling the batch.
        let mut timed_pass = || {
            batch.clear();
            boxes.iter().for_each(|bounds| batch.push(bounds));
            let (revisions, start) = (context.revisions(), Instant::now());
            hc4.contract_batch(&mut batch, &mut context);
            let elapsed = start.elapsed();
            assert_eq!(context.revisions() - revisions, REVISIONS);
            elapsed
        };
        // The first pass sizes the scratch memory.
        timed_pass();
        group.bench_function(arithmetic.name(), |bencher| {
            bencher.iter_custom(|passes| {
                let heap = Region::new(ALLOCATOR);
                let elapsed = (0..passes).map(|_| timed_pass()).sum();
                assert_eq!(heap.change(), Stats::default(), "the loop must not allocate");
                elapsed
            });
        });
    }
    group.finish();
}

criterion_group!(benches, revise);
criterion_main!(benches);
