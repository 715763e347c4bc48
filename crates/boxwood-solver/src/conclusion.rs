//! From the state of a search to its report.

use std::time::Instant;

use boxwood_expr::VarId;
use boxwood_interval::internal::boxes::hull;
use boxwood_interval::{Interval, check_environment};
use boxwood_presolve::Period;
use boxwood_presolve::internal::periods;
use boxwood_presolve::internal::product;
use boxwood_tape::internal::Program;

use crate::answer::{Diagnosis, Hint, Kind, Piece, Report, Status};
use crate::error::SolveError;
use crate::exact::add_digits;
use crate::goals::ROOT_PRECISION;
use crate::judge::CurveFinder;
use crate::merge::merge;
use crate::mirror::{Leisure, Unfolder};
use crate::periodic::drop_empty_periods;
use crate::search::pieces_listed_in;
use crate::setup::Setup;
use crate::state::{BlockState, SearchState};

/// After a time limit, the product of the blocks may take this small a part of that time.
const OVERRUN: u32 = 20;

/// But it may always have this many pieces.
const FEW_PIECES: usize = 1000;

/// How many pieces of a curve are tried for the equations that depend on one another.
const CURVE_SAMPLES: usize = 8;

/// The report on `target`, of a state that fits the setup.
pub(crate) fn conclude(
    setup: &Setup,
    target: &[Interval],
    mut state: SearchState,
) -> Result<Report, SolveError> {
    check_environment()?;
    let start = Instant::now();
    let Setup { options, plan, problems, .. } = setup;
    state.fill_gaps(target);
    let leisure = if state.tally.stopped.is_some() { Leisure::Spent } else { Leisure::Unlimited };
    for (problem, block) in problems.iter().zip(&mut state.blocks) {
        drop_empty_periods(block);
        Unfolder { problem, options, announcer: None, leisure }.unfold_or_cover(block);
    }
    let mut stats = state.stats(options.arithmetic, options.threads);
    let picked = state.picked_precision.filter(|_| options.precision.is_none());
    let precision = options.precision.or(picked).unwrap_or(ROOT_PRECISION);

    let (mut pieces, mut hint) = (Vec::new(), None);
    if !state.blocks.iter().any(BlockState::is_infeasible) {
        let answer = |(problem, block)| {
            let mut merged = merge(problem, options.arithmetic, precision, block);
            hint = hint.or(merged.hint);
            if problems.len() > 1 {
                Piece::sort(&mut merged.pieces);
            }
            merged.pieces
        };
        let answers = problems.iter().zip(state.blocks).map(answer).collect();
        let mut limit = options.box_limit(target.len());
        if let Some(timeout) =
            options.timeout.filter(|_| state.tally.stopped == Some(Status::Timeout))
        {
            limit = limit.min(pieces_listed_in(timeout / OVERRUN, target.len()).max(FEW_PIECES));
        }
        pieces = product(plan, answers, limit);
    }
    Piece::sort(&mut pieces);

    let is_partial = pieces.iter().any(|piece| piece.kind == Kind::Pending);
    let status =
        if is_partial { state.tally.stopped.unwrap_or(Status::Limit) } else { Status::Complete };
    let is_paving = problems.iter().any(|problem| !problem.shape.has_isolated_roots());
    let is_unbounded =
        |piece: &Piece| !piece.is_periodic() && piece.bounds.iter().any(|side| !side.is_bounded());
    if is_paving && status == Status::Limit && pieces.iter().any(is_unbounded) {
        hint = Some(Hint::Unbounded);
    } else if status != Status::Limit && !pieces.is_empty() && is_traceable(setup) {
        hint = hint.or(Some(Hint::Traceable));
    }
    let (periods, dependent) = (periods_of(setup, &pieces), dependent_constraints(setup, &pieces));
    stats.elapsed += start.elapsed();
    let mut report = Report {
        status,
        pieces,
        stats,
        precision,
        precision_was_picked: picked.is_some(),
        has_volume: is_paving
            && problems.iter().all(|problem| problem.shape.is_real)
            && options.parameters.is_empty(),
        hint,
        periods,
        dependent,
        digits: None,
        checkpoint_error: state.tally.checkpoint_error,
    };
    add_digits(&mut report, setup);
    Ok(report)
}

fn is_traceable(Setup { model, options, is_real, .. }: &Setup) -> bool {
    let equations = model.constraints().iter().filter(|c| c.is_equation()).count();
    *is_real
        && options.parameters.is_empty()
        && equations > 0
        && equations + 1 == model.variables().len()
}

/// The variables in which the periodic pieces go on for ever, with their periods.
fn periods_of(setup: &Setup, pieces: &[Piece]) -> Vec<(VarId, Period)> {
    let Some(others) = hull(pieces.iter().filter(|p| p.is_periodic()).map(Piece::bounds)) else {
        return Vec::new();
    };
    let blocks = setup.plan.blocks().iter();
    let all =
        blocks.flat_map(|block| block.variables().iter().copied().zip(periods(block.model())));
    let is_endless = |id: VarId| {
        !others[id.index()].is_bounded() && setup.model.variables()[id.index()].is_real()
    };
    let mut found: Vec<_> =
        all.filter_map(|(id, period)| Some((id, period.filter(|_| is_endless(id))?))).collect();
    found.sort_by_key(|(id, _)| *id);
    found
}

/// Some of the user's own constraints that depend on one another along a curve of solutions.
fn dependent_constraints(setup: &Setup, pieces: &[Piece]) -> Vec<usize> {
    let along: Vec<_> = pieces.iter().filter(|p| p.diagnosis == Some(Diagnosis::Curve)).collect();
    let finder = || CurveFinder::new(&Program::new(&setup.model), setup.options.arithmetic);
    let Some(mut finder) = (!along.is_empty()).then(finder).flatten() else { return Vec::new() };
    // A single equation is dependent only where its gradient vanishes, which is the less telling.
    let samples = along.iter().step_by(along.len().div_ceil(CURVE_SAMPLES));
    samples.filter_map(|piece| finder.find(piece.bounds())).max_by_key(Vec::len).unwrap_or_default()
}
