//! The bounding box of a cube cut by slabs, by linear programming with verified bounds.
//!
//! The least and greatest value of each target are 2n programs over the same constraints. A dual
//! [`simplex`] on a floating-point [`tableau`] solves them one after another, each from the basis
//! of the last, or the [`revised`] one does if they are large and sparse. [`search`] decides which are
//! worth solving. Nothing that they compute is trusted: they only suggest multipliers for the rows, which [`program`] turns into bounds.

mod basis;
mod factored;
mod program;
mod revised;
mod search;
mod simplex;
mod tableau;

use std::marker::PhantomData;

use boxwood_interval::lanes::{Doubles, Kernel, dispatch};
use boxwood_interval::{Arithmetic, Interval};

use self::program::Program;
use self::revised::Revised;
use self::search::{Goals, Search};
use self::tableau::{Tableau, Workspace};
use crate::{Effort, Feasibility};

/// The points `u` of the cube `[-1, 1]ⁿ` with `Σ_j a_ij u_j ∈ range_i` for every row `i`.
///
/// Coefficients are exact doubles. An equation has a narrow range, and an inequality an unbounded
/// one. Rows need no scaling. Storage is dense, and is kept from one polytope to the next.
///
/// ```
/// use boxwood_interval::{Arithmetic, Interval};
/// use boxwood_linear::{Effort, Feasibility, Polytope};
///
/// // u + v = 1.5
/// let mut polytope = Polytope::new(Arithmetic::best());
/// polytope.reset(1, 2);
/// polytope.row_mut(0).copy_from_slice(&[1.0, 1.0]);
/// polytope.set_range(0, Interval::point(1.5));
///
/// let mut hull = [Interval::new(-1.0, 1.0); 2];
/// assert_eq!(polytope.hull(&mut hull, &mut Effort::new()), Feasibility::Possible);
/// assert!(hull[0].contains(0.5) && !hull[0].contains(0.499));
/// ```
#[derive(Clone, Debug)]
pub struct Polytope {
    arithmetic: Arithmetic,
    program: Program,
    workspace: Workspace,
    goals: Goals,
}

impl Polytope {
    /// A polytope with no rows and no columns.
    pub fn new(arithmetic: Arithmetic) -> Self {
        Self {
            arithmetic,
            program: Program::default(),
            workspace: Workspace::default(),
            goals: Goals::default(),
        }
    }

    /// Starts again from the whole cube: every coefficient is zero and every range is unbounded.
    pub fn reset(&mut self, rows: usize, columns: usize) {
        self.program.reset(rows, columns);
    }

    /// The coefficients of a row. A row with one that is infinite or NaN is ignored.
    ///
    /// # Panics
    ///
    /// If there is no such row.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        self.program.row_mut(row)
    }

    /// Sets one coefficient.
    ///
    /// # Panics
    ///
    /// If there is no such row or column.
    #[inline]
    pub fn set(&mut self, row: usize, column: usize, coefficient: f64) {
        self.row_mut(row)[column] = coefficient;
    }

    /// Sets the values that a row may take.
    ///
    /// # Panics
    ///
    /// If there is no such row.
    #[inline]
    pub fn set_range(&mut self, row: usize, range: Interval) {
        self.program.set_range(row, range);
    }

    /// Narrows `targets`, which are bounds on the first columns, around the polytope's points.
    ///
    /// No point within the targets is lost. The result is usually within a few percent of the
    /// smallest such box: gains smaller than that are not pursued, and a large polytope is
    /// given up when several bounds in a row do not move.
    ///
    /// # Panics
    ///
    /// If there are more targets than columns.
    pub fn hull(&mut self, targets: &mut [Interval], effort: &mut Effort) -> Feasibility {
        assert!(targets.len() <= self.program.columns(), "more targets than columns");
        match dispatch(self.arithmetic, Hull { polytope: self, targets, effort }) {
            Ok(()) => Feasibility::Possible,
            Err(Infeasible) => Feasibility::Infeasible,
        }
    }
}

/// The polytope is proven to have no point within the targets.
struct Infeasible;

struct Hull<'a, 'e> {
    polytope: &'a mut Polytope,
    targets: &'a mut [Interval],
    effort: &'a mut Effort<'e>,
}

impl Kernel for Hull<'_, '_> {
    type Output = Result<(), Infeasible>;

    #[inline(always)]
    fn run<D: Doubles>(self) -> Self::Output {
        let Self { polytope: Polytope { program, workspace, goals, .. }, targets, effort } = self;
        program.prepare::<D>(targets, effort)?;
        if program.cuts().is_empty() {
            return Ok(());
        }
        let back_end = PhantomData::<D>;
        if let Some(basis) = Revised::if_cheaper(program, effort) {
            Search { program, basis, back_end, goals, targets, effort }.run()
        } else {
            let basis = Tableau::<D>::new(workspace, program);
            Search { program, basis, back_end, goals, targets, effort }.run()
        }
    }
}
