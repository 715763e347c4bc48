//! What serves large systems keeps planted points too.

use boxwood_contract::{Acid, Context, Contractor, Hc4, Outcome, Relaxation};
use boxwood_expr::{Model, Term, Var};
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::internal::Program;
use fastrand::Rng;

/// Variables, a point whose squares and sums are exact, and a box round it.
fn planted(count: usize, reach: f64, rng: &mut Rng) -> (Model, Vec<(Var, f64)>, Vec<Interval>) {
    let mut model = Model::new();
    let mut variable =
        |i| (model.variable(format!("x{i}"), ..).unwrap(), f64::from(rng.i8(..)) / 64.0);
    let point: Vec<_> = (0..count).map(&mut variable).collect();
    let side = |&(_, x): &(Var, f64)| Interval::new(x - reach * rng.f64(), x + reach * rng.f64());
    let bounds = point.iter().map(side).collect();
    (model, point, bounds)
}

/// The total width of the box afterwards.
fn narrowed(mut contractor: impl Contractor, bounds: &[Interval], point: &[(Var, f64)]) -> f64 {
    let mut bounds = bounds.to_vec();
    assert_eq!(contractor.contract(&mut bounds, &mut Context::new()), Outcome::Kept);
    assert!(bounds.iter().zip(point).all(|(side, (_, x))| side.contains(*x)));
    bounds[..point.len()].iter().map(|side| side.width()).sum()
}

#[test]
fn the_sparse_relaxation_closes_in_on_a_long_chain() {
    for seed in 0..3 {
        let (mut model, point, bounds) = planted(600, 0.1, &mut Rng::with_seed(seed));
        for three in point.windows(3) {
            let [(x, a), (y, b), (z, c)] = three.try_into().unwrap();
            model.add((x - 3.0 * y + z + y.sqr() / 8.0).eq(a - 3.0 * b + c + b * b / 8.0));
        }
        assert!(!Relaxation::new(&model, Arithmetic::best()).applies());
        let relaxation = Relaxation::sparse_on(&Program::new(&model), Arithmetic::best());
        assert!(narrowed(relaxation, &bounds, &point) < 15.0, "seed {seed}");
    }
}

#[test]
fn shaving_a_hub_keeps_the_point_and_gains() {
    let mut gains = 0;
    for seed in 0..20 {
        let (mut plain, point, mut bounds) = planted(12, 1.0, &mut Rng::with_seed(seed));
        let sum = point[1..].iter().fold(Term::from(point[0].0), |sum, (x, _)| sum + *x);
        let total: f64 = point.iter().map(|(_, x)| x).sum();
        let mut extracted = plain.clone();
        let hub = extracted.variable("sum", ..).unwrap();
        extracted.add(hub.eq(&sum));
        for (&(x, value), sign) in point.iter().zip([1.0, -1.0].repeat(6)) {
            plain.add((sign * x + &sum).eq(sign * value + total));
            extracted.add((sign * x + hub).eq(sign * value + total));
        }
        bounds.push(Interval::ENTIRE);
        let program = Program::new(&plain);
        let acid = Acid::on(Hc4::new(&extracted, Arithmetic::best()), &program);
        let without = narrowed(acid.clone(), &bounds, &point);
        gains += usize::from(narrowed(acid.with_hubs(&program), &bounds, &point) < without);
    }
    assert!(gains > 0);
}
