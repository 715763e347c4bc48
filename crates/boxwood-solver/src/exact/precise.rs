//! Two tries at each cluster of boxes that doubles could not decide: as a double root, and in
//! multiple precision.

use std::cell::LazyCell;

use boxwood_algebra::Budget;
use boxwood_algebra::internal::Precise;
use boxwood_contract::Cancel;
use boxwood_interval::Interval;
use boxwood_interval::internal::boxes::{hull, overlap};
use boxwood_interval::internal::scale;

use super::double::{DoubleRoots, simple_fraction};
use super::doubts::is_open;
use super::turns::Helper;
use crate::answer::{Kind, Piece};
use crate::judge::Judge;
use crate::merge::groups;
use crate::state::{BlockState, Root, Solutions};

/// The work for one cluster of boxes. More decides larger systems, but is lost on a multiple root.
const CLUSTER_WORK: u64 = 20_000_000;

/// The work for all of them, beyond what the search took.
const TOTAL_WORK: u64 = 40_000_000;

/// Only a cluster whose sides are this narrow, relative to their magnitude or to 1, is tried.
const WIDEST: f64 = 0.01;

/// A double root is sought in a system of up to this many variables, until this many clusters have
/// failed, with this much algebra for each. The whole system may still be solved afterwards.
const DOUBLE_VARIABLES: usize = 16;
const DOUBLE_FAILURES: usize = 4;
const DOUBLE_WORK: u64 = 5_000_000;

/// The boxes round a double root lie along a line, with gaps. Those this near, relative to their
/// magnitude or to 1, are taken together.
const DOUBLE_REACH: f64 = 1e-7;

impl Helper<'_> {
    /// Replaces each cluster of undecided boxes that it can prove to be one double root.
    pub(super) fn prove_double_roots(&self, state: &mut BlockState<Solutions>, cancel: &Cancel) {
        if !self.may_look(state) || state.variables.len() > DOUBLE_VARIABLES {
            return;
        }
        let (model, arithmetic) = (&self.problem.model, self.options.arithmetic);
        let (prover, mut failures) = (LazyCell::new(|| DoubleRoots::new(model, arithmetic)), 0);
        let mut judge = Judge::new(self.problem, arithmetic);
        self.decide(state, DOUBLE_REACH, cancel, |bounds| {
            let widen = |side: &Interval| Interval::new(side.lo().next_down(), side.hi().next_up());
            let region: Vec<_> = bounds.iter().map(widen).collect();
            if failures == DOUBLE_FAILURES || region.iter().all(|&x| simple_fraction(x).is_none()) {
                return None;
            }
            let enclosure = prover.as_ref()?.prove(&region, &mut Budget::new(DOUBLE_WORK));
            failures += usize::from(enclosure.is_none());
            // Algebra on the whole system can tell on which side of a bound a root lies.
            let root = judge.classify(enclosure?, region).filter(|r| r.kind == Kind::Solution)?;
            Some(vec![Root { multiplicity: 2, ..root }])
        });
    }

    /// Replaces each cluster of undecided boxes that it can decide by the roots in it.
    pub(super) fn look_precisely(
        &self,
        state: &mut BlockState<Solutions>,
        work: u64,
        cancel: &Cancel,
    ) {
        if !self.may_look(state) {
            return;
        }
        let mut pause = |_| !cancel.is_cancelled();
        let mut left = work.saturating_add(TOTAL_WORK);
        let Ok(Some(precise)) = Precise::new(
            &self.problem.model,
            &mut Budget::new(CLUSTER_WORK).with_pause(&mut pause),
        ) else {
            return;
        };
        let mut judge = Judge::new(self.problem, self.options.arithmetic);
        self.decide(state, 0.0, cancel, |bounds| {
            let mut budget = Budget::new(left.min(CLUSTER_WORK)).with_pause(&mut pause);
            let roots = (left > 0).then(|| precise.isolate(bounds, &mut budget).ok()).flatten();
            left = left.saturating_sub(budget.spent());
            let inside = roots??.into_iter().filter(|root| overlap(root, bounds));
            Some(inside.filter_map(|root| judge.classify(root.clone(), root)).collect())
        });
    }

    /// A precision that the user set is final, and a parameter is no unknown for Newton to move.
    fn may_look(&self, state: &BlockState<Solutions>) -> bool {
        state.pending.is_empty()
            && self.options.precision.is_none()
            && !self.options.first
            && self.problem.program.parameters() == 0
            && state.findings.pieces.iter().any(is_open)
    }

    /// Replaces each narrow cluster by all the roots in its hull, if `roots_in` can tell them.
    fn decide(
        &self,
        state: &mut BlockState<Solutions>,
        reach: f64,
        cancel: &Cancel,
        mut roots_in: impl FnMut(&[Interval]) -> Option<Vec<Root>>,
    ) {
        let findings = &mut state.findings;
        let undecided: Vec<Piece> =
            findings.pieces.extract_if(.., |piece| is_open(piece)).collect();
        for mut cluster in groups(undecided, |side| reach * scale(side).min(f64::MAX)) {
            let bounds = hull(cluster.iter().map(Piece::bounds)).unwrap_or_default();
            let is_narrow = bounds.iter().all(|&side| side.width() <= WIDEST * scale(side));
            match (is_narrow && !cancel.is_cancelled()).then(|| roots_in(&bounds)).flatten() {
                Some(roots) => roots.into_iter().for_each(|root| self.keep(root, findings)),
                None => findings.pieces.append(&mut cluster),
            }
        }
    }
}
