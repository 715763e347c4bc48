//! Sums and products as sets of terms, which the steps intersect and nest in one another.

use boxwood_expr::internal::{nested_product, nested_sum};
use boxwood_expr::{Dag, Node, NodeId, Rational};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::step1_dag::{Images, System};

/// A map that keeps its entries in the order of their arrival. On a large system, neighbours then
/// stay near in memory, and so does what is allocated once they are freed.
pub(crate) type Map<K, V> = IndexMap<K, V, FxBuildHasher>;

/// A position in [`Groups::list`].
pub(crate) type GroupId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Sum,
    Product,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Operand {
    Node(NodeId),
    Group(GroupId),
}

/// An operand and its coefficient, which in a product is 1.
pub(crate) type Term = (Operand, Rational);

/// The part of a sum or product that can be shared: its distinct terms that hold a variable.
pub(crate) struct Group {
    pub(crate) kind: Kind,
    /// Sorted by operand.
    pub(crate) terms: Vec<Term>,
    /// Other ways to write the same value, each worth a redundant equation.
    pub(crate) other_forms: Vec<Vec<Term>>,
}

impl Group {
    pub(crate) fn coefficient(&self, operand: Operand) -> Option<&Rational> {
        let position = self.terms.binary_search_by_key(&operand, |term| term.0).ok()?;
        Some(&self.terms[position].1)
    }

    fn operands(&self) -> impl Iterator<Item = Operand> {
        self.terms.iter().chain(self.other_forms.iter().flatten()).map(|term| term.0)
    }
}

/// A node of the system, as its group and the terms left over: constants, guards and repeats.
struct Owner {
    group: GroupId,
    rest: Vec<Term>,
}

/// Every step changes the terms of a group only to others of the same value.
pub(crate) struct Groups {
    pub(crate) list: Vec<Group>,
    owners: Map<NodeId, Owner>,
}

impl Groups {
    pub(crate) fn new(system: &System) -> Self {
        let dag = &system.dag;
        let mut groups = Self { list: Vec::new(), owners: Map::default() };
        let mut known: Map<(Kind, Vec<Term>), GroupId> = Map::default();
        for id in system.order() {
            let (kind, mut all): (Kind, Vec<(Rational, NodeId)>) = match &dag[id] {
                Node::Sum { terms, .. } if terms.len() > 1 => (Kind::Sum, terms.to_vec()),
                Node::Product(all) => {
                    (Kind::Product, all.iter().map(|&f| (Rational::ONE, f)).collect())
                }
                _ => continue,
            };
            // Of a repeated term, the plainest copy is the likeliest to be shared.
            all.sort_by_key(|(coefficient, node)| (*node, coefficient.bits()));
            let (mut terms, mut rest): (Vec<Term>, Vec<Term>) = (Vec::new(), Vec::new());
            for (coefficient, node) in all {
                let operand = Operand::Node(node);
                let repeats = terms.last().is_some_and(|last| last.0 == operand);
                let is_left_over = repeats || coefficient.is_zero() || dag.is_constant(node);
                if is_left_over { &mut rest } else { &mut terms }.push((operand, coefficient));
            }
            if terms.len() > 1 {
                let entry = known.entry((kind, terms));
                let group = *entry.or_insert_with_key(|key| groups.add(kind, key.1.clone()));
                groups.owners.insert(id, Owner { group, rest });
            }
        }
        groups
    }

    /// Whether two nodes have one group, as `x + y` and `x + y + 1` do.
    pub(crate) fn has_twins(&self) -> bool {
        self.owners.len() > self.owners.values().map(|owner| owner.group + 1).max().unwrap_or(0)
    }

    pub(crate) fn add(&mut self, kind: Kind, terms: Vec<Term>) -> GroupId {
        self.list.push(Group { kind, terms, other_forms: Vec::new() });
        self.list.len() - 1
    }

    /// The system with its sums and products written as their groups now are.
    pub(crate) fn rebuild(&self, system: &System) -> System {
        let mut uses = vec![0_usize; self.list.len()];
        self.owners.values().for_each(|owner| uses[owner.group] += 1);
        for operand in self.list.iter().flat_map(Group::operands) {
            if let Operand::Group(group) = operand {
                uses[group] += 1;
            }
        }
        let mut builder = Builder {
            groups: &self.list,
            built: vec![None; self.list.len()],
            equalities: Vec::new(),
        };
        let mut result = system.map(|dag, id, images| {
            let node = &system.dag[id];
            let Some(owner) = self.owners.get(&id) else { return images.copy(dag, node) };
            let group = &self.list[owner.group];
            let whole = [(Operand::Group(owner.group), Rational::ONE)];
            let is_private = uses[owner.group] == 1 && group.other_forms.is_empty();
            let terms = if is_private { &group.terms[..] } else { &whole };
            builder.build_groups_in(dag, terms, images);
            let constant = match node {
                Node::Sum { constant, .. } => constant.clone(),
                _ => Rational::ZERO,
            };
            builder.node(dag, group.kind, constant, terms.iter().chain(&owner.rest), images)
        });
        result.equalities.extend(builder.equalities);
        result
    }
}

struct Builder<'a> {
    groups: &'a [Group],
    built: Vec<Option<NodeId>>,
    equalities: Vec<(NodeId, NodeId)>,
}

impl Builder<'_> {
    /// Builds the groups among `terms`, inner ones first. A chain of them may be very long.
    fn build_groups_in(&mut self, dag: &mut Dag, terms: &[Term], images: &Images) {
        let mut stack: Vec<(Operand, bool)> = terms.iter().map(|term| (term.0, false)).collect();
        while let Some((operand, is_ready)) = stack.pop() {
            let Operand::Group(id) = operand else { continue };
            if self.built[id].is_some() {
                continue;
            }
            let group = &self.groups[id];
            if !is_ready {
                stack.push((operand, true));
                stack.extend(group.operands().map(|inner| (inner, false)));
                continue;
            }
            let node = self.node(dag, group.kind, Rational::ZERO, group.terms.iter(), images);
            for form in &group.other_forms {
                let other = self.node(dag, group.kind, Rational::ZERO, form.iter(), images);
                self.equalities.push((node, other));
            }
            self.built[id] = Some(node);
        }
    }

    fn node<'t>(
        &self,
        dag: &mut Dag,
        kind: Kind,
        constant: Rational,
        terms: impl Iterator<Item = &'t Term>,
        images: &Images,
    ) -> NodeId {
        let image = |operand| match operand {
            Operand::Node(node) => images.of(node),
            Operand::Group(group) => self.built[group].expect("inner groups are built first"),
        };
        match kind {
            Kind::Sum => {
                nested_sum(dag, constant, terms.map(|t| (t.1.clone(), image(t.0))).collect())
            }
            Kind::Product => nested_product(dag, terms.map(|term| image(term.0)).collect()),
        }
    }
}
