//! Tables and unions of ranges, as domains and arithmetic constraints.

use std::cmp::Ordering;

use boxwood_expr::{BinaryOp, NodeId, Rational, Relation};

use super::value::Bounds;
use super::{Builder, Condition};
use crate::diagnostic::Result;
use crate::syntax::Expression;

/// The distinct values of a column that holds only points.
struct Points {
    /// In increasing order.
    sorted: Vec<NodeId>,
    /// Positive, and less than the distance between any two.
    margin: Rational,
}

impl Builder<'_, '_> {
    /// If the table `always_holds`, it may narrow the domains of its variables.
    pub(super) fn table(
        &mut self,
        columns: &[Expression],
        cells: &[Expression],
        always_holds: bool,
    ) -> Result<Vec<Condition>> {
        let subjects =
            columns.iter().map(|column| self.evaluate(column).and_then(|value| self.scalar(value)));
        let subjects = subjects.collect::<Result<Vec<_>>>()?;
        let cells = cells.iter().map(|cell| self.range(cell)).collect::<Result<Vec<_>>>()?;
        self.membership(&subjects, &cells, always_holds)
    }

    /// The conditions for the `subjects` to lie in the cells of some row.
    ///
    /// An inequality that holds only at a point can never be proven. So a column of points is first
    /// confined to its values, by a finite domain or by an equation. After that, to be within the
    /// margin of a cell is to be equal to it, and the test of the rows holds with room to spare.
    pub(super) fn membership(
        &mut self,
        subjects: &[NodeId],
        cells: &[Bounds],
        always_holds: bool,
    ) -> Result<Vec<Condition>> {
        let mut conditions = Vec::new();
        let mut margins = Vec::new();
        for (column, &subject) in subjects.iter().enumerate() {
            let Some(points) = self.points(cells.iter().skip(column).step_by(subjects.len()))?
            else {
                margins.push(Rational::ZERO);
                continue;
            };
            if !(always_holds && self.make_finite(subject, &points.sorted)?) {
                conditions.push((self.zigzag(subject, &points.sorted)?, Relation::Equal));
            }
            if subjects.len() == 1 {
                return Ok(conditions);
            }
            margins.push(points.margin);
        }
        let mut rows = Vec::new();
        for row in cells.chunks(subjects.len()) {
            let mut excesses = Vec::new();
            for ((&subject, &cell), margin) in subjects.iter().zip(row).zip(&margins) {
                let distance =
                    self.within(subject, cell).and_then(|within| self.violation(&within))?;
                excesses.push(self.node(|dag| dag.sum(-margin, [(Rational::ONE, distance)]))?);
            }
            rows.push(self.extremum(BinaryOp::Max, excesses)?);
        }
        conditions.push((self.extremum(BinaryOp::Min, rows)?, Relation::LessOrEqual));
        Ok(conditions)
    }

    /// `None` unless the cells are points that doubles can tell apart, or that are equal.
    fn points<'c>(&mut self, cells: impl Iterator<Item = &'c Bounds>) -> Result<Option<Points>> {
        let mut points = Vec::new();
        for cell in cells {
            let Some(point) = cell.point() else { return Ok(None) };
            points.push((self.enclose(point, "a value")?, point));
        }
        points.sort_by(|a, b| a.0.lo().total_cmp(&b.0.lo()).then(a.1.cmp(&b.1)));
        points.dedup_by_key(|&mut (_, point)| point);
        // Half of the least gap, which leaves far more room than rounding it takes.
        let gaps = points.windows(2).map(|pair| pair[1].0.lo() - pair[0].0.hi());
        let margin = gaps.fold(1.0, f64::min) / 2.0;
        let margin = Rational::from_f64(margin).filter(|_| margin > 0.0);
        Ok(margin.map(|margin| Points {
            sorted: points.iter().map(|&(_, point)| point).collect(),
            margin,
        }))
    }

    /// min(x − p₁, max(p₂ − x, min(x − p₃, …))): continuous, with a simple root at each of the
    /// increasing points and no other.
    fn zigzag(&mut self, x: NodeId, points: &[NodeId]) -> Result<NodeId> {
        let mut rest = None;
        for (position, &point) in points.iter().enumerate().rev() {
            let (op, a, b) = if position % 2 == 0 {
                (BinaryOp::Min, x, point)
            } else {
                (BinaryOp::Max, point, x)
            };
            let line = self.node(|dag| dag.sub(a, b))?;
            rest = Some(rest.map_or(Ok(line), |rest| self.node(|dag| dag.binary(op, line, rest)))?);
        }
        Ok(rest.expect("a table has a row"))
    }

    /// The least range that holds all the `parts`; all reals if there is none.
    pub(super) fn hull(&mut self, parts: &[Bounds]) -> Result<Bounds> {
        let Some((&first, others)) = parts.split_first() else { return Ok(Bounds::default()) };
        others.iter().try_fold(first, |hull, part| {
            let lower = self.outer_end(hull.lower, part.lower, BinaryOp::Min)?;
            Ok(Bounds { lower, upper: self.outer_end(hull.upper, part.upper, BinaryOp::Max)? })
        })
    }

    fn outer_end(
        &mut self,
        a: Option<NodeId>,
        b: Option<NodeId>,
        op: BinaryOp,
    ) -> Result<Option<NodeId>> {
        let Some((a, b)) = a.zip(b) else { return Ok(None) };
        Ok(Some(match self.compare(a, b)? {
            Some(order) if (order == Ordering::Less) == (op == BinaryOp::Min) => a,
            Some(_) => b,
            None => self.node(|dag| dag.binary(op, a, b))?,
        }))
    }
}
