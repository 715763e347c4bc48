//! An unbounded variable in which a block is periodic is searched over one period.
//!
//! The rest of its range becomes pieces diagnosed [`Diagnosis::Periodic`]. Any solution in one is a
//! shift, by whole periods, of a solution in some other piece or open node of the same state.

use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_interval::internal::boxes::{hull, subtract};
use boxwood_presolve::internal::periods;

use crate::answer::{Diagnosis, Kind, Piece};
use crate::state::{BlockState, Solutions, WHOLE_SHARE};

/// The share of a period that lies below zero in the one that is searched. It is a little under a
/// half, so that a root at π is listed and its twin at −π is not.
const BELOW_ZERO: f64 = 0.499_529;

/// The part of a box that holds a shift of each solution in it.
pub(crate) fn one_period(model: &Model, bounds: &[Interval]) -> Vec<Interval> {
    let mut window = bounds.to_vec();
    if bounds.iter().all(|side| side.is_bounded()) {
        return window;
    }
    for ((side, variable), period) in window.iter_mut().zip(model.variables()).zip(periods(model)) {
        let Some(length) = period.map(|period| period.length()) else { continue };
        // A whole period must lie within the declared bound, which may be no double.
        let sure = side.intersect(variable.inner_domain());
        if !(variable.is_real() && length.is_bounded()) || sure.is_bounded() || sure.is_empty() {
            continue;
        }
        *side = if sure.lo().is_finite() {
            Interval::new(side.lo(), (length + sure.lo()).hi())
        } else if sure.hi().is_finite() {
            Interval::new((-length + sure.hi()).lo(), side.hi())
        } else {
            let start = -BELOW_ZERO * length.lo();
            Interval::new(start, (length + start).hi())
        };
    }
    window
}

/// Cuts each box that no search has touched down to one period.
pub(crate) fn cut_to_one_period(model: &Model, state: &mut BlockState<Solutions>) {
    let untouched = state
        .pending
        .iter_mut()
        .filter(|node| node.share == WHOLE_SHARE && node.numbers.is_empty());
    for node in untouched {
        let window = one_period(model, node.piece.bounds());
        let cover = |rest| Piece {
            diagnosis: Some(Diagnosis::Periodic),
            ..Piece::new(Kind::Unknown, rest)
        };
        state.findings.pieces.extend(subtract(node.piece.bounds(), &window).into_iter().map(cover));
        node.piece = Piece::new(Kind::Pending, window);
    }
}

/// Drops the other periods if the one that was searched has nothing. The state must answer for all
/// of that one.
pub(crate) fn drop_empty_periods(state: &mut BlockState<Solutions>) {
    let Solutions { roots, pieces, .. } = &mut state.findings;
    if roots.is_empty() && state.pending.is_empty() && pieces.iter().all(Piece::is_periodic) {
        pieces.clear();
    }
}

/// Narrows the other periods, in the variables that are bounded and so were never shifted, to what
/// the one that was searched has left.
pub(crate) fn narrow_other_periods(pieces: &mut [Piece]) {
    let hull_of = |is_periodic| {
        hull(pieces.iter().filter(|p| p.is_periodic() == is_periodic).map(Piece::bounds))
    };
    let Some(others) = hull_of(true) else { return };
    let Some(searched) = hull_of(false) else { return };
    for piece in pieces.iter_mut().filter(|piece| piece.is_periodic()) {
        for (side, (others, &searched)) in piece.bounds.iter_mut().zip(others.iter().zip(&searched))
        {
            if others.is_bounded() && !side.intersect(searched).is_empty() {
                *side = side.intersect(searched);
            }
        }
    }
}
