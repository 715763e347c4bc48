//! A sparse program's rows, and the factors of its basis.
//!
//! A cut whose value is basic constrains nothing. What is left is square: the other cuts, in the
//! basic columns. Any such part of a band is a band, so it is cheap to factor afresh for each basis.

use super::program::Program;
use crate::Effort;
use crate::sparse::factors::{Entry, Factors, Subtraction};
use crate::sparse::ordering::Order;
use crate::sparse::pattern::Pattern;

pub(super) struct Factored {
    /// Each cut's entries over its norm, with their columns, in falling order of steps.
    rows: Vec<Vec<(usize, Entry<f64>)>>,
    /// The column of each step.
    columns: Vec<usize>,
    /// The work of one pass over the rows.
    pass_work: usize,
    factors: Factors<f64>,
    /// For each variable, whether it is basic.
    pub is_basic: Vec<bool>,
    by_step: Vec<f64>,
}

impl Factored {
    /// With no basis yet.
    pub fn new(program: &Program, effort: &mut Effort) -> Self {
        let nonzeros = |cut: usize| {
            let row = program.row(program.cuts()[cut].row).iter().enumerate();
            row.filter(|(_, value)| **value != 0.0).map(|(column, _)| column)
        };
        let pattern = Pattern::new((0..program.cuts().len()).map(nonzeros), program.columns());
        let order = Order::banded(&pattern);
        let rows = program.cuts().iter().enumerate().map(|(index, cut)| {
            let entries = order.entries[pattern.row_span(index)].iter().map(|&(step, _)| {
                let (step, column) = (step as usize, order.unknowns[step as usize]);
                (column, Entry { step, value: program.row(cut.row)[column] / cut.norm })
            });
            entries.collect()
        });
        effort.add(pattern.rows() * pattern.unknowns() + 50 * pattern.nonzeros());
        Self {
            rows: rows.collect(),
            pass_work: 2 * (pattern.nonzeros() + pattern.rows()),
            factors: Factors::new(),
            is_basic: vec![false; pattern.unknowns() + pattern.rows()],
            by_step: vec![0.0; pattern.unknowns()],
            columns: order.unknowns,
        }
    }

    /// Factors what [`is_basic`](Self::is_basic) asks for. Whatever finds no pivot goes back to being
    /// a non-basic column or a basic cut. Returns whether all was as asked.
    pub fn factor(&mut self, effort: &mut Effort) -> bool {
        let Self { rows, columns, factors, is_basic, .. } = self;
        let (of_columns, of_cuts) = is_basic.split_at_mut(columns.len());
        let basis = rows.iter().zip(&*of_cuts).map(|(row, &is_basic)| {
            let entries = if is_basic { &[] } else { &row[..] };
            entries.iter().filter(|(column, _)| of_columns[*column]).map(|&(_, entry)| entry)
        });
        if factors.factor_rows(basis, columns.len(), effort).is_none() {
            factors.pivots.clear();
            factors.subtractions.clear();
        }
        let asked = of_columns.iter().filter(|&&is_basic| is_basic).count();
        of_columns.fill(false);
        of_cuts.fill(true);
        for (&column, pivot) in columns.iter().zip(&factors.pivots) {
            if let Some(cut) = *pivot {
                (of_columns[column], of_cuts[cut]) = (true, false);
            }
        }
        effort.add(8 * self.pass_work);
        factors.pivots.iter().flatten().count() == asked
    }

    /// Computes the values of the basic variables from those of the others.
    pub fn locate(&mut self, values: &mut [f64], rest: &mut [f64], effort: &mut Effort) {
        let (of_columns, of_cuts) = values.split_at_mut(self.columns.len());
        let (is_basic_column, is_basic_cut) = self.is_basic.split_at(self.columns.len());
        let product = |row: &[(usize, Entry<f64>)], values: &[f64]| {
            row.iter().map(|(column, entry)| entry.value * values[*column]).sum::<f64>()
        };
        for (value, _) in of_columns.iter_mut().zip(is_basic_column).filter(|pair| *pair.1) {
            *value = 0.0;
        }
        for (cut, row) in self.rows.iter().enumerate().filter(|(cut, _)| !is_basic_cut[*cut]) {
            rest[cut] = of_cuts[cut] - product(row, of_columns);
        }
        for &Subtraction { target, source, factor } in &self.factors.subtractions {
            rest[target] -= factor * rest[source];
        }
        self.by_step.fill(0.0);
        for (step, pivot) in self.factors.pivots.iter().enumerate().rev() {
            let Some(cut) = *pivot else { continue };
            let (pivot, others) = self.factors.upper(cut);
            let known: f64 =
                others.iter().map(|entry| entry.value * self.by_step[entry.step]).sum();
            self.by_step[step] = (rest[cut] - known) * pivot.recip();
            of_columns[self.columns[step]] = self.by_step[step];
        }
        for (cut, row) in self.rows.iter().enumerate().filter(|(cut, _)| is_basic_cut[*cut]) {
            of_cuts[cut] = product(row, of_columns);
        }
        effort.add(3 * self.pass_work);
    }

    /// Writes a variable as a combination of the non-basic ones.
    pub fn express(&mut self, variable: usize, weights: &mut [f64], effort: &mut Effort) {
        weights.fill(0.0);
        if !self.is_basic[variable] {
            weights[variable] = 1.0;
            return;
        }
        let (of_columns, of_cuts) = weights.split_at_mut(self.columns.len());
        match variable.checked_sub(self.columns.len()) {
            Some(cut) => {
                self.rows[cut].iter().for_each(|(at, entry)| of_columns[*at] = entry.value)
            }
            None => of_columns[variable] = 1.0,
        }
        // The combination of the cuts that agrees with it in the basic columns.
        self.by_step.iter_mut().zip(&self.columns).for_each(|(to, &at)| *to = of_columns[at]);
        for (step, pivot) in self.factors.pivots.iter().enumerate() {
            let Some(cut) = pivot.filter(|_| self.by_step[step] != 0.0) else { continue };
            let (pivot, others) = self.factors.upper(cut);
            of_cuts[cut] = self.by_step[step] * pivot.recip();
            others.iter().for_each(|entry| self.by_step[entry.step] -= entry.value * of_cuts[cut]);
        }
        for &Subtraction { target, source, factor } in self.factors.subtractions.iter().rev() {
            of_cuts[source] -= factor * of_cuts[target];
        }
        for (row, &weight) in self.rows.iter().zip(&*of_cuts).filter(|pair| *pair.1 != 0.0) {
            row.iter().for_each(|(column, entry)| of_columns[*column] -= weight * entry.value);
        }
        for (weight, _) in of_columns.iter_mut().zip(&self.is_basic).filter(|pair| *pair.1) {
            *weight = 0.0;
        }
        effort.add(3 * self.pass_work);
    }
}
