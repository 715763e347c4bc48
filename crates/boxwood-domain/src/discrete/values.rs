//! What is left of each discrete variable: a range of whole numbers, or part of a finite set.

use std::sync::Arc;

use boxwood_expr::{Model, Rational};
use boxwood_interval::Interval;

use crate::IntervalBox;
use crate::bisect::{halves, is_splittable};
use crate::peel::Shape;

/// Below 2⁵³ in magnitude every whole number is a double. Beyond, values can be neither listed nor
/// told apart, so they stay undecided.
const EXACT_INTEGERS: f64 = 9_007_199_254_740_992.0;

/// An element of [`Mixed`](crate::Mixed): a box, and the values that each finite set has left.
#[derive(Clone, Debug, PartialEq)]
pub struct MixedBox {
    pub(super) hull: IntervalBox,
    /// One flag for each value of each finite set.
    pub(super) members: Vec<bool>,
}

impl Shape for MixedBox {
    fn sides(&self) -> &[Interval] {
        &self.hull.sides
    }

    fn sides_mut(&mut self) -> &mut [Interval] {
        &mut self.hull.sides
    }
}

/// One discrete variable of a model.
#[derive(Clone, Debug)]
pub(super) struct Discrete {
    /// Its position among the model's variables.
    pub(super) variable: usize,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    /// The whole numbers in its side. Those in `declared` are surely within its bounds.
    Integer { declared: Interval },
    /// The values whose flags are set, from the flag `first` on.
    Finite { first: usize, exact: Arc<[Rational]>, enclosed: Arc<[Interval]> },
}

/// The discrete variables of a model, and how many flags their finite sets take.
pub(super) fn discrete_variables(model: &Model) -> (Vec<Discrete>, usize) {
    let (mut found, mut flags) = (Vec::new(), 0);
    for (variable, declared) in model.variables().iter().enumerate() {
        if let Some((exact, enclosed)) = declared.exact_values().zip(declared.values()) {
            let kind =
                Kind::Finite { first: flags, exact: exact.into(), enclosed: enclosed.into() };
            found.push(Discrete { variable, kind });
            flags += exact.len();
        } else if declared.is_integer() {
            let kind = Kind::Integer { declared: declared.inner_domain() };
            found.push(Discrete { variable, kind });
        }
    }
    (found, flags)
}

impl Discrete {
    /// Drops the values outside the side, and shrinks the side to the rest. False if none is left.
    pub(super) fn tighten(&self, element: &mut MixedBox) -> bool {
        let side = &mut element.hull.sides[self.variable];
        *side = match &self.kind {
            _ if side.is_empty() => Interval::EMPTY,
            // Adding zero turns −0 into 0.
            Kind::Integer { .. } => Interval::new(side.lo().ceil() + 0.0, side.hi().floor() + 0.0),
            Kind::Finite { first, enclosed, .. } => {
                let mut hull = Interval::EMPTY;
                for (member, &value) in element.members[*first..].iter_mut().zip(&**enclosed) {
                    *member &= !value.intersect(*side).is_empty();
                    if *member {
                        hull = hull.hull(value);
                    }
                }
                hull
            }
        };
        !side.is_empty()
    }

    /// How many values are left; infinity if they cannot be listed.
    pub(super) fn count(&self, element: &MixedBox) -> f64 {
        let side = element.sides()[self.variable];
        match &self.kind {
            Kind::Integer { .. } if side.mag() < EXACT_INTEGERS => side.hi() - side.lo() + 1.0,
            Kind::Integer { .. } => f64::INFINITY,
            Kind::Finite { .. } => self.members(element).count() as f64,
        }
    }

