//! A block-triangular system solved in order: each stage, for each root of those before it.
//!
//! A stage's search takes the earlier variables as parameters, and covers its solutions for every
//! value in their boxes. So each solution of the whole lies in one of the last boxes.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use boxwood_contract::Cancel;
use boxwood_domain::internal::stages;
use boxwood_domain::{AbstractDomain, Boxes};
use boxwood_expr::internal::Structure;
use boxwood_expr::{Model, VarId};
use boxwood_interval::Interval;
use boxwood_presolve::Presolve;

use crate::goals::{ROOT_PRECISION, Roots};
use crate::options::Options;
use crate::problem::Problem;
use crate::search::{MainGoal, Node, Tools, explore};
use crate::strategy::{Strategy, compose};

/// Each stage is compiled apart, which with more than this many costs more than it saves.
const MOST_STAGES: usize = 100;

/// The work is lost if it fails, and has one thread and no checkpoint. So it is given up after this
/// much, after this many nodes in one search, or with this many intervals in its boxes.
const MOST_WORK: u64 = 500_000_000;
const MOST_NODES: u64 = 2_000;
const MOST_INTERVALS: usize = 1 << 22;

/// A small box round each solution of `model`, which is the problem's on a part of its domain.
/// `None` if one root is enough, the stages are not small, or one has a root that Newton cannot prove.
pub(super) fn candidates(
    model: &Model,
    problem: &Problem,
    options: &Options,
    cancel: &Cancel,
) -> Option<Vec<Vec<Interval>>> {
    let (program, unknowns) = (&problem.program, problem.program.unknowns());
    let of_variables = stages(&Structure::new(model, unknowns, |row| program.pattern(row)));
    let count = Some(of_variables.iter().max()? + 1).filter(|&count| count <= MOST_STAGES)?;
    let mut all = vec![(Vec::new(), Vec::new()); count];
    for (variable, &stage) in of_variables.iter().enumerate() {
        all[stage].0.push(VarId::from_index(variable));
    }
    if options.first || all.iter().any(|(variables, _)| 2 * variables.len() > unknowns) {
        return None;
    }
    for row in 0..model.constraints().len() {
        let stages = program.pattern(row).iter().map(|variable| of_variables[variable.index()]);
        all[stages.max().unwrap_or(0)].1.push(row);
    }

    let (arithmetic, precision) = (options.arithmetic, Some(ROOT_PRECISION));
    let options = Options { arithmetic, precision, presolve: false, ..Options::default() };
    let (mut boxes, mut work) = (vec![model.domain()], 0);
    for (variables, rows) in &all {
        boxes = extend(&boxes, model, (variables, rows), &options, cancel, &mut work)?;
    }
    Some(boxes)
}

/// The boxes with each root of one more stage.
fn extend(
    boxes: &[Vec<Interval>],
    model: &Model,
    (own, rows): (&[VarId], &[usize]),
    options: &Options,
    cancel: &Cancel,
    work: &mut u64,
) -> Option<Vec<Vec<Interval>>> {
    let mut given: Vec<_> =
        rows.iter().flat_map(|&row| model.variables_of(model.constraints()[row].expr())).collect();
    given.retain(|variable| !own.contains(variable));
    given.sort_unstable();
    given.dedup();
    let sides = [own, &given].concat();
    let parameters: Vec<_> = (own.len()..sides.len()).map(VarId::from_index).collect();
    let presolve = Presolve::new().split(false).simplify(false).parameters(&parameters);
    let plan = presolve.plan(&model.subsystem(rows, &sides));
    let block = plan.blocks().first().filter(|block| block.shape().is_square)?;
    let problem = Problem::new(block);
    let Strategy { contractor, auxiliaries } =
        compose(block, &problem.program, options, cancel).ok()?;
    let domain =
        Boxes::on(&problem.program, options.arithmetic, contractor).auxiliaries(&auxiliaries);
    let mut tools = Tools::new(domain, cancel);
    let mut goal = Roots::new(&problem, options, ROOT_PRECISION, None);

    // Many boxes differ only in variables that this stage does not read.
    let (mut known, mut extended) = (HashMap::new(), Vec::new());
    for bounds in boxes {
        let start: Vec<_> = sides.iter().map(|variable| bounds[variable.index()]).collect();
        let key: Vec<_> =
            start.iter().map(|side| [side.lo(), side.hi()].map(f64::to_bits)).collect();
        let roots = match known.entry(key) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let node = Node::new(tools.domain.enclose(&start), 0);
                let open = explore(&mut goal, &mut tools, [node], MOST_NODES);
                let found = std::mem::take(MainGoal::<Boxes>::findings(&mut goal));
                (open.is_empty() && found.pieces.is_empty()).then(|| entry.insert(found.roots))?
            }
        };
        for root in roots {
            let mut bounds = bounds.clone();
            own.iter().zip(&root.enclosure).for_each(|(id, &side)| bounds[id.index()] = side);
            extended.push(bounds);
        }
        if *work + tools.context.work() > MOST_WORK
            || extended.len() * bounds.len() > MOST_INTERVALS
        {
            return None;
        }
    }
    *work += tools.context.work();
    Some(extended)
}
