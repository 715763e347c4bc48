//! The lane rule, and how close each operation comes to its scalar form.

use super::operation::{Bounds, Function, PARTS, Part, bounds};
use super::sample::Sampler;
use super::steps;
use crate::{Arithmetic, Interval};

const CASES: usize = 4000;

/// Runs the cases on every back end, and asserts that each result is well formed and `holds`.
/// Every other case has −0 for its zeros, as results of earlier operations may.
fn check(
    function: Function,
    part: Part,
    cases: &[[Interval; 3]],
    holds: impl Fn(usize, Interval) -> bool,
) {
    let with_zeros = |(i, case): (usize, &[Interval; 3])| {
        let sign = |x: f64| if x == 0.0 && i % 2 == 1 { -0.0 } else { x };
        case.map(|x| (sign(x.lo()), sign(x.hi())))
    };
    let raw: Vec<_> = cases.iter().enumerate().map(with_zeros).collect();
    for arithmetic in Arithmetic::available() {
        for (i, (lo, hi)) in function.on_lanes(part, arithmetic, &raw).into_iter().enumerate() {
            let result = Interval::new(lo, hi);
            assert!(
                (lo > hi || !result.is_empty()) && holds(i, result),
                "{arithmetic} {function:?} {part:?} of {:?} gave {:?}; the scalar form gives {:?}",
                raw[i],
                (lo, hi),
                bounds(function.scalar(part, cases[i])),
            );
        }
    }
}

fn random_cases(seed: u64, count: usize) -> Vec<[Interval; 3]> {
    let mut sampler = Sampler(seed);
    (0..count).map(|_| std::array::from_fn(|_| sampler.interval())).collect()
}

/// Whether no bound of `inner` lies more than `allowed` steps outside `outer`.
fn nearly_within(inner: Interval, outer: Interval, allowed: i128) -> bool {
    inner.is_empty()
        || (!outer.is_empty()
            && steps(inner.lo(), outer.lo()) <= allowed
            && steps(outer.hi(), inner.hi()) <= allowed)
}

/// How many steps the scalar value may lie outside the true range, and the vector one outside that.
fn slack(function: Function) -> (i128, i128) {
    use Function::*;
    match function {
        Neg | Abs | Sign | Floor | Ceil | Min | Max | Atan2 => (0, 0),
        Mul | Div | Recip | Sqr => (0, 1),
        Add | Sqrt => (0, 2),
        Powi(n) => (3 * i128::from(n).abs(), 3 * i128::from(n).abs() + 4),
        Exp | Ln | Sin | Cos | Sinh | Cosh => (1, 10),
        Asin | Acos | Atan | Tan | Tanh | Asinh | Acosh | Atanh => (1, 18),
        // The error of y ln x, which reaches 745, becomes a relative error of the power.
        Pow => (8, 10_000),
    }
}

#[test]
fn values_enclose_the_range_and_little_more() {
    let cases = random_cases(1, CASES);
    for function in Function::all() {
        let expected: Vec<_> =
            cases.iter().map(|&case| function.scalar(Part::Value, case)).collect();
        let (scalar_slack, vector_slack) = slack(function);
        // A negative power whose reciprocal overflows or underflows is only known to be extreme.
        let extreme = |x: f64| !(1e-300..1e300).contains(&x.abs());
        let is_reciprocal = matches!(function, Function::Powi(..0));
        check(function, Part::Value, &cases, |i, result| {
            let loose = is_reciprocal && (extreme(expected[i].lo()) || extreme(expected[i].hi()));
            nearly_within(expected[i], result, scalar_slack)
                && (loose || nearly_within(result, expected[i], vector_slack))
        });
    }
}

#[test]
fn planted_points_survive() {
    let mut sampler = Sampler(2);
    for function in Function::all() {
        let mut planted = Vec::new();
        while planted.len() < CASES {
            let [x, y] = [sampler.number(), sampler.number()].map(Interval::point);
            let z = function.scalar(Part::Value, [x, y, Interval::ENTIRE]);
            // The scalar value proves that the function is defined there only if it is not empty.
            if !z.is_empty() {
                planted.push([x, y, z]);
            }
        }
        let cases: Vec<_> = planted.iter().map(|core| core.map(|x| sampler.around(x))).collect();
        check(function, Part::Value, &cases, |i, z| !z.intersect(planted[i][2]).is_empty());
        check(function, Part::NarrowX, &cases, |i, x| {
            planted[i][0].is_subset(x) && x.is_subset(cases[i][0])
        });
        check(function, Part::NarrowY, &cases, |i, y| {
            planted[i][1].is_subset(y) && y.is_subset(cases[i][1])
        });
    }
}

/// A reverse operation jumps where rounding decides whether a branch touches the operand. So the
/// result is compared with the scalar one for slightly wider operands.
#[test]
fn reverse_operations_narrow_as_the_scalar_ones_do() {
    let widen = |x: Interval| {
        let margin = |bound: f64| bound.abs() * 1e-11 + 1e-300;
        Interval::new(x.lo() - margin(x.lo()), x.hi() + margin(x.hi()))
    };
    let cases = random_cases(3, CASES);
    for function in Function::all() {
        for part in [Part::NarrowX, Part::NarrowY] {
            let outer: Vec<_> =
                cases.iter().map(|case| function.scalar(part, case.map(widen))).collect();
            check(function, part, &cases, |i, result| result.is_subset(widen(outer[i])));
        }
    }
}

