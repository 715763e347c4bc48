//! Version 1 of the checkpoint file.
//!
//! Integers are little-endian `u64`s unless marked, and a number is the bits of a double. A list is
//! its length and then its items. A box is the two ends of each variable of its block.
//!
//! ```text
//! file     = signature, version (u32), fingerprint, domain name (list of bytes), nodes,
//!            list of blocks, FNV-1a hash of all that came before
//! block    = list of variable indices, list of roots, list of pieces, list of pending nodes
//! root     = kind (byte), enclosure (box), region of uniqueness (box)
//! piece    = kind (byte), diagnosis (byte, 0 for none), box, list of diagonals
//! diagonal = two indices within the block, the ends of the sum, the ends of the difference
//! pending  = piece, share of the search tree in units of 2^-60, list of the domain's numbers
//! ```

use std::io::{self, BufWriter, Write};

use boxwood_domain::Diagonal;
use boxwood_expr::VarId;
use boxwood_interval::Interval;

use super::Checkpoint;
use super::fingerprint::Fnv;
use crate::findings::{BlockState, Findings, Pending, Root, WHOLE_SHARE};
use crate::{CheckpointError, Diagnosis, Kind, Piece};

pub(super) const SIGNATURE: &[u8] = b"Boxwood checkpoint\n";
const VERSION: u32 = 1;

/// A kind is written as its position here.
const KINDS: [Kind; 5] =
    [Kind::Solution, Kind::Boundary, Kind::Inner, Kind::Unknown, Kind::Pending];

/// A diagnosis is written as its position here.
const DIAGNOSES: [Option<Diagnosis>; 12] = [
    None,
    Some(Diagnosis::MultipleRoot),
    Some(Diagnosis::Pole),
    Some(Diagnosis::Jump),
    Some(Diagnosis::EdgeOfDefinition),
    Some(Diagnosis::Overflow),
    Some(Diagnosis::Underflow),
    Some(Diagnosis::Flat),
    Some(Diagnosis::Resolution),
    Some(Diagnosis::Overdetermined),
    Some(Diagnosis::Uncertain),
    Some(Diagnosis::Kink),
];

pub(super) fn write(checkpoint: &Checkpoint, file: impl Write) -> io::Result<()> {
    let mut writer = Writer { file: BufWriter::with_capacity(1 << 16, file), hash: Fnv::START };
    writer.bytes(SIGNATURE)?;
    writer.bytes(&VERSION.to_le_bytes())?;
    writer.word(checkpoint.fingerprint)?;
    writer.list(checkpoint.domain.as_bytes(), |writer, &byte| writer.bytes(&[byte]))?;
    writer.word(checkpoint.nodes)?;
    writer.list(&checkpoint.blocks, |writer, (variables, state)| writer.block(variables, state))?;
    writer.word(writer.hash.0)?;
    writer.file.flush()
}

pub(super) fn read(bytes: &[u8]) -> Result<Checkpoint, CheckpointError> {
    let rest = bytes.strip_prefix(SIGNATURE).ok_or(CheckpointError::NotACheckpoint)?;
    let (version, rest) = rest.split_first_chunk().ok_or(CheckpointError::Damaged)?;
    if u32::from_le_bytes(*version) != VERSION {
        return Err(CheckpointError::Version(u32::from_le_bytes(*version)));
    }
    let (body, hash) = rest.split_last_chunk::<8>().ok_or(CheckpointError::Damaged)?;
    if Fnv::START.bytes(&bytes[..bytes.len() - hash.len()]).0 != u64::from_le_bytes(*hash) {
        return Err(CheckpointError::Damaged);
    }
    Reader { rest: body, variables: 0 }.checkpoint().ok_or(CheckpointError::Damaged)
}

/// Mends the hash at the end of an altered checkpoint, so that a test reaches the checks behind it.
pub fn seal(bytes: &mut [u8]) {
    if let Some((body, hash)) = bytes.split_last_chunk_mut() {
        *hash = Fnv::START.bytes(body).0.to_le_bytes();
    }
}

struct Writer<W: Write> {
    file: BufWriter<W>,
    hash: Fnv,
}

impl<W: Write> Writer<W> {
    fn bytes(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.hash = self.hash.bytes(bytes);
        self.file.write_all(bytes)
    }

    fn word(&mut self, word: u64) -> io::Result<()> {
        self.bytes(&word.to_le_bytes())
    }

    fn code<T: PartialEq>(&mut self, table: &[T], value: T) -> io::Result<()> {
        self.bytes(&[table.iter().position(|entry| *entry == value).unwrap_or(0) as u8])
    }

