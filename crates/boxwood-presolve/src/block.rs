//! One independent part of a model.

use std::sync::Arc;

use boxwood_cse::{Cse, CseError};
use boxwood_expr::{Model, VarId};
use boxwood_interval::Interval;

use crate::shape::Shape;

/// Some of a model's variables, and a system on them that shares none with the rest.
#[derive(Clone, Debug)]
pub struct Block {
    pub(crate) model: Arc<Model>,
    pub(crate) variables: Vec<VarId>,
    pub(crate) parameters: usize,
    pub(crate) shape: Shape,
}

impl Block {
    /// The block's system. It has the solutions of the constraints that it stands for.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Where each variable of the block's system stands in the whole model.
    pub fn variables(&self) -> &[VarId] {
        &self.variables
    }

    /// The sides that a box over the whole model has in this block. No part of the API.
    #[doc(hidden)]
    pub fn project(&self, bounds: &[Interval]) -> Vec<Interval> {
        self.variables.iter().map(|variable| bounds[variable.index()]).collect()
    }

    /// The way back: puts the sides of a box over this block in their places in a `whole` one.
    pub(crate) fn embed(&self, bounds: &[Interval], whole: &mut [Interval]) {
        for (variable, &side) in self.variables.iter().zip(bounds) {
            whole[variable.index()] = side;
        }
    }

    /// The block's system with its common subexpressions named. The auxiliaries follow the block's
    /// variables, so the way back is to drop the end of a box. No part of the API.
    ///
    /// # Errors
    ///
    /// As for [`Cse::rewrite`].
    #[doc(hidden)]
    pub fn extract(&self, cse: &Cse) -> Result<Model, CseError> {
        Ok(cse.rewrite(&self.model)?.into_model())
    }

    /// The system, for a holder that outlives the block. No part of the API.
    #[doc(hidden)]
    pub fn shared_model(&self) -> &Arc<Model> {
        &self.model
    }

    /// How many of the last variables are parameters. No part of the API.
    #[doc(hidden)]
    pub fn parameters(&self) -> usize {
        self.parameters
    }

    /// What kind of solution set to expect. No part of the API.
    #[doc(hidden)]
    pub fn shape(&self) -> &Shape {
        &self.shape
    }
}
