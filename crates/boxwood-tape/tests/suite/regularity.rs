//! Where a function is called defined and continuous: every proof rests on it.

use boxwood_expr::Term;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::Evaluator;
use boxwood_tape::Regularity::{self, Continuous, Defined, Partial, Undefined};

use crate::{Function, model_of};

#[test]
fn edges_poles_and_jumps_are_noticed() {
    type Case = (Function, (f64, f64), Regularity);
    // y is in [-2, -1].
    let cases: &[Case] = &[
        (|x, _| x.sqrt(), (0.0, 1.0), Continuous),
        (|x, _| x.sqrt(), (-1e-300, 1.0), Partial),
        (|x, _| 0.0 * x.sqrt(), (-2.0, -1.0), Undefined),
        (|x, _| x.ln() - x.ln(), (0.0, 1.0), Partial),
        (|x, _| x / x, (0.0, 1.0), Partial),
        (|x, _| x.powi(-2), (0.0, 0.0), Undefined),
        (|x, _| x.powi(i32::MIN), (-1.0, 1.0), Partial),
        (|x, _| x.tan().atan(), (1.0, 2.0), Partial),
        (|x, _| x.tan(), (-1.5, 1.5), Continuous),
        (|x, _| x.asin(), (-1.0, 1.0), Continuous),
        (|x, _| x.atanh(), (0.0, 1.0), Partial),
        (|x, _| x.acosh(), (0.5, 2.0), Partial),
        (|x, _| x.pow(0.5), (0.0, 1.0), Continuous),
        (|x, y| x.pow(y), (0.0, 1.0), Partial),
        (|x, _| x.sign(), (0.0, 1.0), Defined),
        (|x, _| x.floor(), (0.0, 0.9), Continuous),
        (|x, _| x.ceil(), (0.0, 0.9), Defined),
        (|x, y| x.atan2(y), (-1.0, 0.0), Defined),
        (|x, y| x.atan2(y), (0.0, 1.0), Continuous),
        (|x, y| x.chi(y, x), (0.0, 1.0), Defined),
        (|x, y| x.chi(y, x), (-1.0, 0.0), Continuous),
        (|x, _| x + Term::from(-1.0).sqrt(), (0.0, 1.0), Undefined),
        (|x, _| x + Term::from(Interval::new(-1.0, 1.0)).sqrt(), (0.0, 1.0), Partial),
        (|x, _| x / Term::from(Interval::new(-1.0, 1.0)), (0.0, 1.0), Partial),
        (|x, _| x.exp(), (1.0, 0.0), Undefined),
    ];
    for arithmetic in Arithmetic::available() {
        for &(function, (lo, hi), expected) in cases {
            let model = model_of(function);
            let bounds = [Interval::new(lo, hi), Interval::new(-2.0, -1.0)];
            let (mut evaluator, mut value) = (Evaluator::new(&model, arithmetic), [Interval::ZERO]);
            assert_eq!(evaluator.evaluate(&bounds, &mut value), expected, "{bounds:?}\n{model}");
            assert_eq!(evaluator.regularity_of(0), expected);
            assert_eq!(value[0].is_empty(), expected == Undefined);
        }
    }
}
