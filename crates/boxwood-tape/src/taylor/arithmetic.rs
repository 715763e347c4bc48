//! Sums, products and functions of Taylor models, with a box in each lane.
//!
//! A model claims that, at every solution in the box, its value is within its error of its
//! polynomial. Coefficients are rounded to nearest. The unknowns lie in [−1, 1], so the sum of the
//! magnitudes of all that went into the coefficients, times a small factor, covers their rounding.
//! That sum enters every error, so an infinite or NaN coefficient leaves no finite error.

use boxwood_interval::lanes::{Doubles, Intervals};

use super::monomial::MAX_ORDER;
use super::plan::{Form, Plan, Rule};
use super::series::Series;
use crate::affine::approximate;
use crate::functions::number;
use crate::slabs::centre_and_radius;
use crate::tape::{Instruction, Slot, Tape};

/// Far more than all the underflows of one form, and its square is still a normal number.
const UNDERFLOW: f64 = 1e-140;

/// What is kept of each model beside its coefficients: for each degree, a bound on the terms of that
/// degree and above, then zero, and then the error.
const MEASURES: usize = MAX_ORDER + 3;
const ERROR: usize = MEASURES - 1;

/// One model.
#[derive(Clone, Copy)]
pub struct Model<'a, D> {
    pub coefficients: &'a [D],
    measures: &'a [D; MEASURES],
}

impl<D: Doubles> Model<'_, D> {
    /// At least the sum of the coefficients' magnitudes.
    #[inline(always)]
    pub fn norm(self) -> D {
        self.measures[0]
    }

    #[inline(always)]
    pub fn error(self) -> D {
        self.measures[ERROR]
    }
}

/// An upper bound on `error` plus the rounding of sums whose terms' magnitudes add up to `size`.
/// No sum, and no computation of these two, was a chain of more than `steps` operations.
#[inline(always)]
pub fn with_rounding<D: Doubles>(error: D, size: D, steps: usize) -> D {
    let share = (steps + 16) as f64 * f64::EPSILON;
    size.mul_add(D::splat(share), error).mul_add(D::splat(1.0 + share), D::splat(UNDERFLOW))
}

/// The models of all the forms of a plan.
pub struct Models<'a, D> {
    plan: &'a Plan,
    coefficients: &'a mut [D],
    measures: &'a mut [[D; MEASURES]],
}

impl<'a, D: Doubles> Models<'a, D> {
    /// How many vectors they take.
    pub fn size(plan: &Plan) -> usize {
        plan.monomials.len() + MEASURES * plan.forms.len()
    }

    #[inline(always)]
    pub fn new(plan: &'a Plan, memory: &'a mut [D]) -> Self {
        let (coefficients, measures) = memory.split_at_mut(plan.monomials.len());
        Self { plan, coefficients, measures: measures.as_chunks_mut().0 }
    }

    #[inline(always)]
    pub fn of(&self, form: usize) -> Model<'_, D> {
        Earlier { plan: self.plan, coefficients: self.coefficients, measures: self.measures }
            .of(form)
    }

    /// Computes every model, from the range that each slot has at the solutions.
    #[inline(always)]
    pub fn compute(&mut self, tape: &Tape, ranges: &[Intervals<D>]) {
        let plan = self.plan;
        self.coefficients.fill(D::zero());
        for (index, form) in plan.forms.iter().enumerate() {
            let (coefficients, out) = self.coefficients.split_at_mut(form.cells.start);
            let earlier = Earlier { plan, coefficients, measures: self.measures };
            let (out, targets) = (&mut out[..form.cells.len()], &plan.targets[form.targets..]);
            let mut sum = Sum { out, targets, error: D::zero(), size: D::zero(), steps: 0 };
            earlier.apply(&form.rule, tape, ranges, &mut sum);
            let mut error = with_rounding(sum.error, sum.size, sum.steps);
            if let Some(slot) = form.fallback {
                let Intervals { lo: centre, hi: radius } = centre_and_radius(ranges[slot as usize]);
                // A range that the constraints have narrowed may be tighter, and yet say less.
                let mut variation = D::zero();
                for coefficient in &sum.out[1..] {
                    variation = variation + coefficient.abs();
                }
                let is_useful = error.lt(radius) | error.lt(variation);
                for coefficient in &mut sum.out[1..] {
                    *coefficient = D::select(is_useful, *coefficient, D::zero());
                }
                sum.out[0] = D::select(is_useful, sum.out[0], centre);
                error = D::select(is_useful, error, radius);
            }
            if let Some(last) = sum.out.last_mut().filter(|_| form.names_error) {
                *last = std::mem::replace(&mut error, D::zero());
            }
            self.measures[index] = measure(form, sum.out, error);
        }
    }
}

#[inline(always)]
fn measure<D: Doubles>(form: &Form, coefficients: &[D], error: D) -> [D; MEASURES] {
    let (mut measures, mut tail) = ([D::zero(); MEASURES], D::zero());
    let upward = D::splat(1.0 + (coefficients.len() + 2) as f64 * f64::EPSILON);
    for degree in (0..=MAX_ORDER).rev() {
        let start = degree.checked_sub(1).map_or(0, |lower| form.ends[lower]);
        for coefficient in &coefficients[start as usize..form.ends[degree] as usize] {
            tail = tail + coefficient.abs();
        }
        measures[degree] = tail * upward;
    }
    measures[ERROR] = error;
    measures
}

