//! A transversal of the greatest weight, by shortest augmenting paths on the sparse pattern.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::network::{Network, Row};
use crate::Context;

/// Rewards become whole costs on this scale, so that no rounding makes a reduced cost negative.
const COST_SCALE: f64 = 1e9;

const UNREACHED: i64 = i64::MAX;

/// For each variable a projection of a different equation, such that every equation has one and the
/// sum of their `rewards` is greatest. `None` if there is no such choice, or on cancellation.
pub(super) fn heaviest_transversal(
    network: &Network,
    rewards: &[f64],
    context: &Context,
) -> Option<Vec<u32>> {
    let count = network.variables();
    if network.equations().count() != count {
        return None;
    }
    let mut matching = Matching {
        network,
        rewards,
        columns: vec![Column { matched: None, price: 0, distance: UNREACHED, via: 0 }; count],
        variable_of: vec![None; network.rows.len()],
        reached: Vec::new(),
        frontier: BinaryHeap::new(),
    };
    for equation in network.equations() {
        if context.is_cancelled() {
            return None;
        }
        matching.add(equation)?;
    }
    matching.columns.iter().map(|column| column.matched).collect()
}

/// What is known of one variable.
#[derive(Clone, Copy)]
struct Column {
    /// The projection onto it that is in the matching.
    matched: Option<u32>,
    /// Its dual value. Each matched equation has the variable with its least cost less price.
    price: i64,
    /// The shortest path to it in the current search, and that path's last projection.
    distance: i64,
    via: u32,
}

struct Matching<'a> {
    network: &'a Network,
    rewards: &'a [f64],
    columns: Vec<Column>,
    variable_of: Vec<Option<usize>>,
    reached: Vec<usize>,
    /// Distance, whether taken, variable: among equals a free variable comes first and ends the search.
    frontier: BinaryHeap<Reverse<(i64, bool, usize)>>,
}

impl Matching<'_> {
    fn cost(&self, projection: usize) -> i64 {
        ((1.0 - self.rewards[projection]) * COST_SCALE) as i64
    }

    /// Matches one more equation. The work is that of the variables which its search reaches.
    fn add(&mut self, equation: &Row) -> Option<()> {
        let free = self.nearest_free_variable(equation)?;
        let length = self.columns[free].distance;
        let mut next = Some(free);
        while let Some(variable) = next {
            let via = self.columns[variable].via;
            self.columns[variable].matched = Some(via);
            let row = self.network.projections[via as usize].row;
            next = self.variable_of[row as usize].replace(variable);
        }
        for variable in self.reached.drain(..) {
            let column = &mut self.columns[variable];
            column.price -= (length - column.distance).max(0);
            column.distance = UNREACHED;
        }
        self.frontier.clear();
        Some(())
    }

    /// Dijkstra's search, along paths that move each equation on them to another variable.
    fn nearest_free_variable(&mut self, equation: &Row) -> Option<usize> {
        let network = self.network;
        self.relax(equation, 0);
        loop {
            let Reverse((distance, _, variable)) = self.frontier.pop()?;
            let column = self.columns[variable];
            if distance > column.distance {
                continue;
            }
            let Some(matched) = column.matched else { return Some(variable) };
            let holder = &network.rows[network.projections[matched as usize].row as usize];
            self.relax(holder, distance - (self.cost(matched as usize) - column.price));
        }
    }

    fn relax(&mut self, equation: &Row, offset: i64) {
        for projection in equation.projections.clone() {
            let variable = self.network.projections[projection].variable as usize;
            let distance = offset + self.cost(projection) - self.columns[variable].price;
            let column = &mut self.columns[variable];
            if distance < column.distance {
                if column.distance == UNREACHED {
                    self.reached.push(variable);
                }
                (column.distance, column.via) = (distance, projection as u32);
                self.frontier.push(Reverse((distance, column.matched.is_some(), variable)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use boxwood_expr::{Model, Rational, Relation};
    use fastrand::Rng;

    use super::*;

    fn random_network(rng: &mut Rng) -> Network {
        let (mut model, count) = (Model::new(), rng.usize(1..=6));
        let variables: Vec<_> =
            (0..count).map(|i| model.variable(format!("x{i}"), 0.0..=1.0).unwrap().id()).collect();
        for _ in 0..count {
            let dag = model.dag_mut();
            let present = variables.iter().filter(|_| rng.u8(..5) < 3);
            let terms: Vec<_> = present.map(|&v| (Rational::from(1), dag.variable(v))).collect();
            let sum = dag.sum(Rational::from(1), terms);
            model.constrain(sum, Relation::Equal);
        }
        Network::new(&model)
    }

    fn by_trying_all(network: &Network, rewards: &[f64], row: usize, taken: u32) -> Option<f64> {
        let Some(equation) = network.rows.get(row) else { return Some(0.0) };
        let totals = equation.projections.clone().filter_map(|projection| {
            let bit = 1 << network.projections[projection].variable;
            let rest =
                (taken & bit == 0).then(|| by_trying_all(network, rewards, row + 1, taken | bit));
            Some(rewards[projection] + rest??)
        });
        totals.reduce(f64::max)
    }

    #[test]
    fn no_transversal_is_heavier() {
        let mut rng = Rng::with_seed(1);
        for _ in 0..500 {
            let network = random_network(&mut rng);
            let rewards: Vec<_> =
                network.projections.iter().map(|_| f64::from(rng.u8(..=8)) / 8.0).collect();
            let found = heaviest_transversal(&network, &rewards, &Context::new());
            let total = found.map(|members| members.iter().map(|&p| rewards[p as usize]).sum());
            assert_eq!(total, by_trying_all(&network, &rewards, 0, 0));
        }
    }
}
