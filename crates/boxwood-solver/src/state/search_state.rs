//! The state of a whole search, and how it is split and merged.

use std::sync::Arc;
use std::time::Duration;

use boxwood_expr::{Model, VarId};
use boxwood_interval::{Arithmetic, Interval};

use super::block::{BlockState, Findings, Pending};
use super::claims::{Claims, Part};
use super::codec::Writer;
use super::fingerprint::{Fnv, fingerprint};
use super::solutions::Solutions;
use crate::answer::{Effort, Stats, Status};
use crate::error::{MergeError, SolveError};

/// The open nodes of a search, and what it has found, with the region in which each root is alone.
///
/// [`Prepared`](crate::Prepared) starts one, takes it further and makes its report. In between, it
/// can be split, sent anywhere as bytes, and merged in any order: the report is that of an undivided
/// search. A state knows which part of the search it is, so the report of one that lacks a part is
/// partial, and still covers every solution.
///
/// ```
/// use boxwood_expr::Model;
/// use boxwood_solver::{SearchState, Solver};
///
/// let mut model = Model::new();
/// let x = model.variable("x", -99.0..=99.0)?;
/// model.add(x.sin().eq(x / 50.0));
///
/// let briefly = Solver::new(&model).max_nodes(9).prepare()?;
/// let begun = briefly.advance(briefly.start())?;
///
/// let solver = Solver::new(&model).prepare()?;
/// let mut done = Vec::new();
/// for part in begun.split(4) {
///     let sent = SearchState::from_bytes(&part.to_bytes())?;
///     done.push(solver.advance(sent)?);
/// }
/// let mut whole = done.remove(0);
/// for part in done {
///     whole.merge(part)?;
/// }
/// assert_eq!(solver.report(whole)?.pieces(), solver.solve()?.pieces());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SearchState<F = Solutions> {
    /// Of the model as the user gave it.
    pub(crate) fingerprint: u64,
    /// Whether like terms were left as written. A file of format 1 does not say.
    pub(crate) keep_form: Option<bool>,
    /// How many of the last variables of the one block are parameters.
    pub(crate) parameters: usize,
    /// The name of the abstract domain, once one has searched.
    pub(crate) domain: Option<String>,
    pub(crate) nodes: u64,
    /// The coarsest precision that was picked for a curve or a region.
    pub(crate) picked_precision: Option<f64>,
    pub(super) claims: Claims,
    pub(crate) blocks: Vec<BlockState<F>>,
    pub(crate) tally: Tally,
}

/// What a report tells of the runs that made a state. A checkpoint keeps none of it.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub(crate) effort: Effort,
    pub(crate) elapsed: Duration,
    pub(crate) threads: usize,
    pub(crate) auxiliaries: usize,
    /// Why the last run left nodes open.
    pub stopped: Option<Status>,
    /// Why its last save failed.
    pub checkpoint_error: Option<Arc<SolveError>>,
}

impl<F: Findings> SearchState<F> {
    /// The state before the search of `scope`, a box over the whole model.
    pub(crate) fn new(blocks: impl Iterator<Item = Vec<VarId>>, scope: &[Interval]) -> Self {
        Self {
            fingerprint: 0,
            keep_form: None,
            parameters: 0,
            domain: None,
            nodes: 0,
            picked_precision: None,
            claims: Claims::of(scope),
            blocks: blocks.map(|variables| BlockState::new(variables, scope)).collect(),
            tally: Tally::default(),
        }
    }

    /// The state before the search of a whole model in blocks that no plan made. No part of the API.
    #[doc(hidden)]
    pub fn in_blocks(model: &Model, blocks: impl Iterator<Item = Vec<VarId>>) -> Self {
        let state = Self::new(blocks, &model.domain());
        Self { fingerprint: fingerprint(model), keep_form: Some(false), ..state }
    }

    /// Whether it is a search of this model. No part of the API.
    #[doc(hidden)]
    pub fn is_of(&self, model: &Model) -> bool {
        self.fingerprint == fingerprint(model) && self.variables() == model.variables().len()
    }

    /// How many nodes are still to be searched. With none, this part of the search is over, unless
    /// a limit stopped its last run while that was adding the images under a symmetry.
    pub fn open_nodes(&self) -> usize {
        self.blocks.iter().map(|block| block.pending.len()).sum()
    }

    /// Deals the open nodes out to this many states, or to one for each node if there are fewer.
    /// There is always a first, which also gets what has been found.
    #[must_use = "the parts hold the search"]
    pub fn split(mut self, parts: usize) -> Vec<Self> {
        let count = parts.min(self.open_nodes());
        if count <= 1 {
            return vec![self];
        }
        let tag = self.tag();
        let open: Vec<_> = self.blocks.iter_mut().map(|b| std::mem::take(&mut b.pending)).collect();
        let others: Vec<_> = (1..count).map(|_| self.without_results()).collect();
        let mut parts: Vec<_> = [self].into_iter().chain(others).collect();
        for (index, state) in (0..).zip(&mut parts) {
            state.claims = state.claims.part(Part { tag, count: count as u64, index });
        }
        // In turn, so that every part gets large subtrees and small ones.
        let nodes = (0..).zip(open).flat_map(|(at, open)| open.into_iter().map(move |n| (at, n)));
        for (turn, (block, node)) in nodes.enumerate() {
            let block: &mut BlockState<F> = &mut parts[turn % count].blocks[block];
            block.pending.push(node);
        }
        parts
    }

