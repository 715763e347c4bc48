//! What Newton's method prunes, and what the prover proves and refuses to prove.

use boxwood_contract::{Cancel, Context, Contractor, Newton, Outcome, Proof, Prover, Root};
use boxwood_expr::{Model, Term, Var};
use boxwood_interval::{Arithmetic, Interval};

use crate::planted::{Flavour, Planted};
use crate::soundness::keeps_planted_points;

/// The system in which each of the terms is zero.
fn system(size: usize, terms: impl FnOnce(&[Var]) -> Vec<Term>) -> Model {
    let mut model = Model::new();
    let x: Vec<_> = (0..size).map(|i| model.variable(format!("x{i}"), ..).unwrap()).collect();
    for term in terms(&x) {
        model.add(term.eq(0.0));
    }
    model
}

fn boxed(sides: &[(f64, f64)]) -> Vec<Interval> {
    sides.iter().map(|&(lo, hi)| Interval::new(lo, hi)).collect()
}

fn is_within(inner: &[Interval], outer: &[Interval]) -> bool {
    inner.iter().zip(outer).all(|(inner, &outer)| inner.is_subset(outer))
}

fn prove(model: &Model, bounds: &[Interval]) -> Proof {
    Prover::new(model, Arithmetic::best()).prove(bounds, &mut Context::new())
}

fn root(model: &Model, bounds: &[Interval]) -> Root {
    let Proof::Unique(root) = prove(model, bounds) else { panic!("no proof") };
    assert!(is_within(bounds, root.region()) && is_within(root.enclosure(), root.region()));
    root
}

fn circle_and_line() -> Model {
    system(2, |x| vec![x[0].sqr() + x[1].sqr() - 25.0, 4.0 * x[0] - 3.0 * x[1]])
}

#[test]
fn newton_keeps_planted_points() {
    keeps_planted_points(|model, arithmetic| Newton::new(model, arithmetic).boxed());
}

#[test]
fn proofs_agree_with_planted_points() {
    use Flavour::*;
    let mut proven = 0;
    for flavour in [Polynomial, General, BadlyScaled, IllConditioned] {
        for seed in 0..300 {
            let mut planted = Planted::new(seed, flavour);
            let boxes: Vec<_> = (0..6).map(|_| planted.random_box()).collect();
            for arithmetic in Arithmetic::available() {
                let mut prover = Prover::new(&planted.model, arithmetic);
                for bounds in &boxes {
                    let proof = prover.prove(bounds, &mut Context::new());
                    assert_ne!(proof, Proof::NoRoot, "{flavour:?} {seed} on {arithmetic}");
                    if let Proof::Unique(root) = proof {
                        assert!(planted.is_in(root.enclosure()), "{flavour:?} {seed}");
                        assert!(is_within(bounds, root.region()), "{flavour:?} {seed}");
                        proven += 1;
                    }
                }
            }
        }
    }
    assert!(proven > 500, "only {proven} proofs, which tests little");
}

#[test]
fn newton_converges_and_discards() {
    let mut newton = Newton::new(&circle_and_line(), Arithmetic::best());
    let mut bounds = boxed(&[(2.0, 4.5), (3.0, 4.5), (0.0, 1.0)]);
    assert_eq!(newton.contract(&mut bounds, &mut Context::new()), Outcome::Kept);
    assert!(bounds[0].contains(3.0) && bounds[0].width() < 1e-13);
    assert_eq!(bounds[2], Interval::new(0.0, 1.0));

    let mut beside = boxed(&[(3.001, 3.5), (3.5, 4.5)]);
    assert_eq!(newton.contract(&mut beside, &mut Context::new()), Outcome::Empty);
}

#[test]
fn newton_solves_linear_systems_on_the_whole_line_and_with_spare_equations() {
    let model = system(2, |x| vec![x[0] + x[1] - 3.0, x[0] * x[1] - 2.0, x[0] - x[1] - 1.0]);
    let mut bounds = [Interval::ENTIRE; 2];
    let _ = Newton::new(&model, Arithmetic::best()).contract(&mut bounds, &mut Context::new());
    assert!(bounds[0].contains(2.0) && bounds[0].width() < 1e-13, "{bounds:?}");
}

#[test]
fn roots_on_corners_and_in_points_are_proven_to_a_few_ulps() {
    for sides in [[(3.0, 3.1), (3.9, 4.0)], [(3.0, 3.0), (4.0, 4.0)], [(2.5, 3.5), (4.0, 4.0)]] {
        let root = root(&circle_and_line(), &boxed(&sides));
        let enclosure = root.enclosure();
        assert!(enclosure[0].contains(3.0) && enclosure[1].contains(4.0));
        assert!(enclosure[0].width() < 1e-14 && root.region()[0].contains(2.999));
    }
}

