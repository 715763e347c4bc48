//! Contractors made of other contractors.

use boxwood_interval::Interval;

use crate::progress::shrank;
use crate::{Batch, Context, Contractor, Outcome};

/// One contractor and then another, made by [`Contractor::then`].
#[derive(Clone, Debug)]
pub struct Sequence<A, B> {
    first: A,
    second: B,
}

impl<A, B> Sequence<A, B> {
    pub(crate) fn new(first: A, second: B) -> Self {
        Self { first, second }
    }
}

impl<A: Contractor, B: Contractor> Contractor for Sequence<A, B> {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        match self.first.contract(bounds, context) {
            Outcome::Kept => self.second.contract(bounds, context),
            Outcome::Empty => Outcome::Empty,
        }
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        self.first.contract_batch(batch, context);
        self.second.contract_batch(batch, context);
    }
}

/// A contractor that is repeated while it gains, made by [`Contractor::fixpoint`].
#[derive(Clone, Debug)]
pub struct Fixpoint<C> {
    inner: C,
    ratio: f64,
    /// Copies of the boxes that are still shrinking, and their indices.
    round: Batch,
    shrinking: Vec<usize>,
    before: Vec<Interval>,
}

impl<C> Fixpoint<C> {
    pub(crate) fn new(inner: C, ratio: f64) -> Self {
        let ratio = ratio.max(0.0);
        Self { inner, ratio, round: Batch::default(), shrinking: Vec::new(), before: Vec::new() }
    }
}

impl<C: Contractor> Contractor for Fixpoint<C> {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        loop {
            bounds.clone_into(&mut self.before);
            if self.inner.contract(bounds, context) == Outcome::Empty {
                return Outcome::Empty;
            }
            if !shrank(&self.before, bounds, self.ratio) || context.is_cancelled() {
                return Outcome::Kept;
            }
        }
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        let Self { inner, ratio, round, shrinking, .. } = self;
        shrinking.clear();
        shrinking.extend(batch.iter().map(|(index, _)| index));
        while !shrinking.is_empty() && !context.is_cancelled() {
            round.reset(batch.dimension());
            shrinking.iter().filter_map(|&index| batch.get(index)).for_each(|b| round.push(b));
            inner.contract_batch(round, context);
            let mut results = (0..round.len()).map(|position| round.get(position));
            shrinking.retain(|&index| {
                let after = results.next().flatten();
                let again = batch.get(index).zip(after).is_some_and(|(b, a)| shrank(b, a, *ratio));
                batch.update(index, after);
                again
            });
        }
    }
}
