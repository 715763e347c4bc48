//! What valid text means.

use boxwood_expr::{Interval, Node};
use boxwood_format::{read, write_minibex};

use crate::support::{INLINE, MINIBEX, REALPAVER, model, solves, written};

#[test]
fn every_construct() {
    insta::assert_snapshot!("minibex", written(MINIBEX));
    insta::assert_snapshot!("realpaver", written(REALPAVER));
    insta::assert_snapshot!("inline", written(INLINE));
}

#[test]
fn expressions_mean_what_they_do_in_ibex() {
    for (text, plain) in [
        ("2^3^2", "64"),
        ("-2^2", "-4"),
        ("2^-1*4", "0.0625"),
        ("8/-2*4", "-1"),
        ("8/2/2", "2"),
        ("1 - 2 - 3", "-4"),
        ("3*-2 + 1", "-5"),
        ("0.1 + 0.2", "0.3"),
        ("(-2)^(6/2)", "-8"),
        ("y^abs(-3)", "y^3"),
        ("#4008000000000000", "3"),
        ("(1; 2)*(3; 4)", "11"),
        ("((1, 2); (3, 4))(2, 1)", "3"),
        ("((1, 2); (3, 4))'(2)(1)", "2"),
        ("(((1; 2), (3; 4)); (5, 6))(2:3, :)(:, 2)[0]", "4"),
        ("cross((1; 2; 3), (4; 5; 7))(1)", "-1"),
        ("sum(i = 1:3, sum(j = i:3, i*j))", "25"),
        ("sum(i = 1:0, y)", "0"),
        ("mid([1, 4]) + inf([0.1, oo])", "2.6"),
        ("sinc(0) + atanhc(0) + 3*atanhccc(0)", "3"),
        ("diff(y^3 + x, y)", "3*y^2"),
        ("diff(x*y^2, x, y)(1)", "y^2"),
    ] {
        let equation = |side| written(&format!("Variables x, y; Constraints x = {side}; end"));
        assert_eq!(equation(text), equation(plain), "{text}");
    }
}

#[test]
fn realpaver_has_the_usual_precedence() {
    for (text, value) in
        [("2^3^2", 512.0), ("2^-1*4", 2.0), ("8/-2*4", -16.0), ("-2^2", -4.0), ("||-3| - 5|", 2.0)]
    {
        let text = format!("Variables x in [-inf, +inf]; Constraints x == {text};");
        assert!(solves(read(text.as_bytes(), "a.rp").unwrap().model(), &[value]), "{text}");
    }
}

#[test]
fn a_function_sees_the_constants_and_not_its_callers_names() {
    let text = "Constants a = 2; Variables x;
        function inner(t) return a*t; end
        function outer(a) return inner(a); end
        Constraints x = outer(5); end";
    assert!(solves(&model(text), &[10.0]));
}

#[test]
fn diff_in_a_function_is_a_partial_derivative() {
    let text = "Variables x, y;
        function f(a, b) return diff(a^2*b, a); end
        function g(t) return diff(f(t, t), t); end
        Constraints y = f(x, x) + g(2*x); end";
    let model = model(text);
    assert!(solves(&model, &[3.0, 18.0 + 24.0]));
    let is_foreign =
        |id| matches!(model.dag()[id], Node::Variable(variable) if variable.index() > 1);
    assert!(!(0..model.dag().len()).map(boxwood_expr::NodeId::from_index).any(is_foreign));
}

#[test]
fn a_named_interval_is_one_number_and_each_literal_another() {
    let count = |text: &str| {
        let model = model(text);
        let nodes =
            model.dag().reachable(model.constraints().iter().map(|constraint| constraint.expr()));
        nodes.into_iter().filter(|&id| matches!(model.dag()[id], Node::Uncertain { .. })).count()
    };
    assert_eq!(count("Constants k in [1, 2]; Variables x; Constraints k*x = 1; k*x = 2; end"), 1);
    assert_eq!(count("Constants k[2] in [1, 2]; Variables x; Constraints k(1)*x = k(2); end"), 2);
    assert_eq!(count("[1, 2]*x = 1; [1, 2]*x = 2"), 2);
    assert_eq!(count("for i = 1:3; [1, 2]*x = i; end"), 3);
    assert_eq!(count("[2, 2]*x = 1"), 0);
}

#[test]
fn a_decimal_bound_is_rounded_both_ways() {
    let model = model("x in [0.1, oo]; y in [-oo, 1e400]; x = y");
    let [x, y] = model.variables() else { panic!() };
    assert_eq!(x.domain(), Interval::new(0.1_f64.next_down(), f64::INFINITY));
    assert_eq!(x.inner_domain(), Interval::new(0.1, f64::INFINITY));
    assert_eq!(y.domain(), Interval::ENTIRE);
    assert_eq!(y.inner_domain(), Interval::new(f64::NEG_INFINITY, f64::MAX));
}

#[test]
fn undefined_parts_stay_undefined() {
    for text in ["0*sqrt(x) = 0", "ln(x) - ln(x) = 0", "sqrt(x)^0 = 1", "sqrt(x) in [-oo, oo]"] {
        assert!(solves(&model(text), &[1.0]), "{text}");
        assert!(!solves(&model(text), &[-1.0]), "{text}");
    }
}

#[test]
fn the_inline_form_declares_by_use() {
    let model = model("a = b^2; b in [0, 9]; c[1] in [0, 1]; b in [1, 2]; c(1) = 0");
    let names: Vec<&str> = model.variables().iter().map(|variable| variable.name()).collect();
    assert_eq!(names, ["b", "c(1)", "a"]);
    assert_eq!(model.domain()[2], Interval::ENTIRE);
    assert!(solves(&model, &[2.0, 0.0, 4.0]));
    assert!(!solves(&model, &[3.0, 0.0, 9.0]));
}

#[test]
fn a_domain_without_integers_has_no_solution() {
    let model = model("x in [0.25, 0.75]; integer(x)");
    assert_eq!(write_minibex(&model).lines().filter(|line| line.contains(" = ")).count(), 1);
    assert!(!solves(&model, &[0.5]));
}

#[test]
fn keywords_and_functions_can_name_variables() {
    let text = "Variables In, table, real, PI, sum, max; Constraints In + table + real + PI + sum = max(max, 1); end";
    assert!(solves(&model(text), &[1.0, 1.0, 1.0, 1.0, 1.0, 5.0]));
}

#[test]
fn content_outweighs_the_extension() {
    for name in ["a.bch", "a.rp", "a.txt", "-"] {
        for text in [
            MINIBEX,
            REALPAVER,
            INLINE,
            "Variables x in [0, 1], y in [0, 1]; Constraints x == y, y >= 0;",
        ] {
            assert_eq!(
                write_minibex(read(text.as_bytes(), name).unwrap().model()),
                written(text),
                "{name}"
            );
        }
    }
}
