//! Values and Jacobians of a model's constraints.

use std::sync::Arc;

use boxwood_expr::{Model, VarId};
use boxwood_interval::lanes::{Buffer, Doubles, Intervals, Kernel, MAX_WIDTH, Mask, dispatch};
use boxwood_interval::{Arithmetic, Interval};

use crate::forward::Frame;
use crate::partials::partials;
use crate::parts::{Part, Parts};
use crate::program::Program;
use crate::regularity::Regularity;
use crate::system::{System, load_sides};

/// Encloses the values and the derivatives of a model's constraints over boxes.
///
/// A box is one interval for each variable, in the model's order; anything after those is ignored.
/// A constraint's value is that of the expression which it compares with zero. Clones share the
/// compiled tape and own their scratch space, so each thread takes one.
///
/// # Panics
///
/// Every method that takes slices panics if one is too short for the model.
#[derive(Clone, Debug)]
pub struct Evaluator {
    system: Arc<Parts>,
    arithmetic: Arithmetic,
    buffer: Buffer,
    /// Of each constraint, on the first box of the last call.
    regularity: Vec<Regularity>,
}

impl Evaluator {
    /// Compiles the constraints of `model`.
    pub fn new(model: &Model, arithmetic: Arithmetic) -> Self {
        Self::on(&Program::new(model), arithmetic)
    }

    /// Evaluates the constraints of a program. No part of the API.
    #[doc(hidden)]
    pub fn on(program: &Program, arithmetic: Arithmetic) -> Self {
        Self::of_system(program.constraints(), arithmetic)
    }

    /// Evaluates the equations of a program, which are its rows. No part of the API.
    #[doc(hidden)]
    pub fn on_equations(program: &Program, arithmetic: Arithmetic) -> Self {
        Self::of_system(program.equations(), arithmetic)
    }

    fn of_system(system: &Arc<Parts>, arithmetic: Arithmetic) -> Self {
        let regularity = vec![Regularity::Partial; system.rows()];
        Self { system: Arc::clone(system), arithmetic, buffer: Buffer::default(), regularity }
    }

    /// The variables that a constraint depends on, in order: its row of the Jacobian.
    pub fn pattern(&self, constraint: usize) -> &[VarId] {
        self.system.row(constraint)
    }

    /// How many entries the Jacobian has.
    pub fn nonzeros(&self) -> usize {
        self.system.pattern.len()
    }

    /// What holds of one constraint on the box of the last call, or on the first of its batch.
    pub fn regularity_of(&self, constraint: usize) -> Regularity {
        self.regularity[constraint]
    }

    /// Encloses each constraint's range over the part of the box where it is defined, and returns
    /// what holds of all of them.
    pub fn evaluate(&mut self, bounds: &[Interval], values: &mut [Interval]) -> Regularity {
        let mut regularity = [Regularity::Partial];
        self.evaluate_batch(&[bounds], values, &mut regularity);
        regularity[0]
    }

    /// Like [`evaluate`](Self::evaluate), and fills `entries` with the Jacobian, row after row in
    /// the order of [`pattern`](Self::pattern). A row encloses every slope of its constraint if
    /// that is [continuous](Regularity::Continuous) on the box, and proves nothing otherwise.
    pub fn jacobian(
        &mut self,
        bounds: &[Interval],
        values: &mut [Interval],
        entries: &mut [Interval],
    ) -> Regularity {
        let mut regularity = [Regularity::Partial];
        self.jacobian_batch(&[bounds], values, entries, &mut regularity);
        regularity[0]
    }

    /// [`evaluate`](Self::evaluate) on several boxes, which is faster than one by one. The results
    /// are written box after box.
    pub fn evaluate_batch(
        &mut self,
        boxes: &[&[Interval]],
        values: &mut [Interval],
        regularity: &mut [Regularity],
    ) {
        let arithmetic = self.arithmetic;
        dispatch(arithmetic, Pass { evaluator: self, boxes, values, entries: None, regularity });
    }

