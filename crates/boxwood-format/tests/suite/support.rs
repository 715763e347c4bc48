//! What the tests share.

use boxwood_expr::{Interval, Model, Relation};
use boxwood_format::{read, write_minibex};

pub const MINIBEX: &str = include_str!("../models/everything.bch");
pub const REALPAVER: &str = include_str!("../models/everything.rp");
pub const INLINE: &str = include_str!("../models/inline.txt");

/// Reads a text that must be valid, with no extension to help.
pub fn model(text: &str) -> Model {
    read(text.as_bytes(), "model").unwrap_or_else(|error| panic!("{error}")).into_model()
}

pub fn written(text: &str) -> String {
    write_minibex(&model(text))
}

/// Whether a point is a solution. It panics unless interval arithmetic can tell.
pub fn solves(model: &Model, point: &[f64]) -> bool {
    let bounds: Vec<Interval> = point.iter().map(|&x| Interval::point(x)).collect();
    let is_in_domain = model.variables().iter().zip(point).all(|(variable, &x)| {
        variable.domain().contains(x)
            && (!variable.is_integer() || x.fract() == 0.0)
            && variable.values().is_none_or(|values| values.contains(&Interval::point(x)))
    });
    is_in_domain
        && model.constraints().iter().all(|constraint| {
            let value = model.dag().evaluate(constraint.expr(), &bounds);
            if value.intersect(constraint.range()).is_empty() {
                return false;
            }
            assert!(
                value.is_subset(constraint.range()),
                "undecided at {point:?}: {value}\n{model}"
            );
            !(matches!(constraint.relation(), Relation::Less | Relation::Greater)
                && value.contains(0.0))
        })
}

/// Marsaglia's xorshift generator.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
