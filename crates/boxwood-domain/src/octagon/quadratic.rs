//! Exact polynomials of degree two at most, whose unknowns are nodes of a graph.

use std::collections::{BTreeMap, BTreeSet};

use boxwood_expr::{Dag, NodeId, Rational};

/// The most terms that one multiplication may make. Larger expansions almost never cancel down.
const MAX_EXPANSION: usize = 256;

/// No atom, one, or two in order. `None` sorts first, so a lone atom is the second.
type Monomial = [Option<NodeId>; 2];

/// An operation gives `None` if its result is of higher degree, or too large to be worth having.
#[derive(Clone, Debug, Default)]
pub(super) struct Quadratic {
    /// No coefficient is zero.
    terms: BTreeMap<Monomial, Rational>,
    /// The atoms that are undefined somewhere. The polynomial is undefined there too, even if they
    /// have cancelled.
    partial: BTreeSet<NodeId>,
}

impl Quadratic {
    pub(super) fn constant(value: &Rational) -> Self {
        let terms = (!value.is_zero()).then(|| ([None, None], value.clone()));
        Self { terms: terms.into_iter().collect(), partial: BTreeSet::new() }
    }

    /// A node taken as an unknown.
    pub(super) fn atom(dag: &Dag, node: NodeId) -> Self {
        Self {
            terms: BTreeMap::from([([None, Some(node)], Rational::ONE)]),
            partial: (!dag.is_total(node)).then_some(node).into_iter().collect(),
        }
    }

    /// Adds `factor × other`.
    pub(super) fn add_scaled(&mut self, factor: &Rational, other: &Self) -> Option<()> {
        self.partial.extend(&other.partial);
        other.terms.iter().try_for_each(|(&term, c)| self.add_term(term, &factor.checked_mul(c)?))
    }

    pub(super) fn times(&self, other: &Self) -> Option<Self> {
        if self.terms.len() * other.terms.len() > MAX_EXPANSION {
            return None;
        }
        let mut product = Self { terms: BTreeMap::new(), partial: &self.partial | &other.partial };
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                let mut atoms = left.iter().chain(right).flatten().copied();
                let mut monomial = [atoms.next(), atoms.next()];
                if atoms.next().is_some() {
                    return None;
                }
                monomial.sort_unstable();
                product.add_term(monomial, &a.checked_mul(b)?)?;
            }
        }
        Some(product)
    }

    /// The polynomial as a sum of its terms.
    pub(super) fn expanded(&self, dag: &mut Dag) -> NodeId {
        self.plus_squares(dag, Vec::new())
    }

    /// The polynomial with a square completed on each of the `pivots` in turn, so that
    /// a·p² + p·L + R becomes a(p + L/2a)² + (R − L²/4a).
    pub(super) fn completed(&self, dag: &mut Dag, pivots: [NodeId; 2]) -> Option<NodeId> {
        let mut rest = self.clone();
        let mut squares = Vec::new();
        for pivot in pivots.map(Some) {
            let Some(leading) = rest.terms.get(&[pivot, pivot]).cloned() else { continue };
            let scale = leading.checked_add(&leading)?.recip()?;
            let mut base = Self::default();
            for (&[a, b], coefficient) in &rest.terms {
                match (a == pivot, b == pivot) {
                    (true, true) => base.add_term([None, pivot], &Rational::ONE)?,
                    (true, false) => base.add_term([None, b], &coefficient.checked_mul(&scale)?)?,
                    (false, true) => base.add_term([None, a], &coefficient.checked_mul(&scale)?)?,
                    (false, false) => {}
                }
            }
            rest.add_scaled(&-&leading, &base.times(&base)?)?;
            let base = base.expanded(dag);
            squares.push((leading, dag.power(base, 2)));
        }
        Some(rest.plus_squares(dag, squares))
    }

    fn plus_squares(&self, dag: &mut Dag, mut terms: Vec<(Rational, NodeId)>) -> NodeId {
        let mut cancelled = self.partial.clone();
        for (monomial, coefficient) in &self.terms {
            let term = match *monomial {
                [Some(a), Some(b)] if a == b => dag.power(a, 2),
                _ => dag.product(monomial.iter().flatten().copied()),
            };
            terms.push((coefficient.clone(), term));
            for atom in monomial.iter().flatten() {
                cancelled.remove(atom);
            }
        }
        terms.extend(cancelled.into_iter().map(|atom| (Rational::ZERO, atom)));
        dag.sum(Rational::ZERO, terms)
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: &Rational) -> Option<()> {
        let total =
            self.terms.remove(&monomial).unwrap_or(Rational::ZERO).checked_add(coefficient)?;
        if !total.is_zero() {
            self.terms.insert(monomial, total);
        }
        Some(())
    }
}
