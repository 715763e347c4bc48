//! Constraints: an expression, and how it compares with zero.

use std::fmt;

use boxwood_interval::Interval;

use crate::NodeId;

/// How a constraint's expression compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `= 0`
    Equal,
    /// `≤ 0`
    LessOrEqual,
    /// `< 0`
    Less,
    /// `≥ 0`
    GreaterOrEqual,
    /// `> 0`
    Greater,
}

impl Relation {
    /// The smallest closed interval that holds every value that satisfies the relation.
    pub fn range(self) -> Interval {
        match self {
            Self::Equal => Interval::ZERO,
            Self::LessOrEqual | Self::Less => Interval::new(f64::NEG_INFINITY, 0.0),
            Self::GreaterOrEqual | Self::Greater => Interval::new(0.0, f64::INFINITY),
        }
    }

    /// Whether zero itself fails the relation.
    pub fn is_strict(self) -> bool {
        matches!(self, Self::Less | Self::Greater)
    }
}

impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Equal => "=",
            Self::LessOrEqual => "<=",
            Self::Less => "<",
            Self::GreaterOrEqual => ">=",
            Self::Greater => ">",
        })
    }
}

/// An equation or an inequality. A point where its expression is undefined does not satisfy it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub(crate) expr: NodeId,
    pub(crate) relation: Relation,
    /// The term that is printed alone on the left, if the constraint defines a variable.
    pub(crate) subject: Option<NodeId>,
}

impl Constraint {
    /// The expression that is compared with zero.
    pub fn expr(&self) -> NodeId {
        self.expr
    }

    /// How it compares with zero.
    pub fn relation(&self) -> Relation {
        self.relation
    }

    /// The closure of the values that the expression may take.
    pub fn range(&self) -> Interval {
        self.relation.range()
    }

    /// Whether the relation is [`Relation::Equal`].
    pub fn is_equation(&self) -> bool {
        self.relation == Relation::Equal
    }
}
