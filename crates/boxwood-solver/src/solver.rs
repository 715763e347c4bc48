//! The builder that sets up a search and runs it.

use std::path::PathBuf;
use std::time::Duration;

use boxwood_contract::{Cancel, Contractor};
use boxwood_cse::Variant;
use boxwood_domain::{AbstractDomain, Bisection, Stop};
use boxwood_expr::{Model, VarId};
use boxwood_interval::Arithmetic;

use crate::answer::{Piece, Report};
use crate::compiled::Compiled;
use crate::conclusion::conclude;
use crate::error::SolveError;
use crate::listeners::{Listener, Progress};
use crate::options::{Domain, Options, Pruning};
use crate::own::Own;
use crate::prepared::Prepared;
use crate::run::{Afterwards, Run};
use crate::search::Watch;
use crate::setup::Setup;
use crate::warning::Warning;

/// Encloses every solution of a model. The defaults suit most models; each setter changes one.
#[derive(Clone, Debug)]
#[must_use = "nothing is solved until `solve` is called"]
pub struct Solver<'m> {
    pub(crate) model: &'m Model,
    pub(crate) options: Options,
    pub(crate) own: Own,
}

impl<'m> Solver<'m> {
    /// A solver for this model, with the default settings.
    pub fn new(model: &'m Model) -> Self {
        Self { model, options: Options::default(), own: Own::default() }
    }

    /// Runs the search.
    ///
    /// # Errors
    ///
    /// If a setting is invalid, the model cannot be treated as the settings ask, a checkpoint file
    /// is refused, or a thread does not round as the proofs assume. A search that stops early is no
    /// error: see [`Report::status`].
    pub fn solve(&self) -> Result<Report, SolveError> {
        let watch = Watch::start(&self.options);
        let (setup, state) = Setup::open(self.model, &self.options, self.own.is_empty())?;
        let compiled = Compiled::new(setup, self.own.clone(), false);
        compiled.warn_of_ignored_settings();
        compiled.solve(&self.model.domain(), watch, state)
    }

    /// A solver with these settings that owns its model, for many searches or for another thread.
    ///
    /// # Errors
    ///
    /// If a setting is invalid, or this thread does not round as the proofs assume.
    pub fn prepare(&self) -> Result<Prepared, SolveError> {
        let setup = Setup::new(self.model, &self.options, self.own.is_empty())?;
        Ok(Prepared::new(setup, self.own.clone()))
    }

    /// The model and the settings, for a search with another goal. No part of the API.
    #[doc(hidden)]
    pub fn parts(&self) -> (&'m Model, &Options) {
        (self.model, &self.options)
    }

    /// Runs the search in a domain of your own, which must have been built for the same model. The
    /// domain prunes and splits, so the settings for those have no effect, and nor have parameters.
    ///
    /// # Errors
    ///
    /// As for [`solve`](Self::solve).
    pub fn solve_in<D: AbstractDomain>(&self, domain: D) -> Result<Report, SolveError> {
        let options = Options {
            domain: Domain::Box,
            parameters: Vec::new(),
            is_custom: true,
            ..self.options.clone()
        };
        let (watch, target) = (Watch::start(&options), self.model.domain());
        let (setup, state) = Setup::open(self.model, &options, false)?;
        let run = Run::new(&setup, &target, watch, state, Afterwards::Report)?;
        conclude(&setup, &target, run.each_block(|run, block| run.search(block, domain.clone()))?)
    }

    /// A piece this narrow is not split again. By default it is 10⁻⁸ for isolated roots, with a
    /// brief further search where roots crowd below that; for a curve or a region it is picked from
    /// the size of the solution set.
    pub fn precision(mut self, precision: f64) -> Self {
        self.options.precision = Some(precision);
        self
    }

    /// Refines each root to this many proven digits, from 1 to 10,000, for [`Piece::refined`].
    pub fn digits(mut self, digits: usize) -> Self {
        self.options.digits = Some(digits);
        self
    }

