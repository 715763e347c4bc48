//! Reading is exact, and printing rounds outward.

use boxwood_interval::Interval;

use crate::samples::Samples;

fn read(text: &str) -> Interval {
    text.parse().unwrap()
}

#[test]
fn literals_get_their_tightest_enclosure() {
    let above = |x: f64| Interval::new(x, x.next_up());
    let cases = [
        ("0.1", above(0.1_f64.next_down())),
        ("0.3", above(0.3)),
        ("-.5E+1", Interval::point(-5.0)),
        ("9007199254740993", above(9007199254740992.0)),
        ("1e999999999", above(f64::MAX)),
        ("1e-99999999999999999999999", above(0.0)),
        ("0e99999999999999999999999", Interval::ZERO),
        ("0X1.8P1", Interval::point(3.0)),
        ("0x1.00000000000001p0", above(1.0)),
        ("0x3p-1075", above(5e-324)),
        ("0x1p1024", above(f64::MAX)),
        (" [ 1 , 2 ] ", Interval::new(1.0, 2.0)),
        ("[-Infinity, +inf]", Interval::ENTIRE),
        ("[empty]", Interval::EMPTY),
    ];
    for (text, expected) in cases {
        assert_eq!(read(text), expected, "{text}");
    }
    assert_eq!(read(&format!("1.{}1", "0".repeat(100_000))), above(1.0));
    assert_eq!(read(&format!("0.{}", "9".repeat(100_000))), above(1_f64.next_down()));
}

#[test]
fn bad_text_is_an_error_that_quotes_it() {
    for text in ["", ".", "1e", "--1", "1e+-2", "0x", "nan", "inf", "1,2", "[1,2,3]", "½", "[]"] {
        assert!(text.parse::<Interval>().is_err(), "{text}");
    }
    let error = |text: &str| text.parse::<Interval>().unwrap_err().to_string();
    assert_eq!(error("[1, two]"), "`two` is not a number");
    assert_eq!(error("[1, 2"), "`[1, 2` lacks its closing `]`");
    assert!(error("[2, 1]").starts_with("`[2, 1]` holds no real number"));
}

#[test]
fn printing_reads_well() {
    assert_eq!(Interval::new(-0.0, 1500.0).to_string(), "[0, 1500]");
    assert_eq!(Interval::point(0.1).to_string(), "[0.1, 0.10000000000000001]");
    assert_eq!(format!("{:.3}", Interval::new(-0.0012345, 9.999)), "[-0.00124, 10]");
    assert_eq!(format!("{:.2}", Interval::new(1.25e-9, 1.25e30)), "[1.2e-9, 1.3e30]");
    assert_eq!(format!("{:>9.1}", Interval::PI), "   [3, 4]");
}

#[test]
fn printed_intervals_read_back_no_smaller() {
    let mut samples = Samples::new(8);
    for digits in (0..20).cycle().take(3000) {
        let x = samples.interval();
        let text = format!("{x:.digits$}");
        assert!(x.is_subset(read(&text)), "{x:?} printed as {text}");
        assert_eq!(read(&format!("{x:.800}")), x);
    }
}
