//! I-CSE-NC: each intersection takes the place of its terms as soon as it is found.
//!
//! What would conflict with it is then never seen. Intersections meet later groups in their turn,
//! so a family of nested sums becomes a chain in which each link adds a term to the one before.

use std::collections::{BTreeMap, BinaryHeap};

use boxwood_expr::Rational;
use rustc_hash::FxHashMap;

use crate::CseError;
use crate::budget::Budget;
use crate::groups::{GroupId, Groups, Kind, Map, Operand, Term};

/// Under [`Matching::Proportional`], how many of the latest groups that have an operand are tried.
/// It keeps the cost linear on dense systems; more would find sums shared by distant equations.
const PROPORTIONAL_HOLDERS: usize = 12;

/// The same under [`Matching::Exact`], where a try is cheaper. Groups that share an operand soon
/// become one holder, so only an operand that very many groups have on its own reaches the limit.
const EXACT_HOLDERS: usize = 128;

/// Under [`Matching::Proportional`], the least share of the shorter of two sums that is taken out.
/// A lower one cuts the rows of a band into fragments, which cost more revisions than they save.
const MIN_SHARE: f64 = 0.65;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Matching {
    /// Shared terms have equal coefficients.
    Exact,
    /// Shared terms have coefficients in one ratio.
    Proportional,
}

/// Takes the groups in turn, and shares with the earlier ones, the largest intersection first.
/// Tells whether anything was shared.
pub(crate) fn merge(
    groups: &mut Groups,
    matching: Matching,
    budget: &Budget,
) -> Result<bool, CseError> {
    let count = groups.list.len();
    let mut merger = Merger { groups, matching, holders: Map::default() };
    let mut has_shared = false;
    for id in 0..count {
        let length = merger.groups.list[id].terms.len();
        merger.absorb(id);
        has_shared |= merger.groups.list[id].terms.len() < length;
        budget.check_cancelled()?;
    }
    Ok(has_shared)
}

struct Merger<'a> {
    groups: &'a mut Groups,
    matching: Matching,
    /// The groups already taken that have each operand.
    holders: Map<(Kind, Operand), Vec<GroupId>>,
}

/// An earlier group, and the ratio of the coefficients in the current one to its own.
type Partner = (GroupId, Rational);

/// What the current group has in common with earlier ones.
#[derive(Default)]
struct Matches {
    /// An operand may have left either group since it was listed.
    operands: FxHashMap<Partner, Vec<Operand>>,
    /// The partners by the length of their list.
    queue: BinaryHeap<(usize, Partner)>,
}

impl Merger<'_> {
    /// Shares all it can between a group and the earlier ones.
    fn absorb(&mut self, id: GroupId) {
        let kind = self.groups.list[id].kind;
        let mut terms: BTreeMap<Operand, Rational> =
            std::mem::take(&mut self.groups.list[id].terms).into_iter().collect();
        let mut matches = Matches::default();
        for (operand, coefficient) in &terms {
            self.record(&mut matches, kind, *operand, coefficient);
        }
        while let Some((length, partner)) = matches.queue.pop() {
            let Some(operands) = matches.operands.get_mut(&partner) else { continue };
            if operands.len() != length {
                continue;
            }
            let other = &self.groups.list[partner.0];
            operands.retain(|&o| terms.contains_key(&o) && other.coefficient(o).is_some());
            if operands.len() < length {
                matches.queue.extend((operands.len() > 1).then_some((operands.len(), partner)));
                continue;
            }
            let shorter = terms.len().min(other.terms.len());
            let is_fragment = (length as f64) < MIN_SHARE * shorter as f64;
            if is_fragment && self.matching == Matching::Proportional && kind == Kind::Sum {
                continue;
            }
            let mut shared = std::mem::take(operands);
            shared.sort_unstable();
            shared.iter().for_each(|operand| _ = terms.remove(operand));
            let common = Operand::Group(self.split(partner.0, &shared));
            // The terms of a group cover disjoint sets of nodes, so `common` is not yet among them.
            self.record(&mut matches, kind, common, &partner.1);
            terms.insert(common, partner.1);
        }
        self.groups.list[id].terms = terms.into_iter().collect();
        self.register(id);
    }

    /// Notes the earlier groups that share one term of the current group.
    fn record(&self, matches: &mut Matches, kind: Kind, operand: Operand, coefficient: &Rational) {
        let holders = self.holders.get(&(kind, operand)).map_or(&[][..], Vec::as_slice);
        let tried = match self.matching {
            Matching::Exact => EXACT_HOLDERS,
            Matching::Proportional => PROPORTIONAL_HOLDERS,
        };
        for &holder in holders.iter().rev().take(tried) {
            let ratio = match self.groups.list[holder].coefficient(operand) {
                Some(theirs) if theirs == coefficient => Some(Rational::ONE),
                Some(theirs) if self.matching == Matching::Proportional => {
                    coefficient.checked_div(theirs)
                }
                _ => None,
            };
            let Some(ratio) = ratio else { continue };
            let operands = matches.operands.entry((holder, ratio.clone())).or_default();
            operands.push(operand);
            if operands.len() > 1 {
                matches.queue.push((operands.len(), (holder, ratio)));
            }
        }
    }

    /// The group of the `shared` terms of `holder`, which from now on refers to it.
    fn split(&mut self, holder: GroupId, shared: &[Operand]) -> GroupId {
        let group = &mut self.groups.list[holder];
        if group.terms.len() == shared.len() {
            return holder;
        }
        let kind = group.kind;
        let is_shared = |term: &mut Term| shared.binary_search(&term.0).is_ok();
        let moved: Vec<Term> = group.terms.extract_if(.., is_shared).collect();
        for operand in shared {
            let holders = self.holders.entry((kind, *operand)).or_default();
            if let Some(position) = holders.iter().rposition(|&other| other == holder) {
                holders.remove(position);
            }
        }
        let common = self.groups.add(kind, moved);
        self.register(common);
        // The newest group sorts last.
        self.groups.list[holder].terms.push((Operand::Group(common), Rational::ONE));
        self.holders.entry((kind, Operand::Group(common))).or_default().push(holder);
        common
    }

    fn register(&mut self, id: GroupId) {
        let group = &self.groups.list[id];
        for (operand, _) in &group.terms {
            self.holders.entry((group.kind, *operand)).or_default().push(id);
        }
    }
}
