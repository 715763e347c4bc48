//! Finds the long sum that a family of sums nearly all are, though like terms were collected.
//!
//! In `2x₁ + x₂ + x₃ + …`, `x₁ + 2x₂ + x₃ + …` and so on, no two sums share all of
//! `S = x₁ + x₂ + …`. A vote on each coefficient finds it, and each sum becomes `xᵢ + S`.

use boxwood_expr::Rational;
use rustc_hash::FxHashMap;

use crate::groups::{Group, GroupId, Groups, Kind, Map, Operand, Term};

/// The fewest terms of a shared sum. Shorter ones are left to plain intersection.
const MIN_TERMS: usize = 4;

/// The fewest sums in a family, which is what a vote needs.
const MIN_MEMBERS: usize = 3;

/// A sum may differ from the shared one in one term, or in one of this many. Each difference makes
/// a term occur twice.
const TERMS_PER_DIFFERENCE: usize = 16;

/// How many times each term may be looked at, on average, which keeps the cost linear.
const PASSES: usize = 4;

/// The long sums that have each operand.
type Holders = Map<Operand, Vec<GroupId>>;

/// Makes a group of each such sum, and tells whether there was any.
pub(super) fn share(groups: &mut Groups) -> bool {
    let count = groups.list.len();
    let is_long = |group: &Group| group.kind == Kind::Sum && group.terms.len() >= MIN_TERMS;
    let mut is_open: Vec<bool> = groups.list.iter().map(is_long).collect();
    let mut holders = Holders::default();
    let mut steps_left = 0;
    for id in (0..count).filter(|&id| is_open[id]) {
        steps_left += PASSES * groups.list[id].terms.len();
        groups.list[id].terms.iter().for_each(|term| holders.entry(term.0).or_default().push(id));
    }

    for seed in 0..count {
        if !is_open[seed] {
            continue;
        }
        let mut overlaps: FxHashMap<GroupId, usize> = FxHashMap::default();
        for (operand, _) in &groups.list[seed].terms {
            let Some(left) = steps_left.checked_sub(holders[operand].len()) else {
                return groups.list.len() > count;
            };
            steps_left = left;
            holders[operand].iter().for_each(|&id| *overlaps.entry(id).or_default() += 1);
        }
        let length = groups.list[seed].terms.len();
        overlaps.retain(|&id, overlap| is_open[id] && 2 * *overlap >= length);
        let mut family: Vec<GroupId> = overlaps.into_keys().collect();
        family.sort_unstable();
        family.iter().for_each(|&id| is_open[id] = false);
        if family.len() >= MIN_MEMBERS {
            share_in(groups, seed, &family, &holders);
        }
    }
    groups.list.len() > count
}

fn share_in(groups: &mut Groups, seed: GroupId, family: &[GroupId], holders: &Holders) {
    // Each member is taken to be the multiple of the seed that most of their common terms say.
    let seed = &groups.list[seed];
    let scale_of = |&id: &GroupId| {
        let ratio = |(operand, ours): &Term| quotient(ours, seed.coefficient(*operand)?);
        let ratios: Vec<Rational> = groups.list[id].terms.iter().filter_map(ratio).collect();
        Some((id, majority(&ratios, ratios.len())?))
    };
    let members: Vec<(GroupId, Rational)> = family.iter().filter_map(scale_of).collect();

    let mut votes: FxHashMap<Operand, Vec<Rational>> = FxHashMap::default();
    for (id, scale) in &members {
        for (operand, coefficient) in &groups.list[*id].terms {
            votes.entry(*operand).or_default().extend(quotient(coefficient, scale));
        }
    }
    let elect = |(operand, votes): (Operand, Vec<Rational>)| {
        Some((operand, majority(&votes, members.len())?))
    };
    let mut shared: Vec<Term> = votes.into_iter().filter_map(elect).collect();
    shared.sort_unstable();

    let remainder_of = |(id, scale): (GroupId, Rational)| {
        Some((id, remainder(&groups.list[id], &scale, &shared)?, scale))
    };
    let close: Vec<_> = members.into_iter().filter_map(remainder_of).collect();
    // A few neighbours in a band or a chain also look alike, but their terms have many other uses.
    let uses: usize = shared.iter().map(|term| holders[&term.0].len()).sum();
    if shared.len() >= MIN_TERMS
        && close.len() >= MIN_MEMBERS
        && 3 * close.len() * shared.len() > 2 * uses
    {
        let shared = Operand::Group(groups.add(Kind::Sum, shared));
        for (id, mut terms, scale) in close {
            terms.push((shared, scale));
            groups.list[id].terms = terms;
        }
    }
}

/// The terms of `group − scale × shared`, if few of the shared ones are among them.
fn remainder(group: &Group, scale: &Rational, shared: &[Term]) -> Option<Vec<Term>> {
    // The shared sum is built with its first member, so all its terms must precede each member.
    if shared.last()?.0 > group.terms.last()?.0 {
        return None;
    }
    let mut terms = Vec::new();
    for (operand, coefficient) in shared {
        let expected = scale.checked_mul(coefficient)?;
        let actual = group.coefficient(*operand).cloned().unwrap_or_default();
        if actual != expected {
            terms.push((*operand, actual - expected));
        }
    }
    if terms.len() > (shared.len() / TERMS_PER_DIFFERENCE).max(1) {
        return None;
    }
    let is_own = |term: &&Term| shared.binary_search_by_key(&term.0, |other| other.0).is_err();
    terms.extend(group.terms.iter().filter(is_own).cloned());
    terms.sort_unstable();
    Some(terms)
}

fn quotient(a: &Rational, b: &Rational) -> Option<Rational> {
    if b.is_one() { Some(a.clone()) } else { a.checked_div(b) }
}

/// The value that more than half of the `voters` give, by Boyer and Moore's method.
fn majority(votes: &[Rational], voters: usize) -> Option<Rational> {
    let (mut leader, mut lead) = (votes.first()?, 0);
    for vote in votes {
        if lead == 0 {
            leader = vote;
        }
        lead += if vote == leader { 1 } else { -1 };
    }
    (2 * votes.iter().filter(|&vote| vote == leader).count() > voters).then(|| leader.clone())
}
