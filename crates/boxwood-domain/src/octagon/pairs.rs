//! Partial octagons: which pairs of variables are worth a base of their own.

use std::collections::BTreeMap;

use boxwood_expr::Model;

/// Up to this many variables, every pair is turned, as in the paper. It is also the most that
/// chosen pairs may connect, because closure is cubic in that number.
const FULL_VARIABLES: usize = 4;

/// The most pairs in a partial octagon. More cut closer, and each adds two sides to every node.
const DEFAULT_PAIRS: usize = 8;

/// The turned constraints may be this many times the size of the model. Larger values turn more
/// pairs of a dense system, at a proportional cost for each node.
const SIZE_BUDGET: usize = 2;

/// As [`FULL_VARIABLES`], when the caller sets the number of pairs. One closure then takes about a
/// millisecond.
const MAX_CONNECTED: usize = 32;

/// A constraint on more variables says next to nothing about any two of them, and has
/// quadratically many pairs to count.
const MAX_VOTING_VARIABLES: usize = 64;

pub(super) fn every_pair(variables: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..variables).flat_map(move |i| (i + 1..variables).map(move |j| [i, j]))
}

/// The pairs to turn, in rising order: all of them if `limit` allows, or else those that the
/// constraints tie most closely.
pub(super) fn choose(model: &Model, limit: Option<usize>) -> Vec<[usize; 2]> {
    let variables = model.variables().len();
    let connected = if limit.is_some() { MAX_CONNECTED } else { FULL_VARIABLES };
    let most = limit.unwrap_or(DEFAULT_PAIRS);
    if variables <= connected && every_pair(variables).count() <= most {
        return every_pair(variables).collect();
    }

    let (ties, model_size) = ties(model);
    let mut budget = if limit.is_some() { usize::MAX } else { SIZE_BUDGET * model_size };
    let mut pack: Vec<usize> = (0..variables).collect();
    let mut chosen = Vec::new();
    for ([i, j], tie) in ties {
        if chosen.len() == most {
            break;
        }
        let joined = [pack[i], pack[j]];
        let members = pack.iter().filter(|label| joined.contains(label));
        if tie.size <= budget && members.count() <= connected {
            budget -= tie.size;
            pack.iter_mut().filter(|label| **label == joined[1]).for_each(|x| *x = joined[0]);
            chosen.push([i, j]);
        }
    }
    chosen.sort_unstable();
    chosen
}

/// What the constraints that two variables share amount to.
#[derive(Clone, Copy, Default)]
struct Tie {
    /// A constraint on k variables adds 1 / (k − 1): the fewer, the more it says about these two.
    strength: f64,
    /// The nodes of those constraints, which turning the pair would copy.
    size: usize,
}

/// The pairs that share a constraint, the strongest first, and the size of all constraints.
fn ties(model: &Model) -> (Vec<([usize; 2], Tie)>, usize) {
    let mut ties = BTreeMap::<[usize; 2], Tie>::new();
    let mut model_size = 0;
    for constraint in model.constraints() {
        let size = model.dag().reachable([constraint.expr()]).len();
        model_size += size;
        let scope = model.variables_of(constraint.expr());
        if scope.len() <= MAX_VOTING_VARIABLES {
            for pair in every_pair(scope.len()) {
                let tie = ties.entry(pair.map(|place| scope[place].index())).or_default();
                tie.strength += 1.0 / (scope.len() - 1) as f64;
                tie.size += size;
            }
        }
    }
    let mut ties: Vec<_> = ties.into_iter().collect();
    ties.sort_by(|a, b| b.1.strength.total_cmp(&a.1.strength));
    (ties, model_size)
}
