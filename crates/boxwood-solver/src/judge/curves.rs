//! Tells, in floating point, whether solutions that should be isolated form a curve. It proves
//! nothing: the answer only decides how coarsely a part of the domain is given up.

use boxwood_interval::internal::scale;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_linear::internal::dot;
use boxwood_tape::internal::Program;
use boxwood_tape::{Evaluator, Regularity};

/// The most unknowns for which the dense factorisations here are worth their cost.
const MOST_UNKNOWNS: usize = 64;

/// The most steps toward a solution. Where every gradient vanishes, each only halves the distance.
const MOST_STEPS: usize = 40;

/// A point counts as a solution this near to one, relative to the units of the variables.
const CONVERGED: f64 = 1e-10;

/// A gradient that has less than this share of its length outside the span of the others depends on
/// them.
const DEPENDENT: f64 = 1e-6;

/// How far along a curve a second solution is sought, in those units. Less takes the noise round a
/// root of high multiplicity for a curve; more misses small loops.
const STRIDE: f64 = 2e-3;

pub(crate) struct CurveFinder {
    evaluator: Evaluator,
    /// The position of each equation among the constraints.
    rows: Vec<usize>,
    /// The width of each unknown's domain.
    widths: Vec<f64>,
}

/// The equations near a point, in the units of the variables, each scaled to a gradient of length 1.
struct Linearised {
    gradients: Vec<Vec<f64>>,
    residuals: Vec<f64>,
}

impl CurveFinder {
    /// `None` if the system cannot have a curve, or is too large.
    pub fn new(program: &Program, arithmetic: Arithmetic) -> Option<Self> {
        let (model, unknowns) = (program.model(), program.unknowns());
        let constraints = model.constraints();
        let rows: Vec<_> =
            (0..constraints.len()).filter(|&row| constraints[row].is_equation()).collect();
        let is_real = model.variables().iter().all(|variable| variable.is_real());
        (is_real && (2..=MOST_UNKNOWNS).contains(&unknowns) && rows.len() <= 2 * MOST_UNKNOWNS)
            .then(|| Self {
                evaluator: Evaluator::on_equations(program, arithmetic),
                rows,
                widths: model.domain()[..unknowns].iter().map(|side| side.width()).collect(),
            })
    }

    /// What a length in an unknown is measured against, on this side.
    pub fn unit(&self, unknown: usize, side: Interval) -> f64 {
        self.widths.get(unknown).map_or(0.0, |width| scale(side).min(*width))
    }

    /// If a curve of solutions seems to pass through a box or beside it, the constraints whose
    /// gradients depend on one another there.
    pub fn find(&mut self, bounds: &[Interval]) -> Option<Vec<usize>> {
        let units: Vec<_> = (0..self.widths.len()).map(|at| self.unit(at, bounds[at])).collect();
        let mut point = bounds.to_vec();
        point[..units.len()].iter_mut().for_each(|side| *side = Interval::point(side.mid()));
        let distance = |a: &[Interval], b: &[Interval]| {
            let gaps =
                a.iter().zip(b).zip(&units).map(|((a, b), unit)| (a.mid() - b.mid()).abs() / unit);
            gaps.fold(0.0, f64::max)
        };
        let reach = bounds
            .iter()
            .zip(&units)
            .map(|(side, unit)| side.width() / unit)
            .fold(STRIDE, f64::max);

        let first =
            self.converge(&mut point, &units).filter(|_| distance(&point, bounds) <= reach)?;
        let (basis, dependent) = span(&first.gradients);
        let axes = (0..units.len()).map(|axis| {
            let mut direction: Vec<_> = (0..units.len()).map(|at| f64::from(at == axis)).collect();
            basis.iter().for_each(|vector| _ = project_out(&mut direction, vector));
            direction
        });
        let tangent = axes
            .max_by(|a, b| length(a).total_cmp(&length(b)))
            .filter(|_| basis.len() < units.len())?;

        let mut second = point.clone();
        shift(&mut second, &tangent, STRIDE / length(&tangent), &units);
        let stride = distance(&second, &point);
        self.converge(&mut second, &units)?;
        (distance(&second, &point) >= stride / 2.0)
            .then(|| dependent.iter().map(|&row| self.rows[row]).collect())
    }

