//! Systems that look different modulo the very primes that guide the computation.

use boxwood_algebra::{Answer, Rational};

use crate::{answer, listed, solutions};

/// The product of the first primes that are used: those just under 2^28.
fn special(count: usize) -> Rational {
    let is_prime = |n: &i64| (2..=n.isqrt()).all(|d| n % d != 0);
    (0..1 << 28).rev().filter(is_prime).take(count).fold(Rational::ONE, |all, p| all * p.into())
}

/// Special for the guiding prime alone, for the first run too, and for several runs.
const COUNTS: [usize; 4] = [1, 9, 17, 41];

#[test]
fn a_solution_that_is_at_infinity_modulo_the_primes_is_not_lost() {
    for p in COUNTS.map(special) {
        // Modulo the primes these have one solution, none, and two. The one is a true solution.
        let hidden = format!("(x - 1)*({p}*x - 1) + y - x = 0; y = x");
        assert_eq!(solutions("x; y", &hidden).as_slice().len(), 2);
        assert_eq!(
            solutions("x; y", &format!("x + y = 0; x + (1 + {p})*y = 1")).as_slice().len(),
            1
        );
        let cancelling = format!(
            "x*y = 1; x*y*(1 + {p}*y) + y^2*{p}*(y - 3) + (y - 1)*(y - 2) - {p}*y = 1 - 2*{p}*y"
        );
        assert_eq!(solutions("x; y", &cancelling).as_slice().len(), 3);
    }
}

#[test]
fn a_miss_by_a_multiple_of_the_primes_is_a_miss() {
    for p in COUNTS.map(special) {
        assert!(listed("x; y", &format!("x^2 = 2; x*y = 1; 2*y^2 = 1 + {p}")).is_empty());
        assert!(listed("x; y", &format!("x^2 = 0; y^2 = 0; x*y = {p}")).is_empty());
    }
}

#[test]
fn solutions_that_meet_modulo_the_primes_stay_apart() {
    for p in COUNTS.map(special) {
        for equations in [format!("x*(x - {p}) = 0; y = 1"), format!("x*(x - {p}) = y; y^2 = 0")] {
            assert_eq!(solutions("x; y", &equations).as_slice().len(), 2);
        }
    }
}

#[test]
fn a_curve_modulo_the_primes_is_no_curve_and_the_reverse() {
    for p in COUNTS.map(special) {
        assert_eq!(listed("x; y", &format!("x = y; x = (1 + {p})*y")), ["0 0"]);
        let far_line = format!("x*({p}*x - 1) = 0; y*({p}*x - 1) = 0");
        assert!(matches!(answer("x; y", &far_line), Answer::Infinite { dimension: 1, .. }));
    }
}
