//! The settings of a search.

use std::path::PathBuf;
use std::time::Duration;

use boxwood_contract::{Cancel, InitialWeights};
use boxwood_cse::Variant;
use boxwood_domain::{Bisection, OctagonOptions, Stop};
use boxwood_expr::{Model, VarId};
use boxwood_interval::Arithmetic;

use crate::answer::Piece;
use crate::error::{CheckpointError, MAX_DIGITS, SolveError};
use crate::listeners::{Listener, Progress};
use crate::warning::{Setting, Warning};

/// The shape of the pieces that a search works with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// Products of intervals, and of integer ranges and finite sets where the model has them.
    #[default]
    Box,
    /// Boxes that also bound sums and differences of variables, which must all be real.
    Octagon(OctagonOptions),
}

/// The contractor that prunes each node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pruning {
    /// A composition chosen to suit the model. Each other value runs one contractor and Newton.
    #[default]
    Auto,
    /// Hull consistency.
    Hc4,
    /// 3BCID shaving on every variable.
    Cid,
    /// Shaving that adapts how many variables it treats.
    Acid,
    /// Box consistency, first in, first out.
    Bc3,
    /// Box consistency that learns which projections pay, from these starting weights.
    Bc3Rwa(InitialWeights),
    /// Box consistency on a transversal that is chosen once. The model must have one.
    Best1,
    /// Box consistency on a transversal that is chosen at every node. The model must have one.
    Gh,
}

impl Pruning {
    pub(crate) fn needs_transversal(self) -> bool {
        matches!(self, Self::Best1 | Self::Gh)
    }
}

/// How many pieces a search keeps unless told otherwise.
const MAX_BOXES: usize = 1_000_000;

/// How many intervals those pieces may hold together (256 MB), so that the default limit also
/// protects memory when there are many variables.
const MAX_INTERVALS: usize = 1 << 24;

/// How often a checkpoint is saved unless told otherwise: the most work that a crash can lose.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(10);

/// Each field is documented at its setter on [`Solver`](crate::Solver).
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub struct Options {
    pub precision: Option<f64>,
    pub timeout: Option<Duration>,
    pub max_boxes: Option<usize>,
    pub max_nodes: Option<u64>,
    pub first: bool,
    pub threads: Option<usize>,
    pub pruning: Pruning,
    pub alpha: Option<f64>,
    pub ratio: Option<f64>,
    pub newton: bool,
    pub cse: Option<Variant>,
    pub keep_form: bool,
    pub keep_whole: bool,
    pub presolve: bool,
    pub digits: Option<usize>,
    /// Whether a contractor or a domain of the user's own does the pruning.
    pub(crate) is_custom: bool,
    /// Whether a contractor of the user's own prunes too. It may not treat a box and its image alike.
    pub(crate) has_added_contractor: bool,
    pub bisection: Bisection,
    pub domain: Domain,
    pub stop: Stop,
    pub arithmetic: Arithmetic,
    pub cancel: Option<Cancel>,
    /// Sorted, and each once.
    pub parameters: Vec<VarId>,
    pub(crate) on_progress: Option<Listener<Progress>>,
    pub(crate) on_root: Option<Listener<Piece>>,
    pub(crate) on_warning: Option<Listener<Warning>>,
    pub checkpoint: Option<PathBuf>,
    pub checkpoint_interval: Duration,
    pub resume: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            precision: None,
            timeout: None,
            max_boxes: None,
            max_nodes: None,
            first: false,
            threads: None,
            pruning: Pruning::Auto,
            alpha: None,
            ratio: None,
            newton: true,
            cse: Some(Variant::Auto),
            keep_form: false,
            keep_whole: false,
            presolve: true,
            digits: None,
            is_custom: false,
            has_added_contractor: false,
            bisection: Bisection::Auto,
            domain: Domain::Box,
            stop: Stop::Width,
            arithmetic: Arithmetic::best(),
            cancel: None,
            parameters: Vec::new(),
            on_progress: None,
            on_root: None,
            on_warning: None,
            checkpoint: None,
            checkpoint_interval: CHECKPOINT_INTERVAL,
            resume: None,
        }
    }
}

impl Options {
    pub(crate) fn validate(&self, model: &Model) -> Result<(), SolveError> {
        if let Some(precision) = self.precision.filter(|&p| p.is_nan() || p < 0.0) {
            return Err(SolveError::Precision(precision));
        }
        if let Some(ratio) = self.ratio.filter(|ratio| !(0.0..=1.0).contains(ratio)) {
            return Err(SolveError::Ratio(ratio));
        }
        if let Some(alpha) = self.alpha.filter(|alpha| !(0.0..=1.0).contains(alpha)) {
            return Err(SolveError::Alpha(alpha));
        }
        if let Some(digits) = self.digits.filter(|digits| !(1..=MAX_DIGITS).contains(digits)) {
            return Err(SolveError::Digits(digits));
        }
        if self.threads == Some(0) {
            return Err(SolveError::NoThreads);
        }
        if !self.arithmetic.is_available() {
            return Err(SolveError::Arithmetic(self.arithmetic));
        }
        let variables = model.variables();
        let is_real = |id: &&VarId| variables.get(id.index()).is_some_and(|x| x.is_real());
        if let Some(id) = self.parameters.iter().find(|id| !is_real(id)) {
            return Err(SolveError::NoParameter(id.index()));
        }
        match (self.domain, variables.iter().find(|variable| !variable.is_real())) {
            (Domain::Octagon(_), Some(x)) => Err(SolveError::DiscreteOctagon(x.name().to_owned())),
            (Domain::Octagon(_), _) if !self.parameters.is_empty() => {
                Err(SolveError::OctagonParameters)
            }
            _ => Ok(()),
        }
    }

    /// Whether to go beyond the plain search, with algebra and what else presolve stands for. A
    /// method that the user has named runs alone.
    pub fn presolves(&self) -> bool {
        self.presolve
            && self.pruning == Pruning::Auto
            && self.cse == Some(Variant::Auto)
            && !self.is_custom
    }

    /// Tells the user that a setting is not followed.
    pub(crate) fn warn(&self, setting: Setting, reason: &'static str) {
        if let Some(listener) = &self.on_warning {
            listener.tell(&Warning { setting, reason });
        }
    }

    /// The error for a saved search that cannot be taken further.
    pub fn refusal(&self, problem: CheckpointError) -> SolveError {
        match &self.resume {
            Some(path) => problem.at(path),
            None => SolveError::State(problem),
        }
    }

    /// The most pieces to keep, when each has this many `variables`.
    pub fn box_limit(&self, variables: usize) -> usize {
        self.max_boxes.unwrap_or_else(|| MAX_BOXES.min(MAX_INTERVALS / variables.max(1)))
    }
}
