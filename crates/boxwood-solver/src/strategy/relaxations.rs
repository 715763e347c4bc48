//! The linear relaxations of a program, each in turns with HC4. Which is tightest for its
//! cost depends on the system and on the size of the box, so they compete as arms.

use boxwood_algebra::Budget;
use boxwood_algebra::internal::echelon;
use boxwood_contract::{AnyContractor, Contractor, Hc4, Relaxation};
use boxwood_interval::Arithmetic;
use boxwood_tape::internal::Program;

/// The most work for the echelon form. One that takes more has too many terms to pay.
const EXPANDING_WORK: u64 = 5_000_000;

/// A relaxation repeats while a side loses this share of its width. Smaller values save splits
/// and spend more on each node.
const RELAXATION_RATIO: f64 = 0.2;

/// Each method gives `None` if the program is too large for it.
#[derive(Clone)]
pub(super) struct Relaxations {
    pub program: Program,
    pub hc4: Hc4,
    pub arithmetic: Arithmetic,
}

impl Relaxations {
    /// Of the constraints as they are written.
    pub fn affine(&self) -> Option<AnyContractor> {
        self.with_hc4(Relaxation::on(&self.program, self.arithmetic))
    }

    /// The same, for a program that is too large for [`affine`](Self::affine).
    pub fn sparse(&self) -> Option<AnyContractor> {
        self.with_hc4(Relaxation::sparse_on(&self.program, self.arithmetic))
    }

    /// Of their expansions round the centre of each box.
    pub fn taylor(&self) -> Option<AnyContractor> {
        self.with_hc4(Relaxation::taylor_on(&self.program, self.arithmetic))
    }

    /// Of the equations multiplied out, and combined so that each has a term that no other has.
    pub fn echelon(&self) -> Option<AnyContractor> {
        let model = echelon(self.program.model(), &mut Budget::new(EXPANDING_WORK)).ok()?;
        let program = Program::with_parameters(model, self.program.parameters());
        self.with_hc4(Relaxation::on(&program, self.arithmetic))
    }

    fn with_hc4(&self, relaxation: Relaxation) -> Option<AnyContractor> {
        let hc4 = self.hc4.clone();
        relaxation.applies().then(|| relaxation.then(hc4).fixpoint(RELAXATION_RATIO).boxed())
    }
}
