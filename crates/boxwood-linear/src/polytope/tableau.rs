//! A dense simplex tableau in which every variable is bounded.
//!
//! The variables are the program's columns and then the values of its cuts, each divided by its
//! norm. Each variable has a *place*: first come the non-basic ones, then padding, then one basic
//! variable for each row. Row `i` says `basic_i + Σ_j entry_ij · non_basic_j = 0`.
//!
//! The matrix is stored transposed, with a row in each lane, so that the values of the basic
//! variables and the choice among them need no sums across lanes.

use boxwood_interval::lanes::{Buffer, Doubles};

use super::basis::perturbation;
use super::program::{Program, refill};
use crate::Effort;
use crate::panels::{Panels, lane_of, padded, set_vector};

/// The memory of a [`Tableau`].
#[derive(Clone, Debug, Default)]
pub(super) struct Workspace {
    floats: Buffer,
    variables: Vec<usize>,
    places: Vec<usize>,
    perturbations: Vec<f64>,
}

pub(super) struct Tableau<'a, D> {
    pub matrix: Panels<'a, D>,
    /// The number of non-basic variables.
    pub columns: usize,
    /// The place of the first row's variable.
    pub first_row: usize,
    /// The variable at each place, and the place of each variable.
    pub variables: &'a mut [usize],
    places: &'a mut [usize],
    /// By place, with zeros as padding: the bounds, and the current point.
    pub mids: &'a mut [f64],
    pub radii: &'a mut [f64],
    pub values: &'a mut [f64],
    /// By place: the objective, and the row that was last read. Both are zero at basic places.
    pub costs: &'a mut [f64],
    pub row: &'a mut [f64],
    /// A number for each place.
    pub scratch: &'a mut [f64],
    /// A vector for each run of vectors of the scratch, with the least number in each lane.
    pub minima: &'a mut [f64],
    /// How far the non-basic variables can move each row's variable from its centre.
    pub reaches: &'a mut [f64],
    /// The reciprocal of each cut's norm.
    scales: &'a mut [f64],
    pub perturbations: &'a [f64],
}

impl<'a, D: Doubles> Tableau<'a, D> {
    /// The tableau in which the cuts are basic, at the centre of the columns' bounds.
    #[inline(always)]
    pub fn new(workspace: &'a mut Workspace, program: &Program) -> Self {
        let Workspace { floats, variables, places, perturbations } = workspace;
        let (rows, columns) = (program.cuts().len(), program.columns());
        let (first_row, height) = (padded(columns), padded(rows));
        let all = first_row + height;
        let even = columns.next_multiple_of(2);
        let mut floats = floats.floats((even + 2) * height + 7 * all);
        floats.fill(0.0);
        let mut take = |len| floats.split_off_mut(..len).expect("the lengths add up");
        let mut matrix = Panels::<D>::new(take(even * height), even, rows);
        let [mids, radii, values, costs, row, scratch, minima] = [all; 7].map(&mut take);
        let [reaches, scales] = [height, rows].map(take);

        mids[..first_row].copy_from_slice(program.bounds().0);
        radii[..first_row].copy_from_slice(program.bounds().1);
        values[..first_row].copy_from_slice(program.bounds().0);
        for (index, cut) in program.cuts().iter().enumerate() {
            let scale = cut.norm.recip();
            scales[index] = scale;
            mids[first_row + index] = cut.mid * scale;
            radii[first_row + index] = cut.radius * scale;
            matrix.write_column(index, program.row(cut.row), -scale);
        }
        places.clear();
        places.extend(0..columns);
        places.extend(first_row..first_row + rows);
        refill(variables, all, usize::MAX);
        for (variable, &place) in places.iter().enumerate() {
            variables[place] = variable;
        }
        perturbations.extend((perturbations.len()..first_row).map(perturbation));
        Self {
            matrix,
            columns,
            first_row,
            variables,
            places,
            mids,
            radii,
            values,
            costs,
            row,
            scratch,
            minima,
            reaches,
            scales,
            perturbations,
        }
    }

