//! `boxwood optimize`.

use crate::{Finished, boxwood, run, solve};

/// The six-hump camel, whose least value is −1.031628453489877.
const CAMEL: &str =
    "minimize (4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2; x in [-3, 3]; y in [-2, 2]";

fn optimize(model: &str, flags: &[&str]) -> Finished {
    run(boxwood(&[&["optimize", "-e", model, "--threads", "1"], flags].concat()))
}

fn assert_holds(finished: &Finished, optimum: f64) {
    let range = &finished.json()["objective"];
    let end = |at: usize| {
        range[at].as_f64().unwrap_or_else(|| range[at].as_str().unwrap().parse().unwrap())
    };
    assert!((end(0)..=end(1)).contains(&optimum), "{range}");
}

#[test]
fn a_stopped_search_holds_the_optimum_and_can_be_resumed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("camel.save");
    let save = path.to_str().unwrap();
    let stopped = optimize(CAMEL, &["--format", "json", "--max-nodes", "5", "--checkpoint", save]);
    let resumed = optimize(CAMEL, &["--format", "json", "--resume", save]);
    for (finished, status, outcome) in [(stopped, 3, "open"), (resumed, 0, "optimal")] {
        assert_eq!(
            (finished.status, finished.json()["outcome"].as_str()),
            (Some(status), Some(outcome))
        );
        assert_holds(&finished, -1.031_628_453_489_877_4);
    }
    let relaxed = optimize(CAMEL, &["--resume", save, "--equality-tolerance", "1e-8"]);
    assert!(relaxed.status == Some(1) && relaxed.err.contains("tolerance"), "{}", relaxed.err);
    assert_eq!(optimize(&CAMEL.replace("2.1", "2.2"), &["--resume", save]).status, Some(1));
}

#[test]
fn text_says_what_is_proven() {
    for (model, sentence) in [
        (
            "maximize x*y; x + y = 4; integer(x); x in [0, 9]",
            "Proven: the maximum is about 4, in [",
        ),
        ("minimize (x - 2)^2; integer(x)", "best point: proven to be feasible\n  x = 2\n"),
        ("minimize x; x^2 + 1 = 0", "Proven: there is no solution in the domain."),
        ("minimize x; x <= 3", "The objective seems to be unbounded below"),
    ] {
        let finished = optimize(model, &[]);
        assert!(finished.status == Some(0) && finished.out.contains(sentence), "{}", finished.out);
    }
}

#[test]
fn a_point_that_cannot_be_proven_is_given_as_such() {
    let model = "minimize x; cos(x - 0.3) = 1; x in [0, 1]";
    let exact = optimize(model, &[]);
    assert!(exact.out.contains("--equality-tolerance"), "{}", exact.out);
    let relaxed = optimize(model, &["--equality-tolerance", "1e-8", "--format", "json"]);
    assert_eq!(relaxed.json()["outcome"], "optimal");
    assert_holds(&relaxed, 0.3 - 2e-8_f64.sqrt());
}

#[test]
fn each_command_points_to_the_other() {
    let (solved, optimised) = (run(solve(CAMEL, &[])), optimize("x^2 = 2", &[]));
    assert_eq!((solved.status, optimised.status), (Some(1), Some(1)));
    assert!(solved.err.contains("optimize") && optimised.err.contains("solve"));
}

#[test]
fn check_tells_of_an_objective() {
    let check = |format| run(boxwood(&["check", "-e", "maximize x; x^2 <= 2", "--format", format]));
    assert!(check("text").out.contains("use `boxwood optimize`"));
    assert_eq!(check("json").json()["objective"], "maximize");
}
