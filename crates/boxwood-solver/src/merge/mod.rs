//! From the leaves of a block's search to the pieces of its answer.

mod clusters;
mod groups;
mod roots;

pub(crate) use groups::{contains, hull, overlap};

use crate::findings::{BlockState, Findings};
use crate::judge::{Diagnoser, Judge};
use crate::options::Options;
use crate::problem::Problem;
use crate::{Hint, Kind, Piece};

pub(crate) struct Merged {
    pub pieces: Vec<Piece>,
    pub hint: Option<Hint>,
}

pub(crate) fn merge(
    problem: &Problem,
    options: &Options,
    precision: f64,
    state: BlockState,
) -> Merged {
    let BlockState { findings: Findings { roots, mut pieces }, pending } = state;
    let mut hint = None;
    // The pieces of a paving are the picture that was asked for, and stay as they are.
    if problem.has_isolated_roots() {
        let mut unknown: Vec<_> =
            pieces.extract_if(.., |piece| piece.kind == Kind::Unknown).collect();
        let mut judge = Judge::new(problem, options.arithmetic);
        let roots = roots::distinct(roots, &mut judge, &mut unknown);
        let unknown = roots::absorb(unknown, &roots);
        let (mut unknown, has_curve) =
            clusters::merge(unknown, &mut Diagnoser::new(problem), precision, !pending.is_empty());
        hint = has_curve.then_some(Hint::Curve);
        pieces.append(&mut unknown);
        pieces.extend(roots.into_iter().map(|root| Piece::new(root.kind, root.enclosure)));
    } else {
        pieces.extend(roots.into_iter().map(|root| Piece::new(Kind::Unknown, root.enclosure)));
    }
    pieces.extend(pending.into_iter().map(|node| node.piece));
    Merged { pieces, hint }
}
