//! Snapshots of the reports, and what scripts rely on in them.

use std::io::Write;
use std::process::Stdio;

use insta::assert_snapshot;

use crate::{Finished, boxes, boxwood, run, solve};

const SHARED: &str =
    "x + y + z = 1; (x + y)^2 = z; x*y = -1; x in [-9, 9]; y in [-9, 9]; z in [-9, 9]";

/// The text with each bracketed range and each measurement blanked. Their last digits depend on
/// the machine and on tuning; other tests check their values.
fn steady(text: &str) -> String {
    let line = |line: &str| {
        let cut = [" in [", " after ", "\"bounds\": [", "\"stats\": {"]
            .iter()
            .find_map(|mark| line.find(mark).map(|start| start + mark.len()));
        cut.map_or_else(|| format!("{line}\n"), |end| format!("{}…\n", &line[..end]))
    };
    text.lines().map(line).collect()
}

fn text_report(model: &str, flags: &[&str]) -> String {
    steady(&run(solve(model, flags)).out)
}

#[test]
fn text_of_proven_roots() {
    assert_snapshot!(text_report("x^2 + θ^2 = 1; θ = sin(x); x in [-2, 2]; θ in [-2, 2]", &[]));
}

#[test]
fn text_of_no_solution() {
    assert_snapshot!(text_report("x^2 = -1; x in [-9, 9]", &[]));
}

#[test]
fn text_of_a_double_root() {
    assert_snapshot!(text_report("(x^2 - 2)^2*(x + 0.3) = 0; x in [-1, 9]", &[]));
}

#[test]
fn text_of_an_undecided_box() {
    assert_snapshot!(text_report("exp(x) = x^2/2 + x + 1; x in [-1, 9]", &[]));
}

#[test]
fn text_of_a_region() {
    let report = text_report("x^2 + y^2 <= 1; x in [-2, 2]; y in [-2, 2]", &[]);
    let uncounted = report.split_inclusive([' ', '\n']).map(|word| {
        let is_count = word.trim_end().chars().all(|c| c.is_ascii_digit() || c == ',');
        if is_count && word.len() > 1 { "N " } else { word }
    });
    assert_snapshot!(uncounted.collect::<String>());
}

#[test]
fn text_of_a_stopped_search() {
    assert_snapshot!(text_report("sin(x) = 0.5; x in [0, 99]", &["--timeout", "0"]));
}

#[test]
fn json_layout() {
    assert_snapshot!(text_report("x^2 = 2; x in [-9, 9]", &["--format", "json"]));
}

#[test]
fn json_and_csv_hold_the_very_doubles_of_the_library() {
    let text = "x^2 + y^2 = 1; y = 1e-7*exp(x); x in [-2, 2]; y in [-2, 2]";
    let model = boxwood::format::read(text.as_bytes(), "model").unwrap().into_model();
    let report = boxwood::Solver::new(&model).threads(1).solve().unwrap();
    let held: Vec<f64> =
        report.pieces().iter().flat_map(|p| p.bounds()).flat_map(|x| [x.lo(), x.hi()]).collect();
    assert_eq!(held.len(), 8);

    let json = run(solve(text, &["--format", "json"])).json();
    assert_eq!(boxes(&json).into_iter().flat_map(|b| b.1).flatten().collect::<Vec<_>>(), held);
    assert_eq!(json["stats"]["nodes"], report.stats().nodes());
    assert_eq!(json["stats"]["revisions"], report.stats().revisions());

    let csv = run(solve(text, &["--format", "csv"])).out;
    let cells = csv.lines().skip(1).flat_map(|row| row.split(',').skip(1));
    assert_eq!(cells.map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>(), held);
}

#[test]
fn names_stay_text_and_infinite_bounds_are_words() {
    let model = "Variables m[2][2]; θ; Constraints sin(m(1,1)*m(1,2)) = m(2,1)*m(2,2)*θ; end";
    let csv = run(solve(model, &["--format", "csv", "--timeout", "0"])).out;
    assert_snapshot!(csv);
    let json = run(solve(model, &["--format", "json", "--timeout", "0"])).json();
    assert_eq!(json["variables"], serde_json::json!(["m(1,1)", "m(1,2)", "m(2,1)", "m(2,2)", "θ"]));
    assert_eq!(json["boxes"][0]["bounds"][4], serde_json::json!(["-inf", "inf"]));
}

#[test]
fn check_gives_size_and_shape() {
    let models = [SHARED, "x^2 + y^2 = 1; x in [0, 1]; y in [0, oo]", "x^2 <= 1; x in [0, 9]"];
    assert_snapshot!(models.map(|model| run(boxwood(&["check", "-e", model])).out).join("\n"));
}

#[test]
fn the_output_of_cse_solves_from_standard_input() {
    let counts = run(boxwood(&["cse", "-e", SHARED, "--format", "json"])).json();
    assert_eq!((&counts["auxiliaries"], &counts["redundant"]), (&1.into(), &0.into()));
    assert!(run(boxwood(&["cse", "-e", SHARED, "--format", "dot"])).out.starts_with("digraph"));

    let rewritten = run(boxwood(&["cse", "-e", SHARED])).out;
    let mut command = boxwood(&["solve", "-", "--format", "json"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(rewritten.as_bytes()).unwrap();
    let report = Finished::from(child.wait_with_output().unwrap()).json();
    assert_eq!(boxes(&report).iter().map(|piece| piece.0).collect::<Vec<_>>(), ["solution"; 4]);
}

#[test]
fn a_flood_of_roots_is_shown_as_its_hull() {
    let model = "Variables x[14] in [-2, 2]; Constraints for i = 1:14; x(i)^2 = 1; end end";
    let text = run(solve(model, &[])).out;
    assert!(text.starts_with("16,384 solution boxes (--all lists them) lie within"), "{text:.200}");
    assert!(text.lines().count() < 30);
}
