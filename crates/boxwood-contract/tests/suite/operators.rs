//! One suite for every operator: its facts agree with one another, and with every back end.

use boxwood_contract::{Context, Contractor, Hc4, Outcome, Relaxation};
use boxwood_expr::internal::{BinaryFacts, Function, Growth, Parity, expand, spelled_out};
use boxwood_expr::{BinaryOp, Model, Node, NodeId, Rational, Relation, UnaryOp, VarId};
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::{Evaluator, Regularity};
use fastrand::Rng;

const BOXES: usize = 150;

/// The orders that are tried of each family that has them.
const ORDERS: [i32; 5] = [-1, 0, 1, 3, 4];

/// The model f(x, y) − z = 0, in which a function of one argument leaves y out.
struct Subject {
    name: String,
    model: Model,
    call: NodeId,
    function: Option<Function>,
}

fn subjects() -> Vec<Subject> {
    let subject = |name: String, build: &dyn Fn(&mut Model, [NodeId; 2]) -> NodeId| {
        let mut model = Model::new();
        let [x, y, z] = ["x", "y", "z"].map(|name| {
            let variable = model.variable(name, ..).unwrap();
            model.intern(variable)
        });
        let call = build(&mut model, [x, y]);
        let difference = model.dag_mut().sub(call, z);
        model.constrain(difference, Relation::Equal);
        let function = model.dag().as_function(call).map(|(function, _)| function);
        Subject { name, model, call, function }
    };
    let mut all = Vec::new();
    for &op in UnaryOp::ALL {
        all.push(subject(op.name().into(), &|model, [x, _]| model.dag_mut().unary(op, x)));
    }
    for &op in BinaryOp::ALL {
        let BinaryFacts::Family { has_order, .. } = op.facts() else {
            all.push(subject(op.name().into(), &|model, [x, y]| model.dag_mut().binary(op, x, y)));
            continue;
        };
        assert!(ORDERS.into_iter().any(has_order), "no order of {} is tried", op.name());
        for n in ORDERS.into_iter().filter(|&n| has_order(n)) {
            all.push(subject(format!("{} {n}", op.name()), &|model, [x, _]| {
                let order = model.dag_mut().number(n);
                model.dag_mut().binary(op, order, x)
            }));
        }
    }
    all
}

/// Ordinary numbers, and those where some function has an edge, a pole or a jump.
fn number(rng: &mut Rng) -> f64 {
    match rng.u8(..8) {
        0 => f64::from(rng.i32(-6..=6)) / 2.0,
        1 => f64::from(rng.i32(-8..=8)) * 45.0,
        2 | 3 => rng.f64() * 1.4 - 0.4,
        4 => (rng.f64() - 0.5) * 10_f64.powi(rng.i32(-9..5)),
        _ => rng.f64() * 12.0 - 5.0,
    }
}

/// A box for x and y, and two of its points.
fn sample(rng: &mut Rng) -> ([Interval; 2], [[Interval; 2]; 2]) {
    let bounds = [(); 2].map(|()| {
        let (end, width) = (number(rng), [0.0, 1e-5, 1e-5, 0.3, 5.0, 200.0][rng.usize(..6)]);
        let side = Interval::new(end, end + width);
        if rng.bool() { side } else { Interval::new(end - width, end) }
    });
    let mut point = |x: Interval| match rng.u8(..4) {
        0 => x.lo(),
        1 => x.hi(),
        2 => x.mid().round().clamp(x.lo(), x.hi()),
        _ => (x.lo() + rng.f64() * x.width()).min(x.hi()),
    };
    (bounds, [(); 2].map(|()| bounds.map(|x| Interval::point(point(x)))))
}

fn is_sharp(rise: Interval) -> bool {
    rise.is_bounded() && rise.width() < 1e-8 + 1e-3 * rise.mig()
}

impl Subject {
    fn at(&self, bounds: [Interval; 2]) -> Interval {
        self.model.dag().evaluate(self.call, &bounds)
    }
}

