//! Taking matrices apart and putting them together.

use std::ops::Range;

use super::Builder;
use super::value::{Shape, Value};
use crate::diagnostic::Result;

impl Builder<'_, '_> {
    /// Applies the `count` indices on the stack to `base`. Its first entry is numbered `first`.
    pub(super) fn index(&mut self, base: Value, count: usize, first: i64) -> Result<Value> {
        let shape = base.shape();
        if !base.is_matrix() && !matches!(self.stack.last(), Some(&Value::Integer(i)) if i == first)
        {
            return Err(self.error("a scalar takes no index").hint(
                "to multiply, write `*` before the bracket; a vector is declared as `x[3]`",
            ));
        }
        let (rows, columns) = match count {
            1 if shape.rows == 1 => (0..1, self.pop_positions(shape.columns, first)?),
            1 => (self.pop_positions(shape.rows, first)?, 0..shape.columns),
            2 => {
                let columns = self.pop_positions(shape.columns, first)?;
                (self.pop_positions(shape.rows, first)?, columns)
            }
            _ => {
                return Err(
                    self.error(format!("{count} indices, where a matrix takes two at most"))
                );
            }
        };
        let Value::Matrix(matrix) = base else { return Ok(base) };
        let part = Shape { rows: rows.len(), columns: columns.len() };
        if part == Shape::SCALAR {
            return Ok(Value::Node(matrix.at(rows.start, columns.start)));
        }
        self.tabulate(
            part,
            |_, row, column| Ok(matrix.at(rows.start + row, columns.start + column)),
        )
    }

    /// The positions, counted from 0, that an index picks along a side of this `length`.
    fn pop_positions(&mut self, length: usize, first: i64) -> Result<Range<usize>> {
        let (from, to) = match self.pop() {
            Value::All => return Ok(0..length),
            Value::Slice(from, to) => (from, to),
            value => self.whole(value, "an index").map(|index| (index, index))?,
        };
        let last = length as i64 - 1 + first;
        if let Some(index) = [from, to].into_iter().find(|index| !(first..=last).contains(index)) {
            let brackets = if first == 1 { "parentheses" } else { "square brackets" };
            return Err(self
                .error(format!("index {index} is out of range in {}", self.quote(self.span)))
                .hint(format!(
                    "in {brackets}, indices start at {first}; here the last is {last}"
                )));
        }
        if from > to {
            return Err(self.error(format!("the index range {from}:{to} is empty")));
        }
        Ok((from - first) as usize..(to - first) as usize + 1)
    }

    pub(super) fn transpose(&mut self, value: Value) -> Result<Value> {
        let Value::Matrix(matrix) = value else {
            self.parser.warnings.add(
                self.span,
                "`'` transposes, so it does nothing to a scalar",
                "for a derivative, write `diff(f, x)`",
            );
            return Ok(value);
        };
        let shape = Shape { rows: matrix.shape.columns, columns: matrix.shape.rows };
        self.tabulate(shape, |_, row, column| Ok(matrix.at(column, row)))
    }

    /// Joins the `count` values on the stack, side by side or one above another.
    pub(super) fn concatenate(&mut self, count: usize, side_by_side: bool) -> Result<Value> {
        let sides = |shape: Shape| {
            if side_by_side { (shape.columns, shape.rows) } else { (shape.rows, shape.columns) }
        };
        let values = self.pop_many(count);
        let first = values[0].shape();
        let across = sides(first).1;
        // For each line of the result along the joined side: its block, and its place there.
        let mut lines = Vec::new();
        for value in values {
            let block = self.matrix(value)?;
            let (along, block_across) = sides(block.shape);
            if block_across != across {
                let (first, block) = (first.describe(), block.shape.describe());
                return Err(self.mismatch(format!("{first} is joined to {block}")));
            }
            self.charge(2 * along as u64)?;
            lines.extend((0..along).map(|place| (block.clone(), place)));
        }
        if side_by_side {
            let shape = Shape { rows: across, columns: lines.len() };
            self.tabulate(shape, |_, row, column| Ok(lines[column].0.at(row, lines[column].1)))
        } else {
            let shape = Shape { rows: lines.len(), columns: across };
            self.tabulate(shape, |_, row, column| Ok(lines[row].0.at(lines[row].1, column)))
        }
    }
}
