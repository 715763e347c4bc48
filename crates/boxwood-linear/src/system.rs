//! Interval linear systems, and the choice of a method for each.
//!
//! A small or dense system is multiplied by an approximate inverse of its midpoint ([`inverse`])
//! and then narrowed by Gauss-Seidel sweeps ([`gauss_seidel`]).
//!
//! A sparse one is reordered into a band ([`ordering`](crate::sparse::ordering)) and goes through interval Gaussian
//! elimination ([`elimination`]), whose cost follows the non-zeros. That is nearly exact on
//! M-matrices and on tridiagonal ones, however wide. On others its intervals can grow
//! exponentially along the band, and the sweeps take over. For a large system they draw the rows
//! of the inverse from sparse factors, a few at a time ([`implicit`]), and never store it.

mod columns;
mod elimination;
mod gauss_seidel;
mod implicit;
mod inverse;

use std::sync::Arc;

use boxwood_interval::lanes::{Doubles, Kernel, dispatch};
use boxwood_interval::{Arithmetic, Interval};

use self::columns::Columns;
use self::elimination::Elimination;
use self::gauss_seidel::{GaussSeidel, Preconditioner};
use self::implicit::Implicit;
use self::inverse::Inverse;
use crate::sparse::ordering::Order;
use crate::sparse::pattern::Pattern;
use crate::{Effort, Feasibility};

/// With fewer unknowns than this, inverting on the vector units is cheaper than elimination.
const FEWEST_FOR_ELIMINATION: usize = 16;

/// A matrix counts as sparse if at most one entry in this many is non-zero.
const SPARSITY: usize = 5;

/// The most unknowns for which a sparse matrix's inverse is stored. Storing it makes sweeps cheap,
/// but takes cubic time.
const MOST_FOR_INVERSE: usize = 64;

/// Elimination that leaves less than this share of the widths, on average, is not followed by
/// sweeps. More saves time; less narrows more in one call.
const ELIMINATION_SUFFICES: f64 = 0.5;

/// With more entries than this, factors are freed after each use, so that only one set is held at a
/// time. Smaller systems keep their memory, and save the allocations.
const MOST_KEPT: usize = 20_000;

/// Solves `A x = b` for interval matrices `A` that share one pattern of non-zeros.
///
/// A *solution* is an `x` that satisfies the equations for some real matrix in `A` and some real
/// vector in `b`. A matrix is passed as its entries, row after row, in the order of the pattern.
/// There may be more rows than unknowns.
#[derive(Clone, Debug)]
pub struct LinearSystem {
    arithmetic: Arithmetic,
    pattern: Arc<Pattern>,
    elimination: Option<Elimination>,
    method: Method,
    columns: Columns,
    sweeps: GaussSeidel,
    /// The answer of `solve`.
    solution: Vec<Interval>,
    /// The box as it was before elimination.
    before: Vec<Interval>,
}

/// Where the rows of the preconditioner come from.
#[derive(Clone, Debug)]
enum Method {
    Inverse(Inverse),
    Implicit(Implicit),
}

impl LinearSystem {
    /// A system in which every entry may be non-zero.
    pub fn dense(rows: usize, unknowns: usize, arithmetic: Arithmetic) -> Self {
        Self::sparse((0..rows).map(|_| 0..unknowns), unknowns, arithmetic)
    }

    /// A system given by the columns of each row's entries.
    ///
    /// # Panics
    ///
    /// If a row's columns are not increasing, or not all below `unknowns`.
    pub fn sparse(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = usize>>,
        unknowns: usize,
        arithmetic: Arithmetic,
    ) -> Self {
        let pattern = Pattern::new(rows, unknowns);
        let is_sparse = unknowns >= FEWEST_FOR_ELIMINATION
            && pattern.nonzeros() * SPARSITY <= pattern.rows() * unknowns;
        let order = is_sparse.then(|| Arc::new(Order::banded(&pattern)));
        let method = match &order {
            Some(order) if unknowns > MOST_FOR_INVERSE => {
                Method::Implicit(Implicit::new(order.clone()))
            }
            _ => Method::Inverse(Inverse::default()),
        };
        Self {
            arithmetic,
            pattern: Arc::new(pattern),
            elimination: order.map(Elimination::new),
            method,
            columns: Columns::default(),
            sweeps: GaussSeidel::default(),
            solution: Vec::new(),
            before: Vec::new(),
        }
    }

