//! Seeded random systems that are rich in shared parts, partial functions and interval constants.

use boxwood::expr::Rational;
use boxwood::{Interval, Model, Term, Var};

pub const VARIABLES: usize = 7;

/// The bound of every variable's domain.
pub const REACH: i32 = 3;

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % bound as u64) as usize
    }

    /// A multiple of one half, so that sums cancel and poles are hit exactly.
    pub fn point(&mut self) -> Vec<Interval> {
        let mut half = || self.below(4 * REACH as usize + 1) as f64 / 2.0 - f64::from(REACH);
        (0..VARIABLES).map(|_| Interval::point(half())).collect()
    }

    fn pick(&mut self, pool: &[Term]) -> Term {
        pool[self.below(pool.len())].clone()
    }

    fn coefficient(&mut self) -> Term {
        let (numerator, denominator) =
            [(1, 1), (1, 1), (1, 1), (-1, 1), (2, 1), (-3, 1), (1, 10), (1, 3), (0, 1)]
                [self.below(9)];
        Rational::new(numerator, denominator).unwrap().into()
    }

    fn sum(&mut self, pool: &[Term], length: usize) -> Term {
        (0..length).map(|_| self.coefficient() * self.pick(pool)).sum()
    }

    fn compound(&mut self, pool: &[Term]) -> Term {
        let (a, b, c) = (self.pick(pool), self.pick(pool), self.coefficient());
        match self.below(18) {
            0 | 1 => self.sum(pool, 3),
            2 | 3 => a * b * self.pick(pool),
            4 => a / b,
            5 => a.sqr(),
            6 => &a * (c + &a),
            7 => (&a + c).powi(3) + self.coefficient() * a.sqr(),
            8 => a.ln(),
            9 => (a + 2).sqrt(),
            10 => a.sin() + c * a.cos(),
            11 => {
                let wave =
                    |angle: Term, sine: usize| if sine == 0 { angle.cos() } else { angle.sin() };
                c * wave(&a - &b, self.below(2)) * wave(a + b, self.below(2))
            }
            12 => &a * b + c * a * self.pick(pool),
            13 => a.atan().exp(),
            14 => a.abs().min(b),
            15 => a.chi(b, c),
            16 => a.powi(-2) * a,
            _ => a * Interval::new(1.0, 1.25),
        }
    }

    /// A model with no constraint, and expressions for it.
    pub fn system(&mut self) -> (Model, Vec<Term>) {
        let mut model = Model::new();
        let range = -f64::from(REACH)..=f64::from(REACH);
        let variables: Vec<Var> = (0..VARIABLES)
            .map(|i| model.variable(format!("x{i}"), range.clone()).unwrap())
            .collect();
        let mut pool: Vec<Term> = variables.iter().map(Term::from).collect();
        for _ in 0..2 + self.below(6) {
            pool.push(self.compound(&pool));
        }
        let shape = self.below(4);
        let row = |i: usize| match shape {
            // One long sum, a little different in each row.
            0 => self.coefficient() * (pool.iter().sum::<Term>() + self.sum(&pool, 1)),
            // Nested prefixes and suffixes.
            1 => {
                let (prefix, suffix) = pool.split_at(i + 2);
                (i + 1) as f64 * prefix.iter().sum::<Term>() - suffix.iter().sum::<Term>()
            }
            _ => self.sum(&pool, 4) + self.compound(&pool),
        };
        (model, (0..VARIABLES).map(row).collect())
    }
}
