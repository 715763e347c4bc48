//! Step 3 of I-CSE: the intersections take the place of their terms.
//!
//! Two of them conflict when they overlap and neither holds the other. They cannot stand in one
//! form of their parent, so the parent gets several forms, which become redundant equations.

use std::cmp::Reverse;

use boxwood_expr::Rational;

use crate::CseError;
use crate::budget::Budget;
use crate::groups::{GroupId, Groups, Operand, Term};
use crate::step2_intersect::Inclusions;

/// A set of positions among the parent's terms.
#[derive(Clone)]
struct Positions(Vec<u64>);

impl Positions {
    fn new(capacity: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut words = vec![0; capacity.div_ceil(64)];
        members.into_iter().for_each(|member| words[member / 64] |= 1 << (member % 64));
        Self(words)
    }

    fn contains(&self, position: usize) -> bool {
        self.0[position / 64] >> (position % 64) & 1 == 1
    }

    fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a & !b == 0)
    }

    /// Adds the members of `other`, unless one of them is here already.
    fn claim(&mut self, other: &Self) -> bool {
        let is_free = self.0.iter().zip(&other.0).all(|(a, b)| a & b == 0);
        if is_free {
            self.0.iter_mut().zip(&other.0).for_each(|(a, b)| *a |= b);
        }
        is_free
    }
}

/// Follows the inclusion arcs from the largest group down.
pub(crate) fn integrate(
    groups: &mut Groups,
    mut inclusions: Inclusions,
    budget: &mut Budget,
) -> Result<(), CseError> {
    let mut order: Vec<GroupId> = inclusions.nodes().collect();
    order.sort_by_key(|&id| (Reverse(groups.list[id].terms.len()), id));
    for parent in order {
        // A child is smaller than its parent, so its terms have not been replaced yet.
        let mut included: Vec<GroupId> = inclusions.neighbors(parent).collect();
        included.sort_by_key(|&id| (Reverse(groups.list[id].terms.len()), id));
        let terms = &groups.list[parent].terms;
        budget.spend(included.len().pow(2) * terms.len().div_ceil(64) / 8)?;

        let mut children: Vec<(GroupId, Positions)> = Vec::new();
        for child in included {
            let position = |term: &Term| terms.partition_point(|other| other.0 < term.0);
            let set = Positions::new(terms.len(), groups.list[child].terms.iter().map(position));
            // One that lies inside another is no conflict: it moves down into that one.
            match children.iter().rev().find(|larger| set.is_subset(&larger.1)) {
                Some(&(larger, _)) => _ = inclusions.add_edge(larger, child, ()),
                None => children.push((child, set)),
            }
        }
        let mut forms = cover(terms, &children).into_iter();
        if let Some(first) = forms.next() {
            groups.list[parent].terms = first;
            groups.list[parent].other_forms = forms.collect();
        }
    }
    Ok(())
}

/// The two-phase greedy method: a few short forms of `terms` that together use every child.
fn cover(terms: &[Term], children: &[(GroupId, Positions)]) -> Vec<Vec<Term>> {
    // Phase 1: open forms until each child has a place.
    let mut forms: Vec<(Vec<GroupId>, Positions)> = Vec::new();
    for (child, set) in children {
        match forms.iter_mut().position(|form| form.1.claim(set)) {
            Some(form) => forms[form].0.push(*child),
            None => forms.push((vec![*child], set.clone())),
        }
    }
    // Phase 2: shorten each form by any other child that still fits.
    for (used, taken) in &mut forms {
        used.extend(children.iter().filter(|child| taken.claim(&child.1)).map(|child| child.0));
        used.sort_unstable();
    }
    let write = |(used, taken): (Vec<GroupId>, Positions)| {
        let left = (0..terms.len()).filter(|&at| !taken.contains(at)).map(|at| terms[at].clone());
        left.chain(used.into_iter().map(|child| (Operand::Group(child), Rational::ONE))).collect()
    };
    forms.into_iter().map(write).collect()
}