    /// Narrows the box `unknowns` around the solutions that it holds.
    ///
    /// Little or nothing is gained if the matrix is wide, or has fewer rows than unknowns.
    ///
    /// # Panics
    ///
    /// If a slice's length does not match the pattern.
    pub fn narrow(
        &mut self,
        matrix: &[Interval],
        rhs: &[Interval],
        unknowns: &mut [Interval],
        effort: &mut Effort,
    ) -> Feasibility {
        self.check_lengths(matrix, rhs);
        assert_eq!(unknowns.len(), self.pattern.unknowns(), "one interval for each unknown");
        if has_empty(matrix) || has_empty(rhs) || has_empty(unknowns) {
            return Feasibility::Infeasible;
        }
        if unknowns.is_empty() || rhs.len() < unknowns.len() {
            return Feasibility::Possible;
        }
        if self.elimination.is_some() {
            self.before.clear();
            self.before.extend_from_slice(unknowns);
            if self.eliminate(matrix, rhs, unknowns, effort) == Some(Finding::Infeasible) {
                return Feasibility::Infeasible;
            }
            if share_left(&self.before, unknowns) < ELIMINATION_SUFFICES {
                return Feasibility::Possible;
            }
        }
        match self.sweep(Goal::Narrow, matrix, rhs, unknowns, effort) {
            Finding::Infeasible => Feasibility::Infeasible,
            Finding::Regular | Finding::Undecided => Feasibility::Possible,
        }
    }

    /// Proves that the matrix is square and that every real matrix in it is regular, and returns a
    /// bounded box that holds all the solutions. `None` means only that this could not be done.
    ///
    /// # Panics
    ///
    /// If a slice's length does not match the pattern.
    pub fn solve(
        &mut self,
        matrix: &[Interval],
        rhs: &[Interval],
        effort: &mut Effort,
    ) -> Option<&[Interval]> {
        self.check_lengths(matrix, rhs);
        if rhs.len() != self.pattern.unknowns() || has_empty(matrix) || has_empty(rhs) {
            return None;
        }
        let mut solution = std::mem::take(&mut self.solution);
        solution.clear();
        solution.resize(rhs.len(), Interval::ENTIRE);
        let is_regular = rhs.is_empty() || self.enclose(matrix, rhs, &mut solution, effort);
        self.solution = solution;
        let is_bounded = self.solution.iter().all(|x| x.is_bounded() && !x.is_empty());
        (is_regular && is_bounded).then_some(&self.solution)
    }

    /// Narrows the whole space to the solutions. Returns whether the matrix is proven regular.
    fn enclose(
        &mut self,
        matrix: &[Interval],
        rhs: &[Interval],
        solution: &mut [Interval],
        effort: &mut Effort,
    ) -> bool {
        // Sweeps are the more accurate on a narrow matrix, so they come first where they are cheap.
        // Elsewhere they follow, and run only if elimination left something to gain.
        let sweeps_first = matches!(self.method, Method::Inverse(_));
        if sweeps_first
            && self.sweep(Goal::Solve, matrix, rhs, solution, effort) == Finding::Regular
        {
            return true;
        }
        let Some(eliminated) = self.eliminate(matrix, rhs, solution, effort) else { return false };
        if sweeps_first || eliminated == Finding::Infeasible {
            return eliminated == Finding::Regular;
        }
        let swept = self.sweep(Goal::Solve, matrix, rhs, solution, effort);
        eliminated == Finding::Regular || swept == Finding::Regular
    }

