//! The proof that a small box holds a solution.
//!
//! Most variables are fixed. Interval Newton proves that the others can be chosen to satisfy as many
//! equations. Every other constraint, and the objective, is then evaluated on the whole box.

use boxwood_contract::Context;
use boxwood_expr::Variable;
use boxwood_interval::Interval;
use boxwood_linear::{Effort, LinearSystem};
use boxwood_tape::Regularity;

use super::restore::{restore, scales, shrunk};
use crate::functions::Functions;
use crate::parts::Part;

/// The room that is asked of the inequalities in turn, in multiples of their rounding errors. More
/// costs a little of the objective.
const MARGINS: [f64; 3] = [4.0, 1e3, 1e6];

/// A variable this near to a multiple of 2⁻⁸ is tried there, where equations may hold exactly.
const ROUNDISH: f64 = 1e-7;

/// The least pivot, in rows that are scaled to 1.
const LEAST_PIVOT: f64 = 1e-10;

/// How often a box is widened before Newton's proof is given up.
const INFLATIONS: usize = 4;

/// A box that holds a solution.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Proven {
    /// The objective is no more than this on it.
    pub value: f64,
    pub bounds: Vec<Interval>,
}

/// Looks for a solution near a point, where `bounds` fix each variable that is not real.
pub(crate) fn prove(
    part: &Part,
    functions: &mut Functions,
    point: &[f64],
    bounds: &[Interval],
    context: &mut Context,
) -> Option<Proven> {
    let mut prover = Prover { part, functions, context };
    let round = |&x: &f64| {
        Some((x * 256.0).round() / 256.0 + 0.0).filter(|r| (r - x).abs() <= ROUNDISH).unwrap_or(x)
    };
    let rounded: Vec<_> = point.iter().map(round).collect();
    let exact = (rounded != point).then(|| prover.check(prover.sides(&rounded), &[])).flatten();
    let near = prover.check(prover.sides(point), &[]).or_else(|| {
        MARGINS.into_iter().find_map(|margin| prover.with_margin(point, bounds, margin))
    });
    exact.into_iter().chain(near).min_by(|a, b| a.value.total_cmp(&b.value))
}

struct Prover<'a> {
    part: &'a Part,
    functions: &'a mut Functions,
    context: &'a mut Context,
}

