//! The real zeros of polynomials, and exact questions about them.

use std::cmp::Ordering;

use boxwood_expr::{Interval, Rational};
use rustc_hash::FxHashMap;

use crate::ball::Ball;
use crate::budget::{Budget, Result};
use crate::integer::product_work;
use crate::polynomial::Polynomial;
use crate::system::{Equation, System};
use crate::univariate::Univariate;
use crate::variety::{Points, Variety, variety};

/// The accuracy at which a value that may still be zero, or a double, is tested exactly. More makes
/// needless tests rarer; less saves refining before those that are needed.
const SUSPICION_BITS: isize = 64;

/// The common zeros of some polynomials.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Zeros {
    /// There are finitely many complex zeros, and these are the real ones.
    Finite(RealZeros),
    /// The complex zeros hold a curve or more. The real ones may still be few, or none.
    #[non_exhaustive]
    Infinite {
        /// The highest dimension of a component.
        dimension: usize,
    },
}

/// Finds the common zeros of polynomials in at least `variables` variables. There may be more
/// polynomials than variables.
///
/// # Errors
///
/// If the budget ends, or there are over 64 variables.
pub fn zeros(polynomials: &[Polynomial], variables: usize, budget: &mut Budget) -> Result<Zeros> {
    zeros_of(&System::new(polynomials, variables, budget)?, true, budget)
}

/// Unless `prove_infinite` is set, [`Zeros::Infinite`] is a guess.
pub(crate) fn zeros_of(
    system: &System,
    prove_infinite: bool,
    budget: &mut Budget,
) -> Result<Zeros> {
    Ok(match variety(system, prove_infinite, budget)? {
        Variety::Infinite(dimension) => Zeros::Infinite { dimension },
        Variety::Finite(points) => {
            let mut zeros =
                RealZeros { points, bounds: vec![], bits: 96, factors: FxHashMap::default() };
            for zero in 0..zeros.len() {
                let bounds = zeros.enclose(zero, budget)?;
                zeros.bounds.push(bounds);
            }
            Zeros::Finite(zeros)
        }
    })
}

/// Every real zero of a system, held exactly. They are numbered from 0, and a method that is given
/// a number that is too high panics.
#[derive(Clone, Debug)]
pub struct RealZeros {
    points: Points,
    bounds: Vec<Vec<Interval>>,
    /// How far a root of the eliminant is refined at first: about what the last one needed.
    bits: usize,
    /// For a polynomial, the factor of the eliminant at whose roots it vanishes.
    factors: FxHashMap<Polynomial, Univariate>,
}

impl RealZeros {
    /// How many distinct real zeros there are.
    pub fn len(&self) -> usize {
        self.points.roots.len()
    }

    /// Whether there is no real zero.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// How many complex zeros there are, the real ones included, with their multiplicities.
    pub fn complex_count(&self) -> usize {
        self.points.count
    }

    /// A zero's multiplicity: the dimension of its local algebra.
    pub fn multiplicity(&self, zero: usize) -> usize {
        self.points.roots[zero].1
    }

    /// For each coordinate of a zero, the double that it is, or the neighbouring doubles that it
    /// lies strictly between. Zeros that are closer than that can have the same bounds.
    pub fn bounds(&self, zero: usize) -> &[Interval] {
        &self.bounds[zero]
    }

    /// A coordinate of a zero to so many significant digits, as `-1.25e-3` or `0`. It is off by
    /// less than one unit in the last place.
    ///
    /// # Errors
    ///
    /// If the budget ends, or hundreds of thousands of digits are needed.
    pub fn digits(
        &mut self,
        zero: usize,
        variable: usize,
        digits: usize,
        budget: &mut Budget,
    ) -> Result<String> {
        let ball = self.coordinate(zero, variable, Ball::bits_for(digits), budget)?;
        Ok(ball.decimal(digits).expect("the ball is accurate enough"))
    }

    /// How a polynomial's value at a zero compares with 0, exactly.
    ///
    /// # Errors
    ///
    /// If the budget ends.
    pub fn sign(
        &mut self,
        zero: usize,
        polynomial: &Polynomial,
        budget: &mut Budget,
    ) -> Result<Ordering> {
        let mut accuracy = SUSPICION_BITS as usize;
        loop {
            let mut coordinates = FxHashMap::default();
            let mut sum = Ball::whole(0, accuracy);
            for (monomial, c) in polynomial.terms() {
                let mut term = Ball::rational(c, accuracy);
                for (variable, exponent) in monomial.powers() {
                    if let std::collections::hash_map::Entry::Vacant(entry) =
                        coordinates.entry(variable)
                    {
                        entry.insert(self.coordinate(zero, variable, accuracy, budget)?);
                    }
                    budget.spend(12 * product_work(accuracy, accuracy))?;
                    term = &term * &coordinates[&variable].power(exponent);
                }
                sum = &sum + &term;
            }
            if let Some(sign) = sum.sign() {
                return Ok(sign.cmp(&0));
            }
            if accuracy == SUSPICION_BITS as usize && self.vanishes(zero, polynomial, budget)? {
                return Ok(Ordering::Equal);
            }
            accuracy *= 2;
        }
    }

