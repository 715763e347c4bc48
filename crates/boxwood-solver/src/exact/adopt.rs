//! Puts the solutions that algebra has found in the place of what the search left in doubt.

use boxwood_algebra::Solution;
use boxwood_contract::Context;
use boxwood_domain::Verdict;
use boxwood_interval::Interval;
use boxwood_interval::internal::boxes::{contains, hull, overlap};

use super::doubts::{doubts, is_on_edge, is_open};
use super::turns::Helper;
use crate::answer::{Diagnosis, Kind, Piece, Status};
use crate::judge::Judge;
use crate::merge::groups;
use crate::state::{BlockState, Findings, Pending, Root, Solutions};

struct Found<'s>(&'s Solution);

impl AsRef<[Interval]> for Found<'_> {
    fn as_ref(&self) -> &[Interval] {
        self.0.bounds()
    }
}

/// Whether a solution within `bounds` is in doubt, and outside the `extent` of every settled root.
fn is_new(
    state: &BlockState<Solutions>,
    bounds: &[Interval],
    extent: fn(&Root) -> &[Interval],
) -> bool {
    let mut settled = state.findings.roots.iter().filter(|root| !is_on_edge(root));
    !settled.any(|root| contains(extent(root), bounds))
        && doubts(state).any(|doubt| overlap(doubt, bounds))
}

fn clear_doubts(state: &mut BlockState<Solutions>) {
    state.pending.clear();
    state.findings.pieces.retain(|piece| !is_open(piece));
    state.findings.roots.retain(|root| !is_on_edge(root));
}

impl Helper<'_> {
    /// `solutions` are all that there are in and around the doubts. A state may be one part of a
    /// search, so it gets only those that it answers for. Returns why some stay pending, if they do.
    pub(super) fn adopt(
        &self,
        solutions: &[Solution],
        state: &mut BlockState<Solutions>,
    ) -> Option<Status> {
        let mut groups = groups(solutions.iter().map(Found).collect(), |_| 0.0);
        groups.retain(|group| {
            group.iter().any(|found| is_new(state, found.as_ref(), |root| &root.enclosure))
        });

        clear_doubts(state);
        let (mut judge, mut stopped) = (Judge::new(self.problem, self.options.arithmetic), None);
        for group in groups {
            let bounds = hull(group.iter().map(Found::as_ref)).unwrap_or_default();
            if let Some(reason) = self.is_full(&state.findings) {
                state.pending.push(Pending::new(bounds, 0));
                stopped = Some(reason);
            } else if let [Found(alone)] = group[..]
                && let Some(root) = self.root(alone, &mut judge)
            {
                self.keep(root, &mut state.findings);
            } else {
                // No box of doubles holds just one of these.
                let diagnosis = Some(Diagnosis::Resolution);
                state
                    .findings
                    .pieces
                    .push(Piece { diagnosis, ..Piece::new(Kind::Unknown, bounds) });
            }
        }
        stopped
    }

    /// The same, for all of the model's roots, each of which Newton has proven.
    pub(super) fn adopt_roots(
        &self,
        mut roots: Vec<Root>,
        state: &mut BlockState<Solutions>,
    ) -> Option<Status> {
        roots.retain(|root| is_new(state, &root.enclosure, |known| &known.region));
        clear_doubts(state);
        let mut stopped = None;
        for root in roots {
            stopped = self.is_full(&state.findings);
            match stopped {
                Some(_) => state.pending.push(Pending::new(root.enclosure, 0)),
                None => self.keep(root, &mut state.findings),
            }
        }
        stopped
    }

    /// Why no more roots may be kept, if that is so.
    pub(super) fn is_full(&self, findings: &Solutions) -> Option<Status> {
        if self.options.first && !findings.roots.is_empty() {
            return Some(Status::First);
        }
        (findings.boxes() >= self.options.box_limit(self.problem.model.variables().len()))
            .then_some(Status::Limit)
    }

    pub(super) fn keep(&self, root: Root, findings: &mut Solutions) {
        self.announcer.inspect(|announcer| announcer.announce(&root));
        findings.roots.push(root);
    }

    /// The root for a solution whose bounds meet no other's. Where Newton proves as much, its
    /// enclosure is taken, so that a report does not depend on which method finished first.
    fn root(&self, solution: &Solution, judge: &mut Judge<'_>) -> Option<Root> {
        let kind = if solution.is_inside() { Kind::Solution } else { Kind::Boundary };
        let bounds = solution.bounds().to_vec();
        let mut is_simple = false;
        if solution.multiplicity() == Some(1)
            && let Verdict::Root { enclosure, region } = judge.prove(&bounds, &mut Context::new())
            && contains(&region, &bounds)
        {
            match judge.classify(enclosure, region) {
                Some(root) if root.kind == kind => return Some(root),
                _ => is_simple = true,
            }
        }
        // A root of the equations that an inequality rules out could share the bounds.
        let has_only_equations = self.problem.model.constraints().iter().all(|c| c.is_equation());
        let multiplicity = solution.multiplicity().unwrap_or(0);
        (kind == Kind::Solution || is_simple || has_only_equations).then(|| Root {
            kind,
            region: bounds.clone(),
            enclosure: bounds,
            multiplicity,
        })
    }
}
