//! The canonical form: flat sums and products, with like terms and like factors collected.

use std::collections::BTreeMap;

use crate::{Dag, Model, Node, NodeId, Objective, Rational};

/// How far a model is brought towards the canonical form.
#[derive(Clone, Copy, Debug)]
pub struct Normalisation {
    /// Whether like terms and like factors are collected.
    pub collect: bool,
    /// Whether `3(x + y)` is expanded even though `x + y` has another use.
    pub expand_shared: bool,
}

impl Model {
    /// The same system with like terms collected: `x + 2x` becomes `3x`, and `x·x` becomes `x²`.
    /// Products of sums are not expanded.
    ///
    /// Coefficients stay exact, and each constraint stays undefined where it was:
    /// `ln(x) − ln(x)` becomes `0·ln(x)`, and `x/x` becomes `1 + 0/x`.
    pub fn canonical(&self) -> Model {
        self.normalised(Normalisation { collect: true, expand_shared: true })
    }

    pub(crate) fn normalised(&self, how: Normalisation) -> Model {
        let source = self.dag();
        let roots = self.roots();
        let order = source.reachable(roots.clone());
        let inner = inner_sums(source, &order, roots);

        let mut result = self.without_constraints();
        let mut normaliser = Normaliser { dag: result.dag_mut(), how };
        let mut images = vec![NodeId::from_index(0); source.len()];
        for id in order.into_iter().filter(|id| !inner[id.index()]) {
            let image = |child: NodeId| images[child.index()];
            images[id.index()] = match &source[id] {
                Node::Sum { .. } => {
                    let (constant, terms) = normaliser.gather(source, id, &inner, image);
                    normaliser.sum(constant, terms)
                }
                node @ (Node::Product(_) | Node::Power(..)) if how.collect => {
                    let rebuilt = normaliser.dag.rebuild(node, image);
                    normaliser.collect_factors(rebuilt)
                }
                node => normaliser.dag.rebuild(node, image),
            };
        }
        for constraint in self.constraints() {
            result.constrain(images[constraint.expr().index()], constraint.relation());
        }
        let image = |old: Objective| Objective::new(old.sense(), images[old.expr().index()]);
        result.set_objective(self.objective().map(image));
        result
    }

    /// Whether another model's expressions are those of this one, node for node.
    pub(crate) fn is_written_as(&self, other: &Model) -> bool {
        let (ours, theirs) = (self.dag(), other.dag());
        let order = ours.reachable(self.roots());
        let mut images = vec![NodeId::from_index(0); ours.len()];
        let others = theirs.reachable(other.roots());
        order.iter().zip(&others).for_each(|(id, &image)| images[id.index()] = image);
        let image = |id: NodeId| images[id.index()];
        let is_alike = |&id: &NodeId| {
            let (a, b) = (&ours[id], &theirs[image(id)]);
            has_the_same_operator(a, b) && a.children().map(image).eq(b.children())
        };
        order.len() == others.len()
            && self.roots().map(image).eq(other.roots())
            && order.iter().all(is_alike)
    }
}

/// Adds up like terms. One that cancels keeps a zero coefficient, and so its domain.
pub fn collect_like_terms(terms: &mut Vec<(Rational, NodeId)>) {
    terms.sort_by_key(|term| term.1);
    terms.dedup_by(|next, kept| {
        let sum = (next.1 == kept.1).then(|| kept.0.checked_add(&next.0)).flatten();
        sum.map(|sum| kept.0 = sum).is_some()
    });
}

/// Whether two nodes differ in their operands alone.
fn has_the_same_operator(a: &Node, b: &Node) -> bool {
    match (a, b) {
        (Node::Sum { constant: c, terms: ours }, Node::Sum { constant: d, terms: theirs }) => {
            c == d && ours.iter().map(|term| &term.0).eq(theirs.iter().map(|term| &term.0))
        }
        (Node::Product(_), Node::Product(_)) | (Node::Chi(..), Node::Chi(..)) => true,
        (Node::Power(_, m), Node::Power(_, n)) => m == n,
        (Node::Unary(f, _), Node::Unary(g, _)) => f == g,
        (Node::Binary(f, ..), Node::Binary(g, ..)) => f == g,
        _ => a == b,
    }
}

