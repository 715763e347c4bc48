//! From the Taylor model of each constraint to its row of a linear program.
//!
//! The unknowns are products of Chebyshev polynomials, and not of powers. They also lie in [−1, 1],
//! and leave less to the higher degrees: u³ is ¾u, give or take ¼.

use boxwood_interval::lanes::{Doubles, Intervals};
use rustc_hash::FxHashMap;

use super::arithmetic::{Model, with_rounding};
use super::monomial::Monomial;
use super::plan::Plan;
use crate::slabs::Slabs;
use crate::system::System;

/// A part of one coefficient of a model, and the term of the row that it goes to.
#[derive(Clone, Copy, Debug)]
struct Share {
    source: u32,
    target: u32,
    weight: f64,
}

/// Its terms are the constant, those that have a column, and those that no other row has.
#[derive(Debug)]
struct Row {
    shares: Vec<Share>,
    entries: usize,
    terms: usize,
}

#[derive(Debug)]
pub struct Columns {
    rows: Vec<Row>,
}

impl Columns {
    /// Also gives empty slabs of the right shape. The model's variables are the first columns.
    pub fn new(plan: &Plan, system: &System) -> (Self, Slabs) {
        let of_rows = system.rows.iter().map(|row| plan.monomials_of(plan.form_of(row.output)));
        let mut expansions = FxHashMap::default();
        let mut users = FxHashMap::<Monomial, usize>::default();
        let mut terms_of_rows = Vec::new();
        for monomials in of_rows.clone() {
            let mut terms = Vec::new();
            for &monomial in monomials {
                let parts = expansions.entry(monomial).or_insert_with(|| monomial.in_chebyshev());
                terms.extend(parts.iter().map(|part| part.0));
            }
            terms.sort_unstable();
            terms.dedup();
            terms.iter().for_each(|&term| *users.entry(term).or_default() += 1);
            terms_of_rows.push(terms);
        }

        let (variables, mut shared) = (system.tape.inputs, FxHashMap::default());
        let (mut rows, mut entries) = (Vec::new(), Vec::new());
        for (monomials, mut terms) in of_rows.zip(terms_of_rows) {
            let is_private = |term: &Monomial| term.degree() > 1 && users[term] == 1;
            terms.sort_by_key(is_private);
            let columns =
                terms[1..terms.partition_point(|term| !is_private(term))].iter().map(|&term| {
                    let next = variables + shared.len();
                    term.as_variable().unwrap_or_else(|| *shared.entry(term).or_insert(next)) as u32
                });
            let columns: Vec<_> = columns.collect();
            let places: FxHashMap<_, u32> = terms.iter().copied().zip(0..).collect();
            let shares = monomials.iter().zip(0..).flat_map(|(monomial, source)| {
                let places = &places;
                let share = move |(term, weight): &_| Share {
                    source,
                    target: places[term],
                    weight: *weight,
                };
                expansions[monomial].iter().map(share)
            });
            rows.push(Row { shares: shares.collect(), entries: columns.len(), terms: terms.len() });
            entries.push(columns);
        }
        (Self { rows }, Slabs::new(entries, variables + shared.len(), variables))
    }

    /// How many vectors [`convert`](Self::convert) needs.
    pub fn scratch(&self) -> usize {
        self.rows.iter().map(|row| row.terms).max().unwrap_or(0)
    }

    /// About how many multiplications and additions a box takes.
    pub fn operations(&self) -> usize {
        self.rows.iter().map(|row| row.shares.len() + 4 * row.terms).sum()
    }

    /// The coefficients of a row's columns, and what its model adds to their sum.
    #[inline(always)]
    pub fn convert<'s, D: Doubles>(
        &self,
        row: usize,
        model: Model<D>,
        scratch: &'s mut [D],
    ) -> (&'s [D], Intervals<D>) {
        let Row { shares, entries, terms } = &self.rows[row];
        let terms = &mut scratch[..*terms];
        terms.fill(D::zero());
        for &Share { source, target, weight } in shares {
            let term = &mut terms[target as usize];
            *term = model.coefficients[source as usize].mul_add(D::splat(weight), *term);
        }
        let mut error = model.error();
        for private in &terms[1 + entries..] {
            error = error + private.abs();
        }
        // The weights of each coefficient add up to 1.
        let error = with_rounding(error, model.norm(), model.coefficients.len() + terms.len());
        let rest = Intervals { lo: terms[0].sub_down(error), hi: terms[0].add_up(error) };
        let is_finite = (error + terms[0].abs()).lt(D::splat(f64::INFINITY));
        (&terms[1..=*entries], Intervals::select(is_finite, rest, Intervals::entire()))
    }
}
