//! Sparse LU factors, of intervals or of doubles.
//!
//! Unknowns are eliminated in a fixed order, and pivot rows are chosen as the numbers come. Every
//! row waits in a list at the step of its first entry, so a step touches only the rows that it
//! changes.

use std::ops::{Div, Mul, Neg, Sub};

use boxwood_interval::Interval;

use super::ordering::Order;
use super::pattern::Pattern;
use crate::Effort;

/// Factoring gives up when the entries that it has created outnumber both this and
/// [`MOST_FILL_PER_ENTRY`] times the matrix's own. It trades memory for the patterns it can treat.
const MOST_FILL: usize = 2_000_000;
const MOST_FILL_PER_ENTRY: usize = 8;

/// What elimination needs of an entry.
pub(crate) trait Number:
    Copy + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self> + Neg<Output = Self>
{
    /// A pivot may be this much smaller than the best one, if its row ends sooner. Less keeps the
    /// band, and with it the signs that stop intervals from growing; more bounds the multipliers.
    const THRESHOLD: f64;
    /// The work of one multiplication and subtraction, with its bookkeeping.
    const WORK: usize;

    fn from_entry(entry: Interval) -> Self;
    /// The least magnitude. Only a number for which it is positive may be a pivot.
    fn least(self) -> f64;
}

impl Number for Interval {
    const THRESHOLD: f64 = 0.01;
    const WORK: usize = 12;

    fn from_entry(entry: Interval) -> Self {
        entry
    }

    fn least(self) -> f64 {
        self.mig()
    }
}

impl Number for f64 {
    const THRESHOLD: f64 = 0.5;
    const WORK: usize = 5;

    fn from_entry(entry: Interval) -> Self {
        entry.mid()
    }

    fn least(self) -> f64 {
        self.abs()
    }
}

/// An entry in the column of the unknown that `step` eliminates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry<T> {
    pub step: usize,
    pub value: T,
}

/// Row `target` lost `factor` times row `source`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subtraction<T> {
    pub target: usize,
    pub source: usize,
    pub factor: T,
}

#[derive(Clone, Debug)]
pub(crate) struct Factors<T> {
    /// Each row's entries, in falling order of steps. A pivot row ends with its pivot.
    rows: Vec<Vec<Entry<T>>>,
    /// The reciprocal of each row's size before elimination.
    scales: Vec<f64>,
    /// The first row that waits at each step, and the row that follows each row in its list.
    first_waiting: Vec<Option<usize>>,
    next_waiting: Vec<Option<usize>>,
    /// The pivot row of each step, if it found one.
    pub pivots: Vec<Option<usize>>,
    /// The lower factor, in the order in which it applies.
    pub subtractions: Vec<Subtraction<T>>,
    /// The entries of steps that found no pivot, with the rows that they were taken out of.
    pub set_aside: Vec<(usize, Entry<T>)>,
}

impl<T: Number> Factors<T> {
    pub fn new() -> Self {
        Self {
            rows: Vec::new(),
            scales: Vec::new(),
            first_waiting: Vec::new(),
            next_waiting: Vec::new(),
            pivots: Vec::new(),
            subtractions: Vec::new(),
            set_aside: Vec::new(),
        }
    }

    /// The pivot of a pivot row, and the row's other entries.
    #[inline]
    pub fn upper(&self, row: usize) -> (T, &[Entry<T>]) {
        let (pivot, others) = self.rows[row].split_last().expect("a pivot row holds its pivot");
        (pivot.value, others)
    }

    /// Whether elimination left nothing of a row.
    pub fn is_used_up(&self, row: usize) -> bool {
        self.rows[row].is_empty()
    }

    /// Factors the matrix, unless that takes too much memory or the effort is cancelled.
    pub fn factor(
        &mut self,
        pattern: &Pattern,
        order: &Order,
        matrix: &[Interval],
        effort: &mut Effort,
    ) -> Option<()> {
        let rows = (0..pattern.rows()).map(|row| {
            order.entries[pattern.row_span(row)].iter().map(|&(step, at)| Entry {
                step: step as usize,
                value: T::from_entry(matrix[at as usize]),
            })
        });
        self.factor_rows(rows, pattern.unknowns(), effort)
    }

