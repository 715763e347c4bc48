//! Adds the images of what a folded state holds.

use std::collections::{HashMap, HashSet};
use std::time::Instant;

use boxwood_contract::Context;
use boxwood_domain::Verdict;
use boxwood_interval::Interval;
use boxwood_interval::internal::boxes::{contains, hull};
use boxwood_interval::internal::scale;
use boxwood_presolve::internal::Symmetry;

use crate::answer::{Kind, Piece, Status};
use crate::goals::Announcer;
use crate::judge::{Judge, cell};
use crate::merge::groups;
use crate::options::Options;
use crate::problem::Problem;
use crate::search::Watch;
use crate::state::{BlockState, Findings, Pending, Root, Solutions};

/// The most images of each kind for a search that has stopped, and so must end promptly.
const FEW_IMAGES: usize = 2_000;

/// A side is narrow if its width is this share of its magnitude, or of 1.
const NARROW: f64 = 1e-4;

/// How long unfolding may take.
#[derive(Clone, Copy)]
pub(crate) enum Leisure<'a> {
    Unlimited,
    /// Until the run must stop.
    Watched(&'a Watch<'a>),
    /// For a few images.
    Brief,
    /// For a few images that need no proof: the run has already added those of the roots.
    Spent,
}

/// Adds images to the states of one block. It leaves alone one that is not folded.
pub(crate) struct Unfolder<'a> {
    pub problem: &'a Problem,
    pub options: &'a Options,
    pub announcer: Option<&'a Announcer<'a>>,
    pub leisure: Leisure<'a>,
}

impl Unfolder<'_> {
    /// As [`unfold`](Self::unfold), but if that fails one open node covers all the images.
    pub fn unfold_or_cover(&self, state: &mut BlockState<Solutions>) {
        if self.unfold(state).is_err()
            && let Some(symmetry) = state.findings.symmetry.take()
        {
            let open = state.pending.iter().map(|node| &node.piece);
            let pieces = state.findings.pieces.iter().chain(open).map(Piece::bounds);
            let all = hull(pieces.chain(state.findings.roots.iter().map(Root::as_ref)));
            state.pending.extend(all.map(|all| Pending::new(symmetry.hull(&all), 0)));
        }
    }

    /// Makes a state hold each solution that it answers for, or says why it stays folded. It must
    /// cover the whole domain, or be about to become a report.
    pub fn unfold(&self, state: &mut BlockState<Solutions>) -> Result<(), Status> {
        self.add_roots(state)?;
        let Some(symmetry) = &state.findings.symmetry else { return Ok(()) };
        let room = match self.leisure {
            Leisure::Unlimited | Leisure::Watched(_) => self.room(state),
            Leisure::Brief | Leisure::Spent => self.room(state).min(FEW_IMAGES),
        };
        let pieces = self.images(symmetry, state.findings.pieces.iter(), room)?;
        let open =
            self.images(symmetry, state.pending.iter().map(|node| &node.piece), FEW_IMAGES)?;
        state.findings.pieces.extend(pieces);
        state.pending.extend(open.iter().map(|piece| Pending::new(piece.bounds().to_vec(), 0)));
        state.findings.symmetry = None;
        Ok(())
    }

    /// Adds the images of the roots, or says why some are missing. The state stays folded.
    pub fn add_roots(&self, state: &mut BlockState<Solutions>) -> Result<(), Status> {
        let room = match self.leisure {
            Leisure::Unlimited | Leisure::Watched(_) => self.room(state),
            Leisure::Brief => self.room(state).min(FEW_IMAGES),
            Leisure::Spent => 0,
        };
        let Solutions { roots, symmetry: Some(symmetry), .. } = &mut state.findings else {
            return Ok(());
        };
        let mut cells: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, root) in roots.iter().enumerate() {
            cells.entry(cell_of(&root.enclosure)).or_default().push(index);
        }
        let mut judge = Judge::new(self.problem, self.options.arithmetic);
        let (given, mut next, mut outcome) = (roots.len(), 0, Ok(()));
        while let Some(root) = roots.get(next).cloned() {
            if let Err(reason) = self.goes_on(next) {
                roots.truncate(next.max(given));
                return Err(reason);
            }
            let images = symmetry.images(&root.enclosure).zip(symmetry.images(&root.region));
            for (enclosure, region) in images {
                let near = cells.entry(cell_of(&enclosure)).or_default();
                if near.iter().any(|&known| contains(&roots[known].region, &enclosure)) {
                    continue;
                } else if roots.len() - given == room {
                    outcome = Err(Status::Limit);
                    break;
                }
                near.push(roots.len());
                roots.push(Root { enclosure, region, ..root });
            }
            if next >= given {
                roots[next] = as_if_searched(root, &mut judge);
                self.announcer.inspect(|announcer| announcer.announce(&roots[next]));
            }
            // Without room, only the images that are already there still need their turn.
            next = if outcome.is_ok() { next + 1 } else { given.max(next + 1) };
        }
        outcome
    }

    /// The images of the pieces' boxes that are not among them. All are undecided, since the image
    /// of an inner piece could overlap another.
    fn images<'p>(
        &self,
        symmetry: &Symmetry,
        pieces: impl Iterator<Item = &'p Piece>,
        room: usize,
    ) -> Result<Vec<Piece>, Status> {
        let mut all: Vec<_> = pieces.cloned().collect();
        // An octagon does not cover the whole of its box.
        let boxes = all.iter().filter(|piece| piece.diagonals().is_empty());
        let mut seen: HashSet<_> = boxes.map(|piece| bits(piece.bounds())).collect();
        let (given, mut next, domain) = (all.len(), 0, self.problem.model.domain());
        while let Some(piece) = all.get(next).cloned() {
            self.goes_on(all.len())?;
            let mut bounds = piece.bounds().to_vec();
            if next < given {
                even_out(&mut bounds, &domain);
            }
            for image in symmetry.images(&bounds).filter(|image| seen.insert(bits(image))) {
                all.push(Piece { diagnosis: piece.diagnosis, ..Piece::new(Kind::Unknown, image) });
            }
            if all.len() - given > room {
                return Err(Status::Limit);
            }
            next += 1;
        }
        Ok(all.split_off(given))
    }

    /// How many more boxes may be kept.
    fn room(&self, state: &BlockState<Solutions>) -> usize {
        let most = self.options.box_limit(state.variables.len());
        if self.options.first { 0 } else { most.saturating_sub(state.findings.boxes()) }
    }

    fn goes_on(&self, boxes: usize) -> Result<(), Status> {
        match self.leisure {
            Leisure::Watched(watch) => {
                watch.stop_reason(Instant::now(), boxes as u64).map_or(Ok(()), Err)
            }
            _ => Ok(()),
        }
    }
}

