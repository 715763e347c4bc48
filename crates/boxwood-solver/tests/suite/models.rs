//! Models and checks that the tests share.

use boxwood_expr::Model;
use boxwood_solver::{Kind, Piece, Report};

/// A coupled system in two variables, with about (2 · `reach` / π)² simple roots.
pub fn waves(reach: f64) -> Model {
    let mut model = Model::new();
    add_waves(&mut model, reach);
    model
}

/// Adds an independent copy of [`waves`].
pub fn add_waves(model: &mut Model, reach: f64) {
    let count = model.variables().len();
    let x = model.variable(format!("x{count}"), -reach..=reach).unwrap();
    let y = model.variable(format!("y{count}"), -reach..=reach).unwrap();
    model.add((x + y.sin() / 2.0).sin().eq(0.25));
    model.add((y - x.cos() / 2.0).cos().eq(0.5));
}

/// The unit disc.
pub fn disc() -> Model {
    let mut model = Model::new();
    let x = model.variable("x", -2.0..=2.0).unwrap();
    let y = model.variable("y", -2.0..=2.0).unwrap();
    model.add((x.sqr() + y.sqr()).le(1.0));
    model
}

pub fn count(report: &Report, kind: Kind) -> usize {
    report.pieces().iter().filter(|piece| piece.kind() == kind).count()
}

/// Every root of a complete answer meets a piece of a partial one, which proves no others.
pub fn assert_covers(partial: &Report, complete: &Report) {
    let meet = |a: &Piece, b: &Piece| {
        a.bounds().iter().zip(b.bounds()).all(|(a, b)| !a.intersect(*b).is_empty())
    };
    assert!(complete.solutions().count() > 0);
    for root in complete.solutions() {
        assert!(partial.pieces().iter().any(|piece| meet(piece, root)), "lost {root:?}");
        assert!(partial.solutions().filter(|piece| meet(piece, root)).count() <= 1);
    }
    for proven in partial.solutions() {
        assert!(complete.solutions().any(|root| meet(proven, root)), "invented {proven:?}");
    }
}
