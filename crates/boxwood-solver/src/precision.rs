//! The precision to use when the user sets none.

use std::collections::VecDeque;

use boxwood_contract::{Context, Outcome};
use boxwood_domain::AbstractDomain;
use boxwood_interval::Interval;

use crate::merge::hull;
use crate::problem::Problem;
use crate::search::BATCH;

/// The precision for isolated roots.
pub(crate) const ROOT_PRECISION: f64 = 1e-8;

/// About how many pieces should line a flat border that spans the solution set. A real border takes
/// several times as many. More give a finer picture and a longer report.
const BORDER_PIECES: f64 = 4000.0;

/// The most pieces along one side: about a pixel each in a plot.
const PIECES_PER_SIDE: f64 = 500.0;

/// The size assumed for a solution set that has no bounded side.
const UNBOUNDED_SIZE: f64 = 100.0;

/// The splits in one round of the survey. More find a small set in a large domain more surely, and
/// delay the search.
const SURVEY_SPLITS: usize = 64;

/// The most rounds of the survey. Each at least halves what is left.
const SURVEY_ROUNDS: usize = 64;

/// A round width that lines the problem's curve or region with some thousands of pieces, or `None`
/// if only points are to be enclosed.
pub(crate) fn pick<D: AbstractDomain>(
    problem: &Problem,
    domain: &D,
    context: &mut Context,
) -> Option<f64> {
    let dimension = problem.border_dimension();
    if dimension == 0 {
        return None;
    }
    // The declared domain may be vastly larger than the solution set, so close in on that first.
    let mut domain = domain.clone();
    let mut bounds = problem.model.domain();
    for _ in 0..SURVEY_ROUNDS {
        let Some(found) = survey(&mut domain, &bounds, context) else { break };
        let has_shrunk =
            bounds.iter().zip(&found).any(|(old, new)| new.width() < old.width() / 2.0);
        let was_largest = widest(&bounds, problem);
        bounds = found;
        if !has_shrunk || widest(&bounds, problem) > was_largest / 2.0 && was_largest > 0.0 {
            break;
        }
    }
    let size = match widest(&bounds, problem) {
        0.0 if bounds.iter().all(|side| side.is_bounded()) => return Some(ROOT_PRECISION),
        0.0 => UNBOUNDED_SIZE,
        size => size,
    };
    let per_side = BORDER_PIECES.powf(1.0 / dimension as f64).min(PIECES_PER_SIDE);
    let largest =
        bounds.iter().map(|side| side.mag()).filter(|x| x.is_finite()).fold(0.0, f64::max);
    Some(round_down((size / per_side).max(ROOT_PRECISION * largest.min(1.0))))
}

/// The hull of what a short breadth-first search cannot exclude, or `None` if it excludes all.
fn survey<D: AbstractDomain>(
    domain: &mut D,
    bounds: &[Interval],
    context: &mut Context,
) -> Option<Vec<Interval>> {
    let mut open = VecDeque::new();
    let mut fresh = vec![domain.enclose(bounds)];
    let mut splits = 0;
    loop {
        for batch in fresh.chunks_mut(BATCH) {
            let mut outcomes = [Outcome::Kept; BATCH];
            let outcomes = &mut outcomes[..batch.len()];
            domain.contract_batch(batch, outcomes, context);
            let kept = batch.iter().zip(outcomes).filter(|(_, outcome)| **outcome == Outcome::Kept);
            open.extend(kept.map(|(element, _)| element.clone()));
        }
        fresh.clear();
        if open.is_empty() || splits >= SURVEY_SPLITS || context.is_cancelled() {
            return hull(open.iter().map(|element| domain.bounds(element)));
        }
        for element in open.drain(..open.len().min(BATCH / 2)) {
            let before = fresh.len();
            domain.split(&element, 0.0, &mut fresh);
            if fresh.len() == before {
                fresh.push(element);
            }
            splits += 1;
        }
    }
}

/// The width of the widest bounded side of a real variable, or zero.
fn widest(bounds: &[Interval], problem: &Problem) -> f64 {
    let sides = bounds.iter().zip(problem.model.variables());
    let reals = sides.filter(|(_, variable)| !variable.is_integer() && variable.values().is_none());
    reals.map(|(side, _)| side.width()).filter(|width| width.is_finite()).fold(0.0, f64::max)
}

/// The largest of 1, 2 and 5 times a power of ten that is not above `x`.
fn round_down(x: f64) -> f64 {
    let exponent = x.log10().floor();
    let mut candidates =
        [5, 2, 1].into_iter().filter_map(|d| format!("{d}e{exponent}").parse().ok());
    candidates.find(|&round| round <= x).unwrap_or(x)
}