#[test]
fn a_root_at_zero_is_proven() {
    let model = system(2, |x| vec![x[0].sin() + x[1].sqr(), x[1] + x[0] * x[1]]);
    for side in [(0.0, 0.0), (0.0, 0.1), (-0.07, 0.1)] {
        let root = root(&model, &boxed(&[side, side]));
        assert!(root.enclosure().iter().all(|side| side.contains(0.0) && side.mag() < 1e-30));
    }
}

#[test]
fn scales_far_apart_are_no_obstacle() {
    let model = system(2, |x| vec![x[0].sqr() - 1e-40, x[0] * x[1] - 1.0]);
    let root = root(&model, &boxed(&[(0.9e-20, 1.1e-20), (0.9e20, 1.1e20)]));
    assert!(root.enclosure().iter().all(|side| side.width() < 1e-14 * side.mag()));
    assert!(root.region()[0].lo() > 0.0);
}

#[test]
fn an_interval_constant_gives_a_thick_root() {
    let model = system(1, |x| vec![x[0].sqr() - Term::from(Interval::new(3.9, 4.1))]);
    let enclosure = root(&model, &boxed(&[(1.99, 2.01)])).enclosure()[0];
    assert!(enclosure.contains(1.9749) && enclosure.contains(2.0248) && enclosure.width() < 0.06);
}

#[test]
fn a_region_leaves_out_a_close_root() {
    let other = 1.0 + 1e-9;
    let model = system(1, |x| vec![(x[0] - 1.0) * (x[0] - other)]);
    assert!(!root(&model, &boxed(&[(1.0, 1.0)])).region()[0].contains(other));
    assert_eq!(prove(&model, &boxed(&[(1.0, other)])), Proof::Undecided);
}

#[test]
fn what_is_no_simple_root_is_not_proven() {
    let terms: [fn(Var) -> Term; 5] = [
        |x| x.sqr(),
        |x| x.sqr() + 1e-300,
        |x| x.floor() + x + 0.5,
        |x| x + 0.0 * (x.sqr() - 1e-30).sqrt(),
        |x| x.abs() + 1e-300,
    ];
    for term in terms {
        let model = system(1, |x| vec![term(x[0])]);
        for side in [(-1e-3, 1e-3), (0.0, 1e-20), (0.0, 0.0)] {
            assert!(!matches!(prove(&model, &boxed(&[side])), Proof::Unique(_)), "{model}");
        }
    }
}

/// Bratu's problem, with a constant that puts a root at `point`.
fn chain_through(point: &[f64], curvature: f64) -> Model {
    system(point.len(), |x| {
        let offset = |i: usize| x.get(i).map_or(Term::from(0.0), |&x| x - point[i]);
        let second_difference =
            |i: usize| offset(i.wrapping_sub(1)) + offset(i + 1) - 2.0 * offset(i);
        (0..x.len()).map(|i| second_difference(i) + curvature * (offset(i).exp() - 1.0)).collect()
    })
}

#[test]
fn long_chains_are_proven_whether_definite_or_not() {
    let point: Vec<_> = (0..1000).map(|i| (f64::from(i) / 300.0).sin()).collect();
    let bounds: Vec<_> = point.iter().map(|&x| Interval::new(x - 1e-8, x + 2e-8)).collect();
    for curvature in [-1e-3, 2e-5, 0.3] {
        let root = root(&chain_through(&point, curvature), &bounds);
        let mut sides = root.enclosure().iter().zip(&point);
        assert!(sides.all(|(side, &x)| side.contains(x) && side.width() < 1e-9));
    }
}

#[test]
fn a_monotone_chain_converges_from_a_wide_box() {
    let point: Vec<_> = (0..500).map(|i| f64::from(i) / 500.0).collect();
    let mut bounds = vec![Interval::new(-5.0, 3.0); 500];
    let mut newton = Newton::new(&chain_through(&point, -1e-6), Arithmetic::best());
    assert_eq!(newton.contract(&mut bounds, &mut Context::new()), Outcome::Kept);
    assert!(bounds.iter().zip(&point).all(|(side, &x)| side.contains(x) && side.width() < 1e-9));
}

#[test]
fn a_cancelled_prover_decides_nothing() {
    let cancel = Cancel::new();
    cancel.cancel();
    let mut prover = Prover::new(&circle_and_line(), Arithmetic::best());
    let bounds = boxed(&[(2.9, 3.1), (3.9, 4.1)]);
    assert_eq!(prover.prove(&bounds, &mut Context::new().with_cancel(cancel)), Proof::Undecided);
}
