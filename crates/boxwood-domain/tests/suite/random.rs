//! Seeded random models, and an oracle for single points.

use boxwood_expr::{Model, NodeId, Rational, Relation, UnaryOp, VarDomain};
use boxwood_interval::Interval;
use fastrand::Rng;

/// Variables range over [−REACH, REACH].
const REACH: i32 = 3;

/// A random model, and a grid of points of its domain. Constants and points are multiples of a
/// half, so many points lie exactly on a border or a pole.
pub struct Sample {
    pub model: Model,
    pub points: Vec<Vec<f64>>,
}

pub fn sample(seed: u64, allows_discrete: bool) -> Sample {
    let rng = &mut Rng::with_seed(seed);
    let mut model = Model::new();
    let (mut points, mut pool) = (vec![Vec::new()], Vec::new());
    for index in 0..rng.usize(2..=3) {
        let range = f64::from(-REACH)..=f64::from(REACH);
        let halves = (-2 * REACH..=2 * REACH).map(|k| f64::from(k) / 2.0);
        let (domain, values): (VarDomain, Vec<f64>) = match rng.u8(..3) {
            0 if allows_discrete => {
                (VarDomain::integer(range), halves.filter(|x| x.fract() == 0.0).collect())
            }
            1 if allows_discrete => {
                let values: Vec<_> = halves.filter(|&x| x == 1.0 || rng.bool()).collect();
                (VarDomain::finite(values.iter().map(|&x| exact(x))), values)
            }
            _ => (range.into(), halves.collect()),
        };
        let variable = model.variable(format!("x{index}"), domain).unwrap();
        pool.push(model.dag_mut().variable(variable.id()));
        let extended = |point: &Vec<f64>| {
            values.iter().map(|&x| [&point[..], &[x]].concat()).collect::<Vec<_>>()
        };
        points = points.iter().flat_map(extended).collect();
    }
    for _ in 0..5 {
        let node = grow(&mut model, &pool, rng);
        pool.push(node);
    }
    for _ in 0..rng.usize(1..=2) {
        use Relation::*;
        let relation = rng.choice([Equal, Less, LessOrEqual, LessOrEqual, Greater, GreaterOrEqual]);
        let expr = combination(&mut model, &pool, rng);
        model.constrain(expr, relation.unwrap());
    }
    Sample { model, points }
}

fn exact(value: f64) -> Rational {
    Rational::from_f64(value).unwrap()
}

fn combination(model: &mut Model, pool: &[NodeId], rng: &mut Rng) -> NodeId {
    let constant = Rational::new(rng.i64(-4..=4), 2).unwrap();
    let term = |_| (Rational::from(rng.i64(-2..=2)), pool[rng.usize(..pool.len())]);
    model.dag_mut().sum(constant, (0..3).map(term).collect::<Vec<_>>())
}

fn grow(model: &mut Model, pool: &[NodeId], rng: &mut Rng) -> NodeId {
    let sum = combination(model, pool, rng);
    let [a, b] = [(); 2].map(|()| pool[rng.usize(..pool.len())]);
    let dag = model.dag_mut();
    match rng.u8(..10) {
        0..3 => dag.mul(a, b),
        3 => dag.mul(sum, a),
        4..6 => dag.power(sum, 2),
        6 => dag.div(a, sum),
        7 => dag.unary(UnaryOp::Sqrt, sum),
        _ => {
            use UnaryOp::*;
            dag.unary(rng.choice([Abs, Floor, Sign, Ln, Sin]).unwrap(), a)
        }
    }
}

pub fn point_box(point: &[f64]) -> Vec<Interval> {
    point.iter().map(|&x| Interval::point(x)).collect()
}

/// An enclosure of an expression at a point, and whether it is surely defined there.
pub fn evaluate(model: &Model, expr: NodeId, point: &[f64]) -> (Interval, bool) {
    let (dag, bounds) = (model.dag(), point_box(point));
    let mut values = vec![Interval::EMPTY; dag.len()];
    let mut is_defined = true;
    for id in dag.reachable([expr]) {
        is_defined &= dag[id].is_defined_on(|child| values[child.index()]);
        values[id.index()] = dag[id].apply(&bounds, |child| values[child.index()]);
    }
    (values[expr.index()], is_defined)
}

/// Whether a point is a solution, or `None` if rounding hides the answer.
pub fn is_solution(model: &Model, point: &[f64]) -> Option<bool> {
    let mut answer = Some(true);
    for constraint in model.constraints() {
        let (value, is_defined) = evaluate(model, constraint.expr(), point);
        let is_strict = constraint.relation().is_strict();
        let allowed = value.intersect(constraint.range());
        if allowed.is_empty() || is_strict && allowed == Interval::ZERO {
            return Some(false);
        }
        if !is_defined || allowed != value || is_strict && value.contains(0.0) {
            answer = None;
        }
    }
    answer
}
