//! A group of symmetries, and the part of space that has an image of every point.
//!
//! The part is cut out by comparisons, as in Puget, *Breaking symmetries in all different
//! problems*, 2005. Of a point's images, take one whose first variable is greatest. Of that one's
//! images under the mappings that fix the first variable, take one whose second is greatest, and so
//! on. Each step permutes the literals that the earlier ones compared, so those comparisons still hold.

use boxwood_interval::Interval;

use super::literal::Literal;

/// Some mappings that take solutions to solutions, and all that they generate.
#[derive(Clone, Debug, PartialEq)]
pub struct Symmetry {
    order: Vec<usize>,
    generators: Vec<Vec<Literal>>,
    /// In the part, each of these variables is at least its literal.
    comparisons: Vec<(usize, Literal)>,
}

impl Symmetry {
    /// The most variables that one may have. Larger systems are seldom bisected far enough to gain.
    pub const MOST_VARIABLES: usize = 64;

    /// The variables are compared in this `order`. `None` unless it and each of the generators has
    /// every variable once, and some generator changes something.
    pub fn new(order: Vec<usize>, generators: Vec<Vec<Literal>>) -> Option<Self> {
        let is_permutation = |mut variables: Vec<usize>| {
            variables.sort_unstable();
            variables.into_iter().eq(0..order.len())
        };
        let variables = |mapping: &Vec<Literal>| mapping.iter().map(|l| l.variable).collect();
        if order.len() > Self::MOST_VARIABLES
            || !generators.iter().map(variables).chain([order.clone()]).all(is_permutation)
        {
            return None;
        }
        let mut fixing: Vec<_> = generators.iter().map(Vec::as_slice).collect();
        let mut comparisons = Vec::new();
        for &variable in &order {
            let orbit = Literal::plain(variable).orbit(&fixing);
            comparisons.extend(orbit[1..].iter().map(|&literal| (variable, literal)));
            fixing.retain(|mapping| mapping[variable] == orbit[0]);
        }
        (!comparisons.is_empty()).then_some(Self { order, generators, comparisons })
    }

    /// The order in which the variables are compared.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The mappings that generate the group.
    pub fn generators(&self) -> &[Vec<Literal>] {
        &self.generators
    }

    /// The image of a box under each generator, which is exact.
    pub fn images<'a>(&'a self, bounds: &'a [Interval]) -> impl Iterator<Item = Vec<Interval>> {
        self.generators.iter().map(|mapping| mapping.iter().map(|l| l.on(bounds)).collect())
    }

    /// The least box that holds every image of this one.
    pub fn hull(&self, bounds: &[Interval]) -> Vec<Interval> {
        let all: Vec<_> = self.generators.iter().map(Vec::as_slice).collect();
        let side = |variable| {
            let orbit = Literal::plain(variable).orbit(&all);
            orbit.iter().fold(Interval::EMPTY, |hull, literal| hull.hull(literal.on(bounds)))
        };
        (0..bounds.len()).map(side).collect()
    }

    /// Narrows a box around its points in the part. Returns whether it may have any.
    #[must_use]
    pub fn narrow(&self, bounds: &mut [Interval]) -> bool {
        // Upper bounds pass from the earlier variables to the later, and lower ones the other way.
        for &(variable, literal) in self.comparisons.iter().chain(self.comparisons.iter().rev()) {
            let least = if literal.variable == variable { 0.0 } else { literal.on(bounds).lo() };
            let greater = bounds[variable].intersect(Interval::new(least, f64::INFINITY));
            if greater.is_empty() {
                return false;
            }
            bounds[variable] = greater;
            let below = literal.signed(Interval::new(f64::NEG_INFINITY, greater.hi()));
            bounds[literal.variable] = bounds[literal.variable].intersect(below);
        }
        true
    }
}
