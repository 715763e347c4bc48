//! From models to polynomials and back.

use boxwood_algebra::{Answer, Budget, GaveUp, Interval, solve};

use crate::{answer, listed, model, solutions};

#[test]
fn poles_are_no_solutions() {
    assert_eq!(listed("x", "(x^2 - 1)/(x - 1) = 2*x + 3"), ["-2"]);
    assert!(listed("x", "(x^2 - 1)/(x - 1) = 2").is_empty());
    assert!(listed("x", "x + 0*(1/x) = 0").is_empty());
    assert!(listed("x", "1/(1/x) = 0").is_empty());
    assert!(listed("x; y", "x = 1; y + 1/(x - x) = 2").is_empty());
    // Cleared of its denominators, this holds the line x = 0.
    assert_eq!(listed("x; y", "x*y/x = 2; x*(x + y)/x = 5"), ["3 2"]);
}

#[test]
fn roots_keep_their_signs_and_domains() {
    assert_eq!(listed("x", "sqrt(x) = x - 2"), ["4"]);
    assert_eq!(listed("x", "x^2 + 0*sqrt(x) = 4"), ["2"]);
    assert_eq!(listed("x", "x^1.5 = 8"), ["4"]);
    assert!(listed("x", "x^(1/3) = -2").is_empty());
    assert_eq!(listed("x", "sqrt(x) = x"), ["0 rough", "1"]);
    assert_eq!(listed("x", "x*x^(-0.5) = x"), ["1"]);
    assert_eq!(listed("x", "sqrt(1/x) = 2"), ["0.25"]);
    assert_eq!(listed("x", "abs(x - 1) = 2*x"), ["0.333333"]);
    assert_eq!(listed("x", "max(x, 3 - 2*x) = 2; min(x, 1) <= 0.5"), ["0.5"]);
    assert_eq!(listed("x", "(x - sqrt(2))*(x*sqrt(5) - sqrt(10)) = 0"), ["1.41421 x2"]);
}

#[test]
fn powells_singular_function_has_one_fourfold_root() {
    let equations = "a + 10*b = 0; sqrt(5)*(c - d) = 0; (b - 2*c)^2 = 0; sqrt(10)*(a - d)^2 = 0";
    assert_eq!(listed("a; b; c; d", equations), ["0 0 0 0 x4"]);
}

#[test]
fn a_multiple_root_need_not_lie_on_a_smooth_curve() {
    assert_eq!(listed("x; y", "(x - 1)^2 = 0; (x - 1)*y = 0; y^2 = 0"), ["1 0 x3"]);
    assert_eq!(listed("x; y", "y^2 = x^3; y = x^2"), ["0 0 x3", "1 1"]);
    assert_eq!(listed("x; y", "x^2 + y^2 = 0; x*y = 0"), ["0 0 x4"]);
}

