//! The cost of I-CSE: on each generated model of the paper, and as a banded system grows tenfold.

use std::time::Duration;

use boxwood_benches::families::generate;
use boxwood_cse::{Cse, Variant};
use boxwood_expr::Model;
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};

/// The families of the paper's Table 2, each at its largest size there.
const PAPER: [(&str, usize); 19] = [
    ("bellido", 9),
    ("brown", 30),
    ("broyden-banded", 100),
    ("caprasse", 4),
    ("design", 9),
    ("discrete-integral", 20),
    ("eco", 9),
    ("eq-combustion", 5),
    ("geneig", 6),
    ("i5", 10),
    ("katsura", 21),
    ("kin1", 6),
    ("rose", 3),
    ("six-body", 6),
    ("trigexp1", 50),
    ("trigexp2", 19),
    ("trigonometric", 10),
    ("wood", 4),
    ("yamamura", 16),
];

fn model(family: &str, size: usize) -> Model {
    let text = generate(family, size).expect("the family exists").to_string();
    boxwood_format::read(text.as_bytes(), family).expect("generated text is valid").into_model()
}

fn rewrite_all(criterion: &mut Criterion, name: &str, systems: &[(&str, usize)]) {
    let mut group = criterion.benchmark_group(name);
    group.sample_size(10).warm_up_time(Duration::from_millis(50));
    group.measurement_time(Duration::from_millis(250));
    for &(family, size) in systems {
        let model = model(family, size);
        for variant in [Variant::Full, Variant::Auto] {
            let id = BenchmarkId::new(format!("{variant:?}/{family}"), size);
            group.bench_function(id, |bencher| {
                bencher
                    .iter(|| Cse::new(variant).rewrite(&model).expect("it is within the budget"));
            });
        }
    }
    group.finish();
}

fn cse(criterion: &mut Criterion) {
    rewrite_all(criterion, "cse-paper", &PAPER);
    rewrite_all(criterion, "cse-banded", &[100, 1000, 10_000].map(|size| ("broyden-banded", size)));
}

criterion_group!(benches, cse);
criterion_main!(benches);
