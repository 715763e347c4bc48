//! A point planted in the operands survives every forward and reverse operation.

use boxwood_interval::Interval;

use crate::samples::Samples;

type Unary = fn(Interval) -> Interval;
type Binary = fn(Interval, Interval) -> Interval;
type Ternary = fn(Interval, Interval, Interval) -> Interval;

const ROUNDS: usize = 20_000;

const UNARY: [(&str, Unary, Binary); 21] = [
    ("sqr", Interval::sqr, Interval::sqr_rev),
    ("sqrt", Interval::sqrt, Interval::sqrt_rev),
    ("recip", Interval::recip, Interval::recip_rev),
    ("exp", Interval::exp, Interval::exp_rev),
    ("ln", Interval::ln, Interval::ln_rev),
    ("sin", Interval::sin, Interval::sin_rev),
    ("cos", Interval::cos, Interval::cos_rev),
    ("tan", Interval::tan, Interval::tan_rev),
    ("asin", Interval::asin, Interval::asin_rev),
    ("acos", Interval::acos, Interval::acos_rev),
    ("atan", Interval::atan, Interval::atan_rev),
    ("sinh", Interval::sinh, Interval::sinh_rev),
    ("cosh", Interval::cosh, Interval::cosh_rev),
    ("tanh", Interval::tanh, Interval::tanh_rev),
    ("asinh", Interval::asinh, Interval::asinh_rev),
    ("acosh", Interval::acosh, Interval::acosh_rev),
    ("atanh", Interval::atanh, Interval::atanh_rev),
    ("abs", Interval::abs, Interval::abs_rev),
    ("sign", Interval::sign, Interval::sign_rev),
    ("floor", Interval::floor, Interval::floor_rev),
    ("ceil", Interval::ceil, Interval::ceil_rev),
];

/// Each reverse operation is called as `(z, first, second)`.
const BINARY: [(&str, Binary, Ternary, Ternary); 5] = [
    ("mul", |a, b| a * b, |z, a, b| z.mul_rev(b, a), Interval::mul_rev),
    ("pow", Interval::pow, Interval::pow_rev_base, Interval::pow_rev_exponent),
    ("atan2", Interval::atan2, Interval::atan2_rev_y, Interval::atan2_rev_x),
    ("min", Interval::min, |z, a, b| z.min_rev(b, a), Interval::min_rev),
    ("max", Interval::max, |z, a, b| z.max_rev(b, a), Interval::max_rev),
];

fn check_unary(
    name: &str,
    forward: impl Fn(Interval) -> Interval,
    reverse: impl Fn(Interval, Interval) -> Interval,
) {
    let mut samples = Samples::new(6);
    for _ in 0..ROUNDS {
        let point = samples.double();
        let (x, value) = (samples.around(point), forward(Interval::point(point)));
        if value.is_empty() {
            continue;
        }
        assert!(!forward(x).is_disjoint(value), "{name} of {x:?} misses {point:e}");
        let z = value.hull(samples.around(value.mid()));
        let narrowed = reverse(z, x);
        assert!(
            narrowed.contains(point) && narrowed.is_subset(x),
            "reverse {name} of {z:?} in {x:?} is {narrowed:?}, for {point:e}"
        );
    }
}

#[test]
fn unary_operations_keep_the_point() {
    for (name, forward, reverse) in UNARY {
        check_unary(name, forward, reverse);
    }
}

#[test]
fn integer_powers_keep_the_point() {
    for n in (-5..=9).chain([40, -41, i32::MAX, i32::MIN]) {
        check_unary(&format!("power {n}"), |x| x.powi(n), |z, x| z.powi_rev(x, n));
    }
}

#[test]
fn binary_operations_keep_the_point() {
    let mut samples = Samples::new(7);
    for (name, forward, reverse_first, reverse_second) in BINARY {
        for _ in 0..ROUNDS {
            let (p, q) = (samples.double(), samples.double());
            let (a, b) = (samples.around(p), samples.around(q));
            let value = forward(Interval::point(p), Interval::point(q));
            if value.is_empty() {
                continue;
            }
            let z = value.hull(samples.around(value.mid()));
            assert!(
                !forward(a, b).is_disjoint(value)
                    && reverse_first(z, a, b).contains(p)
                    && reverse_second(z, a, b).contains(q),
                "{name} of {a:?} and {b:?} in {z:?} loses ({p:e}, {q:e})"
            );
        }
    }
}

#[test]
fn an_empty_operand_gives_an_empty_result() {
    let empty = Interval::EMPTY;
    for any in [Interval::ENTIRE, Interval::ZERO, Interval::ONE, empty] {
        for (name, forward, reverse) in UNARY {
            assert_eq!(
                [forward(empty), reverse(empty, any), reverse(any, empty)],
                [empty; 3],
                "{name}"
            );
        }
        for (name, forward, first, second) in BINARY {
            assert_eq!([forward(empty, any), forward(any, empty)], [empty; 2], "{name}");
            for (z, a, b) in [(empty, any, any), (any, empty, any), (any, any, empty)] {
                assert_eq!([first(z, a, b), second(z, a, b)], [empty; 2], "{name} with {any:?}");
            }
        }
    }
}

/// With its value known, a point is all that is left of its neighbourhood.
#[test]
fn reverse_operations_narrow_to_the_point() {
    let steps = ["sign", "floor", "ceil"];
    for (name, forward, reverse) in UNARY.into_iter().filter(|entry| !steps.contains(&entry.0)) {
        for point in [-0.7, 0.3, 1.2, 4.0] {
            let z = forward(Interval::point(point));
            let narrowed = reverse(z, Interval::new(point - 0.1, point + 0.1));
            assert!(z.is_empty() || narrowed.width() < 1e-12, "{name} at {point}: {narrowed:?}");
        }
    }
    for (p, q) in [(0.3, 1.7), (2.0, -0.6), (-1.5, 0.4), (-0.5, -3.0)] {
        let (a, b) = (Interval::point(p), Interval::point(q));
        for (name, forward, first, second) in &BINARY[..3] {
            let z = forward(a, b);
            let narrowed = [first(z, Interval::ENTIRE, b), second(z, a, Interval::ENTIRE)];
            assert!(
                z.is_empty() || narrowed.iter().all(|x| x.width() < 1e-12),
                "{name}: {narrowed:?}"
            );
        }
    }
}
