//! `--set` and `--sweep`.

use serde_json::{Value, json};

use crate::{Finished, boxes, run, solve};

const LINE: &str =
    "Constants a = 1; b = 2; c = a + b; Variables x in [-1e4, 1e4]; Constraints x = c; end";

fn sweep(model: &str, table: impl AsRef<[u8]>, flags: &[&str]) -> Finished {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rows.csv");
    std::fs::write(&path, table).unwrap();
    run(solve(model, &[&["--sweep", path.to_str().unwrap()], flags].concat()))
}

/// The first variable of each root, rounded to six decimals.
fn roots(report: &Value) -> Vec<f64> {
    let round = |(kind, bounds): (&str, Vec<[f64; 2]>)| {
        assert_eq!(kind, "solution");
        (bounds[0][0] * 1e6).round() / 1e6
    };
    boxes(report).into_iter().map(round).collect()
}

fn swept(model: &str, table: impl AsRef<[u8]>) -> Vec<Vec<f64>> {
    sweep(model, table, &["--format", "json"]).json()["rows"]
        .as_array()
        .unwrap()
        .iter()
        .map(roots)
        .collect()
}

/// The search of each row is long enough for the complex zeros to be counted.
#[test]
fn a_count_of_the_zeros_heeds_the_value_of_each_row() {
    let quadric = |k: usize| {
        let term = |(i, j): (usize, usize)| {
            format!(
                "{}*(x{i}*x{j} - 1)",
                ((7 * i + 3 * j * j + k * (i + 5 * j + k)) % 19) as i32 - 9
            )
        };
        let terms: Vec<_> = (0..7).flat_map(|i| (0..=i).map(move |j| (i, j))).map(term).collect();
        format!("{} = x{k} - 1;", terms.join(" + "))
    };
    let variables: String = (0..7).map(|at| format!("x{at} in [-5, 5];")).collect();
    let model = format!(
        "Constants p = 0; Variables {variables} Constraints {} x0 >= p; end",
        String::from_iter((0..7).map(quadric))
    );
    let alone = |p| roots(&run(solve(&model, &["--set", p, "--format", "json"])).json());
    assert_eq!(swept(&model, "p\n0\n0.75\n"), [alone("p=0"), alone("p=0.75")]);
}

#[test]
fn set_replaces_a_constant_and_all_that_follows_from_it() {
    let set = |model, flags: &[&str]| {
        roots(&run(solve(model, &[flags, &["--format", "json"]].concat())).json())
    };
    assert_eq!(set(LINE, &["--set", "a=-1/2", "--set", "b = 0.25"]), [-0.25]);
    assert_eq!(set("x = sin(a)", &["--set", "a=pi/6"]), [0.5]);
    assert_eq!(set("a = 4; x^2 = a", &["--set", "a=9"]), [-3.0, 3.0]);
    assert_eq!(set("a = x^2", &["--set", "a=9"]), [-3.0, 3.0]);
    assert_eq!(set("a = b; x = 1", &["--set", "a=1", "--set", "b=2"]), [0.0; 0]);
}

#[test]
fn set_refuses_what_is_no_constant_or_no_number() {
    for (model, setting, status, words) in [
        (LINE, "x=1", 1, "no constant `x`"),
        ("x = speed", "sped=1", 1, "did you mean `speed`"),
        (
            "Constants v[2] = (1; 2); Variables x; Constraints x = v(1); end",
            "v=1",
            1,
            "only a scalar",
        ),
        (LINE, "a", 2, "such as a=0.5"),
        (LINE, "a=1,5", 2, "--set a=1,5"),
        (LINE, "a=y", 2, "must be constant"),
        (LINE, "a=[1, 2]", 2, "one number"),
    ] {
        let finished = run(solve(model, &["--set", setting]));
        assert_eq!(finished.status, Some(status), "{setting}");
        assert!(finished.err.contains(words), "{}", finished.err);
    }
}

