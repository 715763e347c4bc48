//! An order of the unknowns that keeps elimination within a narrow band.
//!
//! This is reverse Cuthill-McKee on the graph in which unknowns are joined by the equations that
//! they share. It lays chains out from end to end, folds cycles in two and separates independent
//! blocks. Equations need no order, since elimination takes each up at its first unknown.

use super::pattern::Pattern;

/// A row or column with more than this many times the mean number of entries is dense. It would
/// bring everything close to everything, so a dense row is ignored and a dense column goes last.
const DENSE: usize = 5;

/// The order in which unknowns are eliminated.
#[derive(Debug)]
pub(crate) struct Order {
    /// The unknown that each step eliminates.
    pub unknowns: Vec<usize>,
    /// The matrix's entries with each row's in falling order of steps: `(step, entry)`.
    pub entries: Vec<(u32, u32)>,
}

impl Order {
    pub fn banded(pattern: &Pattern) -> Self {
        let count = pattern.unknowns();
        let mut search = Search::new(pattern);
        let (dense, sparse): (Vec<_>, Vec<_>) =
            (0..count).partition(|&unknown| search.is_dense(pattern.column(unknown).len()));
        let mut unknowns = Vec::with_capacity(count);
        for unknown in sparse {
            if search.unknown_visits[unknown] == 0 {
                // The last unknown that one search reaches is at an end of its component.
                let far_end = *search.breadth_first(unknown).last().unwrap_or(&unknown);
                unknowns.extend(search.breadth_first(far_end).iter().rev());
            }
        }
        unknowns.extend(dense);

        let mut steps = vec![0; count];
        for (step, &unknown) in unknowns.iter().enumerate() {
            steps[unknown] = step as u32;
        }
        let mut entries = Vec::with_capacity(pattern.nonzeros());
        for row in 0..pattern.rows() {
            let span = pattern.row_span(row);
            entries.extend(
                pattern.row(row).iter().map(|&column| steps[column]).zip(span.start as u32..),
            );
            entries[span].sort_unstable_by(|a, b| b.cmp(a));
        }
        Self { unknowns, entries }
    }
}

struct Search<'a> {
    pattern: &'a Pattern,
    /// The number of the current search, counted from 1.
    visit: usize,
    /// The last search that reached each unknown, and each row.
    unknown_visits: Vec<usize>,
    row_visits: Vec<usize>,
    queue: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(pattern: &'a Pattern) -> Self {
        Self {
            pattern,
            visit: 0,
            unknown_visits: vec![0; pattern.unknowns()],
            row_visits: vec![0; pattern.rows()],
            queue: Vec::new(),
        }
    }

    fn is_dense(&self, entries: usize) -> bool {
        entries * self.pattern.unknowns() > DENSE * self.pattern.nonzeros()
    }

    /// The component of `start`, nearest first. Ties go to the unknown whose number is closer, so
    /// that a matrix that is already a band stays as it is.
    fn breadth_first(&mut self, start: usize) -> &[usize] {
        let pattern = self.pattern;
        self.visit += 1;
        self.queue.clear();
        self.queue.push(start);
        self.unknown_visits[start] = self.visit;
        let mut head = 0;
        while let Some(&unknown) = self.queue.get(head) {
            head += 1;
            let first = self.queue.len();
            for row in pattern.column(unknown).iter().map(|place| place.row as usize) {
                if self.row_visits[row] != self.visit {
                    self.row_visits[row] = self.visit;
                    self.enqueue(pattern.row(row));
                }
            }
            self.queue[first..].sort_by_key(|&neighbour| neighbour.abs_diff(unknown));
        }
        &self.queue
    }

    fn enqueue(&mut self, row: &[usize]) {
        if self.is_dense(row.len()) {
            return;
        }
        let pattern = self.pattern;
        for &unknown in row {
            let is_new = self.unknown_visits[unknown] != self.visit;
            if is_new && !self.is_dense(pattern.column(unknown).len()) {
                self.unknown_visits[unknown] = self.visit;
                self.queue.push(unknown);
            }
        }
    }
}
