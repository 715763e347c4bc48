//! Independent blocks are solved apart.

use std::time::Duration;

use boxwood_contract::Hc4;
use boxwood_expr::Model;
use boxwood_interval::Arithmetic;
use boxwood_solver::{Kind, Solver, Status};

use crate::models::{add_waves, assert_covers, count, waves};

pub fn three_blocks() -> Model {
    let mut model = Model::new();
    (0..3).for_each(|_| add_waves(&mut model, 3.0));
    model
}

/// Each variable is a block, with the roots −1 and 1.
fn signs(count: usize) -> Model {
    let mut model = Model::new();
    for index in 0..count {
        let x = model.variable(format!("x{index}"), -3.0..=3.0).unwrap();
        model.add(x.sqr().eq(1.0));
    }
    model
}

#[test]
fn the_product_of_the_blocks_is_the_answer_of_the_whole() {
    let model = three_blocks();
    let apart = Solver::new(&model).threads(1).solve().unwrap();
    let hc4 = Hc4::new(&model, Arithmetic::best());
    let whole = Solver::new(&model).contractor(hc4).solve().unwrap();
    let one = Solver::new(&waves(3.0)).threads(1).solve().unwrap();
    assert_eq!((apart.stats().blocks(), whole.stats().blocks()), (3, 1));
    assert_eq!(apart.stats().nodes(), 3 * one.stats().nodes());
    assert_eq!(apart.pieces().len(), one.pieces().len().pow(3));
    assert_eq!(apart.pieces().len(), whole.pieces().len());
    assert_covers(&apart, &whole);
}

#[test]
fn a_model_that_is_kept_whole_has_the_same_roots() {
    let model = signs(3);
    let [apart, whole] =
        [false, true].map(|keep| Solver::new(&model).keep_whole(keep).solve().unwrap());
    assert_eq!((apart.stats().blocks(), whole.stats().blocks()), (3, 1));
    assert_eq!((apart.solutions().count(), whole.solutions().count()), (8, 8));
}

#[test]
fn stopping_anywhere_covers_every_solution() {
    let model = three_blocks();
    let solver = Solver::new(&model).threads(1);
    let complete = solver.solve().unwrap();
    let by_nodes = (0..complete.stats().nodes()).map(|limit| solver.clone().max_nodes(limit));
    let by_boxes = (0..complete.pieces().len()).map(|limit| solver.clone().max_boxes(limit));
    let others = [solver.clone().first(true), solver.clone().timeout(Duration::ZERO)];
    for stopped in by_nodes.chain(by_boxes).chain(others) {
        let report = stopped.solve().unwrap();
        assert_eq!(report.status() == Status::Complete, count(&report, Kind::Pending) == 0);
        assert_covers(&report, &complete);
    }
}

#[test]
fn a_product_too_large_to_list_is_covered_by_few_pieces() {
    let model = signs(400);
    let solver = Solver::new(&model);
    for (stopped, proven) in [(solver.clone().max_boxes(10), 10), (solver.first(true), 1)] {
        let report = stopped.solve().unwrap();
        assert_eq!(report.solutions().count(), proven);
        assert!(report.pieces().len() < 300);
        for flipped in (0..400).step_by(7) {
            for sign in [-1.0, 1.0] {
                let root = (0..400).map(|index| if index == flipped { -sign } else { sign });
                let mut pieces = report.pieces().iter();
                assert!(
                    pieces.any(|p| p.bounds().iter().zip(root.clone()).all(|(s, x)| s.contains(x)))
                );
            }
        }
    }
}

#[test]
fn one_block_without_a_solution_settles_the_whole() {
    let mut model = waves(1e6);
    let z = model.variable("z", -1.0..=1.0).unwrap();
    model.add(z.sqr().eq(2.0));
    let report = Solver::new(&model).max_nodes(100).solve().unwrap();
    assert_eq!((report.status(), report.pieces().len()), (Status::Complete, 0));
}
