//! Tapes for a few constraints each, whose inputs are only the variables that they read.

use boxwood_expr::{Constraint, Model};

use crate::compile::Compiler;
use crate::tape::Tape;

/// A new tape is compared with this many of the latest ones. Loops repeat with a short period.
const RECENT: usize = 8;

/// A tape for each group of constraints.
///
/// Groups that differ only in their variables share one, so a large system that a loop wrote takes
/// little memory, and its tapes stay in the cache.
#[derive(Debug)]
pub struct LocalTapes {
    distinct: Vec<Tape>,
    /// For each group, its tape and where its variables begin.
    groups: Vec<(u32, u32)>,
    variables: Vec<u32>,
}

impl LocalTapes {
    /// Compiles `constraints` in groups of this `size`.
    pub fn new(model: &Model, constraints: &[Constraint], size: usize) -> Self {
        let (mut compiler, mut outputs) = (Compiler::new(model), Vec::new());
        let (mut distinct, mut groups, mut variables) = (Vec::new(), Vec::new(), Vec::new());
        for group in constraints.chunks(size) {
            outputs.clear();
            outputs.extend(group.iter().map(Constraint::expr));
            let (tape, inputs) = compiler.compile_local(&outputs);
            let known = (0..distinct.len()).rev().take(RECENT).find(|&i| distinct[i] == *tape);
            groups.push((known.unwrap_or(distinct.len()) as u32, variables.len() as u32));
            variables.extend_from_slice(inputs);
            distinct.extend(known.is_none().then(|| tape.clone()));
        }
        Self { distinct, groups, variables }
    }

    /// Each tape once.
    pub fn distinct(&self) -> &[Tape] {
        &self.distinct
    }

    /// How many groups there are.
    pub fn groups(&self) -> usize {
        self.groups.len()
    }

    /// The place of a group's tape among the [distinct](Self::distinct) ones.
    #[inline]
    pub fn kind(&self, group: usize) -> usize {
        self.groups[group].0 as usize
    }

    /// A group's tape, and the model's variable for each of its inputs, in order.
    #[inline]
    pub fn get(&self, group: usize) -> (&Tape, &[u32]) {
        let (kind, first) = self.groups[group];
        let tape = &self.distinct[kind as usize];
        (tape, &self.variables[first as usize..][..tape.inputs])
    }
}