    /// A coordinate, to an [accuracy](Ball::accuracy).
    pub(crate) fn coordinate(
        &mut self,
        zero: usize,
        variable: usize,
        accuracy: usize,
        budget: &mut Budget,
    ) -> Result<Ball> {
        let bounds = self.bounds[zero][variable];
        if let Some(exact) = Rational::from_f64(bounds.lo()).filter(|_| bounds.is_point()) {
            return Ok(Ball::rational(&exact, accuracy.max(64)));
        }
        let mut bits = self.bits.saturating_add(accuracy.saturating_sub(SUSPICION_BITS as usize));
        loop {
            let denominator = self.denominator(zero, bits, budget)?;
            let value =
                self.points.roots[zero].0.value(&self.points.numerators[variable], bits, budget)?;
            match value.divide(&denominator) {
                Some(ball) if ball.accuracy() >= accuracy as isize => return Ok(ball),
                _ => bits += bits / 2,
            }
        }
    }

    /// Refines a root, and evaluates the denominator there.
    fn denominator(&mut self, zero: usize, bits: usize, budget: &mut Budget) -> Result<Ball> {
        let Points { eliminant, denominator, roots, .. } = &mut self.points;
        roots[zero].0.refine(eliminant, bits, budget)?;
        roots[zero].0.value(denominator, bits, budget)
    }

    fn enclose(&mut self, zero: usize, budget: &mut Budget) -> Result<Vec<Interval>> {
        let mut bounds = vec![None; self.points.numerators.len()];
        let mut bits = self.bits;
        while bounds.contains(&None) {
            let denominator = self.denominator(zero, bits, budget)?;
            let spare = denominator.accuracy().min(bits as isize) - SUSPICION_BITS - 12;
            if spare < 0 {
                bits +=
                    if denominator.sign().is_some() { spare.unsigned_abs() + 16 } else { bits / 2 };
                continue;
            }
            if bounds.iter().all(Option::is_none) {
                self.bits = (bits + 24).saturating_sub(spare as usize).max(96);
            }
            for (variable, bound) in
                bounds.iter_mut().enumerate().filter(|(_, bound)| bound.is_none())
            {
                let value = self.points.roots[zero].0.value(
                    &self.points.numerators[variable],
                    bits,
                    budget,
                )?;
                let ball = value.divide(&denominator).expect("the denominator is accurate");
                *bound = self.settle(zero, variable, &ball, budget)?;
            }
            bits += bits / 2;
        }
        Ok(bounds.into_iter().flatten().collect())
    }

    /// The bounds of a coordinate that lies in a ball, if they can be told yet.
    fn settle(
        &mut self,
        zero: usize,
        variable: usize,
        ball: &Ball,
        budget: &mut Budget,
    ) -> Result<Option<Interval>> {
        let suspect = match (ball.tight(), ball.sign()) {
            (Some(bounds), _) => return Ok(Some(bounds)),
            (_, None) => 0.0,
            _ if ball.accuracy() < SUSPICION_BITS => return Ok(None),
            _ => ball.ends()[0].hi(),
        };
        let exact = Rational::from_f64(suspect).expect("a double inside a ball is finite");
        let gap = Polynomial::variable(variable) - Polynomial::constant(exact);
        Ok(self.vanishes(zero, &gap, budget)?.then_some(Interval::point(suspect)))
    }

    /// Whether a polynomial that is not zero vanishes at a zero.
    fn vanishes(
        &mut self,
        zero: usize,
        polynomial: &Polynomial,
        budget: &mut Budget,
    ) -> Result<bool> {
        if !self.factors.contains_key(polynomial) {
            let numerator = self.numerator(&Equation::new(polynomial, budget)?, budget)?;
            self.factors.insert(polynomial.clone(), self.points.eliminant.gcd(&numerator, budget)?);
        }
        self.points.roots[zero].0.is_root_of(&self.factors[polynomial], budget)
    }

    /// A polynomial as a function of the eliminant's root, times a power of the denominator.
    fn numerator(&self, f: &Equation, budget: &mut Budget) -> Result<Univariate> {
        let (mut sum, mut degree) = (Univariate::default(), 0);
        for (monomial, c) in f.monomials.iter().zip(&f.coefficients).rev() {
            for _ in std::mem::replace(&mut degree, monomial.degree())..monomial.degree() {
                sum = sum.times(&self.points.denominator, budget)?;
            }
            let mut term = Univariate::one();
            for variable in monomial.powers().flat_map(|(v, e)| std::iter::repeat_n(v, e as usize))
            {
                term = term.times(&self.points.numerators[variable], budget)?;
            }
            sum.add_multiple(c, 0, &term, budget)?;
        }
        Ok(sum)
    }
}
