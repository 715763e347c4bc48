//! The answer for one block.

use boxwood_interval::Arithmetic;

use super::{clusters, roots};
use crate::answer::{Hint, Kind, Piece};
use crate::judge::{Diagnoser, Judge};
use crate::periodic::narrow_other_periods;
use crate::problem::Problem;
use crate::state::{BlockState, Root, Solutions};

pub(crate) struct Merged {
    pub pieces: Vec<Piece>,
    pub hint: Option<Hint>,
}

pub(crate) fn merge(
    problem: &Problem,
    arithmetic: Arithmetic,
    precision: f64,
    state: BlockState<Solutions>,
) -> Merged {
    let BlockState { findings: Solutions { roots, mut pieces, .. }, pending, .. } = state;
    let mut hint = None;
    // The pieces of a paving are the picture that was asked for, and stay as they are.
    if problem.shape.has_isolated_roots() {
        let mut unknown: Vec<_> = pieces
            .extract_if(.., |piece| piece.kind == Kind::Unknown && !piece.is_periodic())
            .collect();
        let mut judge = Judge::new(problem, arithmetic);
        let roots = roots::distinct(roots, &mut judge, &mut unknown);
        let unknown = roots::absorb(unknown, &roots);
        let (mut unknown, has_curve) =
            clusters::merge(unknown, &mut Diagnoser::new(problem), precision, !pending.is_empty());
        hint = has_curve.then_some(Hint::Curve);
        pieces.append(&mut unknown);
        pieces.extend(roots.iter().map(Root::piece));
    } else {
        pieces.extend(roots.into_iter().map(|root| Piece::new(Kind::Unknown, root.enclosure)));
    }
    pieces.extend(pending.into_iter().map(|node| node.piece));
    narrow_other_periods(&mut pieces);
    Merged { pieces, hint }
}
