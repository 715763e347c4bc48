//! Conditional and piecewise constraints, as arithmetic ones with the same solutions.
//!
//! A test is an expression that is at most zero exactly where its formula holds, which is the form
//! that `chi` takes. Equations stay equations, one for a set of alternatives, so that a square
//! system stays square and Newton can prove the roots inside each case.

use std::cmp::Ordering;

use boxwood_expr::{BinaryOp, Node, NodeId, Rational, Relation, UnaryOp};
use boxwood_interval::Interval;

use super::value::Bounds;
use super::{Builder, Condition};
use crate::diagnostic::{Fault, Result, Span};
use crate::syntax::{Expression, Formula};

/// Conditional equations that share one constraint, since their guards rarely hold together.
pub(super) struct Cases {
    /// Roughly where each guard holds, as a range of the expression that they all test.
    ranges: Vec<Interval>,
    /// The test that some guard holds.
    any_guard: NodeId,
    /// Where some guard holds, this is zero exactly if each equation that applies holds.
    residual: NodeId,
    constraint: usize,
}

struct Piece {
    range: Bounds,
    span: Span,
    /// The test that the subject is in the range.
    guard: NodeId,
    /// Defined everywhere.
    conditions: Vec<Condition>,
}

impl Builder<'_, '_> {
    /// The test that all the `conditions` hold.
    pub(super) fn violation(&mut self, conditions: &[Condition]) -> Result<NodeId> {
        let mut tests = Vec::new();
        for &(value, relation) in conditions {
            let (holds, fails) = (self.dag.number(-1), self.dag.number(1));
            tests.push(self.node(|dag| match relation {
                Relation::LessOrEqual => value,
                Relation::GreaterOrEqual => dag.neg(value),
                Relation::Greater => dag.chi(value, fails, holds),
                Relation::Less => {
                    let opposite = dag.neg(value);
                    dag.chi(opposite, fails, holds)
                }
                _ => dag.unary(UnaryOp::Abs, value),
            })?);
        }
        self.extremum(BinaryOp::Max, tests)
    }

    /// `guard -> body`. As in RealPaver, a guard fails where it is undefined.
    pub(super) fn require_if(&mut self, guard: &Formula, body: &Formula) -> Result<()> {
        let tested = self.conditions(guard)?;
        let (subject, range) = self.tested_range(&tested);
        let tested =
            tested.into_iter().map(|condition| self.false_where_undefined(condition, None));
        let tested = tested.collect::<Result<Vec<_>>>()?;
        let guard = self.violation(&tested)?;
        for (value, relation) in self.conditions(body)? {
            let value = self.defined_unless(guard, value)?;
            if relation == Relation::Equal {
                self.add_case(subject, range, guard, value)?;
            } else {
                let satisfied = self.dag.number(if relation.range().lo() < 0.0 { -1 } else { 1 });
                let value = self.node(|dag| dag.chi(guard, value, satisfied))?;
                self.constrain((value, relation))?;
            }
        }
        Ok(())
    }

    /// Sees a guard as a range of one expression. This only picks the equations that share a
    /// constraint; the solutions are the same whatever it returns.
    fn tested_range(&mut self, conditions: &[Condition]) -> (NodeId, Interval) {
        let (mut subject, mut range) = (conditions[0].0, Interval::ENTIRE);
        for &(value, relation) in conditions {
            let (offset, sign, rest) = match &self.dag[value] {
                Node::Sum { constant, terms } => {
                    let varying = terms.iter().filter(|(_, term)| !self.dag.is_constant(*term));
                    let mut varying: Vec<_> = varying.cloned().collect();
                    let fixed = terms.iter().filter(|(_, term)| self.dag.is_constant(*term));
                    let fixed = fixed
                        .map(|(factor, term)| factor.enclosure() * self.dag.evaluate(*term, &[]));
                    let offset = fixed.fold(constant.enclosure(), |sum, term| sum + term).mid();
                    let flips = varying.first().is_some_and(|(factor, _)| factor.is_negative());
                    if flips {
                        varying.iter_mut().for_each(|(factor, _)| *factor = -&*factor);
                    }
                    (offset, if flips { -1.0 } else { 1.0 }, self.dag.sum(Rational::ZERO, varying))
                }
                _ => (0.0, 1.0, value),
            };
            let allowed = relation.range();
            let (a, b) = (sign * (allowed.lo() - offset), sign * (allowed.hi() - offset));
            (subject, range) = (rest, range.intersect(Interval::new(a.min(b), a.max(b))));
        }
        (subject, range)
    }

    /// Requires `value = 0` where `guard ≤ 0`.
    fn add_case(
        &mut self,
        subject: NodeId,
        range: Interval,
        guard: NodeId,
        value: NodeId,
    ) -> Result<()> {
        let overlaps = |other: &Interval| {
            let common = other.intersect(range);
            !common.is_empty() && (!common.is_point() || other.is_point() && range.is_point())
        };
        let mut groups = self.cases.remove(&subject).unwrap_or_default();
        self.charge(groups.iter().map(|group| group.ranges.len() as u64).sum())?;
        let free = groups.iter().position(|group| !group.ranges.iter().any(overlaps));
        let group = if let Some(free) = free {
            let group = &mut groups[free];
            let Cases { residual: earlier, any_guard, .. } = *group;
            // Where an earlier guard holds too, both must be zero: so must the farther from zero.
            let both_hold = self.node(|dag| dag.binary(BinaryOp::Max, any_guard, guard))?;
            let order = self.nearer_to_zero(earlier, value, both_hold)?;
            let taken = self.node(|dag| dag.chi(order, value, earlier))?;
            group.residual = self.node(|dag| dag.chi(guard, taken, earlier))?;
            group.any_guard = self.node(|dag| dag.binary(BinaryOp::Min, any_guard, guard))?;
            group.ranges.push(range);
            group
        } else {
            let constraint = self.constraints.len();
            self.constrain((value, Relation::Equal))?;
            groups.push(Cases {
                ranges: vec![range],
                any_guard: guard,
                residual: value,
                constraint,
            });
            groups.last_mut().expect("a group was just added")
        };
        let zero = self.dag.number(0);
        self.constraints[group.constraint].0 =
            self.node(|dag| dag.chi(group.any_guard, group.residual, zero))?;
        self.cases.insert(subject, groups);
        Ok(())
    }