    /// Adds another part of the same search, or the search of another box of the same model.
    ///
    /// # Errors
    ///
    /// If the two are of different models, were prepared differently, or overlap. This state is then
    /// unchanged.
    pub fn merge(&mut self, other: Self) -> Result<(), MergeError> {
        self.check_fit(&other)?;
        self.keep_form = self.keep_form.filter(|_| self.keep_form == other.keep_form);
        self.domain = self.domain.take().or(other.domain);
        self.nodes = self.nodes.saturating_add(other.nodes);
        self.picked_precision =
            self.picked_precision.into_iter().chain(other.picked_precision).reduce(f64::max);
        self.claims.append(other.claims);
        for (block, mut other) in self.blocks.iter_mut().zip(other.blocks) {
            block.findings.append(other.findings);
            block.pending.append(&mut other.pending);
        }
        let (tally, other) = (&mut self.tally, other.tally);
        tally.effort += other.effort;
        tally.elapsed += other.elapsed;
        tally.threads = tally.threads.max(other.threads);
        tally.auxiliaries = tally.auxiliaries.max(other.auxiliaries);
        tally.stopped = tally.stopped.or(other.stopped);
        Ok(())
    }

    /// The state of each block. No part of the API.
    #[doc(hidden)]
    pub fn blocks_mut(&mut self) -> &mut [BlockState<F>] {
        &mut self.blocks
    }

    /// What its runs have cost, and how the last one ended. No part of the API.
    #[doc(hidden)]
    pub fn tally(&self) -> &Tally {
        &self.tally
    }

    /// What it has cost, with these settings. No part of the API.
    #[doc(hidden)]
    pub fn stats(&self, arithmetic: Arithmetic, threads: Option<usize>) -> Stats {
        let Tally { effort, elapsed, auxiliaries, .. } = self.tally;
        let threads = threads.unwrap_or(self.tally.threads.max(1));
        let (nodes, blocks) = (self.nodes, self.blocks.len());
        Stats { nodes, effort, elapsed, arithmetic, threads, blocks, auxiliaries }
    }

    pub(crate) fn variables(&self) -> usize {
        self.blocks.iter().map(|block| block.variables.len()).sum()
    }

    /// Whether it answers for all of a box over the whole model.
    pub(crate) fn covers(&self, target: &[Interval]) -> bool {
        self.blocks.iter().all(|block| self.claims.gaps(target, |b| block.project(b)).is_empty())
    }

    /// Adds open nodes for what it does not answer for in `target`, so that a report may be made.
    /// No part of the API.
    #[doc(hidden)]
    pub fn fill_gaps(&mut self, target: &[Interval]) {
        for block in &mut self.blocks {
            let gaps = self.claims.gaps(target, |whole| block.project(whole));
            block.pending.extend(gaps.into_iter().map(|gap| Pending::new(gap, 0)));
        }
    }

    fn check_fit(&self, other: &Self) -> Result<(), MergeError> {
        fn differ<T: PartialEq>(a: Option<T>, b: Option<T>) -> bool {
            a.zip(b).is_some_and(|(a, b)| a != b)
        }
        let mut blocks = self.blocks.iter().zip(&other.blocks);
        if self.fingerprint != other.fingerprint {
            Err(MergeError::OtherModel)
        } else if self.parameters != other.parameters
            || self.blocks.len() != other.blocks.len()
            || self.blocks.len() > 1 && differ(self.keep_form, other.keep_form)
            || differ(self.domain.as_ref(), other.domain.as_ref())
            || blocks.any(|(a, b)| a.variables != b.variables || differ(a.pairs(), b.pairs()))
        {
            Err(MergeError::OtherPreparation)
        } else if self.claims.clash_with(&other.claims) {
            Err(MergeError::Overlap)
        } else {
            Ok(())
        }
    }

    /// A hash of the open nodes, which tells the parts of one split from those of another.
    fn tag(&self) -> u64 {
        let mut writer = Writer::default();
        for block in &self.blocks {
            writer.list(&block.pending, |writer, node| {
                writer.piece(&node.piece);
                writer.list(&node.numbers, |writer, &number| writer.number(number));
            });
        }
        Fnv::START.bytes(&writer.0).0
    }

    fn without_results(&self) -> Self {
        let block = |block: &BlockState<F>| BlockState {
            variables: block.variables.clone(),
            findings: block.findings.for_other_parts(),
            pending: Vec::new(),
        };
        Self {
            domain: self.domain.clone(),
            nodes: 0,
            claims: self.claims.clone(),
            blocks: self.blocks.iter().map(block).collect(),
            tally: Tally::default(),
            ..*self
        }
    }
}
