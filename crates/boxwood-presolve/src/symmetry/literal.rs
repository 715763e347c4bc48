//! What a symmetry puts in the place of a variable.

use boxwood_interval::Interval;

/// A variable or its negative. A list of them, one for each variable, is a mapping of points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal {
    /// The variable's index.
    pub variable: usize,
    /// Whether its sign is changed.
    pub is_negated: bool,
}

impl Literal {
    pub(super) fn plain(variable: usize) -> Self {
        Self { variable, is_negated: false }
    }

    /// Its range on a box.
    pub(super) fn on(self, bounds: &[Interval]) -> Interval {
        self.signed(bounds[self.variable])
    }

    pub(super) fn signed(self, side: Interval) -> Interval {
        if self.is_negated { -side } else { side }
    }

    /// Every literal that the mappings make of this one, which comes first.
    pub(super) fn orbit(self, mappings: &[&[Self]]) -> Vec<Self> {
        let (mut orbit, mut next) = (vec![self], 0);
        while let Some(&known) = orbit.get(next) {
            for mapping in mappings {
                let image = mapping[known.variable];
                let image = Self { is_negated: image.is_negated != known.is_negated, ..image };
                if !orbit.contains(&image) {
                    orbit.push(image);
                }
            }
            next += 1;
        }
        orbit
    }
}
