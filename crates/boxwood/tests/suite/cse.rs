//! I-CSE keeps the solutions, and never weakens HC4.

mod random;

use boxwood::contract::{Context, Contractor, Hc4, Outcome};
use boxwood::cse::{Cse, Rewritten, Variant};
use boxwood::expr::{Node, NodeId};
use boxwood::{Arithmetic, Interval, Model, Solver};
use random::{Random, VARIABLES};

const VARIANTS: [Variant; 4] = [Variant::Basic, Variant::NoConflicts, Variant::Full, Variant::Auto];

fn all_rewrites(model: &Model) -> impl Iterator<Item = (Variant, Rewritten)> {
    let rewrite =
        move |variant, keep| (variant, Cse::new(variant).keep_form(keep).rewrite(model).unwrap());
    VARIANTS.into_iter().flat_map(move |variant| [false, true].map(|keep| rewrite(variant, keep)))
}

/// An expression's value at a point, and whether it is surely defined there. Each interval constant
/// takes a value of its own, so a rewrite that confuses two of them shows.
fn evaluate(model: &Model, root: NodeId, point: &[Interval]) -> (Interval, bool) {
    let dag = model.dag();
    let mut values = vec![Interval::EMPTY; dag.len()];
    let mut is_defined = true;
    for id in dag.reachable([root]) {
        is_defined &= dag[id].is_defined_on(|child| values[child.index()]);
        values[id.index()] = match dag[id] {
            Node::Uncertain { id, range } => Interval::point(range.lo() + f64::from(id % 8) / 32.0),
            ref node => node.apply(point, |child| values[child.index()]),
        };
    }
    (values[root.index()], is_defined && !values[root.index()].is_empty())
}

/// Extends a point by the auxiliaries' values, and tells whether they are all surely defined.
fn lift(model: &Model, first_definition: usize, point: &[Interval]) -> (Vec<Interval>, bool) {
    let (mut lifted, mut is_defined) = (point.to_vec(), true);
    for constraint in &model.constraints()[first_definition..] {
        // The first equation on an auxiliary is `v − f = 0`, which at v = 0 is worth −f.
        if model.variables_of(constraint.expr()).last().is_some_and(|v| v.index() == lifted.len()) {
            let at_zero = [&lifted[..], &[Interval::ZERO]].concat();
            let (value, defined) = evaluate(model, constraint.expr(), &at_zero);
            lifted.push(-value);
            is_defined &= defined;
        }
    }
    (lifted, is_defined)
}

/// A random system that a random point solves, if its expressions are defined there.
fn planted(random: &mut Random) -> Option<(Model, Vec<Interval>)> {
    let (mut model, terms) = random.system();
    let point = random.point();
    for term in terms {
        let node = model.intern(&term);
        let (value, is_defined) = evaluate(&model, node, &point);
        if !is_defined || value.mag() > 1e6 {
            return None;
        }
        model.add(match random.below(6) {
            0 => term.le(value.hi() + 0.5),
            _ => term.eq(value),
        });
    }
    Some((model, point))
}

#[test]
fn a_point_solves_the_new_system_exactly_if_it_solves_the_old() {
    let (mut defined, mut undefined, mut redundant) = (0, 0, 0);
    for seed in 0..300 {
        let mut random = Random(seed);
        let (mut model, terms) = random.system();
        terms.iter().for_each(|term| model.add(term.eq(1)));
        for (variant, rewritten) in all_rewrites(&model) {
            let (new, point) = (rewritten.model(), random.point());
            let values = |model: &Model, point: &[Interval]| -> Vec<(Interval, bool)> {
                model.constraints().iter().map(|c| evaluate(model, c.expr(), point)).collect()
            };
            // Auto's differences hold at solutions only, which the next test covers.
            let differences = if variant == Variant::Auto { rewritten.redundant() } else { 0 };
            let (lifted, lifts) = lift(new, VARIABLES + differences, &point);
            assert_eq!(lifted.len(), new.variables().len());
            let (before, after) = (values(&model, &point), values(new, &lifted));
            let context = format!("seed {seed}, {variant:?}, at {point:?}\n{model}\n{new}");

            if before.iter().any(|value| value.0.is_empty()) {
                assert!(!(lifts && after.iter().all(|value| value.1)), "now defined: {context}");
                undefined += 1;
            } else if before.iter().all(|value| value.1) {
                let meet = |a: Interval, b: Interval| !a.intersect(b).is_empty();
                assert!(before.iter().zip(&after).all(|(a, b)| meet(a.0, b.0)), "{context}");
                assert!(lifted.iter().zip(new.domain()).all(|(a, b)| meet(*a, b)), "{context}");
                let identities = &after[VARIABLES + differences..];
                assert!(identities.iter().all(|value| value.0.contains(0.0)), "{context}");
                defined += 1;
                redundant += rewritten.redundant();
            }
        }
    }
    assert!(
        defined > 500 && undefined > 300 && redundant > 300,
        "{defined} {undefined} {redundant}"
    );
}