/// Marks the sums whose one use is as a term of another sum, with a short coefficient. They need no
/// node of their own, and building one for each link of a long chain would take quadratic time.
fn inner_sums(dag: &Dag, order: &[NodeId], roots: impl Iterator<Item = NodeId>) -> Vec<bool> {
    let mut uses = vec![0_u32; dag.len()];
    for child in order.iter().flat_map(|&id| dag[id].children()).chain(roots) {
        uses[child.index()] += 1;
    }
    let mut inner = vec![false; dag.len()];
    // The bits of all the coefficients between a sum and the outermost one that takes its terms.
    let mut bits_above = vec![0; dag.len()];
    for &id in order.iter().rev() {
        let Node::Sum { terms, .. } = &dag[id] else { continue };
        for (coefficient, term) in terms {
            if uses[term.index()] == 1 && matches!(dag[*term], Node::Sum { .. }) {
                let bits = bits_above[id.index()] + coefficient.bits() - 1;
                inner[term.index()] = bits <= MAX_DISTRIBUTED_BITS;
                bits_above[term.index()] = if inner[term.index()] { bits } else { 0 };
            }
        }
    }
    inner
}

/// The longest coefficient that is distributed over a nested sum. It bounds the cost of each term.
const MAX_DISTRIBUTED_BITS: usize = 1024;

struct Normaliser<'a> {
    dag: &'a mut Dag,
    how: Normalisation,
}

type Terms = Vec<(Rational, NodeId)>;

impl Normaliser<'_> {
    /// The constant and the terms of a sum of `source`, with those of its inner sums.
    fn gather(
        &mut self,
        source: &Dag,
        id: NodeId,
        inner: &[bool],
        image: impl Fn(NodeId) -> NodeId,
    ) -> (Rational, Terms) {
        let (mut total, mut gathered) = (Rational::ZERO, Vec::new());
        let mut stack = vec![(Rational::ONE, id)];
        while let Some((scale, id)) = stack.pop() {
            let Node::Sum { constant, terms } = &source[id] else { continue };
            let scaled =
                |value: &Rational| if scale.is_one() { value.clone() } else { &scale * value };
            match total.checked_add(&scaled(constant)) {
                Some(sum) => total = sum,
                None => gathered.push((Rational::ONE, self.dag.number(scaled(constant)))),
            }
            for (coefficient, term) in terms {
                if inner[term.index()] {
                    stack.push((scaled(coefficient), *term));
                } else {
                    gathered.push((scaled(coefficient), image(*term)));
                }
            }
        }
        (total, gathered)
    }

    /// A long sum that is used in several places is not copied into them: it stays one term.
    fn sum(&mut self, constant: Rational, terms: Terms) -> NodeId {
        let (constant, mut terms) = self.dag.spliced(constant, terms, self.how.expand_shared);
        if self.how.collect {
            collect_like_terms(&mut terms);
        }
        self.dag.flat_sum(constant, terms)
    }

    /// Collects the like factors of a product, or of a multiple of one.
    fn collect_factors(&mut self, id: NodeId) -> NodeId {
        let (coefficient, product) = match self.dag.split_scale(id) {
            Some((coefficient, Some(rest))) => (coefficient.clone(), rest),
            _ => (Rational::ONE, id),
        };
        let Node::Product(factors) = &self.dag[product] else { return id };
        // For each base, the sum of its exponents, and whether one of them is negative.
        let mut exponents: BTreeMap<NodeId, (i32, bool)> = BTreeMap::new();
        for &factor in factors {
            let (base, exponent) = match self.dag[factor] {
                Node::Power(base, exponent) => (base, exponent),
                _ => (factor, 1),
            };
            let entry = exponents.entry(base).or_default();
            let Some(sum) = entry.0.checked_add(exponent) else { return id };
            *entry = (sum, entry.1 || exponent < 0);
        }
        if exponents.len() == factors.len() {
            return id;
        }
        let (mut powers, mut terms) = (Vec::new(), Vec::new());
        for (base, (exponent, divides)) in exponents {
            if exponent != 0 {
                powers.push(self.dag.power(base, exponent));
            }
            if divides && exponent >= 0 {
                terms.push((Rational::ZERO, self.dag.power(base, -1)));
            }
        }
        terms.push((coefficient, self.dag.product(powers)));
        self.sum(Rational::ZERO, terms)
    }
}
