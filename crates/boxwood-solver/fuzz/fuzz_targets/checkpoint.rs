//! Any bytes given as a checkpoint are refused or resumed, and never cause a panic or a hang.
//!
//! From the crate's folder, with `cargo-fuzz` installed:
//! `RUSTC_BOOTSTRAP=1 cargo fuzz run --sanitizer none checkpoint -- -max_total_time=600`
#![no_main]

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use boxwood_expr::Model;
use boxwood_solver::Solver;
use boxwood_solver::internal::{is_readable_checkpoint, seal_checkpoint};

/// Isolated roots, independent blocks, a region and a symmetry: each saves something that the others
/// do not.
static MODELS: LazyLock<[Model; 4]> = LazyLock::new(|| [waves(1), waves(2), disc(), mirrored()]);

fn waves(blocks: usize) -> Model {
    let mut model = Model::new();
    for block in 0..blocks {
        let x = model.variable(format!("x{block}"), -8.0..=8.0).unwrap();
        let y = model.variable(format!("y{block}"), -8.0..=8.0).unwrap();
        model.add((x + y.sin() / 2.0).sin().eq(0.25));
        model.add((y - x.cos() / 2.0).cos().eq(0.5));
    }
    model
}

fn disc() -> Model {
    let mut model = Model::new();
    let x = model.variable("x", -2.0..=2.0).unwrap();
    let y = model.variable("y", -2.0..=2.0).unwrap();
    model.add((x.sqr() + y.sqr()).le(1.0));
    model
}

fn mirrored() -> Model {
    let mut model = Model::new();
    let [x, y] = ["x", "y"].map(|name| model.variable(name, -30.0..=30.0).unwrap());
    model.add((x + y.sin() / 2.0).cos().eq(0.25));
    model.add((y + x.sin() / 2.0).cos().eq(0.25));
    model
}

/// No mutation would find a model's fingerprint, so real checkpoints start the corpus.
fn write_seeds() {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/checkpoint");
    fs::create_dir_all(&corpus).unwrap();
    for (index, model) in MODELS.iter().enumerate() {
        for nodes in [3, 20, 45, 150] {
            let seed = corpus.join(format!("seed-{index}-{nodes}"));
            Solver::new(model).threads(1).max_nodes(nodes).checkpoint(seed).solve().unwrap();
        }
    }
}

libfuzzer_sys::fuzz_target!(init: write_seeds(), |bytes: &[u8]| {
    is_readable_checkpoint(bytes);
    // With its hash mended, a damaged file gets past the first check to the others.
    let mut sealed = bytes.to_vec();
    seal_checkpoint(&mut sealed);
    if is_readable_checkpoint(&sealed) {
        let path = std::env::temp_dir().join(format!("boxwood-fuzz-{}", std::process::id()));
        fs::write(&path, &sealed).unwrap();
        for model in MODELS.iter() {
            if let Ok(report) = Solver::new(model).threads(1).max_nodes(60).resume(&path).solve() {
                let dimension = model.variables().len();
                assert!(report.pieces().iter().all(|piece| piece.bounds().len() == dimension));
            }
        }
        fs::remove_file(&path).unwrap();
    }
});
