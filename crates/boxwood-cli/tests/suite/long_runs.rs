//! Searches that are interrupted, killed and resumed.

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::{Finished, boxes, run, solve};

/// Thirty tangled equations that no search finishes. The origin is a solution.
pub fn endless() -> String {
    let size = 30;
    let equation = |i: usize| {
        let terms = (0..size).map(|j| format!("sin({}*x{j}*x{})", 1 + i * j % 7, (i + j) % size));
        format!("{} = x{i}; x{i} in [-9, 10];", terms.collect::<Vec<_>>().join(" + "))
    };
    (0..size).map(equation).collect()
}

/// A few thousand roots, each of which needs splits to isolate.
const RIPPLES: &str = "sin(x*y) + cos(y + z) = 0.3; sin(y*z) - cos(x - z) = 0.2; \
    sin(x + y)*cos(x*z) = 0.1; x in [-6, 6]; y in [-6, 6]; z in [-6, 6]";

fn start(mut command: Command, save: &Path) -> Child {
    command.args(["--format", "json", "--checkpoint-interval", "0.002", "--checkpoint"]).arg(save);
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Waits until the file differs from `old`, or the search ends.
fn await_save(child: &mut Child, save: &Path, old: Option<&[u8]>) {
    while fs::read(save).ok().as_deref() == old && child.try_wait().unwrap().is_none() {
        sleep(Duration::from_micros(200));
    }
}

#[test]
fn a_signal_gives_the_sound_partial_result() {
    for signal in ["INT", "TERM"] {
        let folder = tempfile::tempdir().unwrap();
        let save = folder.path().join("search.save");
        let mut child = start(solve(&endless(), &["--timeout", "60"]), &save);
        await_save(&mut child, &save, None);
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

        let finished = Finished::from(child.wait_with_output().unwrap());
        let report = finished.json();
        assert_eq!((finished.status, &report["status"]), (Some(3), &"interrupted".into()));
        let holds_origin =
            |bounds: &[[f64; 2]]| bounds.iter().all(|&[lo, hi]| lo <= 0.0 && 0.0 <= hi);
        assert!(boxes(&report).iter().any(|(_, bounds)| holds_origin(bounds)));
        assert!(finished.err.contains("--resume"), "{}", finished.err);
    }
}

#[test]
fn a_killed_search_resumes_to_the_same_solutions() {
    let unbroken = run(solve(RIPPLES, &["--format", "json"])).json();
    let expected = boxes(&unbroken);
    assert!(expected.len() > 1000);

    for (seed, threads) in [(1, "1"), (2, "2"), (3, "2")] {
        let mut random = fastrand::Rng::with_seed(seed);
        let folder = tempfile::tempdir().unwrap();
        let save = folder.path().join("search.save");
        let resuming = |flags: &[&str]| {
            let mut command = solve(RIPPLES, &[&["--threads", threads], flags].concat());
            if save.exists() {
                command.arg("--resume").arg(&save);
            }
            command
        };

        let mut kills_in_mid_search = 0;
        for _ in 0..4 {
            let old = fs::read(&save).ok();
            let command = resuming(&["--output", "/dev/null"]);
            let mut child = start(command, &save);
            await_save(&mut child, &save, old.as_deref());
            sleep(Duration::from_micros(random.u64(..4000)));
            child.kill().unwrap();
            assert!(matches!(child.wait().unwrap().code(), None | Some(0)));
            let glance = run(resuming(&["--timeout", "0"]));
            kills_in_mid_search += usize::from(glance.status == Some(3));
        }
        assert!(kills_in_mid_search > 0, "the search ended before any kill");

        let resumed = run(resuming(&["--format", "json"])).json();
        let found = boxes(&resumed);
        assert_eq!((&resumed["status"], found.len()), (&"complete".into(), expected.len()));
        for (kind, bounds) in &expected {
            let meets = |other: &[[f64; 2]]| {
                bounds.iter().zip(other).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])
            };
            let twins =
                found.iter().filter(|(other_kind, other)| meets(other) && other_kind == kind);
            assert_eq!(twins.count(), 1, "seed {seed}: {bounds:?}");
        }
    }
}

#[test]
fn a_foreign_or_damaged_checkpoint_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let save = folder.path().join("search.save");
    let path = save.to_str().unwrap();
    assert_eq!(run(solve(RIPPLES, &["--max-nodes", "99", "--checkpoint", path])).status, Some(3));

    let foreign = run(solve(&RIPPLES.replace("0.3", "0.4"), &["--resume", path]));
    assert_eq!((foreign.status, foreign.out.as_str()), (Some(1), ""));

    let whole = fs::read(&save).unwrap();
    fs::write(&save, &whole[..whole.len() / 2]).unwrap();
    let damaged = run(solve(RIPPLES, &["--resume", path]));
    assert_eq!((damaged.status, damaged.out.as_str()), (Some(1), ""));
}
