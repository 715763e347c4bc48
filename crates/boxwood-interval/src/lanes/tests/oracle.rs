//! The elementary functions against a multiple-precision oracle.

use std::f64::consts::FRAC_PI_2;

use astro_float::{BigFloat, Consts, RoundingMode};

use super::operation::{Function, Part};
use super::sample::{CRITICAL, Sampler};
use crate::Arithmetic;

const PRECISION: usize = 192;
const ROUNDING: RoundingMode = RoundingMode::ToEven;

/// Multiples of π/2 that a double comes unusually close to.
const HARD_QUADRANTS: [f64; 5] = [29.0, 58.0, 9_206_271.0, 204_551.0, 409_102.0];

/// Beyond this the exponential is far out of range, and slow for the oracle.
const LARGEST_EXPONENT: f64 = 1e4;

fn exact(x: f64) -> BigFloat {
    // Scaling keeps subnormal numbers away from the conversion.
    const SCALE: f64 = (1u64 << 60) as f64;
    if x.is_subnormal() {
        return exact(x * SCALE).div(&exact(SCALE), PRECISION, ROUNDING);
    }
    BigFloat::from_f64(x, PRECISION)
}

fn arguments() -> Vec<f64> {
    let hard = HARD_QUADRANTS.map(|k| k * FRAC_PI_2);
    let near = CRITICAL.into_iter().chain(hard).flat_map(|x| [x.next_down(), x, x.next_up()]);
    let mut sampler = Sampler(6);
    let random = std::iter::repeat_with(|| sampler.number()).take(200);
    near.flat_map(|x| [x, -x]).chain(random).filter(|x| x.is_finite()).collect()
}

type Oracle = fn(&BigFloat, usize, RoundingMode, &mut Consts) -> BigFloat;

fn check(function: Function, part: Part, oracle: Oracle, in_domain: fn(f64) -> bool) {
    let mut constants = Consts::new().unwrap();
    let arguments: Vec<f64> = arguments().into_iter().filter(|&x| in_domain(x)).collect();
    let values: Vec<_> =
        arguments.iter().map(|&x| oracle(&exact(x), PRECISION, ROUNDING, &mut constants)).collect();
    let entire = (f64::NEG_INFINITY, f64::INFINITY);
    let case = |&x: &f64| if part == Part::Value { [(x, x); 3] } else { [entire, entire, (x, x)] };
    let cases: Vec<_> = arguments.iter().map(case).collect();
    for arithmetic in Arithmetic::available() {
        for (i, (lo, hi)) in function.on_lanes(part, arithmetic, &cases).into_iter().enumerate() {
            assert!(
                exact(lo) <= values[i] && values[i] <= exact(hi),
                "{arithmetic} {function:?} of {:e} gave [{lo:e}, {hi:e}], which misses {}",
                arguments[i],
                values[i],
            );
        }
    }
}

#[test]
fn exponential_logarithm_and_cube_root() {
    check(Function::Exp, Part::Value, BigFloat::exp, |x| x.abs() < LARGEST_EXPONENT);
    check(Function::Ln, Part::Value, BigFloat::ln, |x| x > 0.0);
    check(
        Function::Powi(3),
        Part::NarrowX,
        |x, precision, rounding, _| x.cbrt(precision, rounding),
        |_| true,
    );
}

#[test]
fn trigonometric_functions() {
    check(Function::Sin, Part::Value, BigFloat::sin, |_| true);
    check(Function::Cos, Part::Value, BigFloat::cos, |_| true);
    check(Function::Tan, Part::Value, BigFloat::tan, |_| true);
    check(Function::Asin, Part::Value, BigFloat::asin, |x| x.abs() <= 1.0);
    check(Function::Acos, Part::Value, BigFloat::acos, |x| x.abs() <= 1.0);
    check(Function::Atan, Part::Value, BigFloat::atan, |_| true);
}

#[test]
fn hyperbolic_functions() {
    check(Function::Sinh, Part::Value, BigFloat::sinh, |x| x.abs() < LARGEST_EXPONENT);
    check(Function::Cosh, Part::Value, BigFloat::cosh, |x| x.abs() < LARGEST_EXPONENT);
    check(Function::Tanh, Part::Value, BigFloat::tanh, |x| x.abs() < 100.0);
    check(Function::Asinh, Part::Value, BigFloat::asinh, |_| true);
    check(Function::Acosh, Part::Value, BigFloat::acosh, |x| x >= 1.0);
    check(Function::Atanh, Part::Value, BigFloat::atanh, |x| x.abs() < 1.0);
}
