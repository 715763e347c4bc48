//! The complex zeros of a system, written as functions of the roots of one polynomial.
//!
//! Everything is guessed modulo primes and then proven. `docs/algebra.md` has the arguments.

mod count;
mod images;
mod quotient;
mod substitute;

use dashu_int::IBig;

use crate::budget::{Budget, GaveUp, Result};
use crate::groebner::{Extent, Staircase, dimension, learn, run_exactly, until_lucky};
use crate::modular::Primes;
use crate::system::System;
use crate::univariate::{Root, Univariate};
use count::Count;
use images::{Candidate, Images};
use substitute::Substitution;

pub(crate) enum Variety {
    Finite(Points),
    /// With its dimension.
    Infinite(usize),
}

/// Each real root t of the eliminant gives one real zero, whose coordinates are the numerators'
/// values at t over the denominator's, and there is no other.
#[derive(Clone, Debug, Default)]
pub(crate) struct Points {
    /// The number of complex zeros, with their multiplicities.
    pub count: usize,
    /// It has no multiple root.
    pub eliminant: Univariate,
    pub denominator: Univariate,
    pub numerators: Vec<Univariate>,
    /// The real roots, each with the multiplicity of its zero.
    pub roots: Vec<(Root, usize)>,
}

/// Finds the zeros. Unless `prove_infinite` is set, [`Variety::Infinite`] is a guess.
pub(crate) fn variety(
    system: &System,
    prove_infinite: bool,
    budget: &mut Budget,
) -> Result<Variety> {
    if system.variables == 1 && !system.equations.is_empty() {
        return on_a_line(system, budget).map(Variety::Finite);
    }
    until_lucky(|primes, number| attempt(system, prove_infinite, primes, number, budget))
}

fn on_a_line(system: &System, budget: &mut Budget) -> Result<Points> {
    let mut common = Univariate::default();
    for equation in &system.equations {
        let mut coefficients = vec![IBig::ZERO; equation.degree() + 1];
        for (monomial, c) in equation.monomials.iter().zip(&equation.coefficients) {
            coefficients[monomial.degree() as usize] = c.clone();
        }
        common = common.gcd(&Univariate::of(coefficients), budget)?;
    }
    let mut points = Points::of(&common, budget)?.0;
    points.denominator = Univariate::one();
    points.numerators = vec![Univariate::of(vec![IBig::ZERO, IBig::ONE])];
    Ok(points)
}

fn attempt(
    system: &System,
    prove_infinite: bool,
    mut primes: Primes,
    seed: u32,
    budget: &mut Budget,
) -> Result<Variety> {
    let mut trace = learn(system, primes.next()?, budget)?;
    let dimension = dimension(&trace, budget)?;
    if dimension > 0 {
        if prove_infinite {
            run_exactly(&trace, system, Extent::Everything, budget)?;
        }
        return Ok(Variety::Infinite(dimension));
    }
    let staircase = Staircase::new(&mut trace, budget)?;
    let mut count = Count::new(system, &trace, staircase.len(), primes);
    if staircase.len() == 0 {
        count.prove_at_most(budget)?;
        return Ok(Variety::Finite(Points::default()));
    }
    let mut images = Images::new(count, &staircase, seed, budget)?;
    let mut candidate = images.guess(1, budget)?;
    let (mut points, repeated) = Points::of(&candidate.eliminant, budget)?;
    let most = points.roots.iter().map(|root| root.1).max().unwrap_or(1);
    if most > 1 {
        // The higher moments come with the first, so one confirmation serves for both.
        let fuller = images.guess(most, budget)?;
        images.confirm(&fuller, budget)?;
        fuller.extends(&candidate, budget)?.then_some(()).ok_or(GaveUp::Unlucky)?;
        check_separation(&fuller, &points, most, budget)?;
    } else {
        prove(&mut images, &candidate, repeated.degree() == 0, budget)?;
    }
    points.denominator = candidate.eliminant.derivative().without(&repeated, budget)?;
    for numerator in candidate.moments.drain(..) {
        points.numerators.push(numerator.without(&repeated, budget)?);
    }
    Ok(Variety::Finite(points))
}

/// Proves a guess in the way that looks cheapest. Substitution serves only for simple zeros.
fn prove(
    images: &mut Images,
    candidate: &Candidate,
    is_simple: bool,
    budget: &mut Budget,
) -> Result<()> {
    if is_simple {
        let substitution = Substitution::new(images.count.system, candidate, budget)?;
        let work = substitution.work();
        let by_substitution = |images: &Images| work + images.count.work_by_primes();
        let least = by_substitution(images).min(images.work_of_confirming(candidate));
        let saving = images.count.work_by_primes().min(least).max(least / 8.0);
        images.count.try_exactly(Extent::Leads, saving, budget)?;
        if by_substitution(images) < images.work_of_confirming(candidate) {
            images.count.prove_at_most(budget)?;
            return substitution.check(&images.form, budget);
        }
    }
    images.confirm(candidate, budget)
}

impl Points {
    /// The real roots of a polynomial, and its common factor with its derivative.
    fn of(p: &Univariate, budget: &mut Budget) -> Result<(Self, Univariate)> {
        let repeated = p.gcd(&p.derivative(), budget)?;
        let eliminant = p.without(&repeated, budget)?;
        let mut roots: Vec<_> =
            eliminant.isolate(budget)?.into_iter().map(|root| (root, 1)).collect();
        if !roots.is_empty() {
            for (factor, further) in repeated.square_free_factors(budget)? {
                for (root, multiplicity) in &mut roots {
                    if root.is_root_of(&factor, budget)? {
                        *multiplicity += further;
                    }
                }
            }
        }
        Ok((Self { count: p.degree(), eliminant, roots, ..Self::default() }, repeated))
    }
}

/// Proves that the zeros behind each real multiple root of the eliminant are one point. At a root
/// of multiplicity m, the moments give the means of the powers of m numbers; if the first m of
/// those are the powers of their mean, the numbers are equal.
fn check_separation(
    candidate: &Candidate,
    points: &Points,
    most: usize,
    budget: &mut Budget,
) -> Result<()> {
    let slope = candidate.eliminant.derivative();
    let repeated = candidate.eliminant.gcd(&slope, budget)?;
    let multiple = points.eliminant.gcd(&repeated, budget)?;
    let weight = slope.without(&repeated, budget)?;
    for moments in candidate.moments.chunks(most) {
        let first = moments[0].without(&repeated, budget)?;
        let mut previous = first.clone();
        for moment in &moments[1..] {
            let moment = moment.without(&repeated, budget)?;
            let mut gap = moment.times(&weight, budget)?;
            gap.add_multiple(&IBig::NEG_ONE, 0, &previous.times(&first, budget)?, budget)?;
            if gap.exact_quotient(&multiple, budget)?.is_none() {
                let agreeing = multiple.gcd(&gap, budget)?;
                for (root, _) in points.roots.iter().filter(|root| root.1 > 1) {
                    root.is_root_of(&agreeing, budget)?.then_some(()).ok_or(GaveUp::Unlucky)?;
                }
            }
            previous = moment;
        }
    }
    Ok(())
}
