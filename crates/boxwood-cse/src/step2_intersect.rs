//! Step 2 of I-CSE: the pairwise intersection of sums, and of products.

use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::CseError;
use crate::budget::Budget;
use crate::groups::{GroupId, Groups, Kind, Term};

/// The inclusion arcs: each leads from a group to a smaller one whose terms it all has.
pub(crate) type Inclusions = DiGraphMap<GroupId, (), FxBuildHasher>;

/// Adds a group for each intersection of two or more terms, unless there is one already.
pub(crate) fn intersect(groups: &mut Groups, budget: &mut Budget) -> Result<Inclusions, CseError> {
    // Each distinct term gets a number, and a list of the groups that have it.
    let mut numbers: FxHashMap<(Kind, &Term), usize> = FxHashMap::default();
    let mut index: Vec<(Term, Vec<GroupId>)> = Vec::new();
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for (id, group) in groups.list.iter().enumerate() {
        let mut set = Vec::new();
        for term in &group.terms {
            let number = *numbers.entry((group.kind, term)).or_insert(index.len());
            if number == index.len() {
                index.push((term.clone(), Vec::new()));
            }
            index[number].1.push(id);
            set.push(number);
        }
        sets.push(set);
    }

    // All the intersections are found before any is stored, so that a refusal comes quickly.
    let mut found = Vec::new();
    let mut common: Vec<Vec<usize>> = vec![Vec::new(); sets.len()];
    for (a, set) in sets.iter().enumerate() {
        // Sharing one term is not enough, so the commonest need not be followed to find partners.
        // A variable that occurs in every equation then costs nothing.
        let hub = *set.iter().max_by_key(|&&number| index[number].1.len()).expect("not empty");
        let mut partners = Vec::new();
        for &number in set.iter().filter(|&&number| number != hub) {
            let holders = &index[number].1;
            let later = &holders[holders.partition_point(|&b| b <= a)..];
            budget.spend(later.len())?;
            for &b in later {
                if common[b].is_empty() {
                    partners.push(b);
                }
                common[b].push(number);
            }
        }
        partners.sort_unstable();
        for b in partners {
            let mut shared = std::mem::take(&mut common[b]);
            shared.extend(index[hub].1.binary_search(&b).is_ok().then_some(hub));
            if shared.len() > 1 {
                budget.spend(shared.len())?;
                shared.sort_unstable_by_key(|&number| index[number].0.0);
                found.push((a, b, shared));
            }
        }
    }

    let mut inclusions = Inclusions::default();
    let mut known: FxHashMap<Vec<usize>, GroupId> = sets.into_iter().zip(0..).collect();
    for (a, b, shared) in found {
        let kind = groups.list[a].kind;
        let intersection = *known.entry(shared).or_insert_with_key(|shared| {
            groups.add(kind, shared.iter().map(|&number| index[number].0.clone()).collect())
        });
        for parent in [a, b].into_iter().filter(|&parent| parent != intersection) {
            inclusions.add_edge(parent, intersection, ());
        }
    }
    Ok(inclusions)
}