#[test]
fn bounds_and_inequalities_are_decided_on_the_edge() {
    assert_eq!(listed("x in [1, 3]", "(x - 1)*(x - 3)*(x - 3 - 1e-40) = 0"), ["1", "3"]);
    assert_eq!(listed("x; y", "x^2 = 2; y^2 = 8; x*y >= 4; x + y >= 0"), ["1.41421 2.82843"]);
    assert!(listed("x; y", "x^2 = 2; y^2 = 8; x*y > 4").is_empty());
    assert_eq!(listed("x", "x^2 = 4; 1/(x - 1) <= 0"), ["-2"]);
    assert_eq!(listed("x in [2, 2]; y", "x*y = 1"), ["2 0.5"]);
    let edge = solutions("x in [0.1, 1]", "(x - 0.1)*(x - 0.3) = 0");
    assert_eq!(edge.as_slice().iter().map(|s| s.is_inside()).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn angles_come_back_with_every_turn_in_the_domain() {
    assert_eq!(listed("a in [-1, 7]", "sin(a) = 0.5"), ["0.523599", "2.61799", "6.80678"]);
    assert_eq!(listed("a in [0, 7]", "cos(a) = 1"), ["0 x2", "6.28319 x2"]);
    assert_eq!(listed("a in [0, 13]", "cos(a/2) + cos(a) = 2"), ["0 x2", "12.5664 x2"]);
    assert_eq!(listed("a in [0, 4]", "tan(a)*cos(a) = 1"), [""; 0]);
    assert_eq!(
        listed("a in [0, 2]; b in [0, 2]", "cos(a + b) = 0; sin(2*a - b) = 0"),
        ["0.523599 1.0472", "1.5708 0"]
    );
    assert_eq!(solutions("a in [3, 4]", "sin(a) = 0").as_slice()[0].bounds(), [Interval::PI]);
    for twelfths in -13..=13 {
        let found = solutions("a in [-4, 4]", &format!("cos(a - {twelfths}*pi/12) = 1"));
        let expected = f64::from(twelfths) * std::f64::consts::PI / 12.0;
        assert!(found.as_slice().iter().any(|s| (s.bounds()[0].mid() - expected).abs() < 1e-12));
    }
}

#[test]
fn free_angles_have_no_solution_or_no_end_of_them() {
    assert!(listed("a; b", "5*cos(a) + 3*cos(b) = 1.2; 5*sin(a) + 3*sin(b) = 1.1").is_empty());
    assert!(matches!(answer("a", "sin(a) = 0.5"), Answer::Periodic));
}

#[test]
fn curves_and_surfaces_are_told_with_their_dimension() {
    assert!(matches!(
        answer("x; y", "x*(x^2 + y^2 - 4) = 0; (y - 1)*(x^2 + y^2 - 4) = 0"),
        Answer::Infinite { dimension: 1, .. }
    ));
    assert!(matches!(answer("x; y; z", "x*y = 0; x*z = 0"), Answer::Infinite { dimension: 2, .. }));
    assert!(matches!(answer("x", "x - x = 0"), Answer::Infinite { dimension: 1, .. }));
}

#[test]
fn what_is_not_polynomial_is_refused() {
    for equation in [
        "exp(x) = 2",
        "x = sin(x)",
        "sin(x^2) = 0",
        "sin(x + 1) = 0",
        "x = pi",
        "x^2 = [1, 2]",
        "2^x = 3",
    ] {
        let refusal = solve(&model("x", equation), &mut Budget::unlimited()).unwrap_err();
        assert_eq!(refusal, GaveUp::NotPolynomial, "{equation}");
    }
}

#[test]
fn digits_are_relative_to_each_component() {
    let mut found = solutions("p; q; r", "p + q = 0.5; q/p = 7e-40; r^3 = 2e660");
    let digits = found.digits(0, 45, &mut Budget::unlimited()).unwrap();
    assert_eq!(digits[0], "4.99999999999999999999999999999999999999650000e-1");
    assert_eq!(digits[1], "3.49999999999999999999999999999999999999755000e-40");
    assert_eq!(digits[2], "1.25992104989487316476721060727822835057025146e220");
    let beyond = solutions("x; y", "x*1e-300 = 1e300; x*y = 1");
    let expected = [Interval::new(f64::MAX, f64::INFINITY), Interval::new(0.0, f64::from_bits(1))];
    assert_eq!(beyond.as_slice()[0].bounds(), expected);
}

#[test]
fn cyclic_five_has_ten_real_solutions() {
    let sum = |length: usize| {
        let term = |start| {
            (0..length).map(|k| format!("x({})", (start + k) % 5 + 1)).collect::<Vec<_>>().join("*")
        };
        (0..5).map(term).collect::<Vec<_>>().join(" + ") + if length == 5 { " = 5" } else { " = 0" }
    };
    assert_eq!(
        solutions("x[5]", &(1..=5).map(sum).collect::<Vec<_>>().join("; ")).as_slice().len(),
        10
    );
}
