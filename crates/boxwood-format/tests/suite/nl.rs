//! AMPL's `.nl` files.

use boxwood_expr::{Interval, Model};
use boxwood_format::{ErrorKind, Names, read, read_nl, write_minibex};

pub const NL: &str = include_str!("../models/everything.nl");

/// The binary form of a file of text.
pub fn binary(text: &str, is_big_endian: bool) -> Vec<u8> {
    let lines: Vec<_> = text.lines().collect();
    let header = lines[..10].join("\n").replacen('g', "b", 1) + "\n";
    let mut bytes = header
        .replace(" 0 0 0 1\t", if is_big_endian { " 0 0 2 1\t" } else { " 0 0 1 1\t" })
        .into_bytes();
    let mut segment = ' ';
    for line in &lines[10..] {
        let line = line.split('\t').next().unwrap();
        let first = line.chars().next().unwrap();
        let has_letter = first.is_alphabetic() || "rb".contains(segment);
        segment = if first.is_alphabetic() { first } else { segment };
        bytes.extend(has_letter.then_some(first as u8));
        for (at, word) in line[usize::from(has_letter)..].split_whitespace().enumerate() {
            let is_real = "nrb".contains(segment) || !has_letter && at == 1;
            let mut item = match (word.parse::<f64>(), word.len() as i32) {
                (Ok(number), _) if is_real => number.to_le_bytes().to_vec(),
                (Ok(number), _) if first == 's' => (number as i16).to_le_bytes().to_vec(),
                (Ok(number), _) => (number as i32).to_le_bytes().to_vec(),
                (Err(_), length) => length.to_le_bytes().to_vec(),
            };
            if is_big_endian {
                item.reverse();
            }
            bytes.extend(item);
            bytes.extend(word.bytes().filter(|_| word.parse::<f64>().is_err()));
        }
    }
    bytes
}

/// A file that minimises an expression, with its items parted by spaces, of two free variables.
fn minimising(expression: &str) -> String {
    let header = "g3 1 1 0\n2 0 1\n0 1\n0 0\n0 2 0\n0 0\n0 0\n0 0\n0 0\n0 0 0 0 0\n";
    format!("{header}O0 0\n{}\nb\n3\n3\n", expression.replace(' ', "\n"))
}

fn model(text: &str) -> Model {
    read(text.as_bytes(), "-").unwrap().into_model()
}

fn value(expression: &str, point: [f64; 2]) -> Interval {
    let model = model(&minimising(expression));
    model.dag().evaluate(model.objective().unwrap().expr(), &point.map(Interval::point))
}

#[test]
fn every_segment() {
    let names = Names::default().columns(b"angle\r\ncount\r\nrate\r\nis_on\r\nstock\r\n");
    let parsed = read_nl(NL.as_bytes(), "a.nl", names).unwrap();
    assert!(parsed.warnings().is_empty());
    insta::assert_snapshot!(write_minibex(parsed.model()));
}

