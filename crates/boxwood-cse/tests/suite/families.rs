//! Scalable systems, and what each variant makes of them.

use std::fmt::Write;

use boxwood_expr::{Model, Term, Var};
use insta::assert_snapshot;

use crate::{VARIANTS, constraints, rewrite};

/// The system of `size` equations `equation(i, x) = 0`, with `i` counted from 0.
pub fn system(size: usize, equation: impl Fn(usize, &[Var]) -> Term) -> Model {
    let mut model = Model::new();
    let x: Vec<Var> =
        (1..=size).map(|i| model.variable(format!("x({i})"), -10.0..=10.0).unwrap()).collect();
    (0..size).for_each(|i| model.add(equation(i, &x).eq(0)));
    model
}

pub fn brown(size: usize) -> Model {
    system(size, |i, x| match i + 1 == size {
        true => x.iter().product::<Term>() - 1,
        false => x[i] + x.iter().sum::<Term>() - (size + 1) as f64,
    })
}

pub fn yamamura(size: usize) -> Model {
    let slope = Term::decimal("11.8").unwrap();
    system(size, |i, x| {
        let diode = 2.5 * x[i].powi(3) - 10.5 * x[i].sqr() + &slope * x[i];
        diode + x.iter().sum::<Term>() - (i + 1) as f64
    })
}

pub fn broyden_banded(size: usize) -> Model {
    system(size, |i, x| {
        let band = (i.saturating_sub(5)..size.min(i + 2)).filter(|&j| j != i);
        x[i] * (2 + 5 * x[i].sqr()) + 1 - band.map(|j| x[j] * (1 + x[j])).sum::<Term>()
    })
}

pub fn more_cosnard(size: usize) -> Model {
    let t = |j: usize| Term::from((j + 1) as f64) / (size + 1) as f64;
    system(size, |i, x| {
        let term = |j: usize| t(i.min(j)) * (1 - t(i.max(j))) * (x[j] + t(j) + 1).powi(3);
        x[i] + (0..size).map(term).sum::<Term>() / (2 * size + 2) as f64
    })
}

fn trigonometric(size: usize) -> Model {
    system(size, |i, x| {
        let cosines: Term = x.iter().map(Var::cos).sum();
        size as f64 - cosines + (i + 1) as f64 * (1 - x[i].cos()) - x[i].sin()
    })
}

#[test]
fn each_variant_on_each_family() {
    for (name, model) in [
        ("brown", brown(5)),
        ("yamamura", yamamura(5)),
        ("broyden_banded", broyden_banded(5)),
        ("more_cosnard", more_cosnard(5)),
        ("trigonometric", trigonometric(5)),
    ] {
        let mut text = format!("// As written\n{}", constraints(&model));
        for variant in VARIANTS {
            let rewritten = rewrite(&model, variant);
            write!(text, "\n// {variant:?}\n{}", constraints(rewritten.model())).unwrap();
        }
        assert_snapshot!(name, text);
    }
}
