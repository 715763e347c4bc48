//! A local minimum, by sequential quadratic programming with Powell's damped BFGS update and his
//! merit function. Nothing here is trusted.

use boxwood_contract::Context;
use boxwood_interval::Interval;
use boxwood_linear::internal::{add_multiple, dot};

use super::quadratic::{Metric, Row, Solution, minimise};
use super::restore::{linearised, moved, scales};
use crate::functions::{Functions, Sample, excess};

/// A descent gets this many steps, and three more for each variable.
const BASE_STEPS: usize = 40;

/// The first step is about this share of each variable's scale.
const FIRST_STEP: f64 = 0.3;

/// It has converged when a step promises less than this share of the objective, or of 1.
const CONVERGED: f64 = 1e-13;

/// It is given up when it is feasible above the cutoff by this many times what a step promises.
const HOPELESS: f64 = 1e4;

/// The shares of the constraints' excess that a step is asked to remove, until one can.
const AMBITIONS: [f64; 4] = [1.0, 0.5, 0.1, 0.0];

/// The most times that a step is shortened.
const MOST_CUTS: usize = 12;

/// A step must gain this share of what its slope promises.
const SUFFICIENT: f64 = 0.01;

/// The curvature along a step is taken to be at least this share of what it was thought to be.
const DAMPING: f64 = 0.2;

pub(crate) struct Descent {
    pub point: Vec<f64>,
    pub value: f64,
    /// The objective plus the constraints times these is nearly stationary.
    pub multipliers: Vec<f64>,
}

/// Descends from a point within `bounds`, where the constraints lie in `ranges`.
pub(crate) fn descend(
    functions: &mut Functions,
    start: Vec<f64>,
    (ranges, bounds): (&[Interval], &[Interval]),
    cutoff: f64,
    context: &mut Context,
) -> Option<Descent> {
    let mut here = functions.sample(start, context)?;
    let (mut multipliers, mut penalties) = (vec![0.0; ranges.len()], vec![0.0_f64; ranges.len()]);
    let (mut metric, mut is_fresh) = (first_metric(functions, &here, bounds), true);
    for _ in 0..BASE_STEPS + 3 * metric.0.len() {
        let gradient = lagrangian(functions, &here, &[]);
        let mut rows = linearised(functions, &here, ranges, bounds);
        let (ambition, Solution { step, multipliers: pulls }) =
            direction(&mut metric, &gradient, &mut rows, context)?;
        for ((multiplier, penalty), pull) in multipliers.iter_mut().zip(&mut penalties).zip(&pulls)
        {
            (*multiplier, *penalty) = (-pull, (1.1 * pull.abs()).max(penalty.midpoint(pull.abs())));
        }
        let broken = |sample: &Sample| -> f64 {
            (0..ranges.len())
                .map(|row| penalties[row] * excess(sample.values[row], ranges[row]))
                .sum()
        };
        let (along, owed) = (dot(&gradient, &step), broken(&here));
        let promise = along.abs() + owed;
        if promise <= CONVERGED * here.objective().abs().max(1.0)
            || here.objective() - HOPELESS * promise > cutoff
        {
            break;
        }
        let merit = |sample: &Sample| sample.objective() + broken(sample);
        let found =
            search_line(functions, &here, (&step, along - ambition * owed), bounds, merit, context);
        let Some((length, next)) = found else {
            if std::mem::replace(&mut is_fresh, true) {
                break;
            }
            metric = first_metric(functions, &here, bounds);
            continue;
        };
        // At the program's solution, the Hessian times the step is the rows' pull less the gradient.
        let mut pushed: Vec<_> = gradient.iter().map(|g| -length * g).collect();
        for (row, pull) in rows.iter().zip(pulls) {
            row.terms.iter().for_each(|&(at, c)| pushed[at] += length * pull * c);
        }
        let mut change = lagrangian(functions, &next, &multipliers);
        add_multiple(&mut change, -1.0, &lagrangian(functions, &here, &multipliers));
        learn(&mut metric, &Vec::from_iter(step.iter().map(|dx| length * dx)), &pushed, change);
        (here, is_fresh) = (next, false);
    }
    Some(Descent { value: here.objective(), point: here.point, multipliers })
}

