//! The one idea of this crate: a box goes in, a smaller box comes out.

use std::fmt;

use boxwood_interval::Interval;

use crate::{Batch, Context, Fixpoint, Sequence};

/// What a contractor found out about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use = "an empty box is left with meaningless bounds"]
pub enum Outcome {
    /// Every solution that the box held is still in it.
    Kept,
    /// The box holds no solution. Its bounds mean nothing any more.
    Empty,
}

/// Narrows boxes without removing any solution.
///
/// A box is one interval for each variable of the contractor's model, in order. It may go on after
/// those, and a contractor leaves the rest alone, so that one for a model and one for the same
/// model with auxiliary variables work on the same box. The contractors of this crate panic on a
/// box that is too short.
pub trait Contractor: Send {
    /// Narrows one box.
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome;

    /// Narrows each box of a batch, and discards those that hold no solution.
    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        batch.retain(|_, bounds| self.contract(bounds, context));
    }

    /// Runs this contractor, then `next`.
    fn then<C: Contractor>(self, next: C) -> Sequence<Self, C>
    where
        Self: Sized,
    {
        Sequence::new(self, next)
    }

    /// Repeats this contractor until no side loses more than `ratio` of its width.
    fn fixpoint(self, ratio: f64) -> Fixpoint<Self>
    where
        Self: Sized,
    {
        Fixpoint::new(self, ratio)
    }

    /// Hides the type, so that a contractor can be chosen at run time.
    fn boxed(self) -> AnyContractor
    where
        Self: Clone + Sized + 'static,
    {
        AnyContractor(Box::new(self))
    }
}

/// No contractor at all is one too, so that a step can be optional.
impl<C: Contractor> Contractor for Option<C> {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        self.as_mut().map_or(Outcome::Kept, |inner| inner.contract(bounds, context))
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        if let Some(inner) = self {
            inner.contract_batch(batch, context);
        }
    }
}

/// [`Contractor::contract`] for a contractor that is written for batches.
pub(crate) fn contract_alone(
    bounds: &mut [Interval],
    batch: &mut Batch,
    contract_batch: impl FnOnce(&mut Batch),
) -> Outcome {
    batch.reset(bounds.len());
    batch.push(bounds);
    contract_batch(batch);
    batch.get(0).map_or(Outcome::Empty, |narrowed| {
        bounds.copy_from_slice(narrowed);
        Outcome::Kept
    })
}

trait Cloneable: Contractor {
    fn clone_boxed(&self) -> Box<dyn Cloneable>;
}

impl<C: Contractor + Clone + 'static> Cloneable for C {
    fn clone_boxed(&self) -> Box<dyn Cloneable> {
        Box::new(self.clone())
    }
}

/// A contractor of any type, made by [`Contractor::boxed`].
pub struct AnyContractor(Box<dyn Cloneable>);

impl Clone for AnyContractor {
    fn clone(&self) -> Self {
        Self(self.0.clone_boxed())
    }
}

impl fmt::Debug for AnyContractor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnyContractor").finish_non_exhaustive()
    }
}

impl Contractor for AnyContractor {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        self.0.contract(bounds, context)
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        self.0.contract_batch(batch, context);
    }

    fn boxed(self) -> Self {
        self
    }
}