impl Prover<'_> {
    /// A point as a box. A member of a finite set may be no double.
    fn sides(&self, point: &[f64]) -> Vec<Interval> {
        let side = |(&x, variable): (&f64, &Variable)| {
            let member =
                variable.values().and_then(|values| values.iter().find(|value| value.contains(x)));
            member.copied().unwrap_or(Interval::point(x))
        };
        point.iter().zip(self.part.program.model().variables()).map(side).collect()
    }

    /// The first margin leaves variables on their bounds, and the others move them inside.
    fn with_margin(&mut self, point: &[f64], bounds: &[Interval], margin: f64) -> Option<Proven> {
        let room = |(&side, scale): (&Interval, f64)| {
            if margin == MARGINS[0] { side } else { shrunk(side, margin * f64::EPSILON * scale) }
        };
        let inside: Vec<_> = bounds.iter().zip(scales(point, bounds)).map(room).collect();
        let start =
            point.iter().zip(&inside).map(|(x, side)| x.clamp(side.lo(), side.hi())).collect();
        let point =
            restore(self.functions, start, (&self.part.ranges, &inside), margin, self.context)?;
        let (rows, columns) = self.pivots(&point, bounds)?;
        let sides = self.newton(self.sides(&point), &rows, &columns)?;
        self.check(sides, &rows)
    }

    /// Equations, and as many variables off their bounds that determine them, by complete pivoting.
    fn pivots(&mut self, point: &[f64], bounds: &[Interval]) -> Option<(Vec<usize>, Vec<usize>)> {
        let equations = (0..self.part.ranges.len()).filter(|&row| self.part.ranges[row].is_point());
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        if equations.clone().next().is_none() {
            return Some((rows, columns));
        }
        let sample = self.functions.sample(point.to_vec(), self.context)?;
        let room = |at: usize| {
            (point[at] - bounds[at].lo())
                .min(bounds[at].hi() - point[at])
                .min(point[at].abs().max(1.0))
        };
        let dense = |row: usize| {
            let mut dense = vec![0.0; point.len()];
            self.functions
                .row(row, &sample.slopes)
                .for_each(|(at, slope)| dense[at] = slope * room(at).max(0.0).sqrt());
            let largest = dense.iter().fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
            (row, dense.into_iter().map(|x| x / largest).collect::<Vec<_>>())
        };
        let mut open: Vec<_> = equations.map(dense).collect();
        self.context.add_work((open.len() * open.len() * point.len()) as u64);
        loop {
            let entries = open.iter().enumerate().flat_map(|(at, row)| {
                row.1.iter().enumerate().map(move |(column, x)| (x.abs(), at, column))
            });
            let best =
                entries.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > LEAST_PIVOT);
            let Some((_, at, column)) = best else { return Some((rows, columns)) };
            let (row, pivot) = open.swap_remove(at);
            for (_, other) in &mut open {
                let factor = -other[column] / pivot[column];
                boxwood_linear::internal::add_multiple(other, factor, &pivot);
                other[column] = 0.0;
            }
            rows.push(row);
            columns.push(column);
        }
    }

    /// Widens the `columns` of a point to a box that holds a common root of the `rows`.
    fn newton(
        &mut self,
        centre: Vec<Interval>,
        rows: &[usize],
        columns: &[usize],
    ) -> Option<Vec<Interval>> {
        if rows.is_empty() {
            return Some(centre);
        }
        let Self { functions, context, .. } = self;
        functions.enclose(&centre, context);
        let residuals: Vec<_> = rows.iter().map(|&row| -functions.values[row]).collect();
        let mut system =
            LinearSystem::dense(rows.len(), rows.len(), boxwood_interval::Arithmetic::best());
        let mut region = centre.clone();
        for _ in 0..=INFLATIONS {
            functions.enclose(&region, context);
            let mut matrix = vec![Interval::ZERO; rows.len() * rows.len()];
            for (entries, &row) in matrix.chunks_mut(rows.len()).zip(rows) {
                (functions.evaluator.regularity_of(row) == Regularity::Continuous).then_some(())?;
                for (variable, slope) in functions.row(row, &functions.entries) {
                    columns
                        .iter()
                        .position(|&column| column == variable)
                        .inspect(|&at| entries[at] = slope);
                }
            }
            let mut effort = Effort::new();
            let steps = system.solve(&matrix, &residuals, &mut effort)?;
            context.add_work(effort.work());
            let mut image = centre.clone();
            columns.iter().zip(steps).for_each(|(&column, &step)| image[column] += step);
            if columns.iter().all(|&column| image[column].is_subset(region[column])) {
                return Some(image);
            }
            for &column in columns {
                let reach = 2.0 * (image[column] - centre[column]).mag();
                region[column] = centre[column] + Interval::new(-reach, reach);
            }
        }
        None
    }

    /// Whether all of a box is in the domain and meets every constraint, but for the `solved` ones.
    fn check(&mut self, bounds: Vec<Interval>, solved: &[usize]) -> Option<Proven> {
        let model = self.part.program.model();
        let is_allowed = |(side, variable): (&Interval, &Variable)| match variable.values() {
            Some(values) => values.contains(side),
            None if variable.is_integer() && !(side.is_point() && side.lo().fract() == 0.0) => {
                false
            }
            None => side.is_subset(variable.inner_domain()),
        };
        bounds.iter().zip(model.variables()).all(is_allowed).then_some(())?;

        // The scalar arithmetic keeps every exact result exact.
        let (dag, constraints) = (model.dag(), model.constraints());
        let mut values = vec![Interval::EMPTY; dag.len()];
        self.context.add_work(2 * self.functions.work);
        for id in dag.reachable(constraints.iter().map(|constraint| constraint.expr())) {
            dag[id].is_defined_on(|child| values[child.index()]).then_some(())?;
            values[id.index()] = Some(dag[id].apply(&bounds, |child| values[child.index()]))
                .filter(|value| !value.is_empty())?;
        }
        let value_of = |row: usize| values[constraints[row].expr().index()];
        let holds = |row: usize| {
            let is_touching =
                constraints[row].relation().is_strict() && value_of(row).contains(0.0);
            solved.contains(&row)
                || (value_of(row).is_subset(self.part.ranges[row]) && !is_touching)
        };
        let value = value_of(self.part.ranges.len()).hi();
        ((0..self.part.ranges.len()).all(holds) && value.is_finite())
            .then_some(Proven { value, bounds })
    }
}
