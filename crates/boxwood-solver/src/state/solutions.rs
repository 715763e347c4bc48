//! What a search for every solution has settled.

use boxwood_interval::Interval;
use boxwood_presolve::internal::{Literal, Symmetry};

use super::block::Findings;
use super::codec::{Reader, Writer};
use crate::answer::{Kind, Piece};

/// A proven root. The same one may have been found from several boxes.
#[derive(Clone, Debug, PartialEq)]
pub struct Root {
    /// `Solution` or `Boundary`.
    pub kind: Kind,
    /// A box that holds it.
    pub enclosure: Vec<Interval>,
    /// A box around the enclosure that holds no other root.
    pub region: Vec<Interval>,
    /// 1 for a simple root, and 0 where the model is not smooth.
    pub multiplicity: usize,
}

impl Root {
    /// The root as a report shows it.
    pub fn piece(&self) -> Piece {
        let multiplicity = self.multiplicity.try_into().unwrap_or(0);
        Piece { multiplicity, ..Piece::new(self.kind, &self.enclosure[..]) }
    }
}

impl AsRef<[Interval]> for Root {
    fn as_ref(&self) -> &[Interval] {
        &self.enclosure
    }
}

/// The leaves of a search tree that may hold solutions, before they are merged.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Solutions {
    /// The proven roots.
    pub roots: Vec<Root>,
    /// The inner and the unknown pieces.
    pub pieces: Vec<Piece>,
    /// If the state is folded, the symmetry whose images it leaves out.
    pub symmetry: Option<Symmetry>,
}

/// Written as a list of roots, a list of pieces and, since format 2, a list of at most one symmetry.
/// A root is its kind, its enclosure, its region and, since format 2, its multiplicity.
impl Findings for Solutions {
    const GOAL: &str = "solve";

    fn boxes(&self) -> usize {
        self.roots.len() + self.pieces.len()
    }

    fn roots(&self) -> usize {
        self.roots.len()
    }

    fn append(&mut self, mut other: Self) {
        self.roots.append(&mut other.roots);
        self.pieces.append(&mut other.pieces);
        self.symmetry = self.symmetry.take().or(other.symmetry);
    }

    fn for_other_parts(&self) -> Self {
        Self { symmetry: self.symmetry.clone(), ..Self::default() }
    }

    fn write(&self, writer: &mut Writer) {
        writer.list(&self.roots, |writer, root| {
            writer.kind(root.kind);
            writer.sides(&root.enclosure);
            writer.sides(&root.region);
            writer.word(root.multiplicity as u64);
        });
        writer.list(&self.pieces, Writer::piece);
        writer.list(self.symmetry.as_slice(), write_symmetry);
    }

    fn read(reader: &mut Reader<'_>) -> Option<Self> {
        let roots = reader.list(|reader| {
            let kind = reader.kind(&[Kind::Solution, Kind::Boundary])?;
            let (enclosure, region) = (reader.sides()?, reader.sides()?);
            let multiplicity =
                if reader.version() > 1 { reader.index_below(usize::MAX)? } else { 1 };
            Some(Root { kind, enclosure, region, multiplicity })
        })?;
        let pieces = reader.list(|reader| reader.piece(&[Kind::Inner, Kind::Unknown]))?;
        let mut symmetries =
            if reader.version() > 1 { reader.list(read_symmetry)? } else { Vec::new() };
        let symmetry = symmetries.pop();
        symmetries.is_empty().then_some(Self { roots, pieces, symmetry })
    }
}

/// Its order of the variables, and its generators. A literal is a variable, and 1 if it is negated.
fn write_symmetry(writer: &mut Writer, symmetry: &Symmetry) {
    writer.list(symmetry.order(), |writer, &variable| writer.word(variable as u64));
    writer.list(symmetry.generators(), |writer, mapping| {
        writer.list(mapping, |writer, literal| {
            writer.word(literal.variable as u64);
            writer.word(literal.is_negated.into());
        });
    });
}

fn read_symmetry(reader: &mut Reader<'_>) -> Option<Symmetry> {
    let variables = reader.dimension();
    let order = reader.list(|reader| reader.index_below(variables))?;
    let literal = |reader: &mut Reader<'_>| {
        let (variable, sign) = (reader.index_below(variables)?, reader.index_below(2)?);
        Some(Literal { variable, is_negated: sign == 1 })
    };
    let generators = reader.list(|reader| reader.list(literal))?;
    Symmetry::new(order, generators).filter(|symmetry| symmetry.order().len() == variables)
}