    /// [`jacobian`](Self::jacobian) on several boxes, which is faster than one by one. The results
    /// are written box after box.
    pub fn jacobian_batch(
        &mut self,
        boxes: &[&[Interval]],
        values: &mut [Interval],
        entries: &mut [Interval],
        regularity: &mut [Regularity],
    ) {
        let (arithmetic, entries) = (self.arithmetic, Some(entries));
        dispatch(arithmetic, Pass { evaluator: self, boxes, values, entries, regularity });
    }

    /// About how many nanoseconds one Jacobian takes. No part of the API.
    #[doc(hidden)]
    pub fn jacobian_cost(&self) -> u64 {
        self.system.cost
    }
}

struct Pass<'a> {
    evaluator: &'a mut Evaluator,
    boxes: &'a [&'a [Interval]],
    values: &'a mut [Interval],
    entries: Option<&'a mut [Interval]>,
    regularity: &'a mut [Regularity],
}

impl Kernel for Pass<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Doubles>(mut self) {
        let Evaluator { system: all, buffer, regularity: of_rows, .. } = self.evaluator;
        let (rows, nonzeros) = (all.rows(), all.pattern.len());
        for (chunk, boxes) in self.boxes.chunks(D::WIDTH).enumerate() {
            let first = chunk * D::WIDTH;
            let mut before = [Regularity::Continuous; MAX_WIDTH];
            for (lane, bounds) in boxes.iter().enumerate() {
                if bounds[..all.sides].iter().any(|x| x.is_empty()) {
                    before[lane] = Regularity::Undefined;
                }
                self.regularity[first + lane] = before[lane];
            }
            let (mut index, mut entry) = (0, first * nonzeros);
            for Part { system, inputs } in &all.parts {
                let tape = &system.tape;
                let derivatives = tape.slots() + 2 * tape.instructions.len();
                let extra = if self.entries.is_some() { derivatives } else { 0 };
                let scratch = buffer.intervals::<D>(tape.slots() + extra);
                let (slots, scratch) = scratch.split_at_mut(tape.slots());
                load_sides(slots, inputs.iter().map(|&side| side as usize), boxes);
                tape.forward(&mut Frame { slots, prefixes: &mut [] }, !D::Mask::from_bits(0));
                for row in &system.rows {
                    let flaws = system.flaws(row, slots);
                    let values = slots[row.output as usize].to_array();
                    for lane in 0..boxes.len() {
                        let (at, regularity) = (first + lane, flaws.lane(lane).min(before[lane]));
                        let defined = regularity > Regularity::Undefined;
                        self.values[at * rows + index] =
                            if defined { values[lane] } else { Interval::EMPTY };
                        self.regularity[at] = self.regularity[at].min(regularity);
                        if at == 0 {
                            of_rows[index] = regularity;
                        }
                    }
                    index += 1;
                }
                if let Some(entries) = &mut self.entries {
                    let entries = &mut entries[entry..];
                    differentiate(system, slots, scratch, boxes.len(), entries, nonzeros);
                    entry += system.nonzeros;
                }
            }
        }
    }
}

/// Writes the Jacobians of the first `lanes` lanes, `stride` entries apart.
#[inline(always)]
fn differentiate<D: Doubles>(
    system: &System,
    slots: &[Intervals<D>],
    scratch: &mut [Intervals<D>],
    lanes: usize,
    entries: &mut [Interval],
    stride: usize,
) {
    let tape = &system.tape;
    let (adjoints, factors) = scratch.split_at_mut(tape.slots());
    for (i, instruction) in tape.instructions.iter().enumerate() {
        [factors[2 * i], factors[2 * i + 1]] = partials(instruction, slots, slots[tape.inputs + i]);
    }
    let mut entry = 0;
    for row in &system.rows {
        system.sweep(row, factors, adjoints);
        for variable in &row.variables {
            let derivatives = adjoints[variable.index()].to_array();
            for (lane, &derivative) in derivatives[..lanes].iter().enumerate() {
                entries[lane * stride + entry] = derivative;
            }
            entry += 1;
        }
    }
}
