//! I-CSE-B: what a binary DAG shares, when `a + b + c` is read as `(a + b) + c`.

use boxwood_expr::Rational;
use rustc_hash::FxHashMap;

use crate::groups::{GroupId, Groups, Kind, Operand, Term};

/// A node of the trie of all the groups' term lists.
#[derive(Default)]
struct Prefix {
    /// The longer prefixes that it leads to, and the groups that end with it.
    parents: usize,
    group: Option<GroupId>,
}

/// Makes a group of each run of leading terms that has several parents.
pub(crate) fn share_prefixes(groups: &mut Groups) {
    let mut prefixes = vec![Prefix::default()];
    let mut extensions: FxHashMap<(usize, Kind, &Term), usize> = FxHashMap::default();
    let mut paths = Vec::new();
    for group in &groups.list {
        let mut path = Vec::new();
        let mut at = 0;
        for term in &group.terms {
            at = *extensions.entry((at, group.kind, term)).or_insert_with(|| {
                prefixes[at].parents += 1;
                prefixes.push(Prefix::default());
                prefixes.len() - 1
            });
            path.push(at);
        }
        prefixes[at].parents += 1;
        paths.push(path);
    }

    for (id, path) in paths.into_iter().enumerate() {
        let kind = groups.list[id].kind;
        let mut run: Vec<Term> = Vec::new();
        for (term, at) in std::mem::take(&mut groups.list[id].terms).into_iter().zip(path) {
            run.push(term);
            if run.len() > 1 && prefixes[at].parents > 1 {
                run.sort();
                let shared = *prefixes[at].group.get_or_insert_with(|| groups.add(kind, run));
                run = vec![(Operand::Group(shared), Rational::ONE)];
            }
        }
        run.sort();
        groups.list[id].terms = run;
    }
}
