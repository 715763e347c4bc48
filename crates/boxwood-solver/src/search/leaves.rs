//! What becomes of a node that is not split: a root, an inner piece or an unknown one.

use boxwood_contract::Outcome;
use boxwood_domain::{AbstractDomain, Verdict};
use boxwood_interval::Interval;

use super::frontier::Node;
use super::worker::{Batch, Worker};
use super::{BATCH, Control};
use crate::findings::Root;
use crate::merge::{contains, overlap};
use crate::{Diagnosis, Kind, Piece};

/// A proof is tried before the precision is reached once every side is this narrow, relative to its
/// magnitude or to 1. Larger values waste proofs; smaller ones split boxes on which rounding has
/// stalled Newton.
const RIPE_WIDTH: f64 = 1e-6;

/// A leaf gets a closer look if a side is wider than this, relative to its magnitude. Below that,
/// rounding hides as much as a finer precision could show.
const CLOSER_WIDTH: f64 = 1e-12;

/// The most nodes of one closer look: enough to separate roots many orders of magnitude below the
/// precision, and what each multiple root wastes.
const CLOSER_NODES: usize = 256;

/// How many closer looks may fail on one thread, so that a curve does not pay for one at each leaf.
const FAILED_LOOKS: u32 = 32;

impl<D: AbstractDomain> Worker<'_, D> {
    /// A precision that the user set is final.
    pub(super) fn closer_looks(control: &Control<'_>) -> u32 {
        let is_allowed = control.problem.is_square && control.options.precision.is_none();
        if is_allowed { FAILED_LOOKS } else { 0 }
    }

    /// Whether a proof is worth trying on an element that could still be split.
    pub(super) fn is_ripe(&self, element: &D::Element) -> bool {
        let problem = self.control.problem;
        let is_tiny = |side: &Interval| side.hi() - side.lo() <= RIPE_WIDTH * side.mig().max(1.0);
        // Around a root that interval constants have spread, boxes never get tiny by themselves.
        problem.is_square
            && self.control.options.newton
            && (problem.has_uncertain_constants || self.domain.bounds(element).iter().all(is_tiny))
    }

    /// Gives the node back if it stays undecided.
    pub(super) fn try_proof(&mut self, node: Node<D::Element>) -> Option<Node<D::Element>> {
        if !self.control.problem.has_isolated_roots() {
            return Some(node);
        }
        let verdict = self.domain.prove(&node.element, &mut self.context);
        let bounds = self.domain.bounds(&node.element);
        let root = match verdict.unwrap_or_else(|| self.judge.prove(bounds, &mut self.context)) {
            Verdict::NoSolution => None,
            Verdict::Solution(point) => {
                Some(Root { kind: Kind::Solution, region: point.clone(), enclosure: point })
            }
            // The only root of the region lies elsewhere, where another node will meet it.
            Verdict::Root { enclosure, .. } if !overlap(&enclosure, bounds) => None,
            Verdict::Root { enclosure, region } => self.judge.classify(enclosure, region),
            _ => return Some(node),
        };
        match root {
            Some(root) if self.control.admits_proof() => self.keep_root(root),
            Some(_) => self.deferred.push(node),
            None => {}
        }
        None
    }

    fn keep_root(&mut self, mut root: Root) {
        if self.control.problem.has_uncertain_constants && root.kind == Kind::Solution {
            // The root is a solution for each value of the constants, so contraction keeps it.
            let mut element = self.domain.enclose(&root.enclosure);
            if self.domain.contract(&mut element, &mut self.context) == Outcome::Kept {
                let sides = root.enclosure.iter_mut().zip(self.domain.bounds(&element));
                sides.for_each(|(side, narrowed)| *side = side.intersect(*narrowed));
            }
        }
        self.quagmire.note_root();
        self.findings.roots.push(root);
    }

    /// Keeps an element on which the constraints hold. A declared bound that is no double was
    /// rounded outward, and the sliver between its two roundings stays unknown.
    pub(super) fn keep_inner(&mut self, element: &D::Element) {
        let (bounds, allowed) = (self.domain.bounds(element), self.judge.inner_domain());
        if contains(allowed, bounds) {
            self.findings.pieces.push(self.piece(Kind::Inner, element));
            return;
        }
        let mut core = bounds.to_vec();
        let mut parts = Vec::new();
        for (variable, (&side, &allowed)) in bounds.iter().zip(allowed).enumerate() {
            let kept = side.intersect(allowed);
            if kept.is_empty() {
                parts.push((Kind::Unknown, std::mem::take(&mut core)));
                break;
            }
            for (lo, hi) in [(side.lo(), kept.lo()), (kept.hi(), side.hi())] {
                if lo < hi {
                    core[variable] = Interval::new(lo, hi);
                    parts.push((Kind::Unknown, core.clone()));
                }
            }
            core[variable] = kept;
        }
        if !core.is_empty() {
            parts.push((Kind::Inner, core));
        }
        for (kind, bounds) in parts {
            let part = self.domain.meet(element, &self.domain.enclose(&bounds));
            if !self.domain.is_empty(&part) {
                // A domain may have to round the part outward, past the bounds again.
                let is_within = contains(&bounds, self.domain.bounds(&part));
                let piece = self.piece(if is_within { kind } else { Kind::Unknown }, &part);
                self.findings.pieces.push(piece);
            }
        }
    }

    /// Deals with a node that is narrow enough and still undecided.
    pub(super) fn settle_leaf(&mut self, leaf: Node<D::Element>) {
        let is_coarse = |side: &Interval| side.width() > CLOSER_WIDTH * side.mag();
        let may_look =
            self.closer_looks > 0 && self.domain.bounds(&leaf.element).iter().any(is_coarse);
        let undecided = if may_look { self.look_closer(leaf) } else { vec![leaf] };
        undecided.into_iter().for_each(|node| self.keep_unknown(node, None));
    }

    pub(super) fn keep_unknown(&mut self, node: Node<D::Element>, diagnosis: Option<Diagnosis>) {
        if self.context.is_cancelled() {
            // Its proof may have been cut short.
            self.deferred.push(node);
            return;
        }
        let piece = Piece { diagnosis, ..self.piece(Kind::Unknown, &node.element) };
        if self.control.problem.has_isolated_roots() {
            self.quagmire.note_undecided(piece.bounds());
        }
        self.findings.pieces.push(piece);
    }

    /// Searches briefly below the default precision, where a badly scaled model may have several
    /// roots, or a root beside a pole. Returns what stays undecided.
    fn look_closer(&mut self, leaf: Node<D::Element>) -> Vec<Node<D::Element>> {
        let (roots, deferred) = (self.findings.roots.len(), self.deferred.len());
        let pieces = self.findings.pieces.len();
        let mut open = vec![Node { element: leaf.element.clone(), share: leaf.share }];
        let mut batch = Batch::new();
        let mut nodes = 0;
        while !open.is_empty() && nodes < CLOSER_NODES {
            open.drain(..open.len().min(BATCH)).for_each(|node| batch.push(node));
            self.expand(&mut batch, 0.0);
            nodes += batch.children.len();
            open.append(&mut batch.children);
        }
        self.extra_nodes += nodes;
        open.append(&mut batch.leaves);
        let has_failed = !open.is_empty() || self.findings.pieces.len() > pieces;
        if has_failed && self.findings.roots.len() == roots && self.deferred.len() == deferred {
            self.closer_looks -= 1;
            self.findings.pieces.truncate(pieces);
            return vec![leaf];
        }
        open
    }
}
