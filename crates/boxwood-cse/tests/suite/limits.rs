//! The budget, cancellation and sizes.

use boxwood_cse::{Cse, CseError, Variant};
use boxwood_expr::{Model, Term};

use crate::families::{broyden_banded, more_cosnard, system, yamamura};
use crate::{VARIANTS, rewrite};

/// The number of arcs in a model's DAG.
fn size(model: &Model) -> usize {
    let nodes = model.dag().reachable(model.constraints().iter().map(|c| c.expr()));
    nodes.into_iter().map(|id| model.dag()[id].children().count()).sum()
}

#[test]
fn full_refuses_a_large_dense_system_and_names_what_to_use() {
    let model = yamamura(200);
    let error = Cse::new(Variant::Full).rewrite(&model).unwrap_err();
    assert!(matches!(error, CseError::TooLarge { .. }));
    assert!(error.to_string().contains("--cse auto"));
    assert_eq!(rewrite(&model, Variant::Auto).auxiliaries(), 1);
}

#[test]
fn a_variable_in_every_equation_does_not_make_all_sums_meet() {
    let model = system(3000, |i, x| x[0] + x[i].sqr() + x[i].exp());
    assert_eq!(rewrite(&model, Variant::Full).auxiliaries(), 0);
}

#[test]
fn auto_stays_near_the_size_of_the_model() {
    let scrambled = system(60, |i, x| {
        (0..60).map(|j| ((i * i * j + j * j + i) % 5) as f64 * x[j] * x[(i + j) % 7]).sum()
    });
    for model in [yamamura(60), more_cosnard(60), broyden_banded(500), scrambled] {
        assert!(size(rewrite(&model, Variant::Auto).model()) <= 3 * size(&model));
    }
}

#[test]
fn a_deep_model_needs_no_stack() {
    let model = system(2, |i, x| {
        (0..10_000).fold(Term::from(x[i]), |inner, _| (inner + x[0] * x[1]).sin())
    });
    for variant in VARIANTS {
        assert!(rewrite(&model, variant).model().constraints().len() >= 2);
    }
}

#[test]
fn every_variant_can_be_cancelled() {
    for variant in VARIANTS {
        let result = Cse::new(variant).cancel_when(|| true).rewrite(&yamamura(8));
        assert_eq!(result.unwrap_err(), CseError::Cancelled);
    }
}

#[test]
fn an_empty_model_is_left_alone() {
    for variant in VARIANTS {
        assert_eq!(rewrite(&Model::new(), variant).auxiliaries(), 0);
    }
}
