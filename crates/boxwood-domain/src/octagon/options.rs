//! The choices that shape an octagon domain.

use boxwood_expr::Model;

use super::{Schedule, pairs, rotate};

/// Which sides of an octagon may be cut. The longest of them is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cut {
    /// A side in any base: the paper's Oct-v1.
    #[default]
    AnyBase,
    /// A side in the canonical base: the paper's Oct-v2.
    Canonical,
}

/// How [`Octagons`](crate::Octagons) turn, contract and split.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OctagonOptions {
    pub(super) schedule: Schedule,
    pub(super) cut: Cut,
    pub(super) simplify: bool,
    pub(super) max_pairs: Option<usize>,
}

impl Default for OctagonOptions {
    fn default() -> Self {
        Self { schedule: Schedule::default(), cut: Cut::default(), simplify: true, max_pairs: None }
    }
}

impl OctagonOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the order of contraction.
    #[must_use]
    pub fn schedule(self, schedule: Schedule) -> Self {
        Self { schedule, ..self }
    }

    /// Sets which sides may be cut.
    #[must_use]
    pub fn cut(self, cut: Cut) -> Self {
        Self { cut, ..self }
    }

    /// Sets whether turned constraints are rewritten so that occurrences cancel. They are by default.
    #[must_use]
    pub fn simplify(self, simplify: bool) -> Self {
        Self { simplify, ..self }
    }

    /// Turns at most this many pairs, those that the constraints tie most closely. By default every
    /// pair of up to four variables is turned, and at most eight pairs of more.
    #[must_use]
    pub fn max_pairs(self, max_pairs: usize) -> Self {
        Self { max_pairs: Some(max_pairs), ..self }
    }

    /// The pairs of a model's variables that these options turn, in rising order.
    pub fn pairs(&self, model: &Model) -> Vec<[usize; 2]> {
        pairs::choose(model, self.max_pairs)
    }

    /// The model as octagonal consistency sees it. Each [pair](Self::pairs) adds two variables,
    /// named `x_plus_y` and `x_minus_y`, and restates in those the constraints on both x and y.
    /// Nothing in the result ties the new variables to the old: that is the work of closure.
    pub fn rotate(&self, model: &Model) -> Model {
        rotate::rotate(model, &self.pairs(model), self.simplify).model
    }
}
