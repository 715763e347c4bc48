//! Models built with operators.

use boxwood_expr::{Interval, Model, ModelError, Node, Rational, Term, VarDomain};

use crate::{constraints, space};

#[test]
fn equal_expressions_are_one_node() {
    let (mut model, x, y, z) = space();
    let first = model.intern((x + y + z).sin() * 2 * x);
    assert_eq!(model.intern(x * (2.0 * (z + (y + x)).sin())), first);
    assert_ne!(model.intern((x + y - z).sin() * 2 * x), first);
}

#[test]
fn a_double_is_not_a_decimal() {
    let (mut model, ..) = space();
    let tenth = Term::decimal("0.1").unwrap();
    let zero = model.intern(&tenth * 3 - Term::decimal("0.3").unwrap());
    assert_eq!(model.dag()[zero], Node::Number(Rational::ZERO));
    let error = model.intern(0.1 - tenth);
    assert!(model.dag().evaluate(error, &[]).lo() > 0.0);
}

#[test]
fn a_constant_that_is_no_number_is_defined_nowhere() {
    let (mut model, x, ..) = space();
    for term in [x + f64::NAN, x * f64::INFINITY, x / 0, 0.0 * (x + Interval::EMPTY)] {
        let node = model.intern(term);
        assert!(model.dag().evaluate(node, &model.domain()).is_empty());
    }
}

#[test]
fn an_interval_constant_is_one_number_in_all_its_uses() {
    let (mut model, x, y, _) = space();
    let range = Interval::new(1.0, 2.0);
    let gain = Term::from(range);
    model.add((&gain * x).eq(range));
    model.add((y + &gain - &gain).eq(&gain * x));
    assert_eq!(constraints(&model.canonical()), "x*k1 - k2 = 0;\ny - x*k1 = 0;\n");
}

#[test]
fn long_and_deep_terms_need_no_stack() {
    const LENGTH: i32 = 100_000;
    let (mut model, x, ..) = space();
    let (mut sum, mut nest) = (Term::from(0), Term::from(x));
    for k in 1..=LENGTH {
        sum += (x + k).sqr();
        nest = nest.atan();
    }
    model.add(sum.eq(0));
    model.add(nest.eq(0));
    drop((sum, nest));

    let mut model = model.canonical();
    let [sum, nest] = [0, 1].map(|i| model.constraints()[i].expr());
    assert_eq!(model.dag()[sum].children().count(), LENGTH as usize);
    assert!(model.dag().evaluate(nest, &model.domain()).mag() < 0.01);
    assert_eq!(model.to_string().matches("atan").count(), LENGTH as usize);
    let slope = model.dag_mut().derivative(sum, x.id());
    let expected = f64::from(LENGTH) * f64::from(LENGTH + 1);
    assert_eq!(model.dag().evaluate(slope, &[Interval::ZERO]), Interval::point(expected));
}

#[test]
fn repeated_doubling_does_not_explode() {
    let (mut model, x, ..) = space();
    let mut term = Term::from(x);
    for _ in 0..200 {
        term = &term + &term;
    }
    model.add(term.eq(0));
    assert!(model.to_string().len() < 100_000);
    let power = Rational::from(2).checked_pow(200).unwrap();
    assert_eq!(constraints(&model.canonical()), format!("{power}*x = 0;\n"));
}

#[test]
fn bad_declarations_are_errors() {
    let (mut model, ..) = space();
    assert!(matches!(model.variable("x", ..), Err(ModelError::DuplicateName { .. })));
    let empty: [VarDomain; 4] = [
        (1.0..=0.0).into(),
        (f64::NAN..).into(),
        VarDomain::integer(0.25..=0.75),
        VarDomain::finite([0_i64; 0]),
    ];
    for domain in empty {
        assert!(matches!(model.variable("w", domain), Err(ModelError::EmptyDomain { .. })));
    }
    assert_eq!(model.variables().len(), 3);
}

#[test]
fn domains_round_both_ways() {
    let mut model = Model::new();
    let tenth = "0.1".parse::<Rational>().unwrap().enclosure();
    model.variable("x", VarDomain::between(tenth, Interval::PI)).unwrap();
    let n = model.variable("n", VarDomain::integer(-1.5..=9.5)).unwrap();
    let s = model.variable("s", VarDomain::finite([5, 1, 3, 1])).unwrap();
    for id in [n.id(), s.id()] {
        let range = Interval::new(-3.5, 3.5);
        model.variable_mut(id).unwrap().set_domain(range, range);
    }
    let [x, n, s] = model.variables() else { panic!("three variables") };
    assert_eq!(x.domain(), Interval::new(tenth.lo(), Interval::PI.hi()));
    assert_eq!(x.inner_domain(), Interval::new(tenth.hi(), Interval::PI.lo()));
    assert!(n.is_integer() && !x.is_integer());
    assert_eq!(n.domain(), Interval::new(-3.0, 3.0));
    assert_eq!(s.values(), Some(&[Interval::ONE, Interval::point(3.0)][..]));
}

#[test]
fn a_subsystem_is_renumbered() {
    let (mut model, x, y, z) = space();
    model.add(x.eq(1));
    model.add((z * y.exp()).ge(x));
    let part = model.subsystem(&[1], &[z.id(), y.id()]);
    let names: Vec<&str> = part.variables().iter().map(|variable| variable.name()).collect();
    assert_eq!(names, ["z", "y", "x"]);
    let point = [5.0, 0.0, 2.0].map(Interval::point);
    assert_eq!(part.dag().evaluate(part.constraints()[0].expr(), &point), Interval::point(3.0));
}
