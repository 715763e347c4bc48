//! All of a model's constraints on one tape, and the reverse sweep that differentiates each.

use boxwood_expr::{Constraint, Model, VarId};
use boxwood_interval::Interval;
use boxwood_interval::lanes::{Doubles, Intervals};

use crate::compile::Compiler;
use crate::functions::number;
use crate::partials::edges;
use crate::regularity::Flaws;
use crate::tape::{Instruction, Slot, Tape};

/// The part of the tape that one constraint reaches.
#[derive(Debug)]
pub struct Row {
    pub output: Slot,
    /// Its instructions, last first.
    pub instructions: Vec<u32>,
    /// Those of them that can be undefined or jump.
    pub fallible: Vec<u32>,
    /// The unknowns that it reads.
    pub variables: Vec<VarId>,
    pub parameters: Vec<Slot>,
}

/// One tape for a model, on which each shared subexpression is computed once.
#[derive(Debug)]
pub struct System {
    pub tape: Tape,
    pub rows: Vec<Row>,
    /// The values that each row may take. A part of a system has none.
    pub ranges: Vec<Interval>,
    pub nonzeros: usize,
}

impl System {
    /// Compiles some constraints of a model, whose variables after the `unknowns` are parameters.
    pub fn new(model: &Model, constraints: &[Constraint], unknowns: usize) -> Self {
        let outputs: Vec<_> = constraints.iter().map(|c| c.expr()).collect();
        let ranges = constraints.iter().map(|c| c.range()).collect();
        Self::on(Compiler::new(model).compile(&outputs), ranges, unknowns)
    }

    /// A row for each output of a tape, whose inputs after the `unknowns` are parameters.
    pub fn on(tape: Tape, ranges: Vec<Interval>, unknowns: usize) -> Self {
        let mut seen_by = vec![usize::MAX; tape.slots()];
        let mut rows = Vec::with_capacity(tape.outputs.len());
        for (index, &output) in tape.outputs.iter().enumerate() {
            let (mut instructions, mut variables, mut parameters) =
                (Vec::new(), Vec::new(), Vec::new());
            let mut stack = vec![output];
            while let Some(slot) = stack.pop() {
                if std::mem::replace(&mut seen_by[slot as usize], index) == index {
                    continue;
                }
                match (slot as usize).checked_sub(tape.inputs) {
                    None if slot as usize >= unknowns => parameters.push(slot),
                    None => variables.push(VarId::from_index(slot as usize)),
                    Some(i) => {
                        instructions.push(i as u32);
                        tape.operands(&tape.instructions[i], |operand| stack.push(operand));
                    }
                }
            }
            instructions.sort_unstable_by(|a, b| b.cmp(a));
            variables.sort_unstable();
            let can_fail = |&i: &u32| Flaws::are_possible(&tape.instructions[i as usize]);
            let fallible = instructions.iter().copied().filter(can_fail).collect();
            rows.push(Row { output, instructions, fallible, variables, parameters });
        }
        let nonzeros = rows.iter().map(|row| row.variables.len()).sum();
        Self { tape, rows, ranges, nonzeros }
    }

    /// For each instruction, how many rows reach it.
    pub fn users(&self) -> Vec<u32> {
        let mut users = vec![0; self.tape.instructions.len()];
        self.rows.iter().flat_map(|row| &row.instructions).for_each(|&i| users[i as usize] += 1);
        users
    }

    /// The flaws of a row, on slots that have been evaluated.
    #[inline(always)]
    pub fn flaws<D: Doubles>(&self, row: &Row, slots: &[Intervals<D>]) -> Flaws {
        let mut flaws = Flaws::default();
        for &i in &row.fallible {
            let (instruction, value) =
                (&self.tape.instructions[i as usize], slots[self.tape.inputs + i as usize]);
            flaws = flaws.and(Flaws::of(instruction, slots, value));
        }
        flaws
    }

    /// The chain rule, from the output down: afterwards the adjoint of each slot that the row
    /// reaches is the output's derivative with respect to it. Instruction `i` has its partials at
    /// `2i` and `2i + 1`.
    #[inline(always)]
    pub fn sweep<D: Doubles>(
        &self,
        row: &Row,
        partials: &[Intervals<D>],
        adjoints: &mut [Intervals<D>],
    ) {
        let tape = &self.tape;
        for &i in &row.instructions {
            adjoints[tape.inputs + i as usize] = number(0.0);
        }
        for variable in &row.variables {
            adjoints[variable.index()] = number(0.0);
        }
        for &parameter in &row.parameters {
            adjoints[parameter as usize] = number(0.0);
        }
        adjoints[row.output as usize] = number(1.0);
        for &i in &row.instructions {
            let i = i as usize;
            let adjoint = adjoints[tape.inputs + i];
            if let Instruction::Sum { first, end, .. } = tape.instructions[i] {
                for term in &tape.terms[first as usize..end as usize] {
                    let slot = term.slot as usize;
                    adjoints[slot] = adjoints[slot] + term.times(adjoint);
                }
                continue;
            }
            for (edge, &partial) in edges(&tape.instructions[i]).iter().zip(&partials[2 * i..]) {
                if let &Some(slot) = edge {
                    adjoints[slot as usize] = adjoints[slot as usize] + adjoint * partial;
                }
            }
        }
    }

    /// About how many nanoseconds it takes to evaluate and sweep every row.
    pub fn sweep_cost(&self) -> u64 {
        let reached: usize = self.rows.iter().map(|row| row.instructions.len()).sum();
        2 * self.tape.cost() + 10 * (reached + self.nonzeros) as u64
    }
}

/// Puts one box in each lane of `variables`. Spare lanes repeat the last box.
#[inline(always)]
pub fn load<D: Doubles>(variables: &mut [Intervals<D>], boxes: &[&[Interval]]) {
    load_sides(variables, 0.., boxes);
}

/// The same with some of their `sides`.
#[inline(always)]
pub fn load_sides<D: Doubles>(
    slots: &mut [Intervals<D>],
    sides: impl Iterator<Item = usize>,
    boxes: &[&[Interval]],
) {
    let last = boxes.len() - 1;
    for (slot, side) in slots.iter_mut().zip(sides) {
        *slot = if last == 0 {
            Intervals::splat(boxes[0][side])
        } else {
            Intervals::from_fn(
                #[inline(always)]
                |lane| boxes[lane.min(last)][side],
            )
        };
    }
}
