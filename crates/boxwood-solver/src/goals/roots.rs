//! The goal of a system with isolated roots: a proof of each.

use boxwood_domain::AbstractDomain;

use super::announcer::Announcer;
use super::closer::{FAILED_LOOKS, is_worth_a_look, look_closer};
use super::extremes::is_vast;
use super::isolator::Isolator;
use super::keeper::Keeper;
use crate::answer::Status;
use crate::mirror::Fold;
use crate::options::Options;
use crate::problem::Problem;
use crate::search::{Batch, Goal, MainGoal, Node, Tools};
use crate::state::Solutions;

pub(crate) struct Roots<'a> {
    isolator: Isolator<'a>,
    precision: f64,
    /// How many more closer looks may fail before they are given up.
    closer_looks: u32,
    /// Whether near nodes come before far ones.
    works_outward: bool,
    fold: Option<&'a Fold>,
}

impl<'a> Roots<'a> {
    pub fn new(
        problem: &'a Problem,
        options: &'a Options,
        precision: f64,
        announcer: Option<&'a Announcer<'a>>,
    ) -> Self {
        Self::with(Isolator::new(Keeper::new(problem, options), precision, announcer), precision)
    }

    /// Leaves out the images under a symmetry, from when it has one.
    pub fn folded(self, fold: &'a Fold) -> Self {
        Self { fold: Some(fold), ..self }
    }

    fn with(isolator: Isolator<'a>, precision: f64) -> Self {
        let Keeper { problem, options, .. } = isolator.keeper;
        // A precision that the user set is final.
        let may_look = problem.shape.is_square && options.precision.is_none();
        let works_outward = options.presolves()
            && is_vast(&problem.model.variables()[..problem.program.unknowns()]);
        Self {
            isolator,
            precision,
            works_outward,
            fold: None,
            closer_looks: if may_look { FAILED_LOOKS } else { 0 },
        }
    }
}

impl<D: AbstractDomain> Goal<D> for Roots<'_> {
    fn precision(&self) -> f64 {
        self.precision
    }

    /// Depth first, which keeps few nodes. An unbounded domain is taken one power of ten after
    /// another, so that a search which is stopped has done with the ordinary magnitudes.
    fn rank(&self, domain: &D, node: &Node<D::Element>) -> u64 {
        if !self.works_outward {
            return 0;
        }
        let unknowns =
            &domain.bounds(&node.element)[..self.isolator.keeper.problem.program.unknowns()];
        u64::MAX - unknowns.iter().map(|side| side.mig()).fold(1.0, f64::max).log10() as u64
    }

    fn prune(&mut self, tools: &mut Tools<D>, batch: &mut Batch<D::Element>) {
        self.fold.inspect(|fold| fold.narrow(tools, batch));
        self.isolator.prune(tools, batch, self.precision);
    }

    fn finish(
        &mut self,
        tools: &mut Tools<D>,
        leaf: Node<D::Element>,
        batch: &mut Batch<D::Element>,
    ) {
        let Some(leaf) = self.isolator.try_proof(tools, leaf, batch) else { return };
        let mut undecided = None;
        if self.closer_looks > 0 && is_worth_a_look(tools.domain.bounds(&leaf.element)) {
            undecided = look_closer(&mut self.isolator, tools, leaf.clone());
            self.closer_looks -= u32::from(undecided.is_none());
        }
        for node in undecided.unwrap_or_else(|| vec![leaf]) {
            if self.isolator.keeper.stop_reason().is_some() {
                batch.defer(node);
            } else {
                self.isolator.give_up(tools, node, None, batch);
            }
        }
    }

    fn stop_reason(&self) -> Option<Status> {
        self.isolator.keeper.stop_reason()
    }
}

impl<D: AbstractDomain> MainGoal<D> for Roots<'_> {
    type Findings = Solutions;

    fn fork(&self) -> Self {
        Self { fold: self.fold, ..Self::with(self.isolator.fork(self.precision), self.precision) }
    }

    fn findings(&mut self) -> &mut Solutions {
        &mut self.isolator.keeper.findings
    }

    fn counts_open_nodes(&self) -> bool {
        self.works_outward
    }
}