#[test]
fn the_binary_forms_give_the_same_model() {
    for is_big_endian in [false, true] {
        let parsed = read(&binary(NL, is_big_endian), "-").unwrap();
        assert_eq!(write_minibex(parsed.model()), write_minibex(&model(NL)));
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for file in [NL.into(), binary(NL, false)] {
        assert!((0..file.len()).all(|end| read(&file[..end], "a.nl").is_err()));
    }
}

#[test]
fn operators() {
    let (x, y) = (0.625_f64, -2.75_f64);
    #[rustfmt::skip]
    let table = [
        ("o0 v0 v1", x + y), ("o1 v0 v1", x - y), ("o2 v0 v1", x * y), ("o3 v0 v1", x / y),
        ("o4 v1 v0", y % x), ("o5 v0 v1", x.powf(y)), ("o5 v1 n3", y.powi(3)), ("o6 v1 v0", 0.0),
        ("o11 3 v0 v1 n0", y), ("o12 3 v0 v1 n0", x), ("o13 v1", -3.0), ("o14 v1", -2.0),
        ("o15 v1", -y), ("o16 v0", -x), ("o37 v0", x.tanh()), ("o38 v0", x.tan()),
        ("o39 v0", x.sqrt()), ("o40 v0", x.sinh()), ("o41 v0", x.sin()), ("o42 v0", x.log10()),
        ("o43 v0", x.ln()), ("o44 v0", x.exp()), ("o45 v0", x.cosh()), ("o46 v0", x.cos()),
        ("o47 v0", x.atanh()), ("o48 v0 v1", x.atan2(y)), ("o49 v0", x.atan()),
        ("o50 v0", x.asinh()), ("o51 v0", x.asin()), ("o52 o16 v1", (-y).acosh()),
        ("o53 v0", x.acos()), ("o55 v1 v0", -4.0), ("o64 3 n5 n-1 n2 n0.5 n7 v0", 1.875),
        ("o64 3 n5 n-1 n2 n0.5 n7 v1", -10.75),
    ];
    for (expression, expected) in table {
        let found = value(expression, [x, y]);
        assert!((found - expected).mag() < 1e-14, "{expression}: {found}, not {expected}");
    }
}

#[test]
fn comparisons_are_exact_at_a_tie() {
    for (code, holds) in [
        (22, [1, 0, 0]),
        (23, [1, 1, 0]),
        (24, [0, 1, 0]),
        (28, [0, 1, 1]),
        (29, [0, 0, 1]),
        (30, [1, 0, 1]),
    ] {
        let found = [1.0, 2.0, 3.0].map(|x| value(&format!("o35 o{code} v0 v1 n1 n0"), [x, 2.0]));
        assert_eq!(found, holds.map(|holds| Interval::point(holds.into())), "o{code}");
    }
}

#[test]
fn a_branch_that_is_not_taken_need_not_be_defined() {
    let cases = [
        ("o35 o29 v0 n0 o43 v0 n7", 7.0),
        ("o35 o23 v0 n0 n7 o39 v0", 7.0),
        ("o35 o21 o29 v0 n0 o22 o43 v0 n1 n7 n8", 8.0),
        ("o35 o34 o20 o23 v0 n0 o22 o43 v0 n1 n7 n8", 8.0),
    ];
    for (expression, expected) in cases {
        assert_eq!(value(expression, [-1.0, 0.0]), Interval::point(expected), "{expression}");
    }
    assert!(value("o35 o22 v0 n0 o43 v0 n7", [-1.0, 0.0]).is_empty());
}

#[test]
fn decimals_are_exact() {
    assert_eq!(value("o1 o2 n0.1 n3 n.3", [0.0; 2]), Interval::ZERO);
}

#[test]
fn refusals_name_the_cause_and_the_place() {
    let cases = [
        (minimising("o0 v0 o57 v1 n0"), "the operator `round` is not supported", 14),
        (minimising("o999"), "the operator `o999` is not supported", 12),
        (minimising("v2"), "there is no variable 2: the header counts 2", 12),
        (minimising("nan"), "expected a number, but found `an`", 12),
        (
            minimising("o5 v0 o39 n4.000000000000000000001"),
            "a power whose base may not be positive needs a number as its exponent",
            15,
        ),
        (NL.replace("S4 1 scale", "S4 1 sosno"), "special ordered sets are not supported", 11),
        (
            NL.replace("S4 1 scale", "F0 1 -1 gsl_sf_zeta"),
            "the imported function `gsl_sf_zeta` is not supported",
            11,
        ),
        (NL.replace("4 3\n1 4", "5 1 2\n1 4"), "`complements` is not supported", 44),
        (NL.replace(" 1 1 0 1 0", " 1 2 0 1 0"), "the counts of the variables do not add up", 7),
    ];
    for (text, message, line) in cases {
        let error = read(text.as_bytes(), "a.nl").unwrap_err();
        assert_eq!((error.message(), error.line()), (message, line));
    }
    let file = binary(&NL.replace("o2\n", "o59\n"), false);
    let error = read_nl(&file, "a.nl", Names::default().rows(b"first\nflow[3]\n")).unwrap_err();
    assert!(error.message().starts_with("the operator `count` is not supported, at byte "));
    assert!(error.message().ends_with(", in `flow[3]`"), "{error}");
}

#[test]
fn a_power_that_could_lose_a_solution_is_refused() {
    let is_read = |bounds: &str| {
        let text = minimising("o5 v0 v1").replace("b\n3\n3", &format!("b\n{bounds}"));
        read(text.as_bytes(), "a.nl").is_ok()
    };
    let bounds = ["3\n4 2", "2 0\n4 0", "2 0\n4 2", "3\n4 2.5", "2 1\n4 0"];
    assert_eq!(bounds.map(is_read), [false, false, true, true, true]);
}

#[test]
fn limits() {
    let deep = minimising(&("o41 ".repeat(60_000) + "v0"));
    for text in [NL.replace(" 5 4 1", " 2000000000 4 1"), minimising("n1e999999999"), deep] {
        assert_eq!(read(text.as_bytes(), "a.nl").unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn names_of_another_model_are_not_used() {
    let parsed = read_nl(NL.as_bytes(), "a.nl", Names::default().columns(b"a\nb\n")).unwrap();
    assert_eq!((parsed.warnings().len(), parsed.model().variables()[0].name()), (1, "x1"));
}