#[test]
fn a_sweep_reports_each_row_in_every_form() {
    let (model, table) = ("x^2 = a + b; x in [0, 9]", "b,a\n1,3\n-1,0\n");
    let report = sweep(model, table, &["--format", "json"]).json();
    assert_eq!((&report["variables"], &report["parameters"]), (&json!(["x"]), &json!(["b", "a"])));
    assert_eq!(report["rows"][1], json!({"values": [-1, 0], "status": "complete", "boxes": []}));
    assert_eq!(roots(&report["rows"][0]), [2.0]);

    let csv = sweep(model, table, &["--format", "csv"]).out;
    assert!(csv.starts_with("row,b,a,kind,x.lo,x.hi\n1,1,3,solution,"), "{csv}");
    assert!(csv.ends_with("\n2,-1,0,none,,\n"), "{csv}");
    let text = sweep(model, table, &[]).out;
    assert!(text.contains("== row 2: b = -1, a = 0\nProven: there is no solution"), "{text}");
    assert!(text.contains("1 proven root in 2 rows."), "{text}");
}

#[test]
fn a_column_may_be_a_bound_or_an_exponent() {
    assert_eq!(swept("x^n = 64; x in [-9, 9]", "n\n2\n3\n"), [vec![-8.0, 8.0], vec![4.0]]);
    assert_eq!(swept("x^2 = 4; x in [-top, top]", "top\n1\n3\n"), [vec![], vec![-2.0, 2.0]]);
}

#[test]
fn a_stopped_row_makes_the_sweep_partial() {
    let flags = ["--max-nodes", "100", "--format", "json"];
    let finished = sweep("sin(k*x) = 0; x in [1, 4]", "k\n1e9\n1\n", &flags);
    let rows = &finished.json()["rows"];
    assert_eq!(
        (finished.status, &rows[0]["status"], &rows[1]["status"]),
        (Some(3), &json!("limit"), &json!("complete"))
    );
}

#[test]
fn tables_are_read_as_spreadsheets_save_them() {
    let expected = [[1234.75], [-0.5]];
    for table in [
        "a,b\n1234.5,0.25\n-1,.5",
        "\u{feff}a,b\r\n\"1,234.5\",25%\r\n-1,5E-01\r\n,\r\n",
        "sep=;\nA;B\n1.234,5;0,25\n−1;+0,5\n",
        "Trial 7\t\t\n\nnote\t a \tb\nfirst\t1 234,5\t0,25\n\nsecond\t-1\t0,5\n",
        ",a,b\n0,1234.5,0.25\n,a,b\n1,-1,0.5\n",
    ] {
        assert_eq!(swept(LINE, table), expected, "{table}");
    }
    let utf16 = "\u{feff}a\r\n0,5\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    assert_eq!(swept(LINE, Vec::from_iter(utf16)), [[2.5]]);
}

#[test]
fn a_doubtful_table_is_refused_with_its_line() {
    for (table, words) in [
        ("a;b\n1.234;2\n", "rows.csv:2: `1.234` could be read"),
        ("a\n1\n\"1,234\"\n", "rows.csv:3: `1,234` could be read"),
        ("a;b\n0,5;1\n1;0.5\n", "rows.csv:3: `0.5` has another decimal mark"),
        ("a,b\n0,5,1\n", "rows.csv:2: this row has more cells"),
        ("a,b\n\n\n1,\n", "rows.csv:4: `b` has no value"),
        ("a,b\n#N/A,1\n", "rows.csv:2: `#N/A` is no number"),
        ("a,bb\n1,2\n", "rows.csv:1: the model has no constant `bb`"),
        ("a,a\n1,2\n", "two columns"),
        ("a,b\n", "no row of values"),
        ("1,2\n3,4\n", "found no header"),
        ("PK\u{3}\u{4}\0\0a spreadsheet in its own format", "save the sheet as CSV"),
    ] {
        let finished = sweep(LINE, table, &[]);
        assert_eq!(finished.status, Some(1), "{table}");
        assert!(finished.err.contains(words), "{}", finished.err);
    }
    assert_eq!(sweep(LINE, "a\n1\n", &["--set", "a=2"]).status, Some(2));
}

#[test]
fn an_oversized_table_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.csv");
    for (rows, message) in [
        ("1\n".repeat(250_000), ":250001: a table is limited to 250000 lines"),
        (",".repeat(2_000_001), ":2: a table is limited to 2000000 separators"),
        ("7".repeat(1_000_000), "7…` is no number"),
    ] {
        std::fs::write(&path, format!("a\n{rows}")).unwrap();
        let refused = run(solve("x = a", &["--sweep", path.to_str().unwrap()]));
        assert_eq!(refused.status, Some(1));
        assert!(refused.err.contains(message), "{}", refused.err);
    }
}
