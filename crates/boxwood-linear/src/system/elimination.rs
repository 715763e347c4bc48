//! Interval Gaussian elimination on a sparse system.
//!
//! Each interval operation encloses the same operation of the real elimination of any system within
//! the intervals, with the same pivot rows. So the result holds every solution, and if no pivot
//! holds zero, every real matrix has full rank. An unknown that finds no such pivot moves to the
//! right-hand side with the bounds that it has, and the others can still be narrowed.

use std::sync::Arc;

use boxwood_interval::Interval;

use super::Finding;
use crate::Effort;
use crate::sparse::factors::{Factors, Number, Subtraction};
use crate::sparse::ordering::Order;
use crate::sparse::pattern::Pattern;

#[derive(Clone, Debug)]
pub(super) struct Elimination {
    order: Arc<Order>,
    factors: Factors<Interval>,
    rhs: Vec<Interval>,
}

impl Elimination {
    pub fn new(order: Arc<Order>) -> Self {
        Self { order, factors: Factors::new(), rhs: Vec::new() }
    }

    /// Frees the memory of the last system.
    pub fn release(&mut self) {
        *self = Self::new(self.order.clone());
    }

    /// Narrows `unknowns`. No interval may be empty.
    pub fn narrow(
        &mut self,
        pattern: &Pattern,
        matrix: &[Interval],
        rhs: &[Interval],
        unknowns: &mut [Interval],
        effort: &mut Effort,
    ) -> Finding {
        let Self { order, factors, rhs: reduced } = self;
        if factors.factor(pattern, order, matrix, effort).is_none() {
            return Finding::Undecided;
        }
        effort.add(Interval::WORK * (matrix.len() + rhs.len()));

        reduced.clear();
        reduced.extend_from_slice(rhs);
        for &(row, entry) in &factors.set_aside {
            reduced[row] -= entry.value * unknowns[order.unknowns[entry.step]];
        }
        for &Subtraction { target, source, factor } in &factors.subtractions {
            reduced[target] = reduced[target] - factor * reduced[source];
        }
        if (0..rhs.len()).any(|row| factors.is_used_up(row) && !reduced[row].contains(0.0)) {
            return Finding::Infeasible;
        }

        for (&unknown, &row) in order.unknowns.iter().zip(&factors.pivots).rev() {
            let Some(row) = row else { continue };
            let (pivot, others) = factors.upper(row);
            let rest = others.iter().fold(reduced[row], |rest, entry| {
                rest - entry.value * unknowns[order.unknowns[entry.step]]
            });
            unknowns[unknown] = unknowns[unknown].intersect(rest / pivot);
            if unknowns[unknown].is_empty() {
                return Finding::Infeasible;
            }
        }
        if factors.pivots.contains(&None) { Finding::Undecided } else { Finding::Regular }
    }
}
