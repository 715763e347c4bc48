//! Strictly convex quadratic programs, by the dual method of Goldfarb and Idnani, "A numerically
//! stable dual method for solving strictly convex quadratic programs" (1983).

use boxwood_contract::Context;
use boxwood_interval::Interval;
use boxwood_linear::internal::{add_multiple, dot};

/// A row depends on the active ones if only this share of its squared length is new.
const DEPENDENT: f64 = 1e-20;

/// A row is broken if it is off by this share of the terms that make it up.
const TOLERANCE: f64 = 1e-13;

/// A linear function of the step, and the values that it may take.
pub(super) struct Row {
    pub terms: Vec<(usize, f64)>,
    pub range: Interval,
}

impl Row {
    fn at(&self, vector: &[f64]) -> f64 {
        self.terms.iter().map(|&(at, c)| c * vector[at]).sum()
    }
}

/// Vectors whose outer products add up to the inverse of the Hessian. They span the variables that
/// may move. Solving a program turns them, which leaves that sum as it was.
pub(super) struct Metric(pub Vec<Vec<f64>>);

impl Metric {
    /// A variable of scale zero stays where it is.
    pub fn diagonal(scales: &[f64]) -> Self {
        let unit = |(at, &scale): (usize, &f64)| {
            (0..scales.len()).map(|other| if other == at { scale } else { 0.0 }).collect()
        };
        Self(scales.iter().enumerate().filter(|(_, scale)| **scale > 0.0).map(unit).collect())
    }

    /// Turns two neighbouring vectors so that a row with the parts `a` and `b` on them has all of
    /// its length on the first. Returns the cosine and the sine.
    fn turn(&mut self, first: usize, a: f64, b: f64) -> (f64, f64) {
        let length = (a * a + b * b).sqrt().max(f64::MIN_POSITIVE);
        let (cos, sin) = (a / length, b / length);
        let (head, tail) = self.0.split_at_mut(first + 1);
        for (x, y) in head[first].iter_mut().zip(&mut tail[0]) {
            (*x, *y) = (cos * *x + sin * *y, cos * *y - sin * *x);
        }
        (cos, sin)
    }
}

pub(super) struct Solution {
    pub step: Vec<f64>,
    /// The gradient at the step is the sum of the rows times these.
    pub multipliers: Vec<f64>,
}

struct Active {
    row: usize,
    /// 1 at the row's lower end, and −1 at its upper.
    side: f64,
    multiplier: f64,
    /// Its column of the triangular factor.
    column: Vec<f64>,
}

struct Program<'a> {
    metric: &'a mut Metric,
    rows: &'a [Row],
    step: Vec<f64>,
    active: Vec<Active>,
}

/// Minimises gᵀd + ½ dᵀBd over the rows. `None` if they seem to have no common point.
pub(super) fn minimise(
    metric: &mut Metric,
    gradient: &[f64],
    rows: &[Row],
    context: &mut Context,
) -> Option<Solution> {
    let mut step = vec![0.0; gradient.len()];
    for vector in &metric.0 {
        add_multiple(&mut step, -dot(vector, gradient), vector);
    }
    let reach =
        |row: &Row| metric.0.iter().map(|vector| row.at(vector).powi(2)).sum::<f64>().sqrt();
    let weights: Vec<_> =
        rows.iter().map(|row| reach(row).max(f64::MIN_POSITIVE).recip()).collect();
    let work = 100 + (metric.0.len() * gradient.len() + 4 * rows.len()) as u64;
    // Rounding is in proportion to the longest step on the way.
    let mut sizes: Vec<_> = step.iter().map(|x| x.abs()).collect();
    let (mut program, mut is_idle) =
        (Program { metric, rows, step, active: Vec::new() }, vec![false; rows.len()]);
    for _ in 0..4 * (rows.len() + 1) {
        context.add_work(work);
        sizes.iter_mut().zip(&program.step).for_each(|(size, x)| *size = size.max(x.abs()));
        let mut is_open = is_idle.clone();
        program.active.iter().for_each(|active| is_open[active.row] = true);
        let candidates = (0..rows.len()).filter(|&row| !is_open[row]).filter_map(|row| {
            let (value, range) = (rows[row].at(&program.step), rows[row].range);
            let (side, excess) = if value < range.lo() {
                (1.0, range.lo() - value)
            } else {
                (-1.0, value - range.hi())
            };
            let size = || rows[row].terms.iter().map(|&(at, c)| c.abs() * sizes[at]).sum::<f64>();
            (excess > 0.0 && excess > TOLERANCE * size())
                .then(|| (excess * weights[row], row, side, excess <= 1e4 * TOLERANCE * size()))
        });
        let Some((_, row, side, is_slight)) = candidates.max_by(|a, b| a.0.total_cmp(&b.0)) else {
            break;
        };
        if context.is_cancelled() {
            return None;
        } else if !program.activate(row, side) {
            is_slight.then_some(())?;
            is_idle[row] = true;
        }
    }
    let mut multipliers = vec![0.0; rows.len()];
    program
        .active
        .iter()
        .for_each(|active| multipliers[active.row] = active.side * active.multiplier);
    program
        .step
        .iter()
        .all(|x| x.is_finite())
        .then_some(Solution { step: program.step, multipliers })
}