    fn check_lengths(&self, matrix: &[Interval], rhs: &[Interval]) {
        assert_eq!(matrix.len(), self.pattern.nonzeros(), "one entry for each of the pattern's");
        assert_eq!(rhs.len(), self.pattern.rows(), "one right-hand side for each row");
    }

    fn sweep(
        &mut self,
        goal: Goal,
        matrix: &[Interval],
        rhs: &[Interval],
        unknowns: &mut [Interval],
        effort: &mut Effort,
    ) -> Finding {
        let finding =
            dispatch(self.arithmetic, Sweep { system: self, goal, matrix, rhs, unknowns, effort });
        if let Method::Implicit(implicit) = &mut self.method
            && matrix.len() > MOST_KEPT
        {
            implicit.release();
            self.columns = Columns::default();
        }
        finding
    }

    /// `None` if the system is not sparse.
    fn eliminate(
        &mut self,
        matrix: &[Interval],
        rhs: &[Interval],
        unknowns: &mut [Interval],
        effort: &mut Effort,
    ) -> Option<Finding> {
        let elimination = self.elimination.as_mut()?;
        let finding = elimination.narrow(&self.pattern, matrix, rhs, unknowns, effort);
        if matrix.len() > MOST_KEPT {
            elimination.release();
        }
        Some(finding)
    }
}

fn has_empty(intervals: &[Interval]) -> bool {
    intervals.iter().fold(false, |found, x| found | x.is_empty())
}

/// The mean, over the unknowns, of the share of the width that is left.
fn share_left(before: &[Interval], after: &[Interval]) -> f64 {
    // `min` turns the NaN of a point or an unbounded interval into 1.
    let shares = before.iter().zip(after).map(|(old, new)| (new.width() / old.width()).min(1.0));
    shares.sum::<f64>() / before.len() as f64
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Narrow,
    Solve,
}

/// What a method proved, besides the narrowed box.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Finding {
    Infeasible,
    Regular,
    Undecided,
}

/// Preconditions a system and sweeps over it.
struct Sweep<'a, 'e> {
    system: &'a mut LinearSystem,
    goal: Goal,
    matrix: &'a [Interval],
    rhs: &'a [Interval],
    unknowns: &'a mut [Interval],
    effort: &'a mut Effort<'e>,
}

impl Kernel for Sweep<'_, '_> {
    type Output = Finding;

    #[inline(always)]
    fn run<D: Doubles>(self) -> Finding {
        let Self { system, goal, matrix, rhs, unknowns, effort } = self;
        let LinearSystem { pattern, method, columns, sweeps, .. } = system;
        columns.load(pattern, matrix, rhs, effort);
        match method {
            Method::Inverse(inverse) => {
                match inverse.prepare::<D>(pattern, columns, unknowns, effort) {
                    Some(mut rows) => reach_goal::<D>(goal, sweeps, &mut rows, unknowns, effort),
                    None => Finding::Undecided,
                }
            }
            Method::Implicit(implicit) => {
                let Some(mut rows) = implicit.prepare::<D>(pattern, columns, matrix, effort) else {
                    return Finding::Undecided;
                };
                if !sweeps.is_promising::<D>(&mut rows, unknowns, effort) {
                    return Finding::Undecided;
                }
                reach_goal::<D>(goal, sweeps, &mut rows, unknowns, effort)
            }
        }
    }
}

#[inline(always)]
fn reach_goal<D: Doubles>(
    goal: Goal,
    sweeps: &mut GaussSeidel,
    rows: &mut impl Preconditioner<D>,
    unknowns: &mut [Interval],
    effort: &mut Effort,
) -> Finding {
    let needs_bound = goal == Goal::Solve || !unknowns.iter().all(|x| x.is_bounded());
    if needs_bound && !sweeps.bound(rows, unknowns, effort) {
        return Finding::Undecided;
    }
    if has_empty(unknowns) || sweeps.narrow(rows, unknowns, effort) == Feasibility::Infeasible {
        Finding::Infeasible
    } else if needs_bound {
        Finding::Regular
    } else {
        Finding::Undecided
    }
}
