//! What the search of a block has not settled.

use boxwood_interval::Interval;

use crate::answer::{Kind, Piece};
use crate::state::{BlockState, Root, Solutions};

/// Whether a piece stands for solutions that a complete list of them would replace.
pub(super) fn is_open(piece: &Piece) -> bool {
    matches!(piece.kind, Kind::Unknown | Kind::Inner)
}

pub(super) fn is_on_edge(root: &Root) -> bool {
    root.kind == Kind::Boundary
}

/// The open nodes, the undecided pieces, and the roots that may lie outside.
pub(super) fn doubts(state: &BlockState<Solutions>) -> impl Iterator<Item = &[Interval]> + Clone {
    let Solutions { roots, pieces, .. } = &state.findings;
    let pieces = state
        .pending
        .iter()
        .map(|node| &node.piece)
        .chain(pieces.iter().filter(|piece| is_open(piece)));
    pieces.map(Piece::bounds).chain(roots.iter().filter(|root| is_on_edge(root)).map(Root::as_ref))
}
