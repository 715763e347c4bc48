//! Contractors made of other contractors.

use boxwood_interval::Interval;

use crate::progress::shrank;
use crate::selection::Selection;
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
    shrinking: Selection,
    before: Vec<Interval>,
}

impl<C> Fixpoint<C> {
    pub(crate) fn new(inner: C, ratio: f64) -> Self {
        let ratio = ratio.max(0.0);
        Self { inner, ratio, shrinking: Selection::default(), before: Vec::new() }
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
        let Self { inner, ratio, shrinking, .. } = self;
        shrinking.choose(batch, |_| true);
        while !shrinking.indices().is_empty() && !context.is_cancelled() {
            shrinking.contract(inner, batch, context, |_, before, after| {
                after.is_some_and(|after| shrank(before, after, *ratio))
            });
        }
    }
}
