//! The examples of the manual run, and give what it says they give.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Finished, boxwood, run, solve};

/// Names that the manual uses for any model.
const ANY_MODEL: [&str; 2] = ["model.bch", "hard.bch"];

/// The languages of blocks that are whole models.
const LANGUAGES: [&str; 3] = ["minibex", "realpaver", "inline"];

struct Block {
    language: String,
    text: String,
    /// Whether only blank lines part it from the block before.
    follows: bool,
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pages() -> Vec<PathBuf> {
    let docs = root().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let readmes = ["README.md", "crates/boxwood-cli/README.md"].map(|page| root().join(page));
    docs.filter(|path| path.extension().is_some_and(|end| end == "md")).chain(readmes).collect()
}

fn blocks(page: &Path) -> Vec<Block> {
    let text = fs::read_to_string(page).unwrap();
    let parts: Vec<_> = text.split("\n```").collect();
    let block = |pair: &[&str]| {
        let (language, text) = pair[1].split_once('\n').unwrap();
        Block { language: language.into(), text: text.into(), follows: pair[0].trim().is_empty() }
    };
    parts.chunks_exact(2).map(block).collect()
}

/// Runs the lines of a block that call the program and nothing else of ours, in a scratch folder.
fn shell(script: &str, folder: &Path) -> Option<Finished> {
    let script =
        script.replace("\\\n", " ").replace("cargo run --release -p boxwood-cli --", "boxwood");
    let is_ours = |line: &&str| {
        line.contains("boxwood ") && !line.contains("cargo ") && !line.contains("pip ")
    };
    let lines = script.lines().filter(is_ours).map(|line| line.split(" | dot").next().unwrap());
    let program = Path::new(env!("CARGO_BIN_EXE_boxwood")).parent().unwrap();
    let path = format!("{}:{}", program.display(), std::env::var("PATH").unwrap());
    let mut all: Option<Finished> = None;
    for line in lines {
        let mut command = Command::new("bash");
        command.args(["-o", "pipefail", "-c", line]).current_dir(folder).env("PATH", &path);
        let finished = run(command);
        let may_stop = ["--timeout", "--max-", "--first"].iter().any(|flag| line.contains(flag));
        assert!(
            finished.status == Some(0) || may_stop && finished.status == Some(3),
            "{line}\n{}",
            finished.err
        );
        let earlier = all.map(|all| all.out).unwrap_or_default();
        all = Some(Finished { out: earlier + &finished.out, ..finished });
    }
    all
}

/// A line without what depends on the back end or the clock: last digits, nodes and times.
fn steady(line: &str) -> &str {
    [" in [", " after "].iter().fold(line, |line, mark| line.split(mark).next().unwrap()).trim()
}

/// The manual may cut a line short with an ellipsis.
fn is_shown_as(printed: &str, shown: &str) -> bool {
    shown.strip_suffix('…').map_or(printed == shown, |start| printed.starts_with(start))
}

#[test]
fn commands_and_models_run_and_print_what_is_shown() {
    let (mut commands, mut outputs) = (0, 0);
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        std::os::unix::fs::symlink(root().join("docs"), folder.path().join("docs")).unwrap();
        for name in ANY_MODEL {
            fs::copy(root().join("docs/models/robot-arm.bch"), folder.path().join(name)).unwrap();
        }
        let blocks = blocks(&page);
        for (block, next) in blocks.iter().zip(blocks.iter().skip(1).map(Some).chain([None])) {
            let shown = next.filter(|next| next.follows && next.language == "text");
            let finished = if block.language == "sh" {
                shell(&block.text, folder.path())
            } else if LANGUAGES.contains(&block.language.as_str()) {
                let finished = run(boxwood(&[
                    if shown.is_some() { "solve" } else { "check" },
                    "-e",
                    &block.text,
                ]));
                assert_eq!(finished.status, Some(0), "{}: {}", page.display(), finished.err);
                Some(finished)
            } else {
                None
            };
            commands += usize::from(finished.is_some());
            let Some((finished, shown)) = finished.zip(shown) else { continue };
            let mut printed = finished.out.lines().map(steady);
            for line in
                shown.text.lines().map(steady).filter(|line| !["", "…", "..."].contains(line))
            {
                assert!(
                    printed.any(|own| is_shown_as(own, line)),
                    "{}: no `{line}` in\n{}",
                    page.display(),
                    finished.out
                );
            }
            outputs += 1;
        }
    }
    assert!(
        commands > 10 && outputs > 0,
        "only {commands} examples and {outputs} outputs were found"
    );
}

#[test]
fn each_diagnosis_is_that_of_its_example() {
    let page = fs::read_to_string(root().join("docs/guarantees.md")).unwrap();
    let table = page.split_once("| Diagnosis | Example |").unwrap().1.split("\n\n").next().unwrap();
    let rows: Vec<Vec<_>> = table.lines().skip(2).map(|row| row.split('`').collect()).collect();
    assert!(rows.len() > 10);
    let mut wrong = Vec::new();
    for row in rows {
        let (expected, model) = (row[1], row[3]);
        let report = run(solve(model, &["--format", "json", "--max-nodes", "1000000"])).json();
        let pieces = report["boxes"].as_array().unwrap().iter();
        let mut found: Vec<_> = pieces.filter_map(|piece| piece["diagnosis"].as_str()).collect();
        found.dedup();
        if found != [expected] || report["status"] != "complete" {
            wrong.push(format!("{model}: {found:?}, {}", report["status"]));
        }
    }
    assert_eq!(wrong, [""; 0]);
}
