//! Exact numbers: reading, writing, enclosing, and the limits on folding.

use boxwood_expr::{Dag, Interval, Node, Rational, RationalError};

fn exact(text: &str) -> Rational {
    text.parse().unwrap()
}

/// Checks by exact comparison that the enclosure holds the number and could not be narrower.
fn assert_tight(number: &Rational) {
    let (lo, hi) = (number.enclosure().lo(), number.enclosure().hi());
    if lo == hi {
        assert_eq!(Rational::from_f64(lo).as_ref(), Some(number));
    } else {
        assert_eq!(lo.next_up(), hi, "{number}");
        assert!(Rational::from_f64(lo).map_or(lo < 0.0, |lo| lo < *number), "{number}");
        assert!(Rational::from_f64(hi).map_or(hi > 0.0, |hi| hi > *number), "{number}");
    }
}

#[test]
fn enclosures_are_tight_at_every_magnitude() {
    let mut state = 1_u64;
    for exponent in -345..=312 {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        for digits in [1, state >> 40, state >> 11, state] {
            let number = exact(&format!("{digits}e{exponent}"));
            assert_tight(&number);
            assert_tight(&-&number);
            assert_tight(&number.checked_div(&7.into()).unwrap());
        }
        assert_tight(&Rational::new(state as i64 >> 12, (state as i64 & 0xffff_ffff) + 1).unwrap());
    }
}

#[test]
fn doubles_convert_exactly() {
    for value in [0.0, 0.1, -1.5, 5e-324, f64::MIN_POSITIVE, f64::MAX, 9007199254740992.0, 1e22] {
        let number = Rational::from_f64(value).unwrap();
        assert_eq!(number.enclosure(), Interval::point(value));
        assert_eq!(exact(&number.to_string()), number);
        assert_tight(&(&number + &exact("1e-400")));
        assert_tight(&(&number - &exact("1e-400")));
    }
    assert_eq!(Rational::from_f64(f64::NAN), None);
    assert!(Rational::try_from(f64::INFINITY).is_err());
}

#[test]
fn numbers_print_exactly() {
    for text in ["0", "-7", "0.1", "-12.5", "0.00025", "1e-8", "100000000", "1e10", "1.25e400"] {
        assert_eq!(exact(text).to_string(), text);
    }
    assert_eq!(Rational::new(2, -6).unwrap().to_string(), "-1/3");
    assert_eq!(exact("+.5E1"), exact("5."));
}

#[test]
fn bad_text_is_an_error() {
    for text in ["", ".", "e5", "1e", "1e+", "--1", "1.2.3", "0x10", "1_000", "١"] {
        assert!(matches!(text.parse::<Rational>(), Err(RationalError::Malformed { .. })), "{text}");
    }
    for text in ["1e1000000", "1e99999999999999999999"] {
        assert!(matches!(text.parse::<Rational>(), Err(RationalError::OutOfRange { .. })));
    }
}

#[test]
fn huge_constants_stay_symbolic() {
    let mut dag = Dag::new();
    let ten = dag.number(10);
    let huge = dag.power(ten, 1_000_000);
    assert_eq!(dag[huge], Node::Power(ten, 1_000_000));
    assert_eq!(dag.decimal("1e1000000"), Ok(huge));
    assert_eq!(dag.evaluate(huge, &[]).hi(), f64::INFINITY);

    let mut tower = ten;
    for _ in 0..100 {
        tower = dag.mul(tower, tower);
    }
    assert!(dag.evaluate(tower, &[]).lo() > 1e308);
    let minus_one = dag.number(-1);
    assert_eq!(dag.power(minus_one, i32::MAX), minus_one);
}

#[test]
fn arithmetic_is_exact_across_the_size_of_a_word() {
    let parts = [0, 1, -1, 6, -35, 1 << 31, 3_037_000_500, 1 << 62, i64::MAX, i64::MIN];
    let numbers: Vec<Rational> = parts
        .iter()
        .flat_map(|&p| parts.iter().filter_map(move |&q| Rational::new(p, q)))
        .collect();
    // Scaled by this, every operation takes the multiple-precision path.
    let huge = exact("1e40");
    for (a, b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
        let (big_a, big_b) = (a * &huge, b * &huge);
        assert_eq!(Some(a + b), (&big_a + &big_b).checked_div(&huge));
        assert_eq!(a - b, a + &-b);
        assert_eq!(Some(a * b), (&big_a * b).checked_div(&huge));
        assert_eq!(a.checked_div(b), big_a.checked_div(&big_b));
        assert_eq!(a.cmp(b), big_a.cmp(&big_b));
    }
}
