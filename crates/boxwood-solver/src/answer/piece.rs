//! One piece of an answer.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Index;

use boxwood_domain::Diagonal;
use boxwood_expr::{Var, VarId};
use boxwood_interval::Interval;
use boxwood_presolve::Block;
use boxwood_presolve::internal::Factor;

use super::diagnosis::Diagnosis;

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

/// A box or an octagon of a [`Report`](crate::Report). Indexing it by a variable gives that
/// variable's range, and panics if the model has no such variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    pub(crate) kind: Kind,
    pub(crate) diagnosis: Option<Diagnosis>,
    pub(crate) bounds: Box<[Interval]>,
    pub(crate) diagonals: Box<[Diagonal]>,
    /// 0 if it is not known.
    pub(crate) multiplicity: u32,
    pub(crate) digits: Option<Box<Digits>>,
}

/// The text of each variable. Few pieces have it, so the others pay for one pointer.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Digits(pub Vec<String>);

impl Piece {
    /// A box with no diagnosis. No part of the API.
    #[doc(hidden)]
    pub fn new(kind: Kind, bounds: impl Into<Box<[Interval]>>) -> Self {
        Self {
            kind,
            diagnosis: None,
            bounds: bounds.into(),
            diagonals: Box::default(),
            multiplicity: 1,
            digits: None,
        }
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

    pub(crate) fn is_periodic(&self) -> bool {
        self.diagnosis == Some(Diagnosis::Periodic)
    }

    /// The multiplicity of a root that is proven to be a multiple one.
    pub fn multiplicity(&self) -> Option<usize> {
        (self.multiplicity > 1).then_some(self.multiplicity as usize)
    }

    /// The [digits](Self::digits) of a root, if the solver was [asked](crate::Solver::digits) for
    /// them and could prove them in time.
    pub fn refined(&self) -> Option<&[String]> {
        self.digits.as_ref().map(|digits| &digits.0[..])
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
pub(crate) fn rank(bound: f64) -> i64 {
    let magnitude = bound.abs().to_bits().cast_signed();
    if bound < 0.0 { -magnitude } else { magnitude }
}

#[doc(hidden)]
impl Factor for Piece {
    fn pending(bounds: Vec<Interval>) -> Self {
        Self::new(Kind::Pending, bounds)
    }

    fn is_pending(&self) -> bool {
        self.kind == Kind::Pending
    }

    /// It has the weakest kind among its factors.
    fn product<'a>(
        parts: impl Iterator<Item = (&'a Block, &'a Self)>,
        bounds: Vec<Interval>,
    ) -> Self {
        let (mut diagonals, mut multiplicity) = (Vec::new(), 1_u32);
        let (mut kind, mut has_root, mut diagnosis) = (Kind::Solution, false, None);
        for (block, part) in parts {
            let place = |variable: usize| block.variables()[variable].index();
            let moved = |d: &Diagonal| Diagonal::new(d.pair().map(place), d.sum(), d.difference());
            diagonals.extend(part.diagonals.iter().map(moved));
            kind = kind.max(part.kind);
            multiplicity = multiplicity.checked_mul(part.multiplicity).unwrap_or(0);
            has_root |= part.kind.is_root();
            // The other periods of one block are those of the whole, whatever the rest has there.
            diagnosis =
                if part.is_periodic() { part.diagnosis } else { diagnosis.or(part.diagnosis) };
        }
        // An inner piece times a root holds many solutions, and also points that are none.
        if kind == Kind::Inner && has_root {
            (kind, diagnosis) = (Kind::Unknown, Some(Diagnosis::Flat));
        }
        let diagnosis = diagnosis.filter(|_| kind == Kind::Unknown);
        let multiplicity = if kind.is_root() { multiplicity } else { 1 };
        Self { diagnosis, diagonals: diagonals.into(), multiplicity, ..Self::new(kind, bounds) }
    }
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
