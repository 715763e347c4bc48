//! Consistency and proofs on integer ranges and finite sets.

use boxwood_contract::{Context, Outcome};
use boxwood_domain::{AbstractDomain, Mixed, MixedBox, Verdict};
use boxwood_expr::{Model, Rational, Term, VarDomain};
use boxwood_interval::{Arithmetic, Interval};

use crate::random::point_box;

fn contracted(model: &Model) -> (Mixed, MixedBox) {
    let mut domain = Mixed::new(model, Arithmetic::best());
    let mut element = domain.enclose(&model.domain());
    assert_eq!(domain.contract(&mut element, &mut Context::new()), Outcome::Kept);
    (domain, element)
}

fn verdict(model: &Model, bounds: &[Interval]) -> Verdict {
    let mut domain = Mixed::new(model, Arithmetic::best());
    domain.prove(&domain.enclose(bounds), &mut Context::new()).unwrap()
}

#[test]
fn every_bound_of_an_integer_range_has_a_support() {
    let mut model = Model::new();
    let a = model.variable("a", VarDomain::integer(0.0..=20.0)).unwrap();
    let b = model.variable("b", VarDomain::integer(0.0..=20.0)).unwrap();
    model.add((3 * a + 5 * b).eq(34));
    // The solutions are (3, 5) and (8, 2).
    let (domain, element) = contracted(&model);
    assert_eq!(domain.bounds(&element), [Interval::new(3.0, 8.0), Interval::new(2.0, 5.0)]);
}

#[test]
fn a_finite_set_loses_its_unsupported_values() {
    let mut model = Model::new();
    let a = model.variable("a", VarDomain::finite(1..=9)).unwrap();
    let b = model.variable("b", VarDomain::finite([1, 2, 3])).unwrap();
    model.add(a.eq(b.sqr()));
    let (domain, element) = contracted(&model);
    let has = |a: &i32| {
        let slice = domain.enclose(&[Interval::point(f64::from(*a)), Interval::ENTIRE]);
        !domain.is_empty(&domain.meet(&element, &slice))
    };
    assert_eq!((1..=9).filter(has).collect::<Vec<_>>(), [1, 4, 9]);
}

#[test]
fn large_sets_fall_back_to_their_bounds() {
    let mut model = Model::new();
    let a = model.variable("a", VarDomain::finite(1..=500)).unwrap();
    let b = model.variable("b", VarDomain::finite(1..=500)).unwrap();
    model.add(a.eq(2 * b));
    let (domain, element) = contracted(&model);
    assert_eq!(domain.bounds(&element), [Interval::new(2.0, 500.0), Interval::new(1.0, 250.0)]);
    let odd = domain.enclose(&[Interval::point(7.0), Interval::ENTIRE]);
    assert!(!domain.is_empty(&domain.meet(&element, &odd)));
}

#[test]
fn proofs_are_exact_where_doubles_are_not() {
    let tenth = Rational::new(1, 10).unwrap();
    let mut model = Model::new();
    let a = model.variable("a", VarDomain::finite([tenth.clone(), Rational::ONE])).unwrap();
    model.add((3 * a).eq(Term::decimal("0.3").unwrap()));
    assert_eq!(verdict(&model, &[tenth.enclosure()]), Verdict::Solution(vec![tenth.enclosure()]));

    // The two sides differ by 1, in numbers of 82 bits.
    let mut model = Model::new();
    let k = model.variable("k", VarDomain::integer(..)).unwrap();
    model.add(((k - 1) * (k + 1)).eq(k.sqr()));
    assert_eq!(verdict(&model, &point_box(&[2e12])), Verdict::NoSolution);
}

#[test]
fn a_value_where_a_constraint_is_undefined_is_no_solution() {
    let mut model = Model::new();
    let k = model.variable("k", VarDomain::integer(-3.0..=3.0)).unwrap();
    model.add((k / k).ge(0));
    assert_eq!(verdict(&model, &point_box(&[0.0])), Verdict::NoSolution);
    assert_eq!(verdict(&model, &point_box(&[2.0])), Verdict::Solution(point_box(&[2.0])));
}

#[test]
fn nothing_is_claimed_where_it_cannot_be_known() {
    let mut model = Model::new();
    let k = model.variable("k", VarDomain::integer(..)).unwrap();
    model.add(k.ge(Interval::new(1.5, 2.5)));
    assert_eq!(verdict(&model, &point_box(&[2.0])), Verdict::Undecided);
    assert_eq!(verdict(&model, &point_box(&[1e18])), Verdict::Undecided);
}

#[test]
fn newton_proves_the_reals_that_remain() {
    let mut model = Model::new();
    let x = model.variable("x", 0.0..=10.0).unwrap();
    let k = model.variable("k", VarDomain::integer(1.0..=4.0)).unwrap();
    model.add(x.sqr().eq(k));
    let Verdict::Root { enclosure, .. } =
        verdict(&model, &[Interval::new(1.41, 1.42), Interval::point(2.0)])
    else {
        panic!("no proof");
    };
    assert!(enclosure[0].sqr().contains(2.0) && enclosure[0].width() < 1e-14);
    assert_eq!(enclosure[1], Interval::point(2.0));
}
