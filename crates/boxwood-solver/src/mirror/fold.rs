//! When a search starts to leave out images, and how.

use std::sync::OnceLock;

use boxwood_domain::AbstractDomain;
use boxwood_presolve::internal::{Symmetry, find_symmetry, symmetry_work};

use super::unfold::Unfolder;
use crate::answer::Piece;
use crate::problem::Problem;
use crate::search::{Batch, Tools};
use crate::state::{BlockState, Solutions};

/// Symmetry is sought once the search has done this many times the work of seeking it. Less gains
/// more on the models that have some, and delays the others.
const WAIT: u64 = 20;

/// The symmetry of one block, which all the threads of its search see.
pub(crate) struct Fold {
    symmetry: OnceLock<Symmetry>,
    /// The work of the search at which to [`start`](Self::start), if ever.
    pub due: Option<u64>,
}

impl Fold {
    /// That of a state, which may or may not cover the whole domain. Under options that allow no
    /// fold, the state is unfolded.
    pub fn new(
        unfolder: &Unfolder<'_>,
        state: &mut BlockState<Solutions>,
        covers_all: bool,
    ) -> Self {
        let Unfolder { problem, options, .. } = unfolder;
        let is_allowed = options.presolves()
            && !(options.first || options.has_added_contractor)
            && problem.program.parameters() == 0;
        if !is_allowed {
            unfolder.unfold(state);
        }
        let Solutions { pieces, symmetry, .. } = &state.findings;
        // The image of a solution may lie in a period that is not searched.
        let may_start = is_allowed && covers_all && !pieces.iter().any(Piece::is_periodic);
        let work = (may_start && symmetry.is_none()).then(|| symmetry_work(&problem.model));
        Self {
            symmetry: symmetry.clone().map_or_else(OnceLock::new, OnceLock::from),
            due: work.flatten().map(|work| WAIT * work),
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
