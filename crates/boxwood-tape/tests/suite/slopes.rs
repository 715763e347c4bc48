//! Values and Jacobians against the expression graph's own scalar evaluation.

use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::{Evaluator, Regularity};
use fastrand::Rng;

use crate::{Function, model_of};

const FUNCTIONS: &[Function] = &[
    |x, y| 0.1 * x * y * x - 3.0 * (x + y).sqr() + x.powi(5),
    |x, y| x / y - 2.0 / (3.0 * x.powi(3) * y),
    |x, y| x.sqrt() + y.ln(),
    |x, y| x.exp() * y.sin(),
    |x, y| x.cos() + y.tan(),
    |x, y| x.asin() + y.acos(),
    |x, y| x.atan() + y.sinh(),
    |x, y| x.cosh() + y.tanh(),
    |x, y| x.asinh() + y.acosh(),
    |x, y| x.atanh() + y.abs(),
    |x, y| x.sign() * y + y.floor() * x - x.ceil(),
    |x, y| x.pow(y),
    |x, y| x.atan2(y),
    |x, y| x.min(y) + 3.0 * x.max(y),
    |x, y| x.chi(y.sqr(), x * y),
];

const BOXES: usize = 301;

fn random_side(rng: &mut Rng) -> Interval {
    let lo = 4.0 * rng.f64() - 2.0;
    Interval::new(lo, lo + [1e-4, 0.1, 1.5][rng.usize(..3)])
}

#[test]
fn the_mean_value_form_holds_wherever_a_function_is_continuous() {
    for (number, &function) in FUNCTIONS.iter().enumerate() {
        let model = model_of(function);
        let at = |point: [Interval; 2]| model.dag().evaluate(model.constraints()[0].expr(), &point);
        let mut rng = Rng::with_seed(number as u64);
        let boxes: Vec<_> = (0..BOXES).map(|_| [(); 2].map(|()| random_side(&mut rng))).collect();
        let slices: Vec<&[Interval]> = boxes.iter().map(|bounds| &bounds[..]).collect();
        for arithmetic in Arithmetic::available() {
            let (mut values, mut entries) =
                ([Interval::EMPTY; BOXES], [Interval::EMPTY; 2 * BOXES]);
            let mut regularity = [Regularity::Undefined; BOXES];
            let mut evaluator = Evaluator::new(&model, arithmetic);
            evaluator.jacobian_batch(&slices, &mut values, &mut entries, &mut regularity);

            let mut sharp = 0;
            for (i, bounds) in boxes.iter().enumerate() {
                let [p, q] = [(); 2].map(|()| {
                    bounds.map(|x| Interval::point((x.lo() + rng.f64() * x.width()).min(x.hi())))
                });
                let place = format!("function {number} on {arithmetic} in {bounds:?}");
                assert_eq!(at(p).intersect(values[i]).is_empty(), at(p).is_empty(), "{place}");
                if regularity[i] == Regularity::Continuous {
                    let rise = entries[2 * i] * (q[0] - p[0]) + entries[2 * i + 1] * (q[1] - p[1]);
                    assert!(!rise.intersect(at(q) - at(p)).is_empty(), "{place}");
                    sharp += usize::from(rise.width() < 1e-5);
                }
            }
            assert!(sharp > 0, "function {number} never had a sharp Jacobian");
        }
    }
}

#[test]
fn a_row_has_only_the_variables_of_its_constraint() {
    let evaluator = Evaluator::new(&model_of(|_, y| y.sqr() + y), Arithmetic::best());
    assert_eq!(evaluator.nonzeros(), 1);
    assert_eq!(evaluator.pattern(0)[0].index(), 1);
}
