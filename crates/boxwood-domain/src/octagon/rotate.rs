//! A model's constraints in the turned bases.
//!
//! The base of the pair (x, y) has the coordinates s = x + y and d = x − y. They are √2 times the
//! paper's, so that x = (s + d)/2 and y = (s − d)/2 have exact coefficients.

use boxwood_expr::{Model, NodeId, Rational, VarId};
use boxwood_interval::Interval;

use super::simplify::simplify;

/// A model over the variables and every pair's sum and difference. Its constraints are the
/// original ones, then those of each turned base.
pub(super) struct Rotated {
    pub(super) model: Model,
    /// The constraints of each base, the canonical one first.
    pub(super) by_base: Vec<Vec<usize>>,
    /// For each original constraint, its forms in all bases, itself first.
    pub(super) by_constraint: Vec<Vec<usize>>,
}

/// Turns, for each pair, the constraints that have both its variables. The others would gain
/// nothing in that base which closure does not bring from the canonical one.
pub(super) fn rotate(original: &Model, pairs: &[[usize; 2]], simplified: bool) -> Rotated {
    let constraints = original.constraints();
    let scopes: Vec<_> = constraints.iter().map(|c| original.variables_of(c.expr())).collect();
    let mut model = original.clone();
    let mut by_base = vec![(0..constraints.len()).collect::<Vec<_>>()];
    let mut by_constraint: Vec<_> = (0..constraints.len()).map(|row| vec![row]).collect();

    for pair in pairs {
        let [x, y] = pair.map(|variable| &original.variables()[variable]);
        let turned = [
            declare(&mut model, format!("{}_plus_{}", x.name(), y.name()), x.domain() + y.domain()),
            declare(
                &mut model,
                format!("{}_minus_{}", x.name(), y.name()),
                x.domain() - y.domain(),
            ),
        ];
        let pair = pair.map(VarId::from_index);
        let rows: Vec<_> = (0..constraints.len())
            .filter(|&row| pair.iter().all(|variable| scopes[row].binary_search(variable).is_ok()))
            .collect();

        let dag = model.dag_mut();
        let half = Rational::new(1, 2).expect("2 is not zero");
        let images = [half.clone(), -&half]
            .map(|sign| dag.sum(Rational::ZERO, [(half.clone(), turned[0]), (sign, turned[1])]));
        let image = |variable| pair.iter().position(|&x| x == variable).map(|place| images[place]);
        let written: Vec<_> = rows.iter().map(|&row| constraints[row].expr()).collect();
        let mut forms: Vec<_> = written.iter().map(|&expr| dag.substitute(expr, image)).collect();
        let mut restated = Vec::new();
        if simplified {
            forms = simplify(dag, &forms, turned);
            // The same rewriting may find a better form in the canonical base too.
            let unturned = pair.map(|variable| dag.variable(variable));
            let better = rows.iter().zip(simplify(dag, &written, unturned));
            restated.extend(better.filter(|&(&row, form)| form != constraints[row].expr()));
        }

        let first = model.constraints().len();
        for (&row, form) in rows.iter().zip(forms).chain(restated) {
            by_constraint[row].push(model.constraints().len());
            model.constrain(form, constraints[row].relation());
        }
        by_base.push((first..model.constraints().len()).collect());
    }
    Rotated { model, by_base, by_constraint }
}

fn declare(model: &mut Model, mut name: String, range: Interval) -> NodeId {
    while model.find_variable(&name).is_some() {
        name.push('_');
    }
    let range = if range.is_empty() { Interval::ENTIRE } else { range };
    let variable = model.variable(name, range).expect("the name is free and the range has points");
    model.dag_mut().variable(variable.id())
}