/// An image is proven. But Newton's own proof is taken, so that a report does not show the fold.
fn as_if_searched(image: Root, judge: &mut Judge<'_>) -> Root {
    if image.multiplicity == 1
        && let Verdict::Root { enclosure, region } =
            judge.prove(&image.enclosure, &mut Context::new())
        && contains(&region, &image.enclosure)
        && let Some(root) = judge.classify(enclosure, region).filter(|root| root.kind == image.kind)
    {
        return root;
    }
    image
}

/// Widens the narrow sides that overlap, up to sign, until they are equal. A box round a root with
/// equal coordinates then has as few images as the root.
fn even_out(bounds: &mut [Interval], domain: &[Interval]) {
    let narrow = bounds.iter().filter(|side| side.width() <= NARROW * scale(**side));
    let sizes = groups(narrow.map(|side| [side.abs()]).collect(), |_| 0.0);
    let sizes: Vec<_> =
        sizes.iter().filter_map(|group| hull(group.iter().map(|x| &x[..]))).collect();
    for (side, &declared) in bounds.iter_mut().zip(domain) {
        let Some(size) = sizes.iter().map(|x| x[0]).find(|&x| side.abs().is_subset(x)) else {
            continue;
        };
        let even = match side.lo() {
            _ if size.contains(0.0) => size.hull(-size),
            ..0.0 => -size,
            _ => size,
        };
        *side = side.hull(even.intersect(declared));
    }
}

/// Two enclosures of a root nearly always lie in one cell. If not, the report merges them.
fn cell_of(enclosure: &[Interval]) -> Vec<u64> {
    let of_side = |&side| cell(&[side], 1).map_or(Interval::ZERO, |cell| cell[0]);
    bits(&enclosure.iter().map(of_side).collect::<Vec<_>>())
}

/// The same for equal boxes, whatever the signs of their zeros.
fn bits(bounds: &[Interval]) -> Vec<u64> {
    bounds.iter().flat_map(|side| [side.lo(), side.hi()]).map(|end| (end + 0.0).to_bits()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn narrow_sides_that_overlap_become_equal_within_the_domain() {
        let sides = |ends: [(f64, f64); 6]| ends.map(|(lo, hi)| Interval::new(lo, hi));
        let (a, b, c) = (1.000_001, 1.000_002, 1.000_003);
        let mut bounds =
            sides([(1.0, b), (-c, -a), (0.5, 1.5), (-1e-9, 0.0), (0.0, 2e-9), (3.0, 3.0)]);
        let mut domain = [Interval::ENTIRE; 6];
        domain[4] = Interval::new(0.0, 1.0);
        even_out(&mut bounds, &domain);
        let even = [(1.0, c), (-c, -1.0), (0.5, 1.5), (-2e-9, 2e-9), (0.0, 2e-9), (3.0, 3.0)];
        assert_eq!(bounds, sides(even));
    }
}
