//! Adds the images of what a folded state holds.

use std::collections::{HashMap, HashSet};

use boxwood_contract::Context;
use boxwood_domain::Verdict;
use boxwood_interval::Interval;
use boxwood_interval::internal::boxes::{contains, hull};
use boxwood_presolve::internal::Symmetry;

use crate::answer::{Kind, Piece, Status};
use crate::goals::Announcer;
use crate::judge::{Judge, cell};
use crate::options::Options;
use crate::problem::Problem;
use crate::state::{BlockState, Findings, Pending, Root, Solutions};

/// A search that was stopped gets at most this many images of roots, so that it ends promptly.
const MOST_LATE_ROOTS: usize = 10_000;

/// Open nodes with more images than this are covered by one box.
const MOST_OPEN_NODES: usize = 2_000;

/// Unfolds the states of one block. It leaves alone one that is not folded.
pub(crate) struct Unfolder<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub announcer: Option<&'a Announcer<'a>>,
}

impl Unfolder<'_> {
    /// Makes a state hold every solution that it answers for. Images that there is no room for are
    /// covered by an open node, and then it returns why.
    pub fn unfold(&self, state: &mut BlockState<Solutions>) -> Option<Status> {
        let has_all_roots = self.add_roots(state);
        let symmetry = state.findings.symmetry.take()?;
        let (room, BlockState { findings, pending, .. }) = (self.room(state), state);

        let mut uncovered: Vec<&[Interval]> = Vec::new();
        if !has_all_roots {
            uncovered.extend(findings.roots.iter().map(Root::as_ref));
        }
        let pieces = images(&symmetry, findings.pieces.iter(), room).unwrap_or_else(|| {
            uncovered.extend(findings.pieces.iter().map(Piece::bounds));
            Vec::new()
        });
        let stopped = (!uncovered.is_empty()).then_some(Status::Limit);
        let open = pending.iter().map(|node| &node.piece);
        let mut boxes = match images(&symmetry, open.clone(), MOST_OPEN_NODES) {
            Some(images) => images.into_iter().map(|(bounds, _)| bounds).collect(),
            None => {
                uncovered.extend(open.map(Piece::bounds));
                Vec::new()
            }
        };
        boxes.extend(hull(uncovered).map(|all| symmetry.hull(&all)));
        pending.extend(boxes.into_iter().map(|bounds| Pending::new(bounds, 0)));

        // The image of an inner piece could overlap another, and its volume would count twice.
        let unknown = |(bounds, source): (Vec<Interval>, &Piece)| Piece {
            diagnosis: source.diagnosis,
            ..Piece::new(Kind::Unknown, bounds)
        };
        let mut pieces = pieces.into_iter().map(unknown).collect();
        findings.pieces.append(&mut pieces);
        stopped
    }

    /// Adds the images of the roots, and leaves the state folded. Returns whether all had room.
    pub fn add_roots(&self, state: &mut BlockState<Solutions>) -> bool {
        let most = if state.pending.is_empty() { usize::MAX } else { MOST_LATE_ROOTS };
        let room = self.room(state).min(most);
        let Solutions { roots, symmetry: Some(symmetry), .. } = &mut state.findings else {
            return true;
        };
        let known = roots.len();
        let has_all = close(roots, symmetry, room);
        let mut judge = Judge::new(self.problem, self.options.arithmetic);
        for root in &mut roots[known..] {
            // The image is proven, but a report must not show whether the search was folded.
            if root.multiplicity == 1
                && let Verdict::Root { enclosure, region } =
                    judge.prove(&root.enclosure, &mut Context::new())
                && contains(&region, &root.enclosure)
                && let Some(direct) = judge.classify(enclosure, region)
                && direct.kind == root.kind
            {
                *root = direct;
            }
            self.announcer.inspect(|announcer| announcer.announce(root));
        }
        has_all
    }

    /// How many more boxes may be kept.
    fn room(&self, state: &BlockState<Solutions>) -> usize {
        let most =
            if self.options.first { 0 } else { self.options.box_limit(state.variables.len()) };
        most.saturating_sub(state.findings.boxes())
    }
}

/// Appends the images of the roots, but for those that are known. False if `room` is too little.
fn close(roots: &mut Vec<Root>, symmetry: &Symmetry, room: usize) -> bool {
    // Two enclosures of a root nearly always lie in one cell. If not, the report merges them.
    let key = |bounds: &[Interval]| bits(&cell(bounds, bounds.len()).unwrap_or(bounds.to_vec()));
    let mut cells: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, root) in roots.iter().enumerate() {
        cells.entry(key(&root.enclosure)).or_default().push(index);
    }
    let (most, mut next) = (roots.len().saturating_add(room), 0);
    while let Some(root) = roots.get(next).cloned() {
        let images = symmetry.images(&root.enclosure).zip(symmetry.images(&root.region));
        for (enclosure, region) in images {
            let near = cells.entry(key(&enclosure)).or_default();
            let is_same =
                |known: &Root| known.enclosure == enclosure || contains(&known.region, &enclosure);
            if !near.iter().any(|&index| is_same(&roots[index])) {
                if roots.len() == most {
                    return false;
                }
                near.push(roots.len());
                roots.push(Root { enclosure, region, ..root });
            }
        }
        next += 1;
    }
    true
}

/// The images of the pieces' boxes that are not among them, each with its piece. `None` if there
/// are more than `room`.
fn images<'p>(
    symmetry: &Symmetry,
    pieces: impl Iterator<Item = &'p Piece>,
    room: usize,
) -> Option<Vec<(Vec<Interval>, &'p Piece)>> {
    let mut all: Vec<_> = pieces.map(|piece| (piece.bounds().to_vec(), piece)).collect();
    // An octagon does not cover the whole of its box.
    let boxes = all.iter().filter(|(_, piece)| piece.diagonals().is_empty());
    let mut seen: HashSet<_> = boxes.map(|(bounds, _)| bits(bounds)).collect();
    let (given, mut next) = (all.len(), 0);
    while let Some((bounds, piece)) = all.get(next).cloned() {
        let new = symmetry.images(&bounds).filter(|image| seen.insert(bits(image)));
        all.extend(new.map(|image| (image, piece)));
        if all.len() - given > room {
            return None;
        }
        next += 1;
    }
    Some(all.split_off(given))
}

/// The same for equal boxes, whatever the signs of their zeros.
fn bits(bounds: &[Interval]) -> Vec<u64> {
    bounds.iter().flat_map(|side| [side.lo(), side.hi()]).map(|end| (end + 0.0).to_bits()).collect()
}
