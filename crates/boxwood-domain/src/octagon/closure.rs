//! Which pairs an octagon has, and the closure that passes bounds between its bases.

use boxwood_interval::Interval;

use crate::dbm::upward;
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
    // Upper bounds round the compass: x, x + y, y, y − x, −x, −x − y, −y, x − y.
    let (rising, falling) = (-difference.lo(), difference.hi());
    let old = [x.hi(), sum.hi(), y.hi(), rising, -x.lo(), -sum.lo(), -y.lo(), falling];
    let new: [f64; 8] = std::array::from_fn(|k| {
        let [far_left, left, right, far_right] = [6, 7, 1, 2].map(|turn| old[(k + turn) % 8]);
        let implied = if k % 2 == 0 {
            // x = ((x − y) + (x + y)) / 2 = (x − y) + y = (x + y) − y
            [
                upward::half(upward::add(left, right)),
                upward::add(left, far_right),
                upward::add(right, far_left),
            ]
        } else {
            // x + y = 2x + (y − x) = 2y + (x − y)
            [
                upward::add(left, right),
                upward::add(upward::add(left, left), far_right),
                upward::add(upward::add(right, right), far_left),
            ]
        };
        implied.into_iter().fold(old[k], |least, bound| if bound < least { bound } else { least })
    });
    for (coordinate, (down, up)) in at.into_iter().zip([(4, 0), (5, 1), (6, 2), (3, 7)]) {
        // Adding zero turns −0 into 0.
        coordinates[coordinate] = Interval::new(-new[down] + 0.0, new[up] + 0.0);
    }
    at.iter().all(|&coordinate| !coordinates[coordinate].is_empty())
}
