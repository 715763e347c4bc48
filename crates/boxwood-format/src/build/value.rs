//! What an expression stands for while it is being expanded.

use std::rc::Rc;

use boxwood_expr::{NodeId, Rational};

use super::Builder;
use crate::diagnostic::{Fault, Result};
use crate::limits;

#[derive(Clone, Debug)]
pub(super) enum Value {
    /// Indices and counters stay out of the graph.
    Integer(i64),
    Node(NodeId),
    /// A sum or a product that may get more operands. It becomes one node when it is complete, so
    /// a long one costs linear time.
    Sum(Box<OpenSum>),
    Product(Vec<NodeId>),
    Matrix(Rc<Matrix>),
    /// An interval literal. It becomes an uncertain number only if it is used as a number.
    Interval(Bounds),
    Infinity {
        is_negative: bool,
    },
    /// The indices `first:last`.
    Slice(i64, i64),
    /// The index `:`.
    All,
}

#[derive(Clone, Debug, Default)]
pub(super) struct OpenSum {
    pub constant: Rational,
    pub terms: Vec<(Rational, NodeId)>,
}

/// The exact ends of a closed range, as constant expressions. An infinite end is `None`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bounds {
    pub lower: Option<NodeId>,
    pub upper: Option<NodeId>,
}

impl Bounds {
    pub fn point(self) -> Option<NodeId> {
        self.lower.filter(|_| self.lower == self.upper)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub const SCALAR: Self = Self { rows: 1, columns: 1 };

    pub fn len(self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    pub fn describe(self) -> String {
        match (self.rows, self.columns) {
            (1, 1) => "a scalar".to_owned(),
            (rows, 1) => format!("a column of {rows}"),
            (1, columns) => format!("a row of {columns}"),
            (rows, columns) => format!("a {rows}×{columns} matrix"),
        }
    }
}

/// The entries come row after row.
#[derive(Clone, Debug)]
pub(super) struct Matrix {
    pub shape: Shape,
    pub entries: Vec<NodeId>,
}

impl Matrix {
    pub fn at(&self, row: usize, column: usize) -> NodeId {
        self.entries[row * self.shape.columns + column]
    }
}

impl Value {
    /// A matrix of one entry is a scalar.
    pub fn from_entries(shape: Shape, entries: Vec<NodeId>) -> Self {
        match entries[..] {
            [entry] => Self::Node(entry),
            _ => Self::Matrix(Rc::new(Matrix { shape, entries })),
        }
    }

    pub fn shape(&self) -> Shape {
        match self {
            Self::Matrix(matrix) => matrix.shape,
            _ => Shape::SCALAR,
        }
    }

    pub fn is_matrix(&self) -> bool {
        matches!(self, Self::Matrix(_))
    }
}

impl Builder<'_, '_> {
    pub(super) fn scalar(&mut self, value: Value) -> Result<NodeId> {
        match value {
            Value::Node(id) => Ok(id),
            Value::Integer(value) => self.node(|dag| dag.number(value)),
            Value::Sum(sum) => self.node(|dag| dag.sum(sum.constant, sum.terms)),
            Value::Product(factors) => self.node(|dag| dag.product(factors)),
            Value::Interval(bounds) => self.uncertain(bounds),
            Value::Matrix(matrix) => {
                Err(self
                    .mismatch(format!("a scalar is needed here, not {}", matrix.shape.describe())))
            }
            Value::Infinity { .. } => Err(self
                .error("infinity is not a number")
                .hint("it can only bound an interval, as in `[0, oo]`")),
            Value::Slice(..) | Value::All => Err(self.error("`:` has a meaning only in an index")),
        }
    }

    pub(super) fn matrix(&mut self, value: Value) -> Result<Rc<Matrix>> {
        match value {
            Value::Matrix(matrix) => Ok(matrix),
            scalar => {
                Ok(Rc::new(Matrix { shape: Shape::SCALAR, entries: vec![self.scalar(scalar)?] }))
            }
        }
    }

    /// A value that can be given a name: cheap to copy, and the same number at each use.
    pub(super) fn settle(&mut self, value: Value) -> Result<Value> {
        match value {
            Value::Integer(_) | Value::Matrix(_) | Value::Infinity { .. } => Ok(value),
            _ => self.scalar(value).map(Value::Node),
        }
    }

    /// The matrix that has `entry(row, column)` in each place.
    pub(super) fn tabulate(
        &mut self,
        shape: Shape,
        mut entry: impl FnMut(&mut Self, usize, usize) -> Result<NodeId>,
    ) -> Result<Value> {
        if shape.len() > limits::VARIABLES {
            let (shape, limit) = (shape.describe(), limits::VARIABLES);
            return Err(Fault::limit(
                self.span,
                format!("{shape} is over the limit of {limit} entries"),
            ));
        }
        self.charge(shape.len() as u64)?;
        let entries = (0..shape.len()).map(|i| entry(self, i / shape.columns, i % shape.columns));
        Ok(Value::from_entries(shape, entries.collect::<Result<_>>()?))
    }

    pub(super) fn mismatch(&self, detail: String) -> Box<Fault> {
        self.error(format!("mismatched dimensions: {detail}")).hint(
            "`(a; b)` is a column, `(a, b)` a row and `x(1)` an entry; a decimal takes a point, \
             not a comma",
        )
    }
}
