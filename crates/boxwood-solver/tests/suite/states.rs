//! A search that is cut up and put together again.

use std::f64::consts::PI;

use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_solver::{
    CheckpointError, Domain, Kind, MergeError, OctagonOptions, Prepared, SearchState, SolveError,
    Solver, Status,
};
use fastrand::Rng;

use crate::blocks::three_blocks;
use crate::models::{assert_covers, count, disc, waves};

pub fn searched(solver: &Prepared, bounds: &[Interval]) -> SearchState {
    let part = solver.within(bounds).unwrap();
    part.advance(part.start()).unwrap()
}

fn merged(mut states: Vec<SearchState>, random: &mut Rng) -> SearchState {
    while states.len() > 1 {
        let other = states.swap_remove(random.usize(..states.len()));
        let place = random.usize(..states.len());
        states[place].merge(other).unwrap();
    }
    states.remove(0)
}

/// Advances briefly, splits, merges some of the parts again and sends them as bytes, until done.
pub fn scattered(solvers: &[&Prepared], random: &mut Rng) -> SearchState {
    let (mut open, mut done) = (vec![solvers[0].start()], Vec::new());
    while !open.is_empty() {
        let mut state = open.swap_remove(random.usize(..open.len()));
        if let Some(other) = open.pop_if(|_| random.u8(..4) == 0) {
            state.merge(other).unwrap();
        }
        let brief = solvers[random.usize(..solvers.len())];
        let state = brief.advance(SearchState::from_bytes(&state.to_bytes()).unwrap()).unwrap();
        match state.open_nodes() {
            0 => done.push(state),
            _ => open.extend(state.split(random.usize(..4))),
        }
    }
    merged(done, random)
}

#[test]
fn a_root_on_a_cut_is_one_root() {
    let mut model = Model::new();
    let x = model.variable("x", 0.0..=4.0).unwrap();
    model.add((x.powi(3) + x).eq(10.0));
    let solver = Solver::new(&model).prepare().unwrap();
    let [mut left, right] = [0.0, 2.0].map(|lo| searched(&solver, &[Interval::new(lo, lo + 2.0)]));

    let half = solver.report(left.clone()).unwrap();
    assert_eq!((half.status(), half.solutions().count()), (Status::Limit, 1));
    assert_eq!(half.pieces().last().unwrap().bounds(), [Interval::new(2.0, 4.0)]);

    left.merge(right).unwrap();
    let whole = solver.report(left).unwrap();
    assert_eq!((whole.status(), count(&whole, Kind::Solution)), (Status::Complete, 1));
    assert_eq!(whole.pieces(), solver.solve().unwrap().pieces());
}

#[test]
fn boxes_cut_anywhere_merge_to_the_undivided_report() {
    let mut random = Rng::with_seed(1);
    for model in [waves(9.0), three_blocks()] {
        let solver = Solver::new(&model).threads(1).prepare().unwrap();
        let whole = solver.solve().unwrap();
        for _ in 0..5 {
            let mut tiles = vec![model.domain()];
            for root in (0..8)
                .map(|_| &whole.pieces()[random.usize(..whole.pieces().len())])
                .collect::<Vec<_>>()
            {
                // Each cut goes through a root.
                let axis = random.usize(..root.bounds().len());
                let cut = root.bounds()[axis].mid();
                let is_cut = |tile: &Vec<Interval>| tile[axis].lo() < cut && cut < tile[axis].hi();
                if let Some(place) = tiles.iter().position(is_cut) {
                    let (mut other, side) = (tiles[place].clone(), tiles[place][axis]);
                    tiles[place][axis] = Interval::new(side.lo(), cut);
                    other[axis] = Interval::new(cut, side.hi());
                    tiles.push(other);
                }
            }
            let states = tiles.iter().map(|tile| searched(&solver, tile)).collect();
            let report = solver.report(merged(states, &mut random)).unwrap();
            assert_eq!((report.status(), report.pieces()), (Status::Complete, whole.pieces()));
        }
    }
}

#[test]
fn nodes_dealt_anyhow_merge_to_the_undivided_report() {
    let mut random = Rng::with_seed(2);
    for model in [waves(12.0), three_blocks()] {
        let whole = Solver::new(&model).solve().unwrap();
        for nodes in [2, 7, 30] {
            let brief = Solver::new(&model).threads(1).max_nodes(nodes).prepare().unwrap();
            let report = brief.report(scattered(&[&brief], &mut random)).unwrap();
            assert_eq!((report.status(), report.pieces()), (Status::Complete, whole.pieces()));
        }
    }
}

#[test]
fn a_region_in_parts_has_the_pieces_of_the_whole() {
    let model = disc();
    for domain in [Domain::Box, Domain::Octagon(OctagonOptions::new())] {
        let solver = Solver::new(&model).threads(1).precision(0.1).domain(domain);
        let brief = solver.clone().max_nodes(20).prepare().unwrap();
        let area =
            brief.report(scattered(&[&brief], &mut Rng::with_seed(3))).unwrap().volume().unwrap();
        let whole = solver.solve().unwrap().volume().unwrap();
        assert!(area.contains(PI) && area.width() < 1.2 * whole.width(), "{area} and {whole}");
    }
}

#[test]
fn a_part_that_is_missing_is_pending() {
    for model in [waves(12.0), three_blocks()] {
        let solver = Solver::new(&model).threads(1).prepare().unwrap();
        let whole = solver.solve().unwrap();
        let brief = Solver::new(&model).threads(1).max_nodes(6).prepare().unwrap();
        let parts = brief.advance(brief.start()).unwrap().split(3);
        assert_eq!(parts.len(), 3);
        for part in parts {
            let report = solver.report(solver.advance(part).unwrap()).unwrap();
            assert_eq!(report.status(), Status::Limit);
            assert_covers(&report, &whole);
        }
    }
}

#[test]
fn states_that_do_not_go_together_are_refused() {
    let model = three_blocks();
    let solver = Solver::new(&model).threads(1).max_nodes(6);
    let begun = |solver: Solver<'_>| {
        let solver = solver.prepare().unwrap();
        solver.advance(solver.start()).unwrap()
    };
    let state = begun(solver.clone());
    let refusal = |other: SearchState| state.clone().split(2).remove(0).merge(other).unwrap_err();

    assert_eq!(refusal(begun(Solver::new(&disc()).max_nodes(6))), MergeError::OtherModel);
    assert_eq!(refusal(begun(solver.clone().keep_form(true))), MergeError::OtherPreparation);
    let octagons = solver.clone().domain(Domain::Octagon(OctagonOptions::new()));
    assert_eq!(refusal(begun(octagons)), MergeError::OtherPreparation);
    assert_eq!(refusal(state.clone()), MergeError::Overlap);
    assert_eq!(refusal(state.clone().split(2).remove(0)), MergeError::Overlap);
    assert_eq!(refusal(state.clone().split(3).remove(1)), MergeError::Overlap);
    let corner = solver.prepare().unwrap().within(&[Interval::new(0.0, 1.0); 6]).unwrap();
    assert_eq!(refusal(corner.start()), MergeError::Overlap);

    let foreign = Solver::new(&waves(3.0)).prepare().unwrap().advance(state);
    assert!(matches!(foreign, Err(SolveError::State(CheckpointError::OtherModel))));
}
