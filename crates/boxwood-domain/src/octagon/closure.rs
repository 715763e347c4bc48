//! Which pairs an octagon has, and the closure that passes bounds between its bases.

use boxwood_interval::Interval;

use crate::dbm::upward::{add, half};
use crate::{Dbm, OctagonalConstraint, Signed};

/// The coordinates of a family of octagons: the variables, then each pair's sum and difference.
#[derive(Debug, PartialEq)]
pub(crate) struct Layout {
    variables: usize,
    pairs: Vec<[usize; 2]>,
    packs: Vec<Pack>,
}

/// Variables that pairs connect. No bound passes from one pack to another, so each has a small
/// matrix of its own.
#[derive(Clone, Debug, Default, PartialEq)]
struct Pack {
    variables: Vec<usize>,
    /// The coordinate of each pair's sum, and where its variables stand in the pack.
    pairs: Vec<(usize, [usize; 2])>,
}

impl Layout {
    /// Each pair is in rising order, and below `variables`.
    pub(crate) fn new(variables: usize, pairs: Vec<[usize; 2]>) -> Self {
        let mut label: Vec<usize> = (0..variables).collect();
        for &[i, j] in &pairs {
            let (kept, merged) = (label[i], label[j]);
            if kept != merged {
                label.iter_mut().filter(|label| **label == merged).for_each(|label| *label = kept);
            }
        }
        let mut packs = vec![Pack::default(); variables];
        let mut place = Vec::with_capacity(variables);
        for (variable, &label) in label.iter().enumerate() {
            place.push(packs[label].variables.len());
            packs[label].variables.push(variable);
        }
        for (index, &[i, j]) in pairs.iter().enumerate() {
            packs[label[i]].pairs.push((variables + 2 * index, [place[i], place[j]]));
        }
        packs.retain(|pack| !pack.pairs.is_empty());
        Self { variables, pairs, packs }
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn coordinates(&self) -> usize {
        self.variables + 2 * self.pairs.len()
    }

    /// Each pair, with the coordinate of its sum. That of its difference is the next.
    pub(crate) fn pairs(&self) -> impl Iterator<Item = ([usize; 2], usize)> + '_ {
        self.pairs.iter().copied().zip((self.variables..).step_by(2))
    }

    /// Narrows each coordinate to what the others imply. False if no point is left.
    pub(crate) fn close(&self, coordinates: &mut [Interval]) -> bool {
        !coordinates.iter().any(|side| side.is_empty())
            && self.packs.iter().all(|pack| match (&pack.variables[..], &pack.pairs[..]) {
                (&[x, y], &[(sum, _)]) => close_plane(coordinates, [x, sum, y, sum + 1]),
                _ => pack.close(coordinates),
            })
    }
}

impl Pack {
    fn close(&self, coordinates: &mut [Interval]) -> bool {
        let mut dbm = Dbm::new(self.variables.len());
        for (place, &variable) in self.variables.iter().enumerate() {
            confine(&mut dbm, Signed::plus(place), None, coordinates[variable]);
        }
        for &(sum, [i, j]) in &self.pairs {
            confine(&mut dbm, Signed::plus(i), Some(Signed::plus(j)), coordinates[sum]);
            confine(&mut dbm, Signed::plus(i), Some(Signed::minus(j)), coordinates[sum + 1]);
        }
        dbm.close();
        // The matrix holds doubled ranges, which may overflow, so it only ever narrows a side.
        let mut narrow = |coordinate: usize, range: Interval| {
            coordinates[coordinate] = coordinates[coordinate].intersect(range);
            !coordinates[coordinate].is_empty()
        };
        (self.variables.iter().enumerate()).all(|(place, &x)| narrow(x, dbm.range(place)))
            && self.pairs.iter().all(|&(sum, [i, j])| {
                narrow(sum, dbm.sum(i, j)) && narrow(sum + 1, dbm.difference(i, j))
            })
    }
}

/// Requires `first`, or `first + second`, to lie in `range`.
pub(super) fn confine(dbm: &mut Dbm, first: Signed, second: Option<Signed>, range: Interval) {
    let (lo, hi) =
        if range.is_empty() { (0.0, f64::NEG_INFINITY) } else { (range.lo(), range.hi()) };
    for (first, second, bound) in [(first, second, hi), (-first, second.map(|x| -x), -lo)] {
        dbm.insert(match second {
            Some(second) => OctagonalConstraint::binary(first, second, bound),
            None => OctagonalConstraint::unary(first, bound),
        });
    }
}

/// The strong closure in two variables, given the coordinates of x, x + y, y and x − y.
///
/// In the plane a tightest bound follows from two others at most, so one pass over the eight
/// directions does the work of the matrix, several times faster.
fn close_plane(coordinates: &mut [Interval], at: [usize; 4]) -> bool {
    let [x, sum, y, difference] = at.map(|coordinate| coordinates[coordinate]);
    // Upper bounds round the compass. Diagonal k lies between axis k and axis k + 1.
    let axes = [x.hi(), y.hi(), -x.lo(), -y.lo()];
    let diagonals = [sum.hi(), -difference.lo(), -sum.lo(), difference.hi()];
    let (mut new_axes, mut new_diagonals) = (axes, diagonals);
    let least = |a: f64, b: f64| if b < a { b } else { a };
    for k in 0..4 {
        let (previous, next) = ((k + 3) % 4, (k + 1) % 4);
        // x = ((x − y) + (x + y)) / 2 = (x − y) + y = (x + y) − y
        let implied = [
            half(add(diagonals[previous], diagonals[k])),
            add(diagonals[previous], axes[next]),
            add(diagonals[k], axes[previous]),
        ];
        new_axes[k] = implied.into_iter().fold(axes[k], least);
        // x + y = 2x + (y − x) = 2y + (x − y)
        let implied = [
            add(axes[k], axes[next]),
            add(add(axes[k], axes[k]), diagonals[next]),
            add(add(axes[next], axes[next]), diagonals[previous]),
        ];
        new_diagonals[k] = implied.into_iter().fold(diagonals[k], least);
    }
    // Adding zero turns −0 into 0.
    let range = |down: f64, up: f64| Interval::new(-down + 0.0, up + 0.0);
    coordinates[at[0]] = range(new_axes[2], new_axes[0]);
    coordinates[at[1]] = range(new_diagonals[2], new_diagonals[0]);
    coordinates[at[2]] = range(new_axes[3], new_axes[1]);
    coordinates[at[3]] = range(new_diagonals[1], new_diagonals[3]);
    at.iter().all(|&coordinate| !coordinates[coordinate].is_empty())
}