/// A model while its terms are added up.
struct Sum<'a, D> {
    out: &'a mut [D],
    /// The places of the terms that are still to come.
    targets: &'a [u32],
    /// The arguments of [`with_rounding`].
    error: D,
    size: D,
    steps: usize,
}

impl<D: Doubles> Sum<'_, D> {
    #[inline(always)]
    fn scatter(&mut self, factor: D, terms: &[D]) {
        let (targets, rest) = self.targets.split_at(terms.len());
        for (&term, &target) in terms.iter().zip(targets) {
            let cell = &mut self.out[target as usize];
            *cell = term.mul_add(factor, *cell);
        }
        (self.targets, self.steps) = (rest, self.steps + 2);
    }

    /// Adds some number of `constant`.
    #[inline(always)]
    fn add(&mut self, constant: Intervals<D>) {
        let Intervals { lo: centre, hi: radius } = centre_and_radius(constant);
        self.out[0] = self.out[0] + centre;
        (self.error, self.size) = (self.error + radius, self.size + centre.abs());
    }

    /// Adds a model times some number of `factor`.
    #[inline(always)]
    fn add_times(&mut self, factor: Intervals<D>, model: Model<D>) {
        let Intervals { lo: centre, hi: radius } = centre_and_radius(factor);
        self.scatter(centre, model.coefficients);
        let error = centre.abs().mul_add(model.error(), radius * (model.norm() + model.error()));
        (self.error, self.size) =
            (self.error + error, centre.abs().mul_add(model.norm(), self.size));
    }
}

/// The models before the one that is being computed.
struct Earlier<'a, D> {
    plan: &'a Plan,
    coefficients: &'a [D],
    measures: &'a [[D; MEASURES]],
}

impl<'a, D: Doubles> Earlier<'a, D> {
    #[inline(always)]
    fn of(&self, form: usize) -> Model<'a, D> {
        let coefficients = &self.coefficients[self.plan.forms[form].cells.clone()];
        Model { coefficients, measures: &self.measures[form] }
    }

    #[inline(always)]
    fn apply(&self, rule: &Rule, tape: &Tape, ranges: &[Intervals<D>], sum: &mut Sum<D>) {
        match *rule {
            Rule::Variable(slot) => {
                let Intervals { lo: centre, hi: radius } = centre_and_radius(ranges[slot as usize]);
                sum.out.copy_from_slice(&[centre, radius]);
                sum.size = radius;
            }
            Rule::Constant(slot) => sum.add(ranges[slot as usize]),
            Rule::Offset(form) => {
                let model = self.of(form);
                sum.out.copy_from_slice(&model.coefficients[1..]);
                sum.error = model.error();
            }
            Rule::Product(a, b) => self.product(a, b, sum),
            Rule::Linear(slot, ref operands) => {
                let instruction = &tape.instructions[slot as usize - tape.inputs];
                if let Instruction::Sum { constant, first, .. } = *instruction {
                    sum.add(Intervals::splat(constant));
                    for (term, &operand) in tape.terms[first as usize..].iter().zip(operands) {
                        sum.add_times(Intervals::splat(term.coefficient()), self.of(operand));
                    }
                } else {
                    let form = approximate(instruction, ranges, ranges[slot as usize]);
                    sum.add(form.error);
                    for (&slope, &operand) in form.slopes.iter().zip(operands) {
                        sum.add_times(slope, self.of(operand));
                    }
                }
            }
            Rule::Series(series, argument, ref powers) => D::outlined(
                #[inline(always)]
                || self.series(series, argument, powers, ranges, sum),
            ),
        }
    }

    /// (p + e)(q + f) is pq within |p|f + |q|e + ef, and each term of p drops a tail of q.
    #[inline(always)]
    fn product(&self, a: usize, b: usize, sum: &mut Sum<D>) {
        let Plan { order, forms, monomials, .. } = self.plan;
        let (left, right) = (self.of(a), self.of(b));
        let mut error =
            left.norm().mul_add(right.error(), left.error() * (right.norm() + right.error()));
        for (&factor, monomial) in left.coefficients.iter().zip(&monomials[forms[a].cells.clone()])
        {
            let room = order - monomial.degree();
            sum.scatter(factor, &right.coefficients[..forms[b].ends[room] as usize]);
            error = factor.abs().mul_add(right.measures[room + 1], error);
        }
        (sum.error, sum.size) = (error, left.norm() * right.norm());
    }

    /// Taylor's formula round the argument's constant term, with Lagrange's remainder.
    #[inline(always)]
    fn series(
        &self,
        series: Series,
        argument: Slot,
        powers: &[usize],
        ranges: &[Intervals<D>],
        sum: &mut Sum<D>,
    ) {
        let constant = self.of(self.plan.form_of(argument)).coefficients[0];
        let is_finite = constant.abs().lt(D::splat(f64::INFINITY));
        let centre = Intervals::point(D::select(is_finite, constant, D::zero()));
        let (range, next) = (ranges[argument as usize], powers.len() + 1);
        let coefficients = series.coefficients(centre, 0..next);
        let mut remainder = number(0.0);
        if series.degree() != Some(powers.len()) {
            let highest = series.coefficients(range.hull(centre), next..next + 1)[next];
            remainder = highest * (range - centre).powi(next as i32);
        }
        sum.add(coefficients[0] + remainder);
        for (&coefficient, &power) in coefficients[1..].iter().zip(powers) {
            sum.add_times(coefficient, self.of(power));
        }
        let holds = is_finite & series.is_smooth(range.hull(centre));
        sum.error = D::select(holds, sum.error, D::splat(f64::INFINITY));
    }
}