    /// Lists an enclosure of each value that is left, in rising order. Their count must be finite.
    pub(super) fn list(&self, element: &MixedBox, values: &mut Vec<Interval>) {
        values.clear();
        match &self.kind {
            Kind::Integer { .. } => {
                let side = element.sides()[self.variable];
                let whole = side.lo() as i64..=side.hi() as i64;
                values.extend(whole.map(|value| Interval::point(value as f64)));
            }
            Kind::Finite { enclosed, .. } => {
                values.extend(self.members(element).map(|place| enclosed[place]));
            }
        }
    }

    /// Keeps those of the [listed](Self::list) values that `kept` marks. An integer range cannot
    /// have holes, so it keeps everything between them. False if none is left.
    pub(super) fn retain(&self, element: &mut MixedBox, kept: &[bool]) -> bool {
        match &self.kind {
            Kind::Integer { .. } => {
                let side = &mut element.hull.sides[self.variable];
                let first = kept.iter().position(|&is_kept| is_kept);
                let last = kept.iter().rposition(|&is_kept| is_kept);
                *side = first.zip(last).map_or(Interval::EMPTY, |(first, last)| {
                    Interval::new(side.lo() + first as f64, side.lo() + last as f64)
                });
            }
            Kind::Finite { first, exact, .. } => {
                let left = element.members[*first..][..exact.len()].iter_mut().filter(|x| **x);
                left.zip(kept).for_each(|(member, &is_kept)| *member = is_kept);
            }
        }
        self.tighten(element)
    }

    /// The one value that is left, if it is surely in the declared domain and no other value of
    /// that domain may lie in the side.
    pub(super) fn value(&self, element: &MixedBox) -> Option<Rational> {
        let side = element.sides()[self.variable];
        match &self.kind {
            _ if self.count(element) != 1.0 => None,
            Kind::Integer { declared } => {
                Rational::from_f64(side.lo()).filter(|_| side.is_subset(*declared))
            }
            Kind::Finite { exact, enclosed, .. } => {
                let place = self.members(element).next()?;
                let near = enclosed[place.saturating_sub(1)..].iter().take(3);
                let is_alone = near.filter(|value| !value.intersect(side).is_empty()).count() == 1;
                is_alone.then(|| exact[place].clone())
            }
        }
    }

    /// Two elements that share out the values, if there are several.
    pub(super) fn split(&self, element: &MixedBox) -> Option<[MixedBox; 2]> {
        let side = element.sides()[self.variable];
        let can_split = match self.kind {
            Kind::Integer { .. } => self.count(element) > 1.0 && is_divisible(side),
            Kind::Finite { .. } => self.count(element) > 1.0,
        };
        let mut parts = can_split.then(|| [element.clone(), element.clone()])?;
        match &self.kind {
            Kind::Integer { .. } => {
                let cut = if is_splittable(side, 0.0) { halves(side)[0].hi() } else { side.lo() };
                let cut = cut.floor().clamp(-EXACT_INTEGERS, EXACT_INTEGERS - 1.0);
                parts[0].hull.sides[self.variable] = Interval::new(side.lo(), cut);
                parts[1].hull.sides[self.variable] = Interval::new(cut + 1.0, side.hi());
            }
            Kind::Finite { first, exact, .. } => {
                let middle = self.members(element).nth(self.count(element) as usize / 2)?;
                parts[0].members[first + middle..first + exact.len()].fill(false);
                parts[1].members[*first..first + middle].fill(false);
            }
        }
        for part in &mut parts {
            self.tighten(part);
        }
        Some(parts)
    }

    /// The positions, in a finite set, of the values that are left.
    fn members<'a>(&self, element: &'a MixedBox) -> impl Iterator<Item = usize> + use<'a> {
        let flags = match &self.kind {
            Kind::Finite { first, exact, .. } => &element.members[*first..][..exact.len()],
            Kind::Integer { .. } => &[],
        };
        flags.iter().enumerate().filter_map(|(place, &member)| member.then_some(place))
    }
}

/// Whether a range reaches the whole numbers that doubles tell apart.
fn is_divisible(side: Interval) -> bool {
    side.mig() < EXACT_INTEGERS
}
