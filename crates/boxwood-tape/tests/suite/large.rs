//! A system that is evaluated in parts, some of which share a tape.

use boxwood_expr::Model;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::{Evaluator, Regularity};

const ROWS: usize = 1000;

/// The rows of the first half are alike, and each of the others has a factor of its own.
fn factor(row: usize) -> f64 {
    if row < ROWS / 2 { 3.0 } else { row as f64 }
}

#[test]
fn every_row_has_its_own_value_and_slopes_on_every_box() {
    let mut model = Model::new();
    let x: Vec<_> = (0..=ROWS).map(|i| model.variable(format!("x{i}"), ..).unwrap()).collect();
    (0..ROWS).for_each(|i| model.add((factor(i) * x[i].sqr() * x[i + 1]).eq(1.0)));
    let at = |place: usize, i: usize| ((7 * i + place) % 11) as f64;
    let points: Vec<Vec<_>> =
        (0..5).map(|place| (0..=ROWS).map(|i| Interval::point(at(place, i))).collect()).collect();
    let boxes: Vec<_> = points.iter().map(Vec::as_slice).collect();

    for arithmetic in Arithmetic::available() {
        let mut evaluator = Evaluator::new(&model, arithmetic);
        let (mut values, mut entries) =
            (vec![Interval::EMPTY; 5 * ROWS], vec![Interval::EMPTY; 10 * ROWS]);
        let mut regularity = [Regularity::Partial; 5];
        evaluator.jacobian_batch(&boxes, &mut values, &mut entries, &mut regularity);
        assert_eq!(regularity, [Regularity::Continuous; 5]);
        for (index, (value, slopes)) in values.iter().zip(entries.chunks(2)).enumerate() {
            let (place, row) = (index / ROWS, index % ROWS);
            let (a, b, c) = (at(place, row), at(place, row + 1), factor(row));
            assert_eq!(evaluator.pattern(row), [x[row].id(), x[row + 1].id()]);
            let expected = [c * a * a * b - 1.0, 2.0 * c * a * b, c * a * a];
            for (found, expected) in [*value, slopes[0], slopes[1]].into_iter().zip(expected) {
                assert!(found.contains(expected) && found.width() < 1e-6, "row {row}: {found:?}");
            }
        }
    }
}