    fn list<T>(
        &mut self,
        items: &[T],
        mut write: impl FnMut(&mut Self, &T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.word(items.len() as u64)?;
        items.iter().try_for_each(|item| write(self, item))
    }

    fn sides(&mut self, sides: &[Interval]) -> io::Result<()> {
        let mut ends = sides.iter().flat_map(|side| [side.lo(), side.hi()]);
        ends.try_for_each(|end| self.word(end.to_bits()))
    }

    fn piece(&mut self, piece: &Piece) -> io::Result<()> {
        self.code(&KINDS, piece.kind)?;
        self.code(&DIAGNOSES, piece.diagnosis)?;
        self.sides(&piece.bounds)?;
        self.list(&piece.diagonals, |writer, diagonal| {
            diagonal.pair().into_iter().try_for_each(|index| writer.word(index as u64))?;
            writer.sides(&[diagonal.sum(), diagonal.difference()])
        })
    }

    fn block(&mut self, variables: &[VarId], state: &BlockState) -> io::Result<()> {
        self.list(variables, |writer, variable| writer.word(variable.index() as u64))?;
        self.list(&state.findings.roots, |writer, root| {
            writer.code(&KINDS, root.kind)?;
            writer.sides(&root.enclosure)?;
            writer.sides(&root.region)
        })?;
        self.list(&state.findings.pieces, Self::piece)?;
        self.list(&state.pending, |writer, node| {
            writer.piece(&node.piece)?;
            writer.word(node.share)?;
            writer.list(&node.numbers, |writer, number| writer.word(number.to_bits()))
        })
    }
}

/// Each method gives `None` for anything that the writer could not have written.
struct Reader<'b> {
    rest: &'b [u8],
    /// The number of variables of the current block.
    variables: usize,
}

impl Reader<'_> {
    fn checkpoint(mut self) -> Option<Checkpoint> {
        let checkpoint = Checkpoint {
            fingerprint: self.word()?,
            domain: String::from_utf8(self.list(Self::byte)?).ok()?,
            nodes: self.word()?,
            blocks: self.list(Self::block)?,
        };
        self.rest.is_empty().then_some(checkpoint)
    }

    fn byte(&mut self) -> Option<u8> {
        self.rest.split_off_first().copied()
    }

    fn word(&mut self) -> Option<u64> {
        let word;
        (word, self.rest) = self.rest.split_first_chunk()?;
        Some(u64::from_le_bytes(*word))
    }

    fn index_below(&mut self, limit: usize) -> Option<usize> {
        usize::try_from(self.word()?).ok().filter(|&index| index < limit)
    }

    fn code<T: Copy>(&mut self, table: &[T]) -> Option<T> {
        table.get(usize::from(self.byte()?)).copied()
    }

    /// Memory grows only as items are read, whatever length is claimed.
    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.word()?).map(|_| read(self)).collect()
    }

    fn side(&mut self) -> Option<Interval> {
        let (lo, hi) = (f64::from_bits(self.word()?), f64::from_bits(self.word()?));
        Some(Interval::new(lo, hi)).filter(|side| !side.is_empty())
    }

    fn sides(&mut self) -> Option<Vec<Interval>> {
        (0..self.variables).map(|_| self.side()).collect()
    }

    fn root(&mut self) -> Option<Root> {
        let kind = self.code(&KINDS).filter(|kind| kind.is_root())?;
        Some(Root { kind, enclosure: self.sides()?, region: self.sides()? })
    }

    fn diagonal(&mut self) -> Option<Diagonal> {
        let pair = [self.index_below(self.variables)?, self.index_below(self.variables)?];
        (pair[0] < pair[1]).then_some(Diagonal::new(pair, self.side()?, self.side()?))
    }

    fn piece(&mut self, allowed: &[Kind]) -> Option<Piece> {
        Some(Piece {
            kind: self.code(&KINDS).filter(|kind| allowed.contains(kind))?,
            diagnosis: self.code(&DIAGNOSES)?,
            bounds: self.sides()?.into(),
            diagonals: self.list(Self::diagonal)?.into(),
        })
    }

    fn pending(&mut self) -> Option<Pending> {
        Some(Pending {
            piece: self.piece(&[Kind::Pending])?,
            share: self.word().filter(|&share| share <= WHOLE_SHARE)?,
            numbers: self.list(|reader| reader.word().map(f64::from_bits))?,
        })
    }

    fn block(&mut self) -> Option<(Vec<VarId>, BlockState)> {
        let variables =
            self.list(|reader| reader.index_below(u32::MAX as usize).map(VarId::from_index))?;
        self.variables = variables.len();
        let roots = self.list(Self::root)?;
        let pieces = self.list(|reader| reader.piece(&[Kind::Inner, Kind::Unknown]))?;
        let pending = self.list(Self::pending)?;
        Some((variables, BlockState { findings: Findings { roots, pieces }, pending }))
    }
}
