//! The block-triangular order of a square system.

use boxwood_expr::internal::Structure;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// For each variable, its block's position in the block-triangular form: a block's equations
/// involve only its own variables and those of earlier blocks. All zero unless square.
pub fn stages(structure: &Structure) -> Vec<usize> {
    let mut stages = vec![0; structure.inputs().len()];
    let is_dense = structure.inputs().all(|inputs| inputs.len() == structure.reals());
    if !structure.is_square() || is_dense {
        return stages;
    }
    let mut needs = DiGraph::<(), ()>::new();
    let nodes: Vec<NodeIndex> = stages.iter().map(|_| needs.add_node(())).collect();
    for (variable, inputs) in structure.inputs().enumerate() {
        for &input in inputs {
            needs.add_edge(nodes[variable], nodes[input], ());
        }
    }
    // Components come in reverse topological order, so what a block needs comes before it.
    for (stage, block) in kosaraju_scc(&needs).into_iter().enumerate() {
        block.into_iter().for_each(|variable| stages[variable.index()] = stage);
    }
    stages
}

#[cfg(test)]
mod tests {
    use boxwood_expr::Model;

    use super::*;

    #[test]
    fn a_variable_comes_after_those_that_its_equation_needs() {
        let mut model = Model::new();
        let [x, y, z] = ["x", "y", "z"].map(|name| model.variable(name, ..).unwrap());
        [x + y + z, y + z, z.sqr()].into_iter().for_each(|side| model.add(side.eq(1.0)));
        let patterns: Vec<_> =
            model.constraints().iter().map(|c| model.variables_of(c.expr())).collect();
        assert_eq!(stages(&Structure::new(&model, 3, |row| &patterns[row])), [2, 1, 0]);
    }
}
