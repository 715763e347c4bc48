//! A system cut into parts that are evaluated one after another, so that the scratch space of a
//! large one stays small.

use std::sync::Arc;

use boxwood_expr::{Constraint, Model, VarId};
use rustc_hash::FxHashMap;

use crate::local::LocalTapes;
use crate::system::System;

/// The rows of one part. What two parts share is computed in both. The number has many divisors, so
/// that the parts of a periodic system are alike.
const PART_ROWS: usize = 120;

/// A system with no more rows than this is one part.
const MOST_WHOLE: usize = 4 * PART_ROWS;

#[derive(Debug)]
pub struct Part {
    pub system: Arc<System>,
    /// The model's variable for each input of its tape.
    pub inputs: Vec<u32>,
}

#[derive(Debug)]
pub struct Parts {
    pub parts: Vec<Part>,
    /// The sides of a box.
    pub sides: usize,
    /// The unknowns of each row, one row after another, and where each row's begin.
    pub pattern: Vec<VarId>,
    starts: Vec<usize>,
    /// About how many nanoseconds one Jacobian takes.
    pub cost: u64,
}

impl Parts {
    /// `whole` compiles all of the constraints together.
    pub fn new(
        model: &Model,
        constraints: &[Constraint],
        unknowns: usize,
        whole: impl FnOnce() -> Arc<System>,
    ) -> Self {
        let sides = model.variables().len();
        let parts = if constraints.len() <= MOST_WHOLE {
            vec![Part { system: whole(), inputs: (0..sides as u32).collect() }]
        } else {
            cut(model, constraints, unknowns)
        };
        let (mut pattern, mut starts) = (Vec::new(), vec![0]);
        for Part { system, inputs } in &parts {
            for row in &system.rows {
                let global = |local: &VarId| VarId::from_index(inputs[local.index()] as usize);
                pattern.extend(row.variables.iter().map(global));
                starts.push(pattern.len());
            }
        }
        let cost = parts.iter().map(|part| part.system.sweep_cost()).sum();
        Self { parts, sides, pattern, starts, cost }
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The unknowns that a row depends on, in order.
    pub fn row(&self, row: usize) -> &[VarId] {
        &self.pattern[self.starts[row]..self.starts[row + 1]]
    }
}

fn cut(model: &Model, constraints: &[Constraint], unknowns: usize) -> Vec<Part> {
    let (tapes, mut systems) =
        (LocalTapes::new(model, constraints, PART_ROWS), FxHashMap::default());
    let part = |group| {
        let (tape, inputs) = tapes.get(group);
        let unknowns = inputs.partition_point(|&variable| (variable as usize) < unknowns);
        let system = (systems.entry((tapes.kind(group), unknowns)))
            .or_insert_with(|| Arc::new(System::on(tape.clone(), Vec::new(), unknowns)));
        Part { system: Arc::clone(system), inputs: inputs.to_vec() }
    };
    (0..tapes.groups()).map(part).collect()
}