    /// Stops after this much time.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.options.timeout = Some(timeout);
        self
    }

    /// Stops on reaching this many pieces. The default is a million, or as many as fit in 256 MB.
    pub fn max_boxes(mut self, boxes: usize) -> Self {
        self.options.max_boxes = Some(boxes);
        self
    }

    /// Stops on reaching this many nodes.
    pub fn max_nodes(mut self, nodes: u64) -> Self {
        self.options.max_nodes = Some(nodes);
        self
    }

    /// Whether to stop at the first proven piece.
    pub fn first(mut self, first: bool) -> Self {
        self.options.first = first;
        self
    }

    /// The most threads to use; by default, one for each core. With one, node counts repeat
    /// exactly.
    pub fn threads(mut self, threads: usize) -> Self {
        self.options.threads = Some(threads);
        self
    }

    /// Chooses among the built-in contractors.
    pub fn pruning(mut self, pruning: Pruning) -> Self {
        self.options.pruning = pruning;
        self
    }

    /// How fast [`Pruning::Bc3Rwa`] learns, from 0 to 1. The default is 0.1.
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.options.alpha = Some(alpha);
        self
    }

    /// The share of its width that a variable must lose for HC4 or box consistency to propagate it,
    /// from 0 to 1.
    pub fn ratio(mut self, ratio: f64) -> Self {
        self.options.ratio = Some(ratio);
        self
    }

    /// Prunes with your own contractor and nothing else. It gets boxes over the model's variables,
    /// and must keep every solution. Newton still proves the final boxes.
    pub fn contractor(mut self, contractor: impl Contractor + Clone + 'static) -> Self {
        self.own.replacement = Some(contractor.boxed());
        self.options.is_custom = true;
        self
    }

    /// Prunes with your own contractor too, after the others. It gets boxes over the model's
    /// variables, and must keep every solution.
    pub fn add_contractor(mut self, contractor: impl Contractor + Clone + 'static) -> Self {
        self.own.addition = Some(Contractor::then(self.own.addition.take(), contractor).boxed());
        self.options.has_added_contractor = true;
        self
    }

    /// Makes a real variable a parameter: it is not sought, but given a value for each search of
    /// the [prepared](Self::prepare) solver, by [`Prepared::at`].
    pub fn parameter(mut self, variable: impl Into<VarId>) -> Self {
        let (parameters, variable) = (&mut self.options.parameters, variable.into());
        if let Err(place) = parameters.binary_search(&variable) {
            parameters.insert(place, variable);
        }
        self
    }

    /// Whether interval Newton prunes, as it does by default. It proves the final boxes either way.
    pub fn newton(mut self, newton: bool) -> Self {
        self.options.newton = newton;
        self
    }

    /// How common subexpressions are extracted, if at all. The default is [`Variant::Auto`].
    pub fn cse(mut self, variant: Option<Variant>) -> Self {
        self.options.cse = variant;
        self
    }

    /// Whether to leave like terms as they are written. By default they are collected.
    pub fn keep_form(mut self, keep_form: bool) -> Self {
        self.options.keep_form = keep_form;
        self
    }

    /// Whether to search for the roots of the whole system at once. By default, parts that share no
    /// variable are solved apart. A search that is resumed keeps the parts that it had.
    pub fn keep_whole(mut self, keep_whole: bool) -> Self {
        self.options.keep_whole = keep_whole;
        self
    }

    /// Whether equations are simplified, and exact algebra and multiple precision help the search,
    /// as they do by default. They never do beside a [pruning](Self::pruning), a [variant](Self::cse)
    /// or a [contractor](Self::contractor) that you have chosen.
    pub fn presolve(mut self, presolve: bool) -> Self {
        self.options.presolve = presolve;
        self
    }

    /// How the variable to bisect is chosen.
    pub fn bisection(mut self, bisection: Bisection) -> Self {
        self.options.bisection = bisection;
        self
    }

    /// The shape of the pieces: boxes by default.
    pub fn domain(mut self, domain: Domain) -> Self {
        self.options.domain = domain;
        self
    }

    /// What the [precision](Self::precision) measures.
    pub fn stop(mut self, stop: Stop) -> Self {
        self.options.stop = stop;
        self
    }

    /// The back end for interval arithmetic; by default the fastest that the processor has.
    pub fn arithmetic(mut self, arithmetic: Arithmetic) -> Self {
        self.options.arithmetic = arithmetic;
        self
    }

    /// Lets any clone of this handle interrupt the search. The solver never cancels it itself.
    pub fn cancel(mut self, cancel: Cancel) -> Self {
        self.options.cancel = Some(cancel);
        self
    }

    /// Calls `listener` about ten times a second, on the thread that called [`solve`](Self::solve).
    /// A search that ends within a tenth of a second never calls it.
    pub fn on_progress(mut self, listener: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.options.on_progress = Some(Listener::new(listener));
        self
    }

    /// Calls `listener` once for each root, as soon as it is proven. The calls come from the threads
    /// that search, one at a time. A resumed search does not tell again of the roots that it has.
    pub fn on_root(mut self, listener: impl Fn(&Piece) + Send + Sync + 'static) -> Self {
        self.options.on_root = Some(Listener::new(listener));
        self
    }

    /// Calls `listener` for each setting that is not followed: one that has no effect beside the
    /// others, or that a resumed search overrules.
    pub fn on_warning(mut self, listener: impl Fn(&Warning) + Send + Sync + 'static) -> Self {
        self.options.on_warning = Some(Listener::new(listener));
        self
    }

    /// Saves the state of the search to this file: at the start, at intervals and at the end. Each
    /// save replaces the file atomically, so a crash or a full disk leaves the last one whole.
    pub fn checkpoint(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.checkpoint = Some(path.into());
        self
    }

    /// The time between two checkpoints; ten seconds by default.
    pub fn checkpoint_interval(mut self, interval: Duration) -> Self {
        self.options.checkpoint_interval = interval;
        self
    }

    /// Goes on from a checkpoint of the same model and domain. Other settings may differ, but
    /// the blocks and the octagons' pairs stay as they were saved. The limits on time and nodes start
    /// afresh, while the count of nodes in the report goes on.
    pub fn resume(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.resume = Some(path.into());
        self
    }
}