fn first_metric(functions: &Functions, here: &Sample, bounds: &[Interval]) -> Metric {
    let mut scales = scales(&here.point, bounds);
    let moves = functions
        .row(functions.objective(), &here.slopes)
        .map(|(at, slope)| (slope * scales[at]).abs());
    let steepest = moves.fold(0.0, f64::max);
    let factor = if steepest > 1e-8 { (FIRST_STEP / steepest).sqrt() } else { 1.0 };
    scales.iter_mut().for_each(|scale| *scale *= factor);
    Metric::diagonal(&scales)
}

/// The gradient of the objective plus the first constraints times their multipliers.
fn lagrangian(functions: &Functions, sample: &Sample, multipliers: &[f64]) -> Vec<f64> {
    let mut gradient = vec![0.0; sample.point.len()];
    for (row, weight) in
        multipliers.iter().copied().enumerate().chain([(functions.objective(), 1.0)])
    {
        functions.row(row, &sample.slopes).for_each(|(at, slope)| gradient[at] += weight * slope);
    }
    gradient
}

/// The step, and the share of the excess that it removes.
fn direction(
    metric: &mut Metric,
    gradient: &[f64],
    rows: &mut [Row],
    context: &mut Context,
) -> Option<(f64, Solution)> {
    let wanted: Vec<_> = rows.iter().map(|row| row.range).collect();
    AMBITIONS.into_iter().find_map(|ambition| {
        for (row, range) in rows.iter_mut().zip(&wanted) {
            let forgiven = (1.0 - ambition) * 0_f64.clamp(range.lo(), range.hi());
            let is_stuck = row.terms.iter().all(|term| term.1 == 0.0);
            row.range = if is_stuck {
                Interval::ENTIRE
            } else {
                Interval::new(range.lo() - forgiven, range.hi() - forgiven)
            };
        }
        Some((ambition, minimise(metric, gradient, rows, context)?))
    })
}

/// The length of a step that lowers the merit enough, given its slope, and the sample there.
fn search_line(
    functions: &mut Functions,
    here: &Sample,
    (step, slope): (&[f64], f64),
    bounds: &[Interval],
    merit: impl Fn(&Sample) -> f64,
    context: &mut Context,
) -> Option<(f64, Sample)> {
    let mut length = 1.0_f64;
    for _ in 0..if slope < 0.0 { MOST_CUTS } else { 0 } {
        let Some(next) = functions.sample(moved(&here.point, length, step, bounds), context) else {
            length *= 0.5;
            continue;
        };
        let rise = merit(&next) - merit(here);
        if rise <= SUFFICIENT * length * slope {
            return Some((length, next));
        }
        // The least point of the parabola through what is known.
        length *= (0.5 * length * slope / (length * slope - rise)).clamp(0.1, 0.6);
    }
    None
}

/// The BFGS update in product form. `pushed` is the old Hessian times the step.
fn learn(metric: &mut Metric, step: &[f64], pushed: &[f64], mut change: Vec<f64>) {
    let (expected, mut seen) = (dot(step, pushed), dot(step, &change));
    if !(expected > 0.0 && seen.is_finite()) {
        return;
    } else if seen < DAMPING * expected {
        let kept = (1.0 - DAMPING) * expected / (expected - seen);
        change
            .iter_mut()
            .zip(pushed)
            .for_each(|(y, pushed)| *y = kept * *y + (1.0 - kept) * pushed);
        seen = DAMPING * expected;
    }
    for vector in &mut metric.0 {
        let along = dot(&change, vector) / seen - dot(pushed, vector) / (expected * seen).sqrt();
        add_multiple(vector, -along, step);
    }
}