#[test]
fn every_back_end_encloses_values_and_slopes_and_tells_where_they_hold() {
    for subject in subjects() {
        for arithmetic in Arithmetic::available() {
            let mut evaluator = Evaluator::new(&subject.model, arithmetic);
            let (mut rng, mut sharp) = (Rng::with_seed(1), 0);
            for _ in 0..BOXES {
                let (bounds, [p, q]) = sample(&mut rng);
                let place = format!("{} on {arithmetic} in {bounds:?} at {p:?}", subject.name);
                let (mut value, mut slopes) = ([Interval::EMPTY], [Interval::ZERO; 3]);
                let whole = [bounds[0], bounds[1], Interval::ZERO];
                let regularity = evaluator.jacobian(&whole, &mut value, &mut slopes);
                let (at_p, at_q) = (subject.at(p), subject.at(q));
                assert_eq!(at_p.is_disjoint(value[0]), at_p.is_empty(), "{place}");
                assert!(regularity < Regularity::Defined || !at_p.is_empty(), "{place}");
                if regularity == Regularity::Continuous {
                    let arguments = 0..evaluator.pattern(0).len() - 1;
                    let rise: Interval = arguments.map(|i| slopes[i] * (q[i] - p[i])).sum();
                    assert!(!rise.is_disjoint(at_q - at_p), "{place} and {q:?}");
                    sharp += usize::from(p[0] != q[0] && is_sharp(rise));
                }
            }
            assert!(sharp > 0, "{} never has sharp slopes on {arithmetic}", subject.name);
        }
    }
}

#[test]
fn projection_and_relaxation_keep_every_solution_and_projection_narrows() {
    for subject in subjects() {
        for arithmetic in Arithmetic::available() {
            let mut hc4 = Hc4::new(&subject.model, arithmetic);
            let mut relaxation = Relaxation::new(&subject.model, arithmetic);
            let (mut rng, mut narrowed) = (Rng::with_seed(2), 0);
            for _ in 0..BOXES {
                let (bounds, [p, _]) = sample(&mut rng);
                let before = [bounds[0], bounds[1], subject.at(p)];
                if before[2].is_empty() {
                    continue;
                }
                let mut after = [before; 2];
                let outcomes = [
                    hc4.contract(&mut after[0], &mut Context::new()),
                    relaxation.contract(&mut after[1], &mut Context::new()),
                ];
                let keeps =
                    |after: [Interval; 3]| p[0].is_subset(after[0]) && p[1].is_subset(after[1]);
                assert!(
                    outcomes == [Outcome::Kept; 2] && after.into_iter().all(keeps),
                    "{} on {arithmetic}: {p:?} in {before:?} became {after:?}",
                    subject.name
                );
                narrowed += usize::from(after[0][0].width() < 0.5 * before[0].width());
            }
            assert!(narrowed > 0, "{} is never projected on {arithmetic}", subject.name);
        }
    }
}

#[test]
fn the_derivative_gives_the_rise_wherever_nothing_troubles() {
    for mut subject in subjects() {
        let slopes =
            [0, 1].map(|i| subject.model.dag_mut().derivative(subject.call, VarId::from_index(i)));
        let (mut rng, mut sharp, dag) = (Rng::with_seed(3), 0, subject.model.dag());
        for _ in 0..BOXES {
            let (bounds, [p, q]) = sample(&mut rng);
            if dag[subject.call].trouble(|child| dag.evaluate(child, &bounds)).is_none() {
                let rise: Interval =
                    (0..2).map(|i| dag.evaluate(slopes[i], &bounds) * (q[i] - p[i])).sum();
                let place = format!("{} from {p:?} to {q:?}", subject.name);
                assert!(!rise.is_disjoint(subject.at(q) - subject.at(p)), "{place}");
                sharp += usize::from(p[0] != q[0] && is_sharp(rise));
            }
        }
        assert!(sharp > 0, "{} never has a sharp derivative", subject.name);
    }
}