#[test]
fn lanes_ignore_their_neighbours_even_garbage() {
    const INFINITY: f64 = f64::INFINITY;
    let garbage = [f64::NAN, -f64::NAN, INFINITY, -INFINITY, 0.0, 1.0, -2.0, 1e300, -1e7];
    let mut sampler = Sampler(4);
    let mut pick = || garbage[sampler.below(garbage.len() as u64) as usize];
    let clean: Vec<_> = random_cases(5, 200).iter().map(|case| case.map(bounds)).collect();
    // A stride of three moves each case through all the lanes.
    let mut mixed = Vec::new();
    for &case in &clean {
        mixed.push(case);
        mixed.extend([(); 2].map(|()| [(); 3].map(|()| (pick(), pick()))));
    }
    let canonical = |&(lo, hi): &Bounds| Interval::new(lo, hi);
    for arithmetic in Arithmetic::available() {
        for function in Function::all() {
            for part in PARTS {
                let expected = function.on_lanes(part, arithmetic, &clean);
                let results = function.on_lanes(part, arithmetic, &mixed);
                let same =
                    results.iter().step_by(3).map(canonical).eq(expected.iter().map(canonical));
                assert!(same, "{arithmetic} {function:?} {part:?}");
            }
        }
    }
}

#[test]
fn zeros_and_signs_are_kept() {
    use Function::*;
    let (zero, one, entire) = (Interval::ZERO, Interval::ONE, Interval::ENTIRE);
    let (tiny, tenth) = (Interval::point(1e-200), Interval::point(0.1));
    let (positive, negative) =
        (Interval::new(0.0, f64::INFINITY), Interval::new(f64::NEG_INFINITY, 0.0));
    for (function, x, y, range) in [
        (Mul, zero, entire, zero),
        (Mul, entire, zero, zero),
        (Mul, -tenth, zero, zero),
        (Div, zero, entire, zero),
        (Div, zero, -tenth, zero),
        (Add, tenth, -tenth, zero),
        (Sqrt, negative, one, zero),
        (Powi(3), zero, one, zero),
        (Ln, one, one, zero),
        (Sin, zero, one, zero),
        (Acos, one, one, zero),
        (Exp, zero, one, one),
        (Mul, tiny, tiny, positive),
        (Mul, -tiny, tiny, negative),
        (Mul, negative, negative, positive),
        (Div, -tiny, Interval::point(1e200), negative),
        (Div, one, positive, positive),
        (Sqr, tiny, one, positive),
        (Powi(4), -tiny, one, positive),
        (Exp, entire, one, positive),
    ] {
        check(function, Part::Value, &[[x, y, entire]; 2], |_, z| {
            !z.is_empty() && z.is_subset(range)
        });
    }
}

#[test]
fn a_divisor_that_holds_zero_splits_the_quotient() {
    let (new, entire) = (Interval::new, Interval::ENTIRE);
    for (x, divisor, product, expected) in [
        (new(-1.0, 9.0), new(-1.0, 2.0), new(4.0, 8.0), new(2.0, 9.0)),
        (new(-9.0, 1.0), new(-1.0, 2.0), new(4.0, 8.0), new(-9.0, -4.0)),
        (new(-9.0, 1.0), new(-1.0, 2.0), new(-8.0, -4.0), new(-9.0, -2.0)),
        (new(-9.0, 9.0), new(-1.0, 2.0), new(4.0, 8.0), new(-9.0, 9.0)),
        (new(-3.0, 1.0), new(-1.0, 2.0), new(4.0, 8.0), Interval::EMPTY),
        (entire, new(0.0, 2.0), new(4.0, 8.0), new(2.0, f64::INFINITY)),
        (entire, new(-2.0, 0.0), new(4.0, 8.0), new(f64::NEG_INFINITY, -2.0)),
        (entire, Interval::ZERO, new(4.0, 8.0), Interval::EMPTY),
        (entire, Interval::ZERO, new(0.0, 8.0), entire),
    ] {
        check(Function::Mul, Part::NarrowX, &[[x, divisor, product]; 2], |_, result| {
            expected.is_subset(result) && nearly_within(result, expected, 1)
        });
    }
}

/// The computed values at two neighbouring doubles can be in the wrong order.
#[test]
fn neighbouring_bounds_never_give_an_empty_value() {
    let mut sampler = Sampler(10);
    let neighbours = |x: f64| [Interval::new(x.next_down(), x).hull(Interval::point(x)); 3];
    let cases: Vec<_> = (0..CASES).map(|_| neighbours(sampler.number())).collect();
    for function in Function::all() {
        check(function, Part::Value, &cases, |i, result| {
            !result.is_empty() || function.scalar(Part::Value, cases[i]).is_empty()
        });
    }
}
