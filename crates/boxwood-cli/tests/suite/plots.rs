//! `--plot`, and the flags of octagons.

use crate::{Finished, run, solve};

const DISC: &str = "x^2 + y^2 <= 1; x in [-2, 2]; y in [-2, 2]";

fn plot(model: &str, flags: &[&str]) -> (Finished, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plot.svg");
    let mut command = solve(model, flags);
    command.arg("--plot").arg(&path);
    (run(command), std::fs::read_to_string(path).unwrap_or_default())
}

#[test]
fn an_octagon_is_drawn_with_its_corners_cut() {
    let (_, svg) = plot(
        "x + y <= 1; x + y >= -1; x in [-1, 1]; y in [-1, 1]",
        &["--domain", "octagon", "--precision", "10"],
    );
    // The corners on the diagonal x = y are cut off, and the other two are not.
    assert!(svg.contains("M240 458.2 458.2 458.2 458.2 240 240 21.8 21.8 21.8 21.8 240z"), "{svg}");
}

#[test]
fn roots_get_markers_on_the_chosen_axes() {
    let (finished, svg) = plot("a^2 = 4; b = 3*a; c = a + b", &["--plot-variables", "c", "a"]);
    assert_eq!(finished.status, Some(0));
    assert!(svg.contains("<title>a against c</title>") && svg.contains(">solution (2)<"), "{svg}");
}

#[test]
fn a_picture_of_very_many_pieces_stays_small() {
    let (finished, svg) = plot(DISC, &["--precision", "1.5e-4", "--format", "csv"]);
    assert!(finished.out.lines().count() > 100_000);
    assert!(svg.len() < 200_000 && svg.matches('<').count() < 100, "{} bytes", svg.len());
}

#[test]
fn odd_results_still_give_a_picture() {
    for model in ["x^2 = -1", "x = 1e300", "x = 0; y = 0", "x + y >= 0", "x*y = 1e-300; x = y"] {
        let (_, svg) = plot(model, &["--max-nodes", "200"]);
        assert!(svg.ends_with("</svg>\n"), "{model}");
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{model}: {svg}");
    }
}

#[test]
fn wrong_variables_are_refused_before_the_search() {
    for (names, complaint) in [(["x", "z"], "no variable `z`"), (["x", "x"], "two different")] {
        let (finished, svg) = plot(DISC, &["--plot-variables", names[0], names[1]]);
        assert_eq!((finished.status, svg.as_str()), (Some(2), ""));
        assert!(finished.err.contains(complaint), "{}", finished.err);
    }
}

#[test]
fn each_octagon_flag_changes_the_search() {
    let revisions = |flags: &[&str]| {
        let common = ["--domain", "octagon", "--precision", "0.05", "--format", "json"];
        let model = format!("{DISC}; x^2 <= y");
        run(solve(&model, &[&common, flags].concat())).json()["stats"]["revisions"]
            .as_u64()
            .unwrap()
    };
    let default = revisions(&[]);
    assert_ne!(revisions(&["--no-simplify"]), default);
    assert_ne!(revisions(&["--octagon-split", "canonical"]), default);
    assert_ne!(revisions(&["--octagon-schedule", "constraint"]), default);
    assert_ne!(revisions(&["--octagon-pairs", "0"]), default);
}
