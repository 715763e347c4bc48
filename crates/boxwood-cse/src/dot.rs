//! Draws a model's DAG.

use boxwood_expr::{Model, Node, NodeId};
use petgraph::dot::{Config, Dot};
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use rustc_hash::FxHashMap;

/// A model's DAG in Graphviz's DOT language. Constraints are boxes, nodes with several parents are
/// filled, and an arc carries its coefficient or the position of its argument.
pub fn to_dot(model: &Model) -> String {
    let dag = model.dag();
    let mut graph: DiGraph<String, String> = DiGraph::new();
    let mut drawn: FxHashMap<NodeId, NodeIndex> = FxHashMap::default();
    for id in dag.reachable(model.constraints().iter().map(|constraint| constraint.expr())) {
        let node = &dag[id];
        let parent = graph.add_node(label(model, node));
        for (position, child) in node.children().enumerate() {
            let mark = match node {
                Node::Sum { terms, .. } if !terms[position].0.is_one() => {
                    terms[position].0.to_string()
                }
                Node::Binary(..) | Node::Chi(..) => format!("#{}", position + 1),
                _ => String::new(),
            };
            graph.add_edge(parent, drawn[&child], mark);
        }
        drawn.insert(id, parent);
    }
    for (position, constraint) in model.constraints().iter().enumerate() {
        let root = graph.add_node(format!("c{}: {} 0", position + 1, constraint.relation()));
        graph.add_edge(root, drawn[&constraint.expr()], String::new());
    }

    let arc = |_, arc: EdgeReference<'_, String>| match arc.weight().as_str() {
        "" => String::new(),
        mark => format!("label = \"{mark}\" "),
    };
    let style =
        |_, (node, _)| match graph.neighbors_directed(node, petgraph::Incoming).take(2).count() {
            0 => "shape = box ".to_owned(),
            1 => String::new(),
            _ => "style = filled ".to_owned(),
        };
    Dot::with_attr_getters(&graph, &[Config::EdgeNoLabel], &arc, &style).to_string()
}

fn label(model: &Model, node: &Node) -> String {
    match node {
        Node::Number(number) => number.to_string(),
        Node::Pi => "pi".to_owned(),
        Node::Uncertain { range, .. } => range.to_string(),
        Node::Variable(id) => {
            model.variables().get(id.index()).map_or("?", |x| x.name()).to_owned()
        }
        Node::Sum { constant, .. } if constant.is_zero() => "+".to_owned(),
        Node::Sum { constant, .. } => format!("{constant} +"),
        Node::Product(_) => "*".to_owned(),
        Node::Power(_, exponent) => format!("^{exponent}"),
        Node::Unary(op, _) => op.name().to_owned(),
        Node::Binary(op, ..) => op.name().to_owned(),
        Node::Chi(..) => "chi".to_owned(),
        _ => "?".to_owned(),
    }
}
