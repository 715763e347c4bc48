//! An expression as a function of one variable, with whatever does not depend on it folded away.

use boxwood_interval::lanes::{Buffer, Doubles, Intervals, Mask};

use crate::forward::Frame;
use crate::functions::number;
use crate::partials::{edges, partials};
use crate::regularity::Flaws;
use crate::tape::{Instruction, Slot, Tape, Term};

/// Marks a slot that does not depend on the variable.
const INVARIANT: Slot = Slot::MAX;

/// The part of a tape that depends on one variable, whose slices go in the lanes.
///
/// Each invariant value becomes an interval constant. At any point of the other variables where the
/// expression is defined, that value is one number of its interval. So the section encloses the
/// values and slopes of every such function, even if an invariant part jumps or is partial.
#[derive(Clone, Debug, Default)]
pub struct Section {
    /// Its one input is the variable.
    tape: Tape,
    /// For each slot of the whole tape, its slot here.
    renamed: Vec<Slot>,
    scratch: Buffer,
}

impl Section {
    /// Becomes the section of `whole`'s first output along `variable`. Every lane of `values` holds
    /// the same forward pass of `whole`, which found nothing undefined.
    #[inline(always)]
    pub fn cut<D: Doubles>(&mut self, whole: &Tape, values: &[Intervals<D>], variable: Slot) {
        self.tape.inputs = 1;
        self.tape.instructions.clear();
        self.tape.terms.clear();
        self.tape.outputs.clear();
        if self.renamed.len() < whole.slots() {
            self.renamed.resize(whole.slots(), INVARIANT);
        }
        self.renamed[variable as usize] = 0;
        for (i, instruction) in whole.instructions.iter().enumerate() {
            let mut depends = false;
            whole.operands(instruction, |slot| depends |= self.renamed[slot as usize] != INVARIANT);
            if depends {
                let copy = self.copy(whole, instruction, values);
                self.renamed[whole.inputs + i] = self.emit(copy);
            }
        }
        let output = self.operand(whole.outputs[0], values);
        self.tape.outputs.push(output);
        self.renamed[variable as usize] = INVARIANT;
        self.renamed[whole.inputs..whole.slots()].fill(INVARIANT);
    }

    #[inline(always)]
    fn copy<D: Doubles>(
        &mut self,
        whole: &Tape,
        instruction: &Instruction,
        values: &[Intervals<D>],
    ) -> Instruction {
        use Instruction::*;
        match *instruction {
            Constant(value) => Constant(value),
            Sum { constant, first, end } => {
                let terms = &whole.terms[first as usize..end as usize];
                self.copy_sum(Intervals::splat(constant), terms, values)
            }
            Mul(a, b) => Mul(self.operand(a, values), self.operand(b, values)),
            Div(a, b) => Div(self.operand(a, values), self.operand(b, values)),
            Sqr(a) => Sqr(self.operand(a, values)),
            Power(a, exponent) => Power(self.operand(a, values), exponent),
            Unary(op, a) => Unary(op, self.operand(a, values)),
            Binary(op, a, b) => Binary(op, self.operand(a, values), self.operand(b, values)),
            Chi(a, b, c) => {
                Chi(self.operand(a, values), self.operand(b, values), self.operand(c, values))
            }
        }
    }

    /// The invariant terms join the constant, so a long sum costs a slice only the terms that vary.
    #[inline(always)]
    fn copy_sum<D: Doubles>(
        &mut self,
        mut constant: Intervals<D>,
        terms: &[Term],
        values: &[Intervals<D>],
    ) -> Instruction {
        let first = self.tape.terms.len() as u32;
        for &(mut term) in terms {
            match self.renamed[term.slot as usize] {
                INVARIANT => constant = constant + term.times(values[term.slot as usize]),
                slot => {
                    term.slot = slot;
                    self.tape.terms.push(term);
                }
            }
        }
        Instruction::Sum { constant: constant.lane(0), first, end: self.tape.terms.len() as u32 }
    }

    #[inline(always)]
    fn operand<D: Doubles>(&mut self, slot: Slot, values: &[Intervals<D>]) -> Slot {
        match self.renamed[slot as usize] {
            INVARIANT => self.emit(Instruction::Constant(values[slot as usize].lane(0))),
            slot => slot,
        }
    }

    #[inline(always)]
    fn emit(&mut self, instruction: Instruction) -> Slot {
        self.tape.instructions.push(instruction);
        self.tape.instructions.len() as Slot
    }

    /// About how many nanoseconds [`evaluate`](Self::evaluate) takes.
    #[inline]
    pub fn cost(&self) -> u64 {
        self.tape.cost()
    }

    /// The value on each slice, and the lanes on which it is defined somewhere.
    #[inline(always)]
    pub fn evaluate<D: Doubles>(&mut self, slices: Intervals<D>) -> (Intervals<D>, D::Mask) {
        let Self { tape, scratch, .. } = self;
        D::outlined(
            #[inline(always)]
            || {
                let scratch = scratch.intervals::<D>(tape.slots() + tape.terms.len());
                let (slots, prefixes) = scratch.split_at_mut(tape.slots());
                slots[0] = slices;
                let defined = tape.forward(&mut Frame { slots, prefixes }, !D::Mask::from_bits(0));
                (slots[tape.outputs[0] as usize], defined)
            },
        )
    }

    /// The slopes on the slices that were evaluated last, and the lanes on which the section is
    /// continuous. On the others the slopes mean nothing.
    #[inline(always)]
    pub fn slopes<D: Doubles>(&mut self) -> (Intervals<D>, D::Mask) {
        let Self { tape, scratch, .. } = self;
        let (slots, slopes) = scratch.intervals::<D>(2 * tape.slots()).split_at_mut(tape.slots());
        let mut flaws = Flaws::default();
        slopes[0] = number(1.0);
        for (i, instruction) in tape.instructions.iter().enumerate() {
            let (value, mut slope) = (slots[i + 1], number(0.0));
            if let Instruction::Sum { first, end, .. } = *instruction {
                for term in &tape.terms[first as usize..end as usize] {
                    slope = slope + term.times(slopes[term.slot as usize]);
                }
            } else {
                let factors = partials(instruction, slots, value);
                for (edge, factor) in edges(instruction).into_iter().zip(factors) {
                    if let Some(slot) = edge {
                        slope = slope + factor * slopes[slot as usize];
                    }
                }
                flaws = flaws.and(Flaws::of(instruction, slots, value));
            }
            slopes[i + 1] = slope;
        }
        (slopes[tape.outputs[0] as usize], flaws.continuous::<D>())
    }
}