    #[inline(always)]
    pub fn place(&self, variable: usize) -> usize {
        self.places[variable]
    }

    /// The row of a variable, if it is basic.
    #[inline(always)]
    pub fn row_of(&self, variable: usize) -> Option<usize> {
        self.places[variable].checked_sub(self.first_row)
    }

    /// Copies the entries of a row into `self.row`.
    #[inline(always)]
    pub fn read_row(&mut self, row: usize) {
        self.matrix.read_column(row, self.row);
    }

    /// Computes the values and the reaches of the basic variables from the non-basic ones.
    #[inline(always)]
    pub fn locate(&mut self, effort: &mut Effort) {
        for panel in 0..self.matrix.count() {
            self.locate_panel(
                panel,
                #[inline(always)]
                |entries, _| D::load(entries),
            );
        }
        effort.add(self.matrix.pass_work() * 2 / 3);
    }

    #[inline(always)]
    fn locate_panel(&mut self, panel: usize, update: impl Fn(&mut [f64], f64) -> D) {
        let [value, reach] = self.matrix.apply(panel, [self.row, self.values, self.radii], update);
        set_vector(&mut self.values[self.first_row..], panel, -value);
        set_vector(self.reaches, panel, reach);
    }

    /// Exchanges the places of the variables of a column and a row. The matrix must follow.
    #[inline(always)]
    pub fn swap(&mut self, row: usize, column: usize) {
        let place = self.first_row + row;
        self.variables.swap(place, column);
        self.mids.swap(place, column);
        self.radii.swap(place, column);
        self.places[self.variables[place]] = place;
        self.places[self.variables[column]] = column;
    }

    /// Rewrites the matrix after a [`swap`](Self::swap) with the row that was last read, and
    /// [locates](Self::locate) in the same pass, since a large matrix is bound by memory.
    #[inline(always)]
    pub fn pivot_and_locate(&mut self, row: usize, column: usize, effort: &mut Effort) {
        let scale = D::splat(-1.0 / self.row[column]);
        // With a factor of 1 and entries of 0, the update gives the pivot's own column too.
        self.row[column] = 1.0;
        for panel in 0..self.matrix.count() {
            let (old, is_own) = (self.matrix.vector(column, panel), lane_of::<D>(row, panel));
            let solved = D::select(is_own, D::splat(-1.0), old) * scale;
            let kept = D::select(is_own, D::zero(), D::splat(1.0));
            self.matrix.set_vector(column, panel, D::zero());
            self.locate_panel(
                panel,
                #[inline(always)]
                |entries, factor| {
                    let updated = solved.mul_add(D::splat(factor), D::load(entries) * kept);
                    updated.store(entries);
                    updated
                },
            );
        }
        effort.add(self.matrix.pass_work());
    }

    /// The multipliers of the cuts that add up to a row.
    #[inline(always)]
    pub fn row_multipliers(&mut self, row: usize) -> &[f64] {
        self.read_row(row);
        self.row[self.first_row + row] = 1.0;
        gather(self.scratch, &self.places[self.columns..], self.scales, self.row, -1.0);
        self.row[self.first_row + row] = 0.0;
        self.scratch
    }

    /// The multipliers of the cuts that add up to `sign` times the costs.
    #[inline(always)]
    pub fn cost_multipliers(&mut self, sign: f64) -> &[f64] {
        gather(self.scratch, &self.places[self.columns..], self.scales, self.costs, sign);
        self.scratch
    }
}

#[inline(always)]
fn gather(multipliers: &mut [f64], places: &[usize], scales: &[f64], from: &[f64], sign: f64) {
    for (multiplier, (&place, scale)) in multipliers.iter_mut().zip(places.iter().zip(scales)) {
        *multiplier = sign * scale * from[place];
    }
}
