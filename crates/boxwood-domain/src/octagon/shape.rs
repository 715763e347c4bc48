//! An octagon as an intersection of boxes, one for each base.

use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::Arc;

use boxwood_interval::Interval;

use super::closure::{Layout, confine};
use crate::bisect::is_splittable;
use crate::dbm::upward;
use crate::peel::Shape;
use crate::{Dbm, Diagonal, Signed, volume};

/// A box cut by [`Diagonal`]s: the intersection of one box in the canonical base and one in each
/// base that turns a pair of variables by 45°. It is always closed: each side touches the shape,
/// up to rounding.
///
/// This is one of an octagon's three forms. [`Dbm`] is the second, and converts to and from the
/// third, a list of constraints.
///
/// ```
/// use boxwood_domain::{Diagonal, Octagon};
/// use boxwood_interval::Interval;
///
/// let (wide, unit) = (Interval::new(-9.0, 9.0), Interval::new(-1.0, 1.0));
/// let diamond = Octagon::new(&[wide, wide], &[Diagonal::new([0, 1], unit, unit)]);
/// assert_eq!(diamond.bounds(), [unit, unit]);
/// assert!(diamond.volume().contains(2.0));
/// assert_eq!(Octagon::from(&diamond.to_dbm()), diamond);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Octagon {
    pub(super) layout: Arc<Layout>,
    /// All empty, or none.
    pub(super) coordinates: Vec<Interval>,
}

impl Octagon {
    /// The points of a box that lie within the diagonals.
    ///
    /// # Panics
    ///
    /// If a diagonal does not name two different variables of the box.
    pub fn new(bounds: &[Interval], diagonals: &[Diagonal]) -> Self {
        let pairs: Vec<_> = diagonals.iter().map(Diagonal::pair).collect();
        assert!(
            pairs.iter().all(|&[i, j]| i < j && j < bounds.len()),
            "a diagonal needs two different variables of the box"
        );
        let sides = diagonals.iter().flat_map(|diagonal| [diagonal.sum(), diagonal.difference()]);
        let coordinates = bounds.iter().copied().chain(sides).collect();
        Self::closed(Arc::new(Layout::new(bounds.len(), pairs)), coordinates)
    }

    pub(super) fn closed(layout: Arc<Layout>, coordinates: Vec<Interval>) -> Self {
        let mut octagon = Self { layout, coordinates };
        octagon.close();
        octagon
    }

    /// The bounding box.
    pub fn bounds(&self) -> &[Interval] {
        &self.coordinates[..self.layout.variables()]
    }

    /// The boxes of the turned bases.
    pub fn diagonals(&self) -> impl Iterator<Item = Diagonal> + '_ {
        let sides = &self.coordinates;
        self.layout.pairs().map(|(pair, sum)| Diagonal::new(pair, sides[sum], sides[sum + 1]))
    }

    /// Whether closure found that there is no point.
    pub fn is_empty(&self) -> bool {
        self.coordinates.first().is_some_and(|side| side.is_empty())
    }

    /// Whether the point lies in the octagon, decided exactly.
    pub fn contains(&self, point: &[f64]) -> bool {
        let holds = |range: Interval, a: f64, b: f64| {
            upward::add(a, b) <= range.hi() && upward::add(-a, -b) <= -range.lo()
        };
        point.len() == self.bounds().len()
            && self.bounds().iter().zip(point).all(|(side, &x)| side.contains(x))
            && self.diagonals().all(|diagonal| {
                let [x, y] = diagonal.pair().map(|variable| point[variable]);
                holds(diagonal.sum(), x, y) && holds(diagonal.difference(), x, -y)
            })
    }

    /// Encloses the volume, as [`volume`] does.
    pub fn volume(&self) -> Interval {
        volume(self.bounds(), &self.diagonals().collect::<Vec<_>>())
    }

    /// The same points as a closed matrix.
    pub fn to_dbm(&self) -> Dbm {
        let mut dbm = Dbm::new(self.bounds().len());
        for (variable, &side) in self.bounds().iter().enumerate() {
            confine(&mut dbm, Signed::plus(variable), None, side);
        }
        for diagonal in self.diagonals() {
            let [x, y] = diagonal.pair().map(Signed::plus);
            confine(&mut dbm, x, Some(y), diagonal.sum());
            confine(&mut dbm, x, Some(-y), diagonal.difference());
        }
        dbm.close();
        dbm
    }

    /// The length of a side in its own base, where a diagonal is √2 times shorter than its range.
    pub(super) fn length(&self, coordinate: usize) -> f64 {
        let side = self.coordinates[coordinate];
        let scale = if coordinate < self.layout.variables() { 1.0 } else { FRAC_1_SQRT_2 };
        (side.hi() - side.lo()) * scale
    }

    /// The smallest, over the bases, of the largest side: the paper's τ.
    pub(super) fn width(&self) -> f64 {
        // A side between two neighbouring doubles is as precise as it can be.
        let length = |coordinate: usize| {
            let splittable = is_splittable(self.coordinates[coordinate], 0.0);
            if splittable { self.length(coordinate) } else { 0.0 }
        };
        let variables = 0..self.layout.variables();
        let canonical = variables.clone().map(length).fold(0.0, f64::max);
        self.layout.pairs().fold(canonical, |least, (pair, sum)| {
            let unturned = variables.clone().filter(|variable| !pair.contains(variable));
            least.min(unturned.chain([sum, sum + 1]).map(length).fold(0.0, f64::max))
        })
    }

    /// The narrowest side in any base.
    pub(super) fn thickness(&self) -> f64 {
        (0..self.coordinates.len()).map(|at| self.length(at)).reduce(f64::min).unwrap_or(0.0)
    }
}

impl From<&Dbm> for Octagon {
    /// The same points, with a diagonal for every pair of variables.
    fn from(dbm: &Dbm) -> Self {
        let variables = dbm.variables();
        let bounds: Vec<_> = (0..variables).map(|variable| dbm.range(variable)).collect();
        let diagonal =
            |[i, j]: [usize; 2]| Diagonal::new([i, j], dbm.sum(i, j), dbm.difference(i, j));
        let diagonals: Vec<_> = super::pairs::every_pair(variables).map(diagonal).collect();
        Self::new(&bounds, &diagonals)
    }
}

impl Shape for Octagon {
    fn sides(&self) -> &[Interval] {
        &self.coordinates
    }

    fn sides_mut(&mut self) -> &mut [Interval] {
        &mut self.coordinates
    }

    fn close(&mut self) -> bool {
        let has_points = self.layout.close(&mut self.coordinates);
        if !has_points {
            self.coordinates.fill(Interval::EMPTY);
        }
        has_points
    }
}
