//! Exit statuses, and messages that name the fault.

use crate::{boxwood, run, solve};

const ROOT: &str = "x^2 = 2; x in [0, 9]";

#[test]
fn a_faulty_model_or_file_exits_with_1() {
    for (command, words) in [
        (solve("sine(x) = 0; x in [0, 9]", &[]), "<inline>:1:1"),
        (boxwood(&["solve", "no-such-model.bch"]), "cannot read no-such-model.bch"),
        (boxwood(&["check", "."]), "cannot read ."),
        (solve(ROOT, &["--resume", "no-such.save"]), "no-such.save"),
    ] {
        let finished = run(command);
        assert_eq!((finished.status, finished.out.as_str()), (Some(1), ""), "{}", finished.err);
        assert!(finished.err.contains(words), "{}", finished.err);
    }
}

#[test]
fn a_faulty_command_line_exits_with_2() {
    let faults: [&[&str]; 9] = [
        &["--precision", "0"],
        &["--precision", "-1"],
        &["--precision", "nan"],
        &["--timeout", "-1"],
        &["--timeout", "1e400"],
        &["--threads", "0"],
        &["--format", "xml"],
        &["--contractor", "hc5"],
        &["--checkpoint-interval", "1"],
    ];
    for flags in faults {
        let finished = run(solve(ROOT, flags));
        assert_eq!(finished.status, Some(2), "{flags:?}");
        assert!(finished.err.contains(flags[0]), "{}", finished.err);
    }
    assert_eq!(run(boxwood(&["solve"])).status, Some(2));
    assert_eq!(run(solve(ROOT, &["model.bch"])).status, Some(2));
}

#[test]
fn each_arithmetic_works_or_is_refused_by_name() {
    for name in ["avx512", "avx2", "portable", "inari"] {
        let finished = run(solve(ROOT, &["--arithmetic", name, "--format", "json"]));
        if name.parse::<boxwood::Arithmetic>().is_ok_and(|arithmetic| arithmetic.is_available()) {
            assert_eq!(finished.json()["stats"]["arithmetic"], name);
        } else {
            assert_eq!(finished.status, Some(2));
            assert!(finished.err.contains(name), "{}", finished.err);
        }
    }
}

#[test]
fn a_stopped_search_exits_with_3() {
    let waves = "sin(x) = y; x = 1000*y; x in [-1000, 1000]; y in [-1, 1]";
    for (flags, status) in [
        (&["--max-nodes", "3"][..], "limit"),
        (&["--max-boxes", "20"], "limit"),
        (&["--first"], "first"),
        (&["--timeout", "0"], "timeout"),
    ] {
        let finished = run(solve(waves, &[flags, &["--format", "json"]].concat()));
        assert_eq!(finished.status, Some(3), "{flags:?}");
        assert_eq!(finished.json()["status"], status);
        assert!(finished.err.contains("Stopped"), "{}", finished.err);
    }
}

#[test]
fn help_leads_with_examples_and_sets_research_flags_apart() {
    let help = run(boxwood(&["solve", "--help"])).out;
    let places = ["Examples:", "Usage:", "--max-nodes", "Research", "--contractor"];
    assert!(places.map(|text| help.find(text).expect(text)).is_sorted(), "{help}");
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(run(boxwood(&["completions", shell])).out.contains("keep-form"));
    }
}

#[test]
fn a_count_may_have_an_exponent_but_no_fraction() {
    assert_eq!(run(solve("x = 1", &["--max-nodes", "1e6"])).status, Some(0));
    for (flag, value) in
        [("--max-nodes", "1.5"), ("--max-boxes", "-1"), ("--threads", "0"), ("--digits", "x")]
    {
        let refused = run(solve("x = 1", &[flag, value]));
        assert_eq!(refused.status, Some(2));
        assert!(refused.err.contains("expected a whole number"), "{}", refused.err);
    }
}
