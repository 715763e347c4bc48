//! Odd roots, and the families in which the derivative of each order is the next.

use boxwood_interval::internal::{atanhc, atanhccc, preimage, sinc};

use super::facts::Growth::{Logarithmic, Poles, Root, Undefined, Vanishes};
use super::facts::Smoothness::{Smooth, SteepAt};
use super::facts::{BinaryFacts, Domain, Facts, Lanes, OPEN_UNIT, Parity, Spelling, keeps_sign};
use super::names::BinaryOp;
use crate::{Rational, Term};

pub(super) static ROOT: BinaryFacts = BinaryFacts::Family {
    has_order: |n| n > 1 && n % 2 == 1,
    facts: Facts {
        domain: Domain::All,
        smoothness: SteepAt(&[0.0]),
        is_monotonic_on: |_| true,
        period: None,
        parity: Parity::Neither,
        growth: |_| [Root, Root],
        image: |x, n| x.nthroot(n as u32),
        lanes: Lanes::Scalar {
            preimage: |z, x, n| x.intersect(z.powi(n)),
            slope: |_, z, n| (z.powi(n - 1) * f64::from(n)).recip(),
            cost: 100,
        },
        exact: |x, n| x.exact_root(n as u32),
        derivative: |_, z, n| (n * z.abs().pow(n - 1)).recip(),
        spelling: Spelling::Formula(|x, n| x.sign() * x.abs().pow(Term::from(n).recip())),
    },
};

pub(super) static POLYGAMMA: BinaryFacts = BinaryFacts::Family {
    has_order: |n| n >= 0,
    facts: Facts {
        domain: Domain::OffNonPositiveIntegers,
        smoothness: Smooth,
        is_monotonic_on: |x| x.lo() > 0.0,
        period: None,
        parity: Parity::Neither,
        growth: |n| [Poles, if n == 0 { Logarithmic } else { Vanishes }],
        image: |x, n| x.polygamma(n as u32),
        lanes: Lanes::Scalar {
            preimage: |z, x, n| z.polygamma_rev(x, n as u32),
            slope: |x, _, n| x.polygamma(n as u32 + 1),
            cost: 1000,
        },
        exact: |_, _| None,
        derivative: |x, _, n| x.of_order(BinaryOp::Polygamma, n + 1),
        spelling: Spelling::Name,
    },
};

pub(super) static SINC: BinaryFacts = BinaryFacts::Family {
    has_order: |n| n >= 0,
    facts: Facts {
        domain: Domain::All,
        smoothness: Smooth,
        is_monotonic_on: |_| false,
        period: None,
        parity: Parity::Neither,
        growth: |_| [Vanishes, Vanishes],
        image: |x, n| sinc(x, n as u32),
        lanes: Lanes::Scalar {
            preimage: |z, x, n| preimage(z, x, |x| sinc(x, n as u32)),
            slope: |x, _, n| sinc(x, n as u32 + 1),
            cost: 300,
        },
        exact: |x, n| x.is_zero().then(|| sinc_at_zero(n)),
        derivative: |x, _, n| x.of_order(BinaryOp::Sinc, n + 1),
        spelling: Spelling::Formula(spell_sinc),
    },
};

pub(super) static ATANHC: BinaryFacts = BinaryFacts::Family {
    has_order: |n| n >= 0,
    facts: Facts {
        domain: OPEN_UNIT,
        smoothness: Smooth,
        is_monotonic_on: keeps_sign,
        period: None,
        parity: Parity::Neither,
        growth: |_| [Undefined, Undefined],
        image: |x, n| atanhc(x, n as u32),
        lanes: Lanes::Scalar {
            preimage: |z, x, n| preimage(z, x, |x| atanhc(x, n as u32)),
            slope: |x, _, n| atanhc(x, n as u32 + 1),
            cost: 300,
        },
        exact: |x, n| atanh_quotient_at_zero(n, 1).filter(|_| x.is_zero()),
        derivative: |x, _, n| x.of_order(BinaryOp::Atanhc, n + 1),
        spelling: Spelling::Formula(|x, n| spell_atanh_quotient(x, n, 1)),
    },
};

pub(super) static ATANHCCC: BinaryFacts = BinaryFacts::Family {
    has_order: |n| n >= 0,
    facts: Facts {
        domain: OPEN_UNIT,
        smoothness: Smooth,
        is_monotonic_on: keeps_sign,
        period: None,
        parity: Parity::Neither,
        growth: |_| [Undefined, Undefined],
        image: |x, n| atanhccc(x, n as u32),
        lanes: Lanes::Scalar {
            preimage: |z, x, n| preimage(z, x, |x| atanhccc(x, n as u32)),
            slope: |x, _, n| atanhccc(x, n as u32 + 1),
            cost: 600,
        },
        exact: |x, n| atanh_quotient_at_zero(n, 3).filter(|_| x.is_zero()),
        derivative: |x, _, n| x.of_order(BinaryOp::Atanhccc, n + 1),
        spelling: Spelling::Formula(|x, n| spell_atanh_quotient(x, n, 3)),
    },
};

fn sinc_at_zero(n: i32) -> Rational {
    Rational::new([1, 0, -1, 0][n as usize % 4], i64::from(n) + 1)
        .expect("an order is not negative")
}

/// The `n`th derivative at 0 of Σ xᵐ / (m + `order`) over even m.
fn atanh_quotient_at_zero(n: i32, order: i64) -> Option<Rational> {
    let factorial = if n % 2 == 0 { Rational::factorial(n.into())? } else { Rational::ZERO };
    factorial.checked_div(&(i64::from(n) + order).into())
}

/// `limit` at 0, and elsewhere the `n`th derivative of f/x^`order`, given each derivative of f.
///
/// By Leibniz's rule, g = f/xᵖ has g⁽ⁿ⁾ = Σ C(n, k) (−p)(−p − 1)…(−p − k + 1) f⁽ⁿ⁻ᵏ⁾ / xᵖ⁺ᵏ.
fn spell_quotient(x: &Term, n: i32, order: i32, limit: Term, f: impl Fn(i32) -> Term) -> Term {
    let nonzero = x.abs().chi(1, x);
    let mut factor = Term::from(1);
    let terms = (0..=n).map(|k| {
        let term = &factor * f(n - k) * nonzero.powi(-order - k);
        factor = &factor * (n - k) * (-order - k) / (k + 1);
        term
    });
    x.abs().chi(limit, terms.sum::<Term>())
}

fn spell_sinc(x: &Term, n: i32) -> Term {
    let wave = |k: i32| (1 - (k & 2)) * if k % 2 == 0 { x.sin() } else { x.cos() };
    spell_quotient(x, n, 1, sinc_at_zero(n).into(), wave)
}

fn spell_atanh_quotient(x: &Term, n: i32, order: i32) -> Term {
    let factorial = |k: i32| (1..=k).product::<Term>();
    // The derivatives of atanh x, less x if the order is 3.
    let linear = order / 3;
    let f = |k: i32| match k {
        0 => x.atanh() - linear * x,
        1 => (1 - x.sqr()).recip() - linear,
        _ => factorial(k - 1) * ((1 - x).powi(-k) + (2 * (k % 2) - 1) * (1 + x).powi(-k)) / 2,
    };
    spell_quotient(x, n, order, (1 - n % 2) * factorial(n) / (n + order), f)
}
