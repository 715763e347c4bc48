//! Difference-bound matrices and their strong closure (Miné, *The octagon abstract domain*, 2006).

mod constraint;
pub(crate) mod upward;

use boxwood_interval::Interval;

pub use constraint::{OctagonalConstraint, Signed};

/// An octagon in n real variables, as a 2n × 2n difference-bound matrix.
///
/// The entry in row `a` and column `b` is an upper bound on `b − a`, where `a` and `b` are
/// [`Signed`] variables. Every derived bound is rounded up, so closure never loses a point.
///
/// Queries read the matrix as it stands. They are always safe, and they are tight, up to
/// rounding, once it is closed. A method panics if it is given a variable that the matrix lacks,
/// or a second matrix of another size.
///
/// ```
/// use boxwood_domain::{Dbm, OctagonalConstraint, Signed};
///
/// let (x, y) = (Signed::plus(0), Signed::plus(1));
/// let mut dbm = Dbm::new(2);
/// dbm.insert(OctagonalConstraint::binary(x, y, 4.0)); // x + y <= 4
/// dbm.insert(OctagonalConstraint::binary(x, -y, 2.0)); // x - y <= 2
/// dbm.close();
/// assert_eq!(dbm.range(0).hi(), 3.0);
///
/// dbm.insert_and_close(OctagonalConstraint::unary(-x, -5.0)); // x >= 5
/// assert!(dbm.is_empty());
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Dbm {
    /// 2n.
    side: usize,
    /// Row after row. No entry is NaN or −∞.
    entries: Vec<f64>,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
    Open,
    Closed,
    Empty,
}

impl Dbm {
    /// The whole space in this many variables.
    pub fn new(variables: usize) -> Self {
        let side = 2 * variables;
        let mut dbm = Self { side, entries: vec![0.0; side * side], state: State::Closed };
        dbm.clear();
        dbm
    }

    /// The closed matrix of a conjunction of constraints.
    pub fn from_constraints(
        variables: usize,
        constraints: impl IntoIterator<Item = OctagonalConstraint>,
    ) -> Self {
        let mut dbm = Self::new(variables);
        for constraint in constraints {
            dbm.insert(constraint);
        }
        dbm.close();
        dbm
    }

    /// Forgets every constraint.
    pub fn clear(&mut self) {
        self.entries.fill(f64::INFINITY);
        for diagonal in self.entries.iter_mut().step_by(self.side + 1) {
            *diagonal = 0.0;
        }
        self.state = State::Closed;
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.side / 2
    }

    /// Whether the constraints are known to contradict one another. Closure finds that out.
    pub fn is_empty(&self) -> bool {
        self.state == State::Empty
    }

    /// Whether nothing has been tightened since the last closure.
    pub fn is_closed(&self) -> bool {
        self.state != State::Open
    }

    /// The upper bound on `column − row`; −∞ if the octagon is empty.
    pub fn entry(&self, row: Signed, column: Signed) -> f64 {
        let position = self.position(row, column);
        if self.is_empty() { f64::NEG_INFINITY } else { self.entries[position] }
    }

    /// The range of one variable.
    pub fn range(&self, variable: usize) -> Interval {
        let doubled = self.sum(variable, variable);
        if doubled.is_empty() {
            return Interval::EMPTY;
        }
        Interval::new(-upward::half(-doubled.lo()), upward::half(doubled.hi()))
    }

    /// The range of the sum of two variables.
    pub fn sum(&self, first: usize, second: usize) -> Interval {
        self.range_between(Signed::minus(second), Signed::plus(first))
    }

    /// The range of the first variable minus the second.
    pub fn difference(&self, first: usize, second: usize) -> Interval {
        self.range_between(Signed::plus(second), Signed::plus(first))
    }

    /// The finite bounds, each once: at most 2n² constraints. An empty octagon gives
    /// `x0 ≤ −∞`.
    pub fn constraints(&self) -> Vec<OctagonalConstraint> {
        if self.is_empty() {
            return vec![OctagonalConstraint::unary(Signed::plus(0), f64::NEG_INFINITY)];
        }
        let mut constraints = Vec::new();
        for first in (0..self.side).map(Signed) {
            let bound = upward::half(self.entry(-first, first));
            constraints.push(OctagonalConstraint::unary(first, bound));
            for second in (2 * first.variable() + 2..self.side).map(Signed) {
                let bound = self.entry(-second, first);
                constraints.push(OctagonalConstraint::binary(first, second, bound));
            }
        }
        constraints.retain(|constraint| constraint.bound().is_finite());
        constraints
    }

    /// Whether a point satisfies every constraint, decided exactly.
    pub fn contains(&self, point: &[f64]) -> bool {
        if self.is_empty() || point.len() != self.variables() {
            return false;
        }
        let value = |form: usize| if form % 2 == 1 { -point[form / 2] } else { point[form / 2] };
        point.iter().all(|x| x.is_finite())
            && self.entries.iter().enumerate().all(|(position, &bound)| {
                upward::add(value(position % self.side), -value(position / self.side)) <= bound
            })
    }