#[test]
fn exact_values_guards_and_spellings_agree_with_the_image() {
    for Subject { name, mut model, call, .. } in subjects() {
        let spelled = spelled_out(&model).into_owned();
        let children: Vec<_> = model.dag()[call].children().collect();
        let guard = model.dag()[call].guard().map(|(position, guard)| {
            let arguments = [children[position], children[children.len() - 1 - position]];
            let test = expand(model.dag_mut(), &arguments, |t| (guard.test)(&t[0], &t[1]));
            (test, guard.harmless, model.dag().variables_of(arguments[0])[0].index())
        });
        let mut rng = Rng::with_seed(4);
        for _ in 0..BOXES {
            let (_, [p, _]) = sample(&mut rng);
            let (dag, place) = (model.dag_mut(), format!("{name} at {p:?}"));
            let value = dag.evaluate(call, &p);
            let agrees = |other: Interval| other.is_disjoint(value) == value.is_empty();

            let numbers = p.map(|x| dag.number(Rational::from_f64(x.lo()).unwrap()));
            let folded = dag.substitute(call, |variable| Some(numbers[variable.index()]));
            assert!(
                dag.as_number(folded).is_none_or(|x| !x.enclosure().is_disjoint(value)),
                "{place}"
            );

            let whole = [p[0], p[1], Interval::ZERO];
            assert!(
                agrees(spelled.dag().evaluate(spelled.constraints()[0].expr(), &whole)),
                "{place}"
            );

            let Some((test, harmless, variable)) = guard else {
                assert!(!value.is_empty() && dag.is_total(call), "{place} has no guard");
                continue;
            };
            let test = dag.evaluate(test, &p);
            assert!(if value.is_empty() { test.hi() > 0.0 } else { test.lo() <= 0.0 }, "{place}");
            let mut safe = p;
            safe[variable] = Interval::new(harmless - 0.01, harmless + 0.01);
            assert!(dag[call].is_defined_on(|child| dag.evaluate(child, &safe)), "{place}");
        }
    }
}

#[test]
fn periods_and_monotonic_ranges_hold() {
    for Subject { name, function, .. } in subjects() {
        let Some(function) = function else { continue };
        let (mut rng, mut differs_at_half) = (Rng::with_seed(5), false);
        for _ in 0..BOXES {
            let ([x, _], [[p, _], _]) = sample(&mut rng);
            let value = function.image(p);
            if let Some(period) = function.facts.period.filter(|_| !value.is_empty()) {
                assert!(!function.image(p + period.length()).is_disjoint(value), "{name} at {p:?}");
                differs_at_half |= function.image(p + period.length() / 2.0).is_disjoint(value);
            }
            if (function.facts.is_monotonic_on)(x) && function.is_defined_on(x) {
                let ends = [x.lo(), x.hi()].map(|end| function.image(end.into()));
                assert!(!ends[0].hull(ends[1]).is_disjoint(value), "{name} at {p:?} in {x:?}");
            }
        }
        assert_eq!(differs_at_half, function.facts.period.is_some(), "{name}");
    }
}

#[test]
fn each_function_has_the_parity_of_its_table() {
    for Subject { name, model, call, function } in subjects() {
        let Some(function) = function else { continue };
        let mut rng = Rng::with_seed(6);
        let points = (0..BOXES).map(|_| sample(&mut rng).1[0][0]);
        let points: Vec<_> = points.chain([0.0, 0.5, 1.0, 1.5].map(Interval::point)).collect();
        let agrees = |sign: f64| {
            points.iter().all(|&p| {
                let (here, there) = (function.image(p), function.image(-p) * sign);
                (here.is_empty() && there.is_empty()) || !here.is_disjoint(there)
            })
        };
        let observed = match (agrees(1.0), agrees(-1.0)) {
            (true, false) => Parity::Even,
            (false, true) => Parity::Odd,
            _ => Parity::Neither,
        };
        let (claimed, is_family) =
            (function.facts.parity, matches!(model.dag()[call], Node::Binary(..)));
        assert!(claimed == observed || (is_family && claimed == Parity::Neither), "{name}");
    }
}

/// The class that the images of some far intervals suggest.
fn observed_growth(function: Function, side: f64) -> Growth {
    let stretch = |from: f64| Interval::new(from, 2.0 * from) * side;
    let [near, far] = [1e6, 1e12].map(|from| function.image(stretch(from)));
    // The power of x that would grow as much.
    let power = (far.mag() / near.mag()).log10() / 6.0;
    match power {
        _ if far.is_empty() => Growth::Undefined,
        _ if !function.is_defined_on(stretch(1e12)) => Growth::Poles,
        _ if !far.is_bounded() => Growth::Exponential,
        _ if far.mag() < 1e-5 => Growth::Vanishes,
        ..0.001 if far.width() < 1e-5 => Growth::Converges,
        ..0.001 => Growth::Oscillates,
        ..0.1 => Growth::Logarithmic,
        ..0.99 => Growth::Root,
        ..1.01 => Growth::Linear,
        _ => Growth::Superlinear,
    }
}

#[test]
fn each_function_grows_as_its_table_says() {
    for Subject { name, function, .. } in subjects() {
        let Some(function) = function else { continue };
        assert_eq!(
            [-1.0, 1.0].map(|side| observed_growth(function, side)),
            function.growth(),
            "{name}"
        );
    }
}
