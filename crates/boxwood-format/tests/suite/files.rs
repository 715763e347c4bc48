//! One model, saved and typed in the ways that people do.

use boxwood_format::{read, write_minibex};

use crate::support::{REALPAVER, written};

const PLAIN: &str = "// Durée\nVariables\n  x in [-5, oo];\n  y in [-5, 5];\nConstraints\n  \
                     x^2 + y^(-2) = 4*pi;\n  x*y - ln(x)/1e-3 <= 0;\nend\n";

fn assert_reads_as(plain: &str, bytes: &[u8]) {
    let parsed = read(bytes, "model").unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(write_minibex(parsed.model()), written(plain));
    assert_eq!(parsed.warnings().len(), read(plain.as_bytes(), "model").unwrap().warnings().len());
}

#[test]
fn encodings_and_line_ends() {
    for plain in [PLAIN, REALPAVER] {
        for line_end in ["\n", "\r\n", "\r", "\r\r\n", "\u{2028}"] {
            for mark in ["", "\u{feff}"] {
                let text = format!("{mark}{}", plain.replace('\n', line_end));
                assert_reads_as(plain, text.as_bytes());
                for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                    assert_reads_as(plain, &Vec::from_iter(text.encode_utf16().flat_map(unit)));
                }
            }
        }
        for unit in [u32::to_le_bytes, u32::to_be_bytes] {
            let marked = "\u{feff}".chars().chain(plain.chars());
            assert_reads_as(plain, &Vec::from_iter(marked.map(u32::from).flat_map(unit)));
        }
        assert_reads_as(plain, &Vec::from_iter(plain.chars().map(|latin| latin as u8)));
    }
}

#[test]
fn pasted_and_borrowed_signs() {
    assert_reads_as(PLAIN, PLAIN.to_uppercase().replace('X', "x").replace('Y', "y").as_bytes());
    for (plain, variant) in [
        (" ", "\u{a0}"),
        (" ", "\u{202f}\u{200b}"),
        ("^", "**"),
        (" = ", " == "),
        ("-", "−"),
        ("-", "–"),
        ("*", "·"),
        ("*", "×"),
        (")/", ")÷"),
        ("^2", "²"),
        ("^(-2)", "⁻²"),
        ("1e-3", "(1×10⁻³)"),
        ("1e-3", "1.E-3"),
        ("<=", "≤"),
        ("pi", "π"),
        ("oo", "+∞"),
        ("oo", "inf"),
        (" in ", " ∈ "),
        ("ln", "log"),
        ("//", "#"),
        ("Variables", "variables:"),
        ("end\n", ""),
        (";\nend", "\nend"),
        (";\nend\n", ""),
        ("end\n", "end;\n\u{1a}"),
    ] {
        assert_reads_as(PLAIN, PLAIN.replace(plain, variant).as_bytes());
    }
}

#[test]
fn unicode_names_are_kept() {
    let model = read("θ₁·Δé_2 = 速度".as_bytes(), "model").unwrap().into_model();
    let names: Vec<&str> = model.variables().iter().map(|variable| variable.name()).collect();
    assert_eq!(names, ["θ₁", "Δé_2", "速度"]);
}

#[test]
fn a_guessed_code_page_is_reported_where_it_matters() {
    let parsed = read(b"\xb5\xb2 = 4", "model").unwrap();
    assert_eq!(parsed.model().variables()[0].name(), "µ");
    assert!(parsed.warnings()[0].message().contains("Windows-1252"));
}

#[test]
fn lines_are_counted_whatever_ends_them() {
    for line_end in ["\n", "\r\n", "\r"] {
        let error =
            read(PLAIN.replace("ln(x)", "ln(z)").replace('\n', line_end).as_bytes(), "model")
                .unwrap_err();
        assert_eq!((error.line(), error.column()), (7, 12));
    }
}
