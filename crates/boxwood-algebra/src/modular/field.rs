//! Residues modulo eight primes, one in each lane, in loops that the compiler vectorises.

use std::array::from_fn;

use boxwood_interval::Arithmetic;
use boxwood_interval::lanes::{Doubles, Kernel, dispatch};
use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};

use super::primes::{PRIME_BITS, Primes};
use crate::budget::{Budget, Result};

pub(crate) const LANES: usize = 8;

/// A residue in each lane, in Montgomery's form: x is held as x × 2^32 modulo the prime.
pub(crate) type Lanes = [u32; LANES];

/// A sum of products of residues, not yet reduced.
pub(crate) type Wide = [u64; LANES];

pub(crate) const ZERO: Lanes = [0; LANES];

/// How many products may be added to a folded sum: 2^60 + 232 × 2^56 is under 2^64.
pub(crate) const FOLD_EVERY: usize = 232;

#[inline(always)]
pub(crate) fn add_product(sum: &mut Wide, a: &Lanes, b: &Lanes) {
    *sum = from_fn(|l| sum[l].wrapping_add(wide_product(a[l], b[l])));
}

#[inline(always)]
fn wide_product(a: u32, b: u32) -> u64 {
    u64::from(a).wrapping_mul(u64::from(b))
}

/// Eight primes.
#[derive(Clone)]
pub(crate) struct Field {
    pub primes: Lanes,
    /// 2^32 modulo the prime, which stands for 1.
    pub one: Lanes,
    /// −1 / prime modulo 2^32.
    minus_inverse: Lanes,
    /// 2^64 modulo the prime.
    square: Lanes,
}

impl Field {
    /// The next eight primes.
    pub fn next(source: &mut Primes) -> Result<Self> {
        let mut primes = ZERO;
        for prime in &mut primes {
            *prime = source.next()?;
        }
        // Each of Newton's steps doubles the correct bits, and an odd p is its own inverse modulo 8.
        let step = |x: u32, p: u32| x.wrapping_mul(2_u32.wrapping_sub(p.wrapping_mul(x)));
        let minus_inverse = primes.map(|p| (0..4).fold(p, |x, _| step(x, p)).wrapping_neg());
        let one = primes.map(|p| p.wrapping_neg() % p);
        let square = from_fn(|l| (wide_product(one[l], one[l]) % u64::from(primes[l])) as u32);
        Ok(Self { primes, one, minus_inverse, square })
    }

    /// At most the base-2 logarithm of the product of the primes.
    pub fn bits(&self) -> f64 {
        self.primes.iter().map(|&p| f64::from(p)).product::<f64>().log2() - 1e-6
    }

    /// The same residues, under 2^32 times the prime.
    #[inline(always)]
    pub fn fold(&self, x: &Wide) -> Wide {
        from_fn(|l| wide_product((x[l] >> 32) as u32, self.one[l]).wrapping_add(x[l] & 0xffff_ffff))
    }

    #[inline(always)]
    pub fn reduce(&self, x: &Wide) -> Lanes {
        self.reduce_folded(&self.fold(x))
    }

    #[inline(always)]
    fn reduce_folded(&self, x: &Wide) -> Lanes {
        self.normal(from_fn(|l| {
            let multiple = (x[l] as u32).wrapping_mul(self.minus_inverse[l]);
            (x[l].wrapping_add(wide_product(multiple, self.primes[l])) >> 32) as u32
        }))
    }

    /// From under twice the prime to under the prime.
    #[inline(always)]
    fn normal(&self, x: Lanes) -> Lanes {
        from_fn(|l| x[l].min(x[l].wrapping_sub(self.primes[l])))
    }

    #[inline(always)]
    pub fn mul(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.reduce_folded(&from_fn(|l| wide_product(a[l], b[l])))
    }

    #[inline(always)]
    pub fn add(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.normal(from_fn(|l| a[l].wrapping_add(b[l])))
    }

    #[inline(always)]
    pub fn neg(&self, a: &Lanes) -> Lanes {
        self.normal(from_fn(|l| self.primes[l].wrapping_sub(a[l])))
    }

    /// The residues that stand for these plain numbers.
    pub fn of(&self, plain: Lanes) -> Lanes {
        self.mul(&plain, &self.square)
    }

