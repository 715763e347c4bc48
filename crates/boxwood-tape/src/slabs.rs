//! What a linear relaxation says of a few boxes.

use std::sync::Arc;

use boxwood_interval::Interval;
use boxwood_interval::lanes::{Doubles, Intervals, MAX_WIDTH};

use crate::functions::is_bounded;

type Lanes = [f64; MAX_WIDTH];

/// The linear relaxations of up to [`MAX_WIDTH`] boxes, one in each lane.
///
/// Every solution in a box has unknowns u in [−1, 1], one for each column, such that each row's
/// sum of coefficient times u lies in its range, and variable j is its centre plus radius times uⱼ.
#[derive(Clone, Debug)]
pub struct Slabs {
    /// For each row, its columns.
    pub(crate) entries: Arc<[Vec<u32>]>,
    columns: usize,
    /// The lanes whose box may hold a solution.
    pub(crate) alive: u32,
    /// Of every entry, row after row.
    pub(crate) coefficients: Vec<Lanes>,
    ranges: Vec<[Lanes; 2]>,
    /// The centre and the radius of each variable. The radius is infinite if it is unbounded.
    scales: Vec<[Lanes; 2]>,
}

impl Slabs {
    pub(crate) fn new(entries: Vec<Vec<u32>>, columns: usize, variables: usize) -> Self {
        let zeros = [0.0; MAX_WIDTH];
        Self {
            columns,
            alive: 0,
            coefficients: vec![zeros; entries.iter().map(Vec::len).sum()],
            ranges: vec![[zeros; 2]; entries.len()],
            scales: vec![[zeros; 2]; variables],
            entries: entries.into(),
        }
    }

    /// How many rows and columns there are.
    pub fn shape(&self) -> (usize, usize) {
        (self.entries.len(), self.columns)
    }

    /// Whether the box of a lane was found to hold no solution. It has no relaxation then.
    pub fn is_empty(&self, lane: usize) -> bool {
        self.alive >> lane & 1 == 0
    }

    /// Calls `visit` with the row, the column and the value of each coefficient of a lane.
    #[inline]
    pub fn coefficients(&self, lane: usize, mut visit: impl FnMut(usize, usize, f64)) {
        let mut values = self.coefficients.iter();
        for (row, columns) in self.entries.iter().enumerate() {
            for (&column, values) in columns.iter().zip(&mut values) {
                visit(row, column as usize, values[lane]);
            }
        }
    }

    /// The range of a row.
    pub fn range(&self, lane: usize, row: usize) -> Interval {
        let [lo, hi] = &self.ranges[row];
        Interval::new(lo[lane], hi[lane])
    }

    /// The values of a variable whose unknown lies in `unit`.
    pub fn variable(&self, lane: usize, variable: usize, unit: Interval) -> Interval {
        let [centre, radius] = &self.scales[variable];
        if radius[lane].is_finite() { unit * radius[lane] + centre[lane] } else { Interval::ENTIRE }
    }

    /// Writes the lanes from `first` on.
    #[inline(always)]
    pub(crate) fn set_range<D: Doubles>(&mut self, first: usize, row: usize, range: Intervals<D>) {
        store(range, &mut self.ranges[row], first);
    }

    /// Writes the lanes from `first` on, with the [centre and radius](centre_and_radius) of a side.
    #[inline(always)]
    pub(crate) fn set_side<D: Doubles>(&mut self, first: usize, index: usize, side: Intervals<D>) {
        store(centre_and_radius(side), &mut self.scales[index], first);
    }
}

#[inline(always)]
fn store<D: Doubles>(x: Intervals<D>, [lo, hi]: &mut [Lanes; 2], first: usize) {
    x.lo.store(&mut lo[first..]);
    x.hi.store(&mut hi[first..]);
}

/// A centre in `lo` and a radius in `hi` that cover `x`. An unbounded `x` has an infinite radius.
#[inline(always)]
pub(crate) fn centre_and_radius<D: Doubles>(x: Intervals<D>) -> Intervals<D> {
    let centre = D::select(is_bounded(x), x.mid(), D::splat(0.0));
    Intervals { lo: centre, hi: x.hi.sub_up(centre).max(centre.sub_up(x.lo)) }
}
