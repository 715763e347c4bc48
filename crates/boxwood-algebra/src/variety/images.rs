//! The eliminant and the moments: guessed from their images modulo primes, and confirmed by height.

use dashu_int::IBig;

use super::count::{BATCH_BITS, Count};
use super::quotient::Quotient;
use crate::budget::{Budget, GaveUp, Result};
use crate::groebner::{Extent, Replay, Staircase};
use crate::integer::max_bits;
use crate::modular::{Digits, Field, Lanes, Lift, Lifted, Primes};
use crate::univariate::Univariate;

/// The coefficients of a linear form that almost surely tells all zeros apart are under this.
const GENERIC_RANGE: u32 = 1 << 24;

/// How many variables are added, one by one, to a form that nearly tells the zeros apart, before
/// forms in all of them are tried. Each try costs about half an image.
const HELPERS: u32 = 2;

/// What [`Quotient::eliminate`] gives, over the rationals, times one integer.
pub(super) struct Candidate {
    pub eliminant: Univariate,
    /// For each variable, those of the powers 1 to `order`.
    pub moments: Vec<Univariate>,
    order: usize,
}

impl Candidate {
    pub fn bits(&self) -> usize {
        self.moments.iter().chain([&self.eliminant]).map(|p| max_bits(&p.0)).max().unwrap_or(0)
    }