    /// The same for rows whose entries are in falling order of steps.
    pub fn factor_rows(
        &mut self,
        rows: impl ExactSizeIterator<Item = impl Iterator<Item = Entry<T>>>,
        steps: usize,
        effort: &mut Effort,
    ) -> Option<()> {
        let nonzeros = self.load(rows, steps);
        effort.add(T::WORK * nonzeros / 2);
        let mut room = MOST_FILL.max(MOST_FILL_PER_ENTRY * nonzeros);
        for step in 0..steps {
            let pivot = self.choose_pivot(step);
            self.pivots.push(pivot);
            let mut waiting = self.first_waiting[step];
            while let Some(row) = waiting {
                waiting = self.next_waiting[row];
                if Some(row) == pivot {
                    continue;
                }
                let entry = self.rows[row].pop()?;
                match pivot {
                    Some(pivot) => {
                        room = room.checked_sub(self.subtract(row, pivot, entry.value))?;
                        effort.add(T::WORK * (1 + self.rows[pivot].len()));
                    }
                    None => self.set_aside.push((row, entry)),
                }
                self.enlist(row);
            }
            if effort.is_cancelled() {
                return None;
            }
        }
        Some(())
    }

    /// Returns the number of entries.
    fn load(
        &mut self,
        rows: impl ExactSizeIterator<Item = impl Iterator<Item = Entry<T>>>,
        steps: usize,
    ) -> usize {
        self.rows.resize_with(rows.len(), Vec::new);
        self.next_waiting.resize(rows.len(), None);
        self.first_waiting.clear();
        self.first_waiting.resize(steps, None);
        self.scales.clear();
        self.pivots.clear();
        self.subtractions.clear();
        self.set_aside.clear();
        let mut nonzeros = 0;
        for (row, given) in rows.enumerate() {
            let entries = &mut self.rows[row];
            entries.clear();
            entries.extend(given);
            nonzeros += entries.len();
            let size = entries.iter().map(|entry| entry.value.least()).fold(0.0, f64::max);
            self.scales.push(if size.is_normal() { size.recip() } else { 1.0 });
            self.enlist(row);
        }
        nonzeros
    }

    /// Makes a row wait at the step of its first entry.
    fn enlist(&mut self, row: usize) {
        if let Some(first) = self.rows[row].last() {
            self.next_waiting[row] = self.first_waiting[first.step].replace(row);
        }
    }

    /// Among the waiting rows whose first entry is large enough, the one that ends soonest.
    fn choose_pivot(&self, step: usize) -> Option<usize> {
        let candidates = || {
            std::iter::successors(self.first_waiting[step], |&row| self.next_waiting[row])
                .map(|row| (row, self.upper(row).0.least() * self.scales[row]))
        };
        let enough = T::THRESHOLD * candidates().map(|(_, size)| size).fold(0.0, f64::max);
        // Where all rows end together, as in an arrow, a much shorter one makes less fill.
        let end = |row: usize| (self.rows[row][0].step, self.rows[row].len().ilog(4));
        candidates()
            .filter(|&(_, size)| size > 0.0 && size >= enough)
            .min_by(|a, b| end(a.0).cmp(&end(b.0)).then(b.1.total_cmp(&a.1)))
            .map(|(row, _)| row)
    }

    /// Subtracts from `target` the multiple of `source` that cancels `leading`, its former first
    /// entry. Returns the number of entries that this creates.
    fn subtract(&mut self, target: usize, source: usize, leading: T) -> usize {
        let mut entries = std::mem::take(&mut self.rows[target]);
        let length = entries.len();
        let (pivot, others) = self.upper(source);
        let factor = leading / pivot;
        let mut at = 0;
        for &Entry { step, value } in others {
            // A search rather than a merge, so that a long row pays only for what changes in it.
            if entries.get(at).is_some_and(|entry| entry.step > step) {
                at += entries[at..].partition_point(|entry| entry.step > step);
            }
            match entries.get_mut(at) {
                Some(entry) if entry.step == step => entry.value = entry.value - factor * value,
                _ => entries.insert(at, Entry { step, value: -(factor * value) }),
            }
            at += 1;
        }
        self.subtractions.push(Subtraction { target, source, factor });
        self.rows[target] = entries;
        self.rows[target].len() - length
    }
}