    /// The test that |a| ≤ |b|, where `matters ≤ 0`. Elsewhere it holds with room to spare, so that
    /// it puts no jump near a root. Picking one of two residuals by this test keeps its sign, so
    /// unlike their product the choice stays away from zero where both do.
    fn nearer_to_zero(&mut self, a: NodeId, b: NodeId, matters: NodeId) -> Result<NodeId> {
        let size_a = self.node(|dag| dag.unary(UnaryOp::Abs, a))?;
        let size_b = self.node(|dag| dag.unary(UnaryOp::Abs, b))?;
        let excess = self.node(|dag| dag.sub(size_a, size_b))?;
        let holds = self.dag.number(-1);
        self.node(|dag| dag.chi(matters, excess, holds))
    }

    /// The subject lies in some piece whose constraint holds.
    pub(super) fn piecewise(
        &mut self,
        subject: &Expression,
        written: &[(Expression, Formula)],
    ) -> Result<Vec<Condition>> {
        let subject = self.evaluate(subject).and_then(|value| self.scalar(value))?;
        let mut pieces = Vec::new();
        for (written_range, body) in written {
            let range = self.range(written_range)?;
            let guard = self.within(subject, range).and_then(|within| self.violation(&within))?;
            // A piece that is undefined at an end must not veto the neighbour that shares it.
            let conditions = self.conditions(body)?.into_iter();
            let conditions =
                conditions.map(|condition| self.false_where_undefined(condition, Some(guard)));
            let conditions = conditions.collect::<Result<_>>()?;
            let (lower, upper) = self.enclose_ends(range)?;
            pieces.push((
                (lower.lo(), upper.hi()),
                Piece { range, span: written_range.span, guard, conditions },
            ));
        }
        pieces.sort_by(|(a, _), (b, _)| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let pieces: Vec<Piece> = pieces.into_iter().map(|(_, piece)| piece).collect();
        let joints = pieces
            .windows(2)
            .map(|pair| self.joint(&pair[0], &pair[1]))
            .collect::<Result<Vec<_>>>()?;

        if !pieces.iter().all(|piece| matches!(piece.conditions[..], [(_, Relation::Equal)])) {
            let mut tests = Vec::new();
            for piece in &pieces {
                let (body, fails) = (self.violation(&piece.conditions)?, self.dag.number(1));
                tests.push(self.node(|dag| dag.chi(piece.guard, body, fails))?);
            }
            return Ok(vec![(self.extremum(BinaryOp::Min, tests)?, Relation::LessOrEqual)]);
        }
        let mut equation = pieces[pieces.len() - 1].conditions[0].0;
        for (piece, &(end, is_shared)) in pieces.iter().zip(&joints).rev() {
            let mut value = piece.conditions[0].0;
            let past_end = self.node(|dag| dag.sub(subject, end))?;
            if is_shared {
                // At an end that two pieces share, either may hold: take the one nearer to zero.
                let at_end = self.node(|dag| dag.unary(UnaryOp::Abs, past_end))?;
                let order = self.nearer_to_zero(value, equation, at_end)?;
                value = self.node(|dag| dag.chi(order, value, equation))?;
            }
            equation = self.node(|dag| dag.chi(past_end, value, equation))?;
        }
        // Pieces that touch count as one range, so that no root at a joint lies on this test's edge.
        let mut runs = vec![pieces[0].range];
        for (piece, &(_, is_shared)) in pieces[1..].iter().zip(&joints) {
            let lower = runs.pop_if(|_| is_shared).map_or(piece.range.lower, |run| run.lower);
            runs.push(Bounds { lower, upper: piece.range.upper });
        }
        let tests = runs
            .into_iter()
            .map(|run| self.within(subject, run).and_then(|within| self.violation(&within)));
        let tests = tests.collect::<Result<_>>()?;
        Ok(vec![
            (equation, Relation::Equal),
            (self.extremum(BinaryOp::Min, tests)?, Relation::LessOrEqual),
        ])
    }

    /// The end of a piece, and whether the next piece starts there.
    fn joint(&mut self, piece: &Piece, next: &Piece) -> Result<(NodeId, bool)> {
        if let Some((end, start)) = piece.range.upper.zip(next.range.lower)
            && let Some(order @ (Ordering::Less | Ordering::Equal)) = self.compare(end, start)?
        {
            return Ok((end, order == Ordering::Equal));
        }
        Err(Fault::meaning(next.span, format!("this piece overlaps {}", self.quote(piece.span)))
            .hint("pieces may share only an end, written the same way in both"))
    }
}