    /// Whether its eliminant and its first moments are those of a candidate of order 1, times one number.
    pub fn extends(&self, first: &Self, budget: &mut Budget) -> Result<bool> {
        let lead = |candidate: &Self| {
            Univariate::of(Vec::from_iter(candidate.eliminant.0.last().cloned()))
        };
        let (our_lead, their_lead) = (lead(self), lead(first));
        let ours = self.moments.iter().step_by(self.order).chain([&self.eliminant]);
        for (ours, theirs) in ours.zip(first.moments.iter().chain([&first.eliminant])) {
            if ours.times(&their_lead, budget)?.0 != theirs.times(&our_lead, budget)?.0 {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The coefficients, laid out as their images are.
    pub fn digits(&self) -> Digits {
        let zero = IBig::ZERO;
        let size = self.eliminant.degree();
        let padded =
            self.moments.iter().flat_map(|p| p.0.iter().chain(std::iter::repeat(&zero)).take(size));
        Digits::new(self.eliminant.0.iter().chain(padded))
    }
}

pub(super) struct Images<'a> {
    pub count: Count<'a>,
    /// The coefficients of the linear form. Empty until it is chosen.
    pub form: Vec<u32>,
    staircase: &'a Staircase,
    replay: Replay<'a>,
    random: fastrand::Rng,
    /// The images behind the last guess.
    lift: Lift,
    /// What the last image took.
    work: u64,
}

impl<'a> Images<'a> {
    pub fn new(
        count: Count<'a>,
        staircase: &'a Staircase,
        seed: u32,
        budget: &Budget,
    ) -> Result<Self> {
        let replay = Replay::new(count.trace, count.system, Extent::Basis, budget)?;
        let (random, lift) = (fastrand::Rng::with_seed(seed.into()), Lift::default());
        Ok(Self { count, form: Vec::new(), staircase, replay, random, lift, work: 0 })
    }

    /// Guesses the eliminant and the moments up to an order.
    pub fn guess(&mut self, order: usize, budget: &mut Budget) -> Result<Candidate> {
        self.lift = Lift::default();
        loop {
            let (field, image) = self.next(order, budget)?;
            self.lift.push(field, image, budget)?;
            if let Some(Lifted { denominator, mut numerators }) = self.lift.guess(budget)? {
                let size = self.staircase.len();
                let moments = numerators.split_off(size + 1);
                if numerators[size] == denominator {
                    let moments =
                        moments.chunks(size).map(|c| Univariate::of(c.to_vec())).collect();
                    return Ok(Candidate { eliminant: Univariate::of(numerators), moments, order });
                }
            }
        }
    }

    /// Proves the last guess: it agrees with the truth modulo more than their difference can be.
    pub fn confirm(&mut self, candidate: &Candidate, budget: &mut Budget) -> Result<()> {
        let extent = if self.count.is_attained { Extent::Leads } else { Extent::Everything };
        // An exact run spares the primes that may lose a zero, and may give a better height.
        self.count.try_exactly(extent, self.work_of_confirming(candidate) / 3.0, budget)?;
        let (digits, size) = (candidate.digits(), self.staircase.len());
        let check = |field: &Field, image: &[Lanes], budget: &mut Budget| {
            let residues = field.residues(&digits, budget)?;
            let agrees =
                image.iter().zip(&residues).all(|(x, y)| field.mul(x, &residues[size]) == *y);
            if agrees { Ok(field.bits()) } else { Err(GaveUp::Unlucky) }
        };
        let mut lacking = self.bits_to_confirm(candidate);
        Primes::suffice(lacking)?;
        for (field, image) in self.lift.images() {
            lacking -= check(field, image, budget)?;
        }
        while lacking >= 0.0 {
            let (field, image) = self.next(candidate.order, budget)?;
            lacking -= check(&field, &image, budget)?;
        }
        Ok(())
    }

    /// An estimate of what [`confirm`](Self::confirm) takes without a run over the integers.
    pub fn work_of_confirming(&self, candidate: &Candidate) -> f64 {
        let batches =
            self.bits_to_confirm(candidate) / BATCH_BITS - self.lift.images().count() as f64;
        batches.max(0.0) * self.work as f64
    }

    /// With H the bound on the heights, a moment of order j is an integer polynomial over an
    /// integer, all under 2^(jH) × D × (1 + ‖t‖)^D for D zeros. Primes of up to H bits together
    /// may lose a zero, and their agreement says nothing.
    fn bits_to_confirm(&self, candidate: &Candidate) -> f64 {
        if !self.count.is_attained {
            return f64::INFINITY;
        }
        let heights = candidate.order + usize::from(!self.count.is_exact);
        let norm: f64 = self.form.iter().map(|&c| f64::from(c)).sum();
        let size = self.staircase.len() as f64;
        let truth = heights as f64 * self.count.height + size.log2() + size * (1.0 + norm).log2();
        truth + candidate.bits() as f64 + 3.0
    }

    fn next(&mut self, order: usize, budget: &mut Budget) -> Result<(Field, Vec<Lanes>)> {
        let mut before = budget.spent();
        let field = self.count.next_valid(&mut self.replay, budget)?;
        let quotient = Quotient::new(self.staircase, &field, &self.replay, budget)?;
        if self.form.is_empty() {
            let start = budget.spent();
            self.form = self.choose_form(&quotient, &field, budget)?;
            before += budget.spent() - start;
        }
        let image = quotient.eliminate(&self.form, order, budget)?;
        self.work = budget.spent() - before;
        Ok((field, image))
    }

    /// A linear form with small coefficients that seems to differ at all of the zeros.
    fn choose_form(
        &mut self,
        quotient: &Quotient,
        field: &Field,
        budget: &mut Budget,
    ) -> Result<Vec<u32>> {
        let variables = self.count.system.variables;
        let mut repeats = |form: &[u32]| -> Result<usize> {
            let eliminant = quotient.eliminate(form, 0, budget)?;
            let slope = field.derivative(&eliminant);
            Ok(field.gcd(eliminant, slope, budget)?.map_or(usize::MAX, |common| common.len() - 1))
        };
        let mut form: Vec<u32> = (1..=variables).map(|v| u32::from(v == variables)).collect();
        let mut found = repeats(&form)?;
        // A variable that tells most zeros apart needs little help, and small forms keep numbers small.
        for (weight, variable) in (1..=HELPERS).zip((0..variables).rev().skip(1)) {
            if found > 0 && found <= self.staircase.len() / 4 {
                form[variable] = weight;
                found = repeats(&form)?;
            }
        }
        if found == 0 {
            return Ok(form);
        }
        let mut draw =
            |range| (0..variables).map(|_| self.random.u32(0..range)).collect::<Vec<_>>();
        let generic = draw(GENERIC_RANGE);
        let fewest = repeats(&generic)?;
        let mut range = 2 * variables as u32;
        while found > fewest {
            if range > GENERIC_RANGE {
                return Ok(generic);
            }
            form = draw(range);
            found = repeats(&form)?;
            range *= 3;
        }
        Ok(form)
    }
}
