//! When a search starts to leave out images, and how.

use std::sync::OnceLock;

use boxwood_domain::AbstractDomain;
use boxwood_presolve::internal::{Symmetry, find_symmetry, symmetry_work};

use crate::answer::Piece;
use crate::options::Options;
use crate::problem::Problem;
use crate::search::{Batch, Tools};
use crate::state::Solutions;

/// Symmetry is sought once the search has done this many times the work of seeking it. Less gains
/// more on the models that have some, and delays the others.
const WAIT: u64 = 20;

/// The symmetry of one block, which all the threads of its search see.
pub(crate) struct Fold {
    symmetry: OnceLock<Symmetry>,
    /// The work of the search at which to [`start`](Self::start), if ever.
    pub due: Option<u64>,
    /// Whether the state covers the whole domain.
    pub is_whole: bool,
}

impl Fold {
    /// That of a state with these findings. Under options that allow none, it narrows nothing.
    pub fn new(problem: &Problem, options: &Options, findings: &Solutions, is_whole: bool) -> Self {
        let is_allowed = options.presolves()
            && !(options.first || options.has_added_contractor)
            && problem.program.parameters() == 0;
        let symmetry = findings.symmetry.clone().filter(|_| is_allowed);
        // The image of a solution may lie in a period that is not searched.
        let has_periods = findings.pieces.iter().any(Piece::is_periodic);
        let may_start = is_allowed && is_whole && symmetry.is_none() && !has_periods;
        let work = may_start.then(|| symmetry_work(&problem.model)).flatten();
        Self {
            symmetry: symmetry.map_or_else(OnceLock::new, OnceLock::from),
            due: work.map(|work| WAIT * work),
            is_whole,
        }
    }

    /// Seeks a symmetry, and folds the state by it.
    pub fn start(&self, problem: &Problem, findings: &mut Solutions) {
        if let Some(found) = find_symmetry(&problem.model) {
            findings.symmetry = Some(self.symmetry.get_or_init(|| found).clone());
        }
    }

    /// Narrows the nodes of a batch to the part that is searched.
    pub fn narrow<D: AbstractDomain>(&self, tools: &Tools<D>, batch: &mut Batch<D::Element>) {
        let Some(symmetry) = self.symmetry.get() else { return };
        let (domain, mut bounds) = (&tools.domain, Vec::new());
        for index in (0..batch.len()).rev() {
            let element = &mut batch.elements_mut()[index];
            domain.bounds(element).clone_into(&mut bounds);
            let mut may_be_in_part = symmetry.narrow(&mut bounds);
            if may_be_in_part && bounds != domain.bounds(element) {
                *element = domain.meet(element, &domain.enclose(&bounds));
                may_be_in_part = !domain.is_empty(element);
            }
            if !may_be_in_part {
                batch.remove(index);
            }
        }
    }
}
