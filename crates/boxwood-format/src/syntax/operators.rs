//! Operators and brackets, as they wait for the rest of an expression.

use boxwood_expr::Relation;

use super::detect::Dialect;
use super::lexer::Kind;
use super::symbols::Symbol;
use super::tree::OpKind;
use crate::diagnostic::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Plus,
}

impl Operator {
    /// In Ibex a leading sign binds as loosely as a subtraction does.
    pub fn precedence(self, dialect: Dialect) -> u8 {
        match self {
            Self::Negate | Self::Plus if dialect == Dialect::RealPaver => 3,
            Self::Add | Self::Subtract | Self::Negate | Self::Plus => 1,
            Self::Multiply | Self::Divide => 2,
            Self::Power => 4,
        }
    }

    pub fn op(self) -> Option<OpKind> {
        Some(match self {
            Self::Add => OpKind::Add,
            Self::Subtract => OpKind::Subtract,
            Self::Multiply => OpKind::Multiply,
            Self::Divide => OpKind::Divide,
            Self::Power => OpKind::Power,
            Self::Negate => OpKind::Negate,
            Self::Plus => return None,
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracket {
    /// Grouping, until a `,` makes it a row or a `;` a column.
    Round,
    Row,
    Column,
    Apply(Symbol),
    /// `(…)` after a value counts from 1, and `[…]` from 0.
    Index {
        first: u8,
    },
    Interval,
    Ball,
    Bars,
    /// `header` is the position of the sum's own operation, once its bounds have been read.
    Sum {
        counter: Symbol,
        header: usize,
    },
}

impl Bracket {
    pub fn closer(self) -> (Kind, &'static str) {
        match self {
            Self::Index { first: 0 } | Self::Interval => (Kind::Sign(b']'), "`]`"),
            Self::Ball => (Kind::Relation(Relation::Greater), "`>`"),
            Self::Bars => (Kind::Sign(b'|'), "`|`"),
            _ => (Kind::Sign(b')'), "`)`"),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Group {
    pub bracket: Bracket,
    pub opening: Span,
    /// How many items are complete.
    pub items: u32,
    /// The current item is the second half of `a:b`.
    pub in_slice: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Waiting {
    Operator(Operator, Span),
    Group(Group),
}