    /// Adds a constraint in constant time, and leaves the matrix to be closed.
    pub fn insert(&mut self, constraint: OctagonalConstraint) {
        if let Some((from, to, bound)) = self.tighter_edge(constraint) {
            for position in [self.position(from, to), self.position(-to, -from)] {
                self.entries[position] = bound;
            }
            self.state = State::Open;
        }
    }

    /// Adds a constraint and closes the matrix: in O(n²) if it was closed, else in O(n³).
    pub fn insert_and_close(&mut self, constraint: OctagonalConstraint) {
        if !self.is_closed() {
            self.insert(constraint);
            self.close();
        } else if let Some((from, to, bound)) = self.tighter_edge(constraint) {
            self.shorten_paths_through(from.0, to.0, bound);
            self.shorten_paths_through((-to).0, (-from).0, bound);
            self.strengthen();
        }
    }

    /// Strong closure, in O(n³): makes each entry the least bound that the others imply.
    pub fn close(&mut self) {
        if !self.is_closed() {
            // Floyd and Warshall's shortest paths: a path through a vertex is a path through an
            // edge of length zero from that vertex to itself.
            for vertex in 0..self.side {
                self.shorten_paths_through(vertex, vertex, 0.0);
            }
            self.strengthen();
        }
    }

    /// Intersects with another octagon, and leaves the matrix to be closed.
    pub fn meet(&mut self, other: &Self) {
        assert_eq!(self.side, other.side, "the matrices differ in size");
        if self.is_empty() || other.is_empty() {
            self.state = State::Empty;
            return;
        }
        for (entry, &bound) in self.entries.iter_mut().zip(&other.entries) {
            if bound < *entry {
                *entry = bound;
                self.state = State::Open;
            }
        }
    }

    /// Grows to hold another octagon too. If both are closed, the result is the least octagon
    /// that does.
    pub fn join(&mut self, other: &Self) {
        assert_eq!(self.side, other.side, "the matrices differ in size");
        if self.is_empty() {
            self.clone_from(other);
        } else if !other.is_empty() {
            for (entry, &bound) in self.entries.iter_mut().zip(&other.entries) {
                *entry = entry.max(bound);
            }
            if !other.is_closed() {
                self.state = State::Open;
            }
        }
    }

    /// Whether the entries show this octagon to lie in the other. Close `self` first, or an
    /// inclusion may be missed.
    pub fn is_subset(&self, other: &Self) -> bool {
        assert_eq!(self.side, other.side, "the matrices differ in size");
        self.is_empty()
            || !other.is_empty() && self.entries.iter().zip(&other.entries).all(|(a, b)| a <= b)
    }

    fn position(&self, row: Signed, column: Signed) -> usize {
        assert!(row.0.max(column.0) < self.side, "the matrix has no such variable");
        row.0 * self.side + column.0
    }

    fn range_between(&self, from: Signed, to: Signed) -> Interval {
        Interval::new(-self.entry(to, from), self.entry(from, to))
    }

    /// The constraint as `to − from ≤ bound`, if that is news. A bound of −∞ empties the octagon.
    fn tighter_edge(&mut self, constraint: OctagonalConstraint) -> Option<(Signed, Signed, f64)> {
        let (to, bound) = (constraint.first(), constraint.bound());
        if bound == f64::NEG_INFINITY {
            self.state = State::Empty;
            return None;
        }
        let (from, bound) = match constraint.second() {
            Some(second) => (-second, bound),
            None => (-to, upward::add(bound, bound)),
        };
        (bound < self.entry(from, to)).then_some((from, to, bound))
    }

    /// Lowers each entry to the length of the path that takes the given edge.
    fn shorten_paths_through(&mut self, from: usize, to: usize, length: f64) {
        let side = self.side;
        for row in 0..side {
            let head = upward::add(self.entries[row * side + from], length);
            if head == f64::INFINITY {
                continue;
            }
            for column in 0..side {
                let tail = self.entries[to * side + column];
                let entry = &mut self.entries[row * side + column];
                // Rounding up cannot lower the sum, so most paths are dismissed without it.
                if head + tail < *entry {
                    *entry = upward::add(head, tail);
                }
            }
        }
    }

    /// Turns shortest paths into the strong closure: b − a ≤ (2b + (−2a)) / 2. One pass is enough.
    fn strengthen(&mut self) {
        let side = self.side;
        if self.entries.iter().step_by(side + 1).any(|&cycle| cycle < 0.0) {
            self.state = State::Empty;
            return;
        }
        for row in 0..side {
            let head = upward::half(self.entries[row * side + (row ^ 1)]);
            for column in 0..side {
                let tail = upward::half(self.entries[(column ^ 1) * side + column]);
                // The mirror entry bounds the same quantity, but was rounded along another path.
                let mirror = self.entries[(column ^ 1) * side + (row ^ 1)];
                let entry = &mut self.entries[row * side + column];
                *entry = entry.min(mirror).min(upward::add(head, tail));
            }
        }
        self.state = State::Closed;
    }
}
