//! Turned constraints: how they read, and that they mean what the originals do.

use boxwood_domain::OctagonOptions;
use boxwood_expr::{Model, Term, Var};
use boxwood_interval::Interval;

use crate::random::{Sample, evaluate, sample};

pub fn plane() -> (Model, Var, Var) {
    let mut model = Model::new();
    let x = model.variable("x", -50.0..=50.0).unwrap();
    let y = model.variable("y", -50.0..=50.0).unwrap();
    (model, x, y)
}

/// The constraints of the model as written, turned, and turned and simplified.
fn three_ways(model: &Model) -> String {
    let lines = |model: &Model| {
        let text = model.to_string();
        let constraints = text.lines().skip_while(|line| *line != "Constraints").skip(1);
        constraints.map(|line| line.trim().to_owned()).collect::<Vec<_>>()
    };
    let [plain, simplified] = [false, true]
        .map(|simplify| lines(&OctagonOptions::new().simplify(simplify).rotate(model)));
    let count = model.constraints().len();
    let entry = |row: usize| {
        let (turned, simplified) = (&plain[count + row], &simplified[count + row]);
        format!("written     {}\nturned      {turned}\nsimplified  {simplified}\n", plain[row])
    };
    let restated = simplified[plain.len() - 1..].iter().filter(|line| line.ends_with(';'));
    let restated = restated.map(|line| format!("restated    {line}\n"));
    (0..count).map(entry).chain(restated).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_papers_problems() {
    let (mut model, x, y) = plane();
    model.add((x.sqr() + y.sqr()).eq(1));
    model.add(((x + 2 * y - 7).sqr() + (2 * x + y - 5).sqr()).eq(1));
    model.add(x.sqr().le(y));
    model.add((x * y).ge(9));
    model.add((x + y).le(3));
    model.add(((x - 20).sqr() + (y - 20).sqr()).le(600));
    insta::assert_snapshot!(three_ways(&model));
}

#[test]
fn partial_functions_and_interval_constants() {
    let (mut model, x, y) = plane();
    let uncertain = || Term::from(Interval::new(1.0, 2.0));
    let shared = uncertain();
    model.add((x.sqr() + y.sqr()).sqrt().le((x - y).sin()));
    model.add(((x + y).ln() - (y + x).ln() + x).le(1));
    model.add(((x - y) / (x - y)).ge(y));
    model.add((uncertain() * x + uncertain() * y).le(1));
    model.add((shared.clone() * x + shared * y).le(1));
    insta::assert_snapshot!(three_ways(&model));
}

#[test]
fn turned_constraints_have_the_same_values_and_the_same_domain() {
    let (mut compared, mut undefined) = (0, 0);
    for seed in 0..600 {
        let Sample { model, points } = sample(seed, false);
        let variables: Vec<_> =
            model.variables().iter().map(|x| model.find_variable(x.name())).collect();
        let variables: Vec<_> = variables.into_iter().flatten().map(Var::id).collect();
        let model = model.subsystem(&[0], &variables);
        let options = OctagonOptions::new();
        let (rotated, pairs) = (options.rotate(&model), options.pairs(&model));
        for point in points.iter().step_by(points.len() / 50) {
            let turned =
                pairs.iter().flat_map(|&[i, j]| [point[i] + point[j], point[i] - point[j]]);
            let extended: Vec<_> = point.iter().copied().chain(turned).collect();
            let (value, is_defined) = evaluate(&model, model.constraints()[0].expr(), point);
            for form in &rotated.constraints()[1..] {
                let (other, is_also_defined) = evaluate(&rotated, form.expr(), &extended);
                if is_defined {
                    assert!(!value.intersect(other).is_empty(), "at {point:?} in\n{rotated}");
                    compared += 1;
                } else if value.is_empty() {
                    assert!(!is_also_defined, "at {point:?} in\n{rotated}");
                    undefined += 1;
                }
            }
        }
    }
    assert!(compared > 10_000 && undefined > 1000, "{compared} compared, {undefined} undefined");
}
