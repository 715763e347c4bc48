//! What a search has settled and what it has left, in a form that no domain is needed to read.

use boxwood_interval::Interval;

use crate::{Kind, Piece};

/// The share of a whole search tree. Shares are whole numbers so that they add up exactly.
pub(crate) const WHOLE_SHARE: u64 = 1 << 60;

/// A proven root. The same one may have been found from several boxes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Root {
    /// `Solution` or `Boundary`.
    pub kind: Kind,
    pub enclosure: Vec<Interval>,
    /// A box around the enclosure that holds no other root.
    pub region: Vec<Interval>,
}

impl AsRef<[Interval]> for Root {
    fn as_ref(&self) -> &[Interval] {
        &self.enclosure
    }
}

/// The leaves of a search tree that may hold solutions, before they are merged.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Findings {
    pub roots: Vec<Root>,
    /// The inner and the unknown pieces.
    pub pieces: Vec<Piece>,
}

impl Findings {
    pub fn len(&self) -> usize {
        self.roots.len() + self.pieces.len()
    }

    pub fn append(&mut self, other: &mut Self) {
        self.roots.append(&mut other.roots);
        self.pieces.append(&mut other.pieces);
    }
}

/// An open node. It can be searched with nothing but the model, whatever becomes of the others.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pending {
    pub piece: Piece,
    /// What the domain saved of the element. With nothing here, the element is its bounding box.
    pub numbers: Vec<f64>,
    pub share: u64,
}

/// The state of the search of one block.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct BlockState {
    pub findings: Findings,
    pub pending: Vec<Pending>,
}

impl BlockState {
    /// The state before the search.
    pub fn new(domain: Vec<Interval>) -> Self {
        let is_empty = domain.iter().any(|side| side.is_empty());
        let piece = Piece::new(Kind::Pending, domain);
        let root = Pending { piece, numbers: Vec::new(), share: WHOLE_SHARE };
        Self { findings: Findings::default(), pending: if is_empty { vec![] } else { vec![root] } }
    }

    /// Whether the block is proven to have no solution.
    pub fn is_infeasible(&self) -> bool {
        self.findings.len() == 0 && self.pending.is_empty()
    }
}