    /// `None` if a lane is zero.
    pub fn inverse(&self, a: &Lanes) -> Option<Lanes> {
        if a.contains(&0) {
            return None;
        }
        // a^(p − 2). The squarings and the products are two chains that run side by side.
        let (mut power, mut square) = (self.one, *a);
        for bit in 0..PRIME_BITS {
            let is_set = |l: usize| self.primes[l].wrapping_sub(2) >> bit & 1 == 1;
            power = self.mul(&power, &from_fn(|l| if is_set(l) { square[l] } else { self.one[l] }));
            square = self.mul(&square, &square);
        }
        Some(power)
    }

    /// The sum of the products, up to the end of the shorter slice.
    #[inline]
    pub fn dot(&self, a: &[Lanes], b: &[Lanes]) -> Lanes {
        /// Dispatch compiles it for the widest vectors, whatever flags the build has.
        struct Dot<'a>(&'a Field, &'a [Lanes], &'a [Lanes]);

        impl Kernel for Dot<'_> {
            type Output = Lanes;

            #[inline(always)]
            fn run<D: Doubles>(self) -> Lanes {
                self.0.plain_dot(self.1, self.2)
            }
        }
        dispatch(Arithmetic::best(), Dot(self, a, b))
    }

    #[inline(always)]
    fn plain_dot(&self, a: &[Lanes], b: &[Lanes]) -> Lanes {
        let mut sum = [0; LANES];
        for (a, b) in a.chunks(FOLD_EVERY).zip(b.chunks(FOLD_EVERY)) {
            a.iter().zip(b).for_each(|(a, b)| add_product(&mut sum, a, b));
            sum = self.fold(&sum);
        }
        self.reduce_folded(&sum)
    }

    /// The residues of integers.
    pub fn residues(&self, numbers: &Digits, budget: &mut Budget) -> Result<Vec<Lanes>> {
        let longest = numbers.0.iter().map(|number| number.1.len()).max().unwrap_or(0);
        let base = self.of([1 << PRIME_BITS; LANES]);
        let next = |power: &Lanes| Some(self.mul(power, &base));
        let powers: Vec<Lanes> =
            std::iter::successors(Some(self.square), next).take(longest).collect();
        // Each lane's powers lie side by side, as the digits do.
        let powers: [Vec<u64>; LANES] =
            from_fn(|l| powers.iter().map(|power| power[l].into()).collect());
        budget.spend(200 + 20 * longest)?;
        let mut residues = Vec::with_capacity(numbers.0.len());
        for (sign, digits) in &numbers.0 {
            budget.spend(8 + digits.len())?;
            let mut sum: Wide = [0; LANES];
            for (chunk, digits) in digits.chunks(FOLD_EVERY).enumerate() {
                let rows: [&[u64]; LANES] =
                    from_fn(|l| &powers[l][chunk * FOLD_EVERY..][..digits.len()]);
                for (k, &digit) in digits.iter().enumerate() {
                    add_product(&mut sum, &[digit; LANES], &from_fn(|l| rows[l][k] as u32));
                }
                sum = self.fold(&sum);
            }
            let size = self.reduce_folded(&sum);
            residues.push(if *sign == Sign::Negative { self.neg(&size) } else { size });
        }
        Ok(residues)
    }
}

/// Integers in base 2^28, ready to be reduced modulo many primes.
pub(crate) struct Digits(Vec<(Sign, Vec<u32>)>);

impl Digits {
    pub fn new<'a>(numbers: impl IntoIterator<Item = &'a IBig>) -> Self {
        Self(numbers.into_iter().map(|x| (x.sign(), digits_of(&x.unsigned_abs()))).collect())
    }
}

/// The digits in base 2^28, the lowest first. Two of them are seven bytes.
pub(super) fn digits_of(number: &UBig) -> Vec<u32> {
    let mut bytes = number.to_le_bytes().into_vec();
    bytes.resize(bytes.len().next_multiple_of(7), 0);
    let mut digits = Vec::with_capacity(bytes.len() * 2 / 7);
    for chunk in bytes.as_chunks::<7>().0 {
        let both = u64::from_le_bytes(from_fn(|k| chunk.get(k).copied().unwrap_or(0)));
        digits.extend([(both & ((1 << PRIME_BITS) - 1)) as u32, (both >> PRIME_BITS) as u32]);
    }
    digits
}
