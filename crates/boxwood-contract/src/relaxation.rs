//! Contraction by a linear relaxation.

use boxwood_expr::Model;
use boxwood_interval::lanes::MAX_WIDTH;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_linear::{Feasibility, Polytope};
use boxwood_tape::internal::{Expander, Linearizer, Program, Slabs};

use crate::contractor::contract_alone;
use crate::{Batch, Context, Contractor, Outcome};

/// A dense linear program with more entries than this costs more than it can gain.
const MOST_ENTRIES: usize = 300_000;

/// The same if its rows have this few variables on average. Each thread stores the zeros too.
const MOST_SPARSE_ENTRIES: usize = 4_200_000;
const SPARSE_ROW: usize = 8;

/// The order of the Taylor polynomials is the highest that stays within these operations for a box,
/// and these entries. More prunes wider boxes, for more work on each.
const TAYLOR_OPERATIONS: usize = 20_000;
const TAYLOR_ENTRIES: usize = 2_500;

/// Replaces each nonlinear term by a linear one with a bounded error, and bounds every variable
/// over the result by linear programming.
///
/// It treats all the constraints at once, so it prunes where they nearly cancel, and it converges
/// quadratically near a regular root. A term that several constraints share has one error in all
/// of them. Every bound is verified with intervals. It does nothing on a system of more than
/// about 500 variables.
#[derive(Clone, Debug)]
pub struct Relaxation {
    /// Absent if the programs would be too large.
    relaxer: Option<Relaxer>,
}

impl Relaxation {
    /// The relaxation of all the constraints of `model`.
    pub fn new(model: &Model, arithmetic: Arithmetic) -> Self {
        Self::on(&Program::new(model), arithmetic)
    }

    /// As [`new`](Self::new), on tapes that are already compiled. No part of the API.
    #[doc(hidden)]
    pub fn on(program: &Program, arithmetic: Arithmetic) -> Self {
        Self::within(MOST_ENTRIES, program, arithmetic)
    }

    /// The same for a larger system, if it is sparse. No part of the API.
    #[doc(hidden)]
    pub fn sparse_on(program: &Program, arithmetic: Arithmetic) -> Self {
        let rows = program.model().constraints().len();
        let nonzeros: usize = (0..rows).map(|row| program.pattern(row).len()).sum();
        let entries = if nonzeros <= SPARSE_ROW * rows { MOST_SPARSE_ENTRIES } else { 0 };
        Self::within(entries, program, arithmetic)
    }

    fn within(entries: usize, program: &Program, arithmetic: Arithmetic) -> Self {
        let model = program.model();
        let fits = |(rows, columns): (usize, usize)| rows.saturating_mul(columns) <= entries;
        let smallest = (model.constraints().len(), model.variables().len());
        let linearizer = fits(smallest).then(|| Linearizer::new(program, arithmetic));
        let forms = linearizer.filter(|forms| fits(forms.slabs().shape())).map(Forms::Affine);
        Self { relaxer: forms.map(|forms| Relaxer::new(forms, model, arithmetic)) }
    }

    /// The relaxation by Taylor polynomials round each box's centre, of as high an order as is cheap.
    ///
    /// It is dearer, and sees terms cancel up to that order. So it prunes far wider boxes where
    /// the equations are expanded polynomials, or nearly depend on one another. It
    /// [applies](Self::applies) only where each constraint has a few dozen variables at most.
    pub fn taylor(model: &Model, arithmetic: Arithmetic) -> Self {
        Self::taylor_on(&Program::new(model), arithmetic)
    }

    /// As [`taylor`](Self::taylor), on tapes that are already compiled. No part of the API.
    #[doc(hidden)]
    pub fn taylor_on(program: &Program, arithmetic: Arithmetic) -> Self {
        let expander = Expander::new(program, arithmetic, TAYLOR_OPERATIONS, TAYLOR_ENTRIES);
        let forms = expander.map(Forms::Taylor);
        Self { relaxer: forms.map(|forms| Relaxer::new(forms, program.model(), arithmetic)) }
    }

    /// Whether the model is small enough. If not, contracting changes nothing.
    pub fn applies(&self) -> bool {
        self.relaxer.is_some()
    }
}

/// The two ways to bound a model by slabs.
#[derive(Clone, Debug)]
enum Forms {
    Affine(Linearizer),
    Taylor(Expander),
}

impl Forms {
    fn slabs(&self) -> &Slabs {
        match self {
            Self::Affine(linearizer) => linearizer.slabs(),
            Self::Taylor(expander) => expander.slabs(),
        }
    }

    fn relax(&mut self, boxes: &[&[Interval]]) {
        match self {
            Self::Affine(linearizer) => linearizer.relax(boxes),
            Self::Taylor(expander) => expander.relax(boxes),
        }
    }
}

#[derive(Clone, Debug)]
struct Relaxer {
    forms: Forms,
    relaxing_work: u64,
    polytope: Polytope,
    /// Each variable's range, on the scale where the box is [−1, 1].
    targets: Vec<Interval>,
}

impl Relaxer {
    fn new(forms: Forms, model: &Model, arithmetic: Arithmetic) -> Self {
        let relaxing_work = match &forms {
            Forms::Affine(linearizer) => linearizer.cost(),
            Forms::Taylor(expander) => expander.cost(),
        };
        let targets = vec![Interval::ENTIRE; model.variables().len()];
        Self { forms, relaxing_work, polytope: Polytope::new(arithmetic), targets }
    }

    /// Narrows the box that is relaxed in `lane`.
    fn narrow(&mut self, lane: usize, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        let Self { forms, polytope, targets, .. } = self;
        let slabs = forms.slabs();
        if slabs.is_empty(lane) {
            return Outcome::Empty;
        }
        let (rows, columns) = slabs.shape();
        polytope.reset(rows, columns);
        slabs.coefficients(lane, |row, column, value| polytope.set(row, column, value));
        (0..rows).for_each(|row| polytope.set_range(row, slabs.range(lane, row)));
        targets.fill(Interval::new(-1.0, 1.0));

        let feasibility = context.with_effort(|effort| polytope.hull(targets, effort));
        if feasibility == Feasibility::Infeasible {
            return Outcome::Empty;
        }
        for (variable, (side, &target)) in bounds.iter_mut().zip(&*targets).enumerate() {
            *side = side.intersect(slabs.variable(lane, variable, target));
            if side.is_empty() {
                return Outcome::Empty;
            }
        }
        Outcome::Kept
    }
}

impl Contractor for Relaxation {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        contract_alone(bounds, &mut Batch::default(), |batch| self.contract_batch(batch, context))
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        let Some(relaxer) = &mut self.relaxer else { return };
        let mut start = 0;
        while let Some(group) = batch.group(start, MAX_WIDTH).filter(|_| !context.is_cancelled()) {
            start = group.end();
            relaxer.forms.relax(&group.boxes(batch)[..group.indices().len()]);
            context.add_work(relaxer.relaxing_work);
            for (lane, &index) in group.indices().iter().enumerate() {
                let outcome = batch.get_mut(index).map(|b| relaxer.narrow(lane, b, context));
                if outcome == Some(Outcome::Empty) {
                    batch.discard(index);
                }
            }
        }
    }
}
