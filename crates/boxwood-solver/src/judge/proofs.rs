//! Proofs about boxes: roots, their kinds, and refutations.

use boxwood_contract::{Context, Outcome, Proof, Prover};
use boxwood_domain::Verdict;
use boxwood_domain::internal::{always_holds, never_holds};
use boxwood_expr::Variable;
use boxwood_interval::internal::boxes::contains;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::{Evaluator, Regularity};

use crate::answer::Kind;
use crate::problem::Problem;
use crate::state::Root;

/// The bits of a double that do not count in naming its cell, of 52. With fewer, a root more often
/// lies on the border of two cells; with more, a cell is more often too wide for a proof.
const CELL_BITS: u32 = 24;

/// How far the cell of zero reaches.
const ZERO_CELL: f64 = 1e-10;

/// Proves roots and tells their kinds. Its tools are built when first needed, since many searches
/// need none of them.
pub(crate) struct Judge<'a> {
    problem: &'a Problem,
    arithmetic: Arithmetic,
    inner_domain: Vec<Interval>,
    prover: Option<Prover>,
    evaluator: Option<Evaluator>,
    values: Vec<Interval>,
}

impl<'a> Judge<'a> {
    pub fn new(problem: &'a Problem, arithmetic: Arithmetic) -> Self {
        // A member of a finite set is exact, even where the side that encloses it is no point.
        let allowed =
            |v: &Variable| if v.values().is_some() { v.domain() } else { v.inner_domain() };
        let inner_domain = problem.model.variables().iter().map(allowed).collect();
        Self {
            problem,
            arithmetic,
            inner_domain,
            prover: None,
            evaluator: None,
            values: Vec::new(),
        }
    }

    /// The declared bounds, rounded inward.
    pub fn inner_domain(&self) -> &[Interval] {
        &self.inner_domain
    }

    /// Interval Newton's verdict on the equations in a box.
    ///
    /// The last bits of an enclosure depend on the box that its proof started from, and that
    /// depends on the strategy and on the timing of threads. So the proof that counts starts from
    /// the cell of a fixed grid in which the root lies, and reports can be compared byte for byte.
    pub fn prove(&mut self, bounds: &[Interval], context: &mut Context) -> Verdict {
        if !(self.problem.shape.is_square && self.problem.shape.is_real) {
            return Verdict::Undecided;
        }
        let unknowns = self.problem.program.unknowns();
        let cell = |bounds: &[Interval]| cell(bounds, unknowns);
        let mut start = cell(bounds);
        let mut verdict =
            start.as_ref().map_or(Verdict::Undecided, |cell| self.newton(cell, context));
        if verdict == Verdict::Undecided {
            (start, verdict) = (None, self.newton(bounds, context));
        }
        if let Verdict::Root { enclosure, region } = &mut verdict
            && let Some(home) = cell(enclosure).filter(|home| start.as_ref() != Some(home))
            && let Verdict::Root { enclosure: standard, .. } = self.newton(&home, context)
            && contains(region, &standard)
        {
            *enclosure = standard;
        }
        verdict
    }

    fn newton(&mut self, bounds: &[Interval], context: &mut Context) -> Verdict {
        let prover =
            self.prover.get_or_insert_with(|| Prover::on(&self.problem.program, self.arithmetic));
        match prover.prove(bounds, context) {
            Proof::NoRoot => Verdict::NoSolution,
            Proof::Unique(root) => Verdict::Root {
                enclosure: root.enclosure().to_vec(),
                region: root.region().to_vec(),
            },
            _ => Verdict::Undecided,
        }
    }

    /// Checks a root of the equations against the bounds and the inequalities. `None` if it surely
    /// breaks one.
    pub fn classify(
        &mut self,
        mut enclosure: Vec<Interval>,
        region: Vec<Interval>,
    ) -> Option<Root> {
        let model = &self.problem.model;
        for (side, variable) in enclosure.iter_mut().zip(model.variables()) {
            if side.intersect(variable.domain()).is_empty() {
                return None;
            }
            if self.problem.shape.is_pinned && variable.domain().is_point() {
                *side = variable.domain();
            }
        }
        let mut is_certain = contains(&self.inner_domain, &enclosure);
        if model.constraints().iter().any(|constraint| !constraint.is_equation()) {
            let evaluator = self
                .evaluator
                .get_or_insert_with(|| Evaluator::on(&self.problem.program, self.arithmetic));
            self.values.resize(model.constraints().len(), Interval::EMPTY);
            evaluator.evaluate(&enclosure, &mut self.values);
            let rows = model.constraints().iter().zip(&self.values).enumerate();
            for (row, (constraint, &value)) in rows.filter(|(_, (c, _))| !c.is_equation()) {
                if never_holds(constraint.relation(), value) {
                    return None;
                }
                is_certain &= evaluator.regularity_of(row) >= Regularity::Defined
                    && always_holds(constraint.relation(), value);
            }
        }
        Some(Root {
            kind: if is_certain { Kind::Solution } else { Kind::Boundary },
            enclosure,
            region,
            multiplicity: 1,
        })
    }

    /// For each box, `Empty` if some constraint is false all over it.
    pub fn refute(&mut self, boxes: &[&[Interval]]) -> Vec<Outcome> {
        let model = &self.problem.model;
        let constraints = model.constraints();
        let evaluator = self
            .evaluator
            .get_or_insert_with(|| Evaluator::on(&self.problem.program, self.arithmetic));
        self.values.resize(boxes.len() * constraints.len(), Interval::EMPTY);
        evaluator.evaluate_batch(
            boxes,
            &mut self.values,
            &mut vec![Regularity::Undefined; boxes.len()],
        );
        let outcome = |values: &[Interval]| {
            let is_false =
                constraints.iter().zip(values).any(|(c, &v)| never_holds(c.relation(), v));
            if is_false { Outcome::Empty } else { Outcome::Kept }
        };
        self.values.chunks(constraints.len()).map(outcome).collect()
    }
}

/// The cell of the grid that contains a box, if one does. Round numbers lie at the centres of
/// cells. The parameters, which follow the `unknowns`, stay as they are.
pub(crate) fn cell(bounds: &[Interval], unknowns: usize) -> Option<Vec<Interval>> {
    const HALF: u64 = 1 << (CELL_BITS - 1);
    let side_of_cell = |&side: &Interval| {
        let cell = if side.contains(0.0) {
            Interval::new(-ZERO_CELL, ZERO_CELL)
        } else {
            let centre = (side.mig().to_bits() + HALF) >> CELL_BITS << CELL_BITS;
            let ends = [centre.saturating_sub(HALF), centre + HALF].map(f64::from_bits);
            let cell = Interval::new(ends[0], ends[1]);
            if side.lo() < 0.0 { -cell } else { cell }
        };
        side.is_subset(cell).then_some(cell)
    };
    let (unknowns, parameters) = bounds.split_at(unknowns);
    unknowns.iter().map(side_of_cell).chain(parameters.iter().copied().map(Some)).collect()
}
