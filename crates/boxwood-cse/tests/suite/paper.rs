//! The examples and the counts of Araya, Neveu and Trombettoni.

use boxwood_cse::{Cse, Variant, to_dot};
use boxwood_expr::{Model, Term};
use insta::assert_snapshot;

use crate::families::{brown, yamamura};
use crate::{constraints, rewrite, space};

fn running_example() -> Model {
    let (mut model, [x, y]) = space(["x", "y"]);
    model.add((x.sqr() + y + (y + x.sqr() + y.powi(3) - 1).powi(3) + x.powi(3)).eq(2));
    let shared = x.sqr() + y.cos();
    model.add((((x.sqr() + y.powi(3)) * &shared + 14) / shared).eq(8));
    model
}

#[test]
fn the_running_example_has_five_auxiliaries_and_a_redundant_equation() {
    let rewritten = rewrite(&running_example(), Variant::Full);
    assert_eq!((rewritten.auxiliaries(), rewritten.redundant()), (5, 1));
    assert_snapshot!("running_example", rewritten.model());
}

#[test]
fn the_running_example_without_conflicts() {
    let rewritten = rewrite(&running_example(), Variant::NoConflicts);
    assert_eq!((rewritten.auxiliaries(), rewritten.redundant()), (3, 0));
    assert_snapshot!("running_example_no_conflicts", rewritten.model());
}

#[test]
fn the_running_example_as_a_graph() {
    assert_snapshot!("running_example_dot", to_dot(&running_example()));
}

#[test]
fn the_conflict_example_takes_two_forms() {
    let (mut model, [s, t, x, y, z]) = space(["s", "t", "x", "y", "z"]);
    for sum in [s + t, t + x, y + z, s + t + x + y + z] {
        model.add(sum.exp().eq(2));
    }
    assert_snapshot!("conflict_example", constraints(rewrite(&model, Variant::Full).model()));
}

#[test]
fn table_2_on_the_dense_families() {
    // The auxiliaries of I-CSE-B, I-CSE-NC and I-CSE, then the redundant equations.
    for (model, published) in [
        (brown(7), [3, 7, 21, 24]),
        (brown(30), [26, 53, 435, 783]),
        (yamamura(8), [5, 10, 36, 48]),
        (yamamura(12), [9, 18, 78, 120]), // The paper has 119; n(n − 2) fits its other sizes.
        (yamamura(14), [11, 22, 105, 168]), // Not in the paper: from the same formulas.
        (yamamura(16), [13, 26, 136, 224]),
    ] {
        let [basic, no_conflicts, full] =
            [Variant::Basic, Variant::NoConflicts, Variant::Full].map(|v| rewrite(&model, v));
        let ours =
            [basic.auxiliaries(), no_conflicts.auxiliaries(), full.auxiliaries(), full.redundant()];
        assert_eq!(ours, published);
    }
}

#[test]
fn the_starred_rows_need_one_auxiliary() {
    for model in [brown(7), yamamura(8)] {
        for variant in [Variant::NoConflicts, Variant::Full] {
            let rewritten = Cse::new(variant).keep_form(true).rewrite(&model).unwrap();
            assert_eq!((rewritten.auxiliaries(), rewritten.redundant()), (1, 0));
        }
    }
}

#[test]
fn monotonic_continuous_functions_are_useless() {
    type Function = fn(&Term) -> Term;
    let functions: [(Function, usize); 8] = [
        (Term::exp, 0),
        (|x| x.powi(3), 0),
        (|x| (x + 11).sqr(), 0),
        (|x| (x / 10).sin(), 0),
        (Term::sqr, 1),
        (Term::sin, 1),
        (Term::recip, 1),
        (Term::floor, 1),
    ];
    for (position, (function, auxiliaries)) in functions.into_iter().enumerate() {
        let (mut model, [x, y, z]) = space(["x", "y", "z"]);
        model.add(function(&x.into()).eq(y));
        model.add(function(&x.into()).eq(z));
        let rewritten = rewrite(&model, Variant::Full);
        let counts = (rewritten.auxiliaries(), rewritten.useless());
        assert_eq!(counts, (auxiliaries, 1 - auxiliaries), "function {position}");
    }
}

#[test]
fn a_sum_under_a_useless_function_is_still_named() {
    let (mut model, [x, y, v1]) = space(["x", "y", "v1"]);
    model.add((x + y).exp().eq(v1));
    model.add((x + y).exp().le(x));
    let expected = "  -v1 + exp(v2) = 0;\n  -x + exp(v2) <= 0;\n  v2 = x + y;\n";
    assert_eq!(constraints(rewrite(&model, Variant::Basic).model()), expected);
}
