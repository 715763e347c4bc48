//! Where a matrix's non-zeros are, by rows and by columns.

use std::ops::Range;

/// The places of the entries, which are numbered row after row.
#[derive(Debug)]
pub(crate) struct Pattern {
    row_starts: Vec<usize>,
    columns: Vec<usize>,
    column_starts: Vec<usize>,
    /// The entries again, column after column.
    by_column: Vec<Place>,
}

/// An entry as seen from its column.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place {
    pub row: u32,
    pub entry: u32,
}

impl Pattern {
    pub fn new(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
        unknowns: usize,
    ) -> Self {
        let (mut row_starts, mut columns) = (vec![0], Vec::new());
        for (index, row) in rows.into_iter().enumerate() {
            columns.extend(row);
            let row = &columns[row_starts[index]..];
            assert!(
                row.is_sorted_by(|a, b| a < b) && row.last().is_none_or(|&last| last < unknowns),
                "the columns of row {index} must increase and stay below {unknowns}"
            );
            row_starts.push(columns.len());
        }

        assert!(u32::try_from(row_starts.len() + columns.len()).is_ok(), "too many entries");
        columns.shrink_to_fit();
        let mut column_starts = vec![0; unknowns + 1];
        for &column in &columns {
            column_starts[column + 1] += 1;
        }
        for column in 0..unknowns {
            column_starts[column + 1] += column_starts[column];
        }
        let mut next = column_starts.clone();
        let mut by_column = vec![Place::default(); columns.len()];
        for (row, ends) in row_starts.windows(2).enumerate() {
            for entry in ends[0]..ends[1] {
                by_column[next[columns[entry]]] = Place { row: row as u32, entry: entry as u32 };
                next[columns[entry]] += 1;
            }
        }
        Self { row_starts, columns, column_starts, by_column }
    }

    #[inline]
    pub fn rows(&self) -> usize {
        self.row_starts.len() - 1
    }

    #[inline]
    pub fn unknowns(&self) -> usize {
        self.column_starts.len() - 1
    }

    #[inline]
    pub fn nonzeros(&self) -> usize {
        self.columns.len()
    }

    /// The numbers of a row's entries.
    #[inline]
    pub fn row_span(&self, row: usize) -> Range<usize> {
        self.row_starts[row]..self.row_starts[row + 1]
    }

    /// The columns of a row's entries.
    #[inline]
    pub fn row(&self, row: usize) -> &[usize] {
        &self.columns[self.row_span(row)]
    }

    /// Where a column's entries are in [`Self::by_column`].
    #[inline]
    pub fn column_span(&self, column: usize) -> Range<usize> {
        self.column_starts[column]..self.column_starts[column + 1]
    }

    #[inline]
    pub fn column(&self, column: usize) -> &[Place] {
        &self.by_column[self.column_span(column)]
    }

    #[inline]
    pub fn by_column(&self) -> &[Place] {
        &self.by_column
    }
}
