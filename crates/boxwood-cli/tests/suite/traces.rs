//! `boxwood trace`.

use crate::{Finished, boxwood, run, solve};

/// A loop, and an arc that turns back.
const CUBIC: &str = "y^2 = x^3 - x; x in [-2, 2]; y in [-3, 3]";

fn trace(model: &str, flags: &[&str]) -> Finished {
    run(boxwood(&[&["trace", "-e", model, "--threads", "1"], flags].concat()))
}

#[test]
fn text_counts_the_solutions_on_each_range() {
    let text = trace(CUBIC, &["--parameter", "x"]).out;
    let counts: Vec<_> = text.lines().filter(|line| line.contains(" < x < ")).collect();
    insta::assert_snapshot!(counts.join("\n"), @r"
    -2 < x < -1  no solution
    -1 < x < 0   2 solutions
     0 < x < 1   no solution
     1 < x < 2   2 solutions
    ");
}

#[test]
fn json_and_csv_have_the_same_points() {
    let report = trace(CUBIC, &["--parameter", "x", "--format", "json"]).json();
    let branches = report["branches"].as_array().unwrap();
    assert!(branches.iter().map(|branch| &branch["closed"]).eq(&[true, false]));
    assert!(report["folds"].as_array().unwrap().iter().map(|fold| &fold["branch"]).eq(&[0, 0, 1]));

    let mut rows = vec!["branch,x,y".to_owned()];
    for (number, branch) in branches.iter().enumerate() {
        let points = branch["points"].as_array().unwrap().iter();
        rows.extend(points.map(|point| format!("{number},{},{}", point[0], point[1])));
    }
    assert!(trace(CUBIC, &["--parameter", "x", "--format", "csv"]).out.lines().eq(&rows));
}

#[test]
fn the_picture_names_its_axes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("diagram.svg");
    assert_eq!(
        trace(CUBIC, &["--parameter", "x", "--plot", file.to_str().unwrap()]).status,
        Some(0)
    );
    let picture = std::fs::read_to_string(file).unwrap();
    assert!(
        [">x</text>", ">y</text>", "fold"].iter().all(|part| picture.contains(part)),
        "{picture}"
    );
}

#[test]
fn each_command_points_to_what_is_wrong() {
    assert!(run(solve(CUBIC, &[])).out.contains("boxwood trace"));
    let square = trace("x = 1; y = 2", &[]);
    assert!(square.status == Some(1) && square.err.contains("2 variables and 2 equations"));
    let unknown = trace(CUBIC, &["--parameter", "t"]);
    assert!(unknown.status == Some(2) && unknown.err.contains("only x, y"));
}

#[test]
fn a_fixed_variable_counts_as_an_equation() {
    let report =
        trace("y^2 + t^2 = x; x in [4, 4]", &["--parameter", "t", "--format", "json"]).json();
    assert!(
        report["branches"].as_array().unwrap().iter().map(|branch| &branch["closed"]).eq(&[true])
    );
    assert_eq!(
        (report["folds"].as_array().unwrap().len(), report["boxes"].as_array().unwrap().len()),
        (2, 0)
    );
}

#[test]
fn csv_warns_of_the_boxes_that_it_leaves_out() {
    let crossing = trace("x^2 = y^2; x in [-1, 1]", &["--format", "csv"]);
    assert!(crossing.err.contains("leaves out 1 undecided box"), "{}", crossing.err);
    assert_eq!(trace(CUBIC, &["--format", "csv"]).err, "");
}
