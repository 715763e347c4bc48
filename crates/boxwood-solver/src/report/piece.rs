//! One piece of an answer.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Index;

use boxwood_domain::Diagonal;
use boxwood_expr::{Var, VarId};
use boxwood_interval::Interval;

/// What is proven about a [`Piece`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// It holds exactly one solution, which no other solution or boundary piece holds.
    Solution,
    /// It holds exactly one root of the equations, which may lie just outside the bounds of a
    /// variable or an inequality.
    Boundary,
    /// Every point of it is a solution, and every constraint is defined there.
    Inner,
    /// Nothing: it cannot usefully be split further.
    Unknown,
    /// Nothing: the search stopped before it got here.
    Pending,
}

impl Kind {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solution => "solution",
            Self::Boundary => "boundary",
            Self::Inner => "inner",
            Self::Unknown => "unknown",
            Self::Pending => "pending",
        }
    }

    /// Whether a piece of this kind holds exactly one root.
    pub(crate) fn is_root(self) -> bool {
        matches!(self, Self::Solution | Self::Boundary)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The probable reason why a piece is [unknown](Kind::Unknown). It is a guess, never a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Diagnosis {
    /// The equations are smooth here and their Jacobian is singular, or nearly: a multiple root,
    /// roots too close to tell apart, or a very near miss.
    MultipleRoot,
    /// A divisor vanishes, or a function such as `tan` is infinite.
    Pole,
    /// A function such as `floor` or `sign` jumps.
    Jump,
    /// An argument reaches the end of its function's domain, as zero does for `sqrt`.
    EdgeOfDefinition,
    /// A function such as `abs` or `max` has a corner.
    Kink,
    /// Values here are too large for doubles.
    Overflow,
    /// Values here are too small for doubles to tell from zero.
    Underflow,
    /// The equations are zero, to within rounding, all over a piece that is no point.
    Flat,
    /// Doubles lie further apart here than the precision.
    Resolution,
    /// There are more equations than unknowns, so a common root can be enclosed but not proven.
    Overdetermined,
    /// Interval constants spread the roots too widely for a proof.
    Uncertain,
}

/// A box or an octagon of a [`Report`](crate::Report). Indexing it by a variable gives that
/// variable's range, and panics if the model has no such variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub(crate) kind: Kind,
    pub(crate) diagnosis: Option<Diagnosis>,
    pub(crate) bounds: Box<[Interval]>,
    pub(crate) diagonals: Box<[Diagonal]>,
}

impl Piece {
    pub(crate) fn new(kind: Kind, bounds: impl Into<Box<[Interval]>>) -> Self {
        Self { kind, diagnosis: None, bounds: bounds.into(), diagonals: Box::default() }
    }

    /// What is proven about this piece.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The range of each variable, in the order of declaration.
    pub fn bounds(&self) -> &[Interval] {
        &self.bounds
    }

    /// The ranges of sums and differences of variables. A box has none.
    pub fn diagonals(&self) -> &[Diagonal] {
        &self.diagonals
    }

    /// Why an unknown piece is probably so. Pieces that merely line a curve or the border of a
    /// region have no diagnosis.
    pub fn diagnosis(&self) -> Option<Diagnosis> {
        self.diagnosis
    }

    /// The order of a report: by bounds, variable after variable, then by diagonals and by kind.
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        let ends = |side: &Interval| [rank(side.lo()), rank(side.hi())];
        let turned = |diagonal: &Diagonal| [ends(&diagonal.sum()), ends(&diagonal.difference())];
        (self.bounds.iter().map(ends).cmp(other.bounds.iter().map(ends)))
            .then_with(|| self.diagonals.iter().map(turned).cmp(other.diagonals.iter().map(turned)))
            .then(self.kind.cmp(&other.kind))
    }

    /// Puts pieces in [order](Self::order). The first bound settles most of it, and sorting copies
    /// of that spares a paving a cache miss in each comparison.
    pub(crate) fn sort(pieces: &mut [Self]) {
        let first = |piece: &Self| piece.bounds.first().map_or(0, |side| rank(side.lo()));
        pieces.sort_by_cached_key(first);
        for ties in pieces.chunk_by_mut(|a, b| first(a) == first(b)) {
            // Products of blocks come nearly in order, which the stable sort exploits.
            ties.sort_by(Self::order);
        }
    }
}

/// An integer that rises with a bound, and is the same for both zeros.
fn rank(bound: f64) -> i64 {
    let magnitude = bound.abs().to_bits().cast_signed();
    if bound < 0.0 { -magnitude } else { magnitude }
}

impl AsRef<[Interval]> for Piece {
    fn as_ref(&self) -> &[Interval] {
        &self.bounds
    }
}

impl Index<VarId> for Piece {
    type Output = Interval;

    fn index(&self, variable: VarId) -> &Interval {
        &self.bounds[variable.index()]
    }
}

impl Index<Var> for Piece {
    type Output = Interval;

    fn index(&self, variable: Var) -> &Interval {
        &self[variable.id()]
    }
}
