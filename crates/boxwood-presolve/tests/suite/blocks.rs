//! How a model is cut, and what each block holds.

use boxwood_expr::{Model, VarId};
use boxwood_presolve::{Plan, Presolve};

fn shown(plan: &Plan) -> String {
    plan.blocks().iter().map(|block| block.model().to_string()).collect::<Vec<_>>().join("\n")
}

fn ids(indices: &[usize]) -> Vec<VarId> {
    indices.iter().map(|&index| VarId::from_index(index)).collect()
}

/// `z − z` ties `z` to the other two only as written.
#[expect(clippy::eq_op)]
fn loosely_tied() -> Model {
    let mut model = Model::new();
    let [x, y, z] = ["x", "y", "z"].map(|name| model.variable(name, 0.0..=9.0).unwrap());
    model.add((x * y + z - z).eq(6.0));
    model.add((x + y).eq(5.0));
    model.add((x + y).eq(5.0));
    model.add(z.sqr().eq(2.0));
    model.add((x - x).le(1.0));
    model
}

#[test]
fn terms_are_collected_and_idle_constraints_dropped_before_the_cut() {
    insta::assert_snapshot!(shown(&Presolve::new().plan(&loosely_tied())));
    assert_eq!(Presolve::new().keep_form(true).plan(&loosely_tied()).blocks().len(), 1);
    assert_eq!(Presolve::new().split(false).plan(&loosely_tied()).blocks().len(), 1);
}

#[test]
fn a_false_statement_reaches_every_block() {
    let mut model = loosely_tied();
    let z = model.find_variable("z").unwrap();
    model.add((z - z).ge(1.0));
    let plan = Presolve::new().plan(&model);
    let sizes: Vec<_> = plan.blocks().iter().map(|b| b.model().constraints().len()).collect();
    assert_eq!(sizes, [2, 3]);
}

#[test]
fn a_curve_is_not_cut_but_a_fixed_variable_is_no_curve() {
    for (range, blocks) in [(0.0..=9.0, 1), (2.0..=2.0, 3)] {
        let mut model = loosely_tied();
        let (u, v) = (model.variable("u", range).unwrap(), model.variable("v", ..).unwrap());
        model.add((u * v).eq(1.0));
        assert_eq!(Presolve::new().plan(&model).blocks().len(), blocks);
    }
}

#[test]
fn saved_blocks_are_followed_only_where_the_constraints_allow() {
    let (model, collected) = (loosely_tied(), Presolve::new());
    let apart = [ids(&[0, 1]), ids(&[2])];
    assert_eq!(
        collected.plan_with_blocks(&model, &apart).unwrap().blocks()[1].variables(),
        ids(&[2])
    );
    assert_eq!(collected.plan_with_blocks(&model, &[ids(&[0, 1, 2])]).unwrap().blocks().len(), 1);
    assert!(collected.clone().keep_form(true).plan_with_blocks(&model, &apart).is_none());
    let wrong: [&[Vec<VarId>]; 5] = [
        &[],
        &[ids(&[0, 1])],
        &[ids(&[0]), ids(&[1, 2])],
        &[ids(&[0, 1]), ids(&[2, 2])],
        &[ids(&[0, 1]), ids(&[2, 3])],
    ];
    for blocks in wrong {
        assert!(collected.plan_with_blocks(&model, blocks).is_none(), "{blocks:?}");
    }
}

#[test]
fn a_model_that_needs_no_change_shares_its_graph_with_the_plan() {
    let shares = |model: &Model| {
        std::ptr::eq(Presolve::new().plan(model).blocks()[0].model().dag(), model.dag())
    };
    let mut model = Model::new();
    let x = model.variable("x", 0.0..=9.0).unwrap();
    model.add((x.sqr() + x.sin()).eq(2.0));
    assert!(shares(&model));
    model.add((x + x.exp() + x).le(8.0));
    assert!(!shares(&model));
}
