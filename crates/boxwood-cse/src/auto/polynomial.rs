//! Gathers the terms of a sum that are polynomials in one subexpression, and writes each polynomial
//! with few occurrences of it: a completed square, or a depressed cubic.

use std::rc::Rc;

use boxwood_expr::internal::nested_sum;
use boxwood_expr::{Dag, Node, NodeId, Rational};
use rustc_hash::FxHashSet;

use super::sum::Sum;

/// The largest shift `s` in `(x + s)²`. The form cancels about `s²` times the rounding error, so a
/// larger one would blur small values of `x`.
const MAX_SHIFT: f64 = 1024.0;

/// The longest coefficient, in bits. Far longer ones may not fit the range of a double.
const MAX_BITS: usize = 400;

/// The coefficients of 1, t, t² and t³.
type Coefficients = [Rational; 4];

/// An expression as a polynomial of degree 3 at most in one `atom`.
struct Polynomial<C = Coefficients> {
    atom: NodeId,
    coefficients: C,
    /// How many times the expression has the atom.
    occurrences: usize,
}

/// The polynomial form of each node of a growing graph, where its atom is not the node itself.
#[derive(Default)]
pub(super) struct Polynomials {
    of_nodes: Vec<Option<Polynomial<Rc<Coefficients>>>>,
    /// A large system has few different ones.
    coefficients: FxHashSet<Rc<Coefficients>>,
}

impl Polynomials {
    pub(super) fn gather(&mut self, dag: &mut Dag, sum: &mut Sum) {
        for id in (self.of_nodes.len()..dag.len()).map(NodeId::from_index) {
            let polynomial = self.analyse(dag, id).map(|polynomial| self.keep(polynomial));
            self.of_nodes.push(polynomial);
        }
        let mut terms = std::mem::take(&mut sum.terms);
        terms.sort_by_key(|term| self.atom(term.1));
        for run in terms.chunk_by(|a, b| self.atom(a.1) == self.atom(b.1)) {
            let occurrences: usize = run.iter().map(|term| self.occurrences(term.1)).sum();
            let total = (occurrences > 1).then(|| self.total(&Rational::ZERO, run)).flatten();
            if total.and_then(|polynomial| write(dag, polynomial, sum)).is_none() {
                sum.terms.extend_from_slice(run);
            }
        }
    }

    fn keep(&mut self, polynomial: Polynomial) -> Polynomial<Rc<Coefficients>> {
        let Polynomial { atom, coefficients, occurrences } = polynomial;
        let coefficients = self.coefficients.get(&coefficients).cloned().unwrap_or_else(|| {
            let new = Rc::new(coefficients);
            self.coefficients.insert(Rc::clone(&new));
            new
        });
        Polynomial { atom, coefficients, occurrences }
    }

    fn atom(&self, id: NodeId) -> NodeId {
        self.of_nodes[id.index()].as_ref().map_or(id, |polynomial| polynomial.atom)
    }

    fn occurrences(&self, id: NodeId) -> usize {
        self.of_nodes[id.index()].as_ref().map_or(1, |polynomial| polynomial.occurrences)
    }

    fn coefficients(&self, id: NodeId) -> &Coefficients {
        static IDENTITY: Coefficients =
            [Rational::ZERO, Rational::ONE, Rational::ZERO, Rational::ZERO];
        self.of_nodes[id.index()].as_ref().map_or(&IDENTITY, |polynomial| &polynomial.coefficients)
    }

    fn analyse(&self, dag: &Dag, id: NodeId) -> Option<Polynomial> {
        let node = &dag[id];
        let atom = self.atom(node.children().next()?);
        if node.children().any(|child| self.atom(child) != atom) {
            return None;
        }
        let coefficients = match node {
            Node::Sum { constant, terms } => return self.total(constant, terms),
            Node::Product(factors) => self.product(factors)?,
            Node::Power(base, exponent @ 2..=3) => {
                self.product(&[*base; 3][..*exponent as usize])?
            }
            _ => return None,
        };
        let occurrences = node.children().map(|child| self.occurrences(child)).sum();
        Polynomial { atom, coefficients, occurrences }.bounded()
    }

    /// The sum of terms that all have the same atom.
    fn total(&self, constant: &Rational, terms: &[(Rational, NodeId)]) -> Option<Polynomial> {
        let mut coefficients = Coefficients::default();
        coefficients[0] = constant.clone();
        for (scale, term) in terms {
            for (total, own) in coefficients.iter_mut().zip(self.coefficients(*term)) {
                if !own.is_zero() {
                    *total = total.checked_add(&scale.checked_mul(own)?)?;
                }
            }
        }
        let occurrences = terms.iter().map(|term| self.occurrences(term.1)).sum();
        Polynomial { atom: self.atom(terms.first()?.1), coefficients, occurrences }.bounded()
    }

    fn product(&self, factors: &[NodeId]) -> Option<Coefficients> {
        let nonzero = |(_, coefficient): &(usize, &Rational)| !coefficient.is_zero();
        let mut result = self.coefficients(factors[0]).clone();
        for &factor in &factors[1..] {
            let mut next = Coefficients::default();
            for (i, a) in result.iter().enumerate().filter(nonzero) {
                for (j, b) in self.coefficients(factor).iter().enumerate().filter(nonzero) {
                    let total = next.get_mut(i + j)?;
                    *total = total.checked_add(&a.checked_mul(b)?)?;
                }
            }
            result = next;
        }
        Some(result)
    }
}

impl Polynomial {
    fn bounded(mut self) -> Option<Self> {
        self.occurrences = self.occurrences.min(u16::MAX.into());
        self.coefficients.iter().all(|c| c.bits() <= MAX_BITS).then_some(self)
    }
}

/// Adds a polynomial to a sum in its best form, or else changes nothing.
fn write(dag: &mut Dag, polynomial: Polynomial, sum: &mut Sum) -> Option<()> {
    let Polynomial { atom, coefficients, .. } = polynomial;
    let Some(degree @ 2..) = coefficients.iter().rposition(|c| !c.is_zero()) else {
        // A zero coefficient keeps the atom's domain.
        sum.constant = sum.constant.checked_add(&coefficients[0])?;
        sum.terms.push((coefficients[1].clone(), atom));
        return Some(());
    };
    // In t = atom + shift, the term of the second highest degree vanishes.
    let leading = coefficients[degree].clone();
    let shift =
        coefficients[degree - 1].checked_div(&(&leading * &Rational::from(degree as i64)))?;
    if shift.enclosure().mag() > MAX_SHIFT {
        return None;
    }
    let [constant, linear, ..] = shifted(coefficients, &shift);
    sum.constant = sum.constant.checked_add(&constant)?;
    let t = nested_sum(dag, shift, vec![(Rational::ONE, atom)]);
    sum.terms.push((leading, dag.power(t, degree as i32)));
    if !linear.is_zero() {
        // Left as a sum: t(t² + p) has a narrower range, but projects nothing while it holds zero.
        sum.terms.push((linear, t));
    }
    Some(())
}

/// The coefficients of `p(t − shift)`, by repeated synthetic division.
fn shifted(mut coefficients: Coefficients, shift: &Rational) -> Coefficients {
    for done in 0..3 {
        for i in (done..3).rev() {
            if !shift.is_zero() && !coefficients[i + 1].is_zero() {
                coefficients[i] = &coefficients[i] - &(shift * &coefficients[i + 1]);
            }
        }
    }
    coefficients
}