impl Program<'_> {
    /// Moves onto one end of a row, and lets go of those that then pull the wrong way.
    fn activate(&mut self, index: usize, side: f64) -> bool {
        let (row, mut multiplier) = (&self.rows[index], 0.0);
        let end = if side > 0.0 { row.range.lo() } else { row.range.hi() };
        loop {
            let held = self.active.len();
            let mut parts: Vec<_> =
                self.metric.0.iter().map(|vector| side * row.at(vector)).collect();
            let mut pulls = parts[..held].to_vec();
            for (at, active) in self.active.iter().enumerate().rev() {
                pulls[at] /= active.column[at];
                let (earlier, own) = pulls.split_at_mut(at);
                add_multiple(earlier, -own[0], &active.column);
            }
            let may_go =
                |&at: &usize| pulls[at] > 0.0 && !self.rows[self.active[at].row].range.is_point();
            let limits =
                (0..held).filter(may_go).map(|at| (self.active[at].multiplier / pulls[at], at));
            let limit = limits.min_by(|a, b| a.0.total_cmp(&b.0));

            let fresh = dot(&parts[held..], &parts[held..]);
            let is_new = fresh > DEPENDENT * dot(&parts, &parts);
            let full =
                if is_new { side * (end - row.at(&self.step)) / fresh } else { f64::INFINITY };
            let length = limit.map_or(full, |limit| limit.0.min(full));
            if !length.is_finite() {
                return false;
            }
            for (vector, part) in self.metric.0.iter().zip(&parts).skip(held).filter(|_| is_new) {
                add_multiple(&mut self.step, length * part, vector);
            }
            self.active
                .iter_mut()
                .zip(&pulls)
                .for_each(|(active, pull)| active.multiplier -= length * pull);
            multiplier += length;
            if let Some((_, leaving)) = limit.filter(|limit| limit.0 < full) {
                self.release(leaving);
                continue;
            }
            for at in (held + 1..parts.len()).rev() {
                if parts[at] != 0.0 {
                    let (cos, sin) = self.metric.turn(at - 1, parts[at - 1], parts[at]);
                    parts[at - 1] = cos * parts[at - 1] + sin * parts[at];
                }
            }
            parts.truncate(held + 1);
            self.active.push(Active { row: index, side, multiplier, column: parts });
            return true;
        }
    }

    fn release(&mut self, leaving: usize) {
        self.active.remove(leaving);
        for at in leaving..self.active.len() {
            let own = &self.active[at].column;
            let (cos, sin) = self.metric.turn(at, own[at], own[at + 1]);
            for Active { column, .. } in &mut self.active[at..] {
                let (a, b) = (column[at], column[at + 1]);
                (column[at], column[at + 1]) = (cos * a + sin * b, cos * b - sin * a);
            }
            self.active[at].column.pop();
        }
    }
}