#[test]
fn a_planted_solution_satisfies_every_new_constraint() {
    let mut differences = 0;
    for seed in 0..400 {
        let Some((model, point)) = planted(&mut Random(seed)) else { continue };
        for variant in VARIANTS {
            let rewritten = Cse::new(variant).rewrite(&model).unwrap();
            let mut bounds = rewritten.model().domain();
            bounds[..VARIABLES].copy_from_slice(&point);
            assert!(fixpoint(rewritten.model(), bounds).is_some(), "seed {seed}, {variant:?}");
            differences += if variant == Variant::Auto { rewritten.redundant() } else { 0 };
        }
    }
    assert!(differences > 20, "{differences}");
}

/// What HC4 leaves of a box when it has all but stopped narrowing it.
fn fixpoint(model: &Model, mut bounds: Vec<Interval>) -> Option<Vec<Interval>> {
    let mut hc4 = Hc4::new(model, Arithmetic::best()).ratio(1e-9);
    for _ in 0..20 {
        if hc4.contract(&mut bounds, &mut Context::new()) == Outcome::Empty {
            return None;
        }
    }
    Some(bounds)
}

#[test]
fn proposition_1_hc4_is_no_weaker_on_the_new_system() {
    const ROUNDING: f64 = 1e-4;
    let mut stronger = 0;
    for seed in 0..1500 {
        let Some((model, _)) = planted(&mut Random(seed)) else { continue };
        // The proposition is about naming, so both sides start from the same form.
        let model = model.canonical();
        // It takes the operations as given. A long product that is regrouped loses the gap of a
        // quotient by zero at another place, which may be for the worse.
        let nodes = model.dag().reachable(model.constraints().iter().map(|c| c.expr()));
        if nodes.iter().any(|&id| matches!(&model.dag()[id], Node::Product(all) if all.len() > 2)) {
            continue;
        }
        let before = fixpoint(&model, model.domain()).expect("there is a solution");
        for variant in [Variant::Basic, Variant::NoConflicts, Variant::Full] {
            let rewritten = Cse::new(variant).keep_form(true).rewrite(&model).unwrap().into_model();
            let after = fixpoint(&rewritten, rewritten.domain()).expect("there is a solution");
            for (old, new) in before.iter().zip(&after) {
                let slack = *old + Interval::new(-ROUNDING, ROUNDING);
                assert!(
                    new.is_subset(slack),
                    "seed {seed}, {variant:?}: {new} against {old}\n{model}\n{rewritten}"
                );
                stronger += usize::from(new.width() < old.width() - ROUNDING);
            }
        }
    }
    assert!(stronger > 20, "{stronger}");
}

#[test]
fn the_solver_keeps_a_planted_solution_under_every_variant() {
    for seed in 0..40 {
        let Some((model, point)) = planted(&mut Random(seed)) else { continue };
        for variant in VARIANTS {
            let report =
                Solver::new(&model).cse(Some(variant)).threads(1).max_nodes(40).solve().unwrap();
            let holds =
                |bounds: &[Interval]| point.iter().zip(bounds).all(|(x, side)| x.is_subset(*side));
            assert!(
                report.pieces().iter().any(|piece| holds(piece.bounds())),
                "seed {seed}, {variant:?}"
            );
        }
    }
}

#[test]
fn a_printed_model_keeps_its_domains_and_its_solution() {
    for seed in 0..100 {
        let mut random = Random(seed);
        let Some((model, point)) = planted(&mut random) else { continue };
        for (variant, rewritten) in all_rewrites(&model) {
            let text = rewritten.model().to_string();
            let read = boxwood::format::read(text.as_bytes(), "rewritten").unwrap().into_model();
            assert_eq!(read.domain(), rewritten.model().domain(), "seed {seed}, {variant:?}");
            let mut bounds = read.domain();
            bounds[..VARIABLES].copy_from_slice(&point);
            assert!(fixpoint(&read, bounds).is_some(), "seed {seed}, {variant:?}\n{text}");
        }
    }
}