    /// Moves a point to a solution near it, by the steps of Levenberg and Marquardt. The damping is
    /// the size of the residual, which keeps them short where solutions are not isolated.
    fn converge(&mut self, point: &mut [Interval], units: &[f64]) -> Option<Linearised> {
        for _ in 0..MOST_STEPS {
            let here = self.linearise(point, units)?;
            let damping = length(&here.residuals);
            if damping <= CONVERGED {
                return Some(here);
            }
            // The shortest (step, slack) for which J step + √damping slack is the residual.
            let mut step = vec![0.0; units.len() + self.rows.len()];
            let mut basis = Vec::<Vec<f64>>::new();
            for (row, (gradient, residual)) in
                here.gradients.iter().zip(&here.residuals).enumerate()
            {
                let slack = (0..self.rows.len())
                    .map(|at| if at == row { damping.min(1.0).sqrt() } else { 0.0 });
                let mut vector: Vec<_> = gradient.iter().copied().chain(slack).collect();
                let missing = residual - dot(&vector, &step);
                basis.iter().for_each(|earlier| _ = project_out(&mut vector, earlier));
                let size = normalise(&mut vector);
                step.iter_mut()
                    .zip(&vector)
                    .for_each(|(step, part)| *step += missing / size * part);
                basis.push(vector);
            }
            shift(point, &step, -1.0, units);
        }
        None
    }

    fn linearise(&mut self, point: &[Interval], units: &[f64]) -> Option<Linearised> {
        let mut values = vec![Interval::EMPTY; self.rows.len()];
        let mut entries = vec![Interval::EMPTY; self.evaluator.nonzeros()];
        if self.evaluator.jacobian(point, &mut values, &mut entries) < Regularity::Continuous
            || !values.iter().chain(&entries).all(|x| x.is_bounded() && !x.is_empty())
        {
            return None;
        }
        let (mut gradients, mut residuals, mut entries) = (Vec::new(), Vec::new(), entries.iter());
        for (row, value) in values.into_iter().enumerate() {
            let mut gradient = vec![0.0; units.len()];
            for (variable, entry) in self.evaluator.pattern(row).iter().zip(&mut entries) {
                gradient[variable.index()] =
                    if entry.contains(0.0) { 0.0 } else { entry.mid() * units[variable.index()] };
            }
            let size = normalise(&mut gradient);
            residuals.push(if value.contains(0.0) { 0.0 } else { value.mid() / size });
            gradients.push(gradient);
        }
        residuals.iter().all(|x| x.is_finite()).then_some(Linearised { gradients, residuals })
    }
}

/// An orthonormal basis of the gradients' span, and the first set of them that is dependent.
fn span(gradients: &[Vec<f64>]) -> (Vec<Vec<f64>>, Vec<usize>) {
    // Each vector of the basis comes with the weights of the gradients that make it.
    let (mut basis, mut recipes) = (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new());
    let mut dependent = Vec::new();
    for (row, gradient) in gradients.iter().enumerate() {
        let mut vector = gradient.clone();
        let mut recipe: Vec<_> = (0..gradients.len()).map(|at| f64::from(at == row)).collect();
        for (earlier, weights) in basis.iter().zip(&recipes) {
            let share = project_out(&mut vector, earlier);
            recipe.iter_mut().zip(weights).for_each(|(own, weight)| *own -= share * weight);
        }
        let size = normalise(&mut vector);
        if size > DEPENDENT {
            basis.push(vector);
            recipes.push(recipe.iter().map(|weight| weight / size).collect());
        } else if dependent.is_empty() {
            dependent.extend((0..=row).filter(|&at| recipe[at].abs() > DEPENDENT.sqrt()));
        }
    }
    (basis, dependent)
}

fn shift(point: &mut [Interval], direction: &[f64], amount: f64, units: &[f64]) {
    for ((side, along), unit) in point.iter_mut().zip(direction).zip(units) {
        *side = Interval::point(side.mid() + amount * along * unit);
    }
}

/// Takes from a vector its part along a unit vector, and returns the size of that part.
fn project_out(vector: &mut [f64], unit: &[f64]) -> f64 {
    let share = dot(vector, unit);
    vector.iter_mut().zip(unit).for_each(|(x, along)| *x -= share * along);
    share
}

/// Scales a vector to length 1, unless it is zero, and returns the length that it had.
fn normalise(vector: &mut [f64]) -> f64 {
    let size = length(vector);
    vector.iter_mut().filter(|_| size > 0.0).for_each(|x| *x /= size);
    size
}

fn length(vector: &[f64]) -> f64 {
    vector.iter().fold(0.0, |length, x| length.hypot(*x))
}
