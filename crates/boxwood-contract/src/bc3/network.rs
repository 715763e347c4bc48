//! The projections of a model, and who reads which variable.

use std::ops::Range;

use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_tape::internal::LocalTapes;

/// One constraint, seen as a condition on one of its variables.
#[derive(Clone, Copy, Debug)]
pub(super) struct Projection {
    pub row: u32,
    pub variable: u32,
    /// Its place among the projections onto that variable.
    pub place: u32,
}

/// One constraint.
#[derive(Debug)]
pub(super) struct Row {
    pub range: Interval,
    pub is_equation: bool,
    /// Its projections, in the order of their variables.
    pub projections: Range<usize>,
    /// The work of one evaluation.
    pub cost: u64,
}

#[derive(Debug)]
pub(super) struct Network {
    pub rows: Vec<Row>,
    /// Of each row. Its inputs are the variables of its projections.
    pub tapes: LocalTapes,
    pub projections: Vec<Projection>,
    /// For each variable, the rows that read it.
    pub readers: Vec<Vec<u32>>,
    /// The rows that read no variable, and so have no projection to refute them.
    pub constant_rows: Vec<u32>,
}

impl Network {
    pub fn new(model: &Model) -> Self {
        let tapes = LocalTapes::new(model, model.constraints(), 1);
        let (mut rows, mut projections, mut constant_rows) = (Vec::new(), Vec::new(), Vec::new());
        let mut readers = vec![Vec::new(); model.variables().len()];
        for (row, constraint) in (0..).zip(model.constraints()) {
            let (tape, variables) = tapes.get(row as usize);
            let first = projections.len();
            for &variable in variables {
                let readers = &mut readers[variable as usize];
                projections.push(Projection { row, variable, place: readers.len() as u32 });
                readers.push(row);
            }
            if projections.len() == first {
                constant_rows.push(row);
            }
            rows.push(Row {
                cost: tape.cost(),
                range: constraint.range(),
                is_equation: constraint.is_equation(),
                projections: first..projections.len(),
            });
        }
        Self { rows, tapes, projections, readers, constant_rows }
    }

    pub fn variables(&self) -> usize {
        self.readers.len()
    }

    /// The equations that read a variable.
    pub fn equations(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| row.is_equation && !row.projections.is_empty())
    }

    /// The index of a projection, if there is such a row and it reads the variable.
    pub fn find(&self, row: usize, variable: usize) -> Option<usize> {
        let range = self.rows.get(row)?.projections.clone();
        let of_row = &self.projections[range.clone()];
        let offset = of_row.binary_search_by_key(&variable, |p| p.variable as usize).ok()?;
        Some(range.start + offset)
    }
}
