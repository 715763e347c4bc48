//! Output files, full disks and closed pipes.

use std::fs::{self, Permissions};
use std::io::Read;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use crate::long_runs::endless;
use crate::{Finished, boxwood, run, solve};

const ROOT: &str = "x^2 = 2; x in [0, 9]";

/// Its report is far larger than a pipe's buffer.
const CIRCLE: &str = "x^2 + y^2 = 1; x in [-2, 2]; y in [-2, 2]";

#[test]
fn an_unwritable_path_is_found_before_the_search() {
    let folder = tempfile::tempdir().unwrap();
    for flag in ["--output", "--checkpoint"] {
        for path in [folder.path().join("missing/file"), folder.path().into()] {
            let path = path.to_str().unwrap();
            let finished = run(solve(&endless(), &[flag, path, "--timeout", "5"]));
            assert_eq!((finished.status, finished.out.as_str()), (Some(1), ""), "{flag} {path}");
            assert!(finished.err.contains(path), "{}", finished.err);
        }
    }
}

#[test]
fn the_model_is_never_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("model.bch"), ROOT).unwrap();
    for flag in ["--output", "--checkpoint"] {
        let mut command = boxwood(&["solve", "model.bch", flag, "./model.bch"]);
        command.current_dir(&folder);
        assert_eq!(run(command).status, Some(2));
    }
    assert_eq!(fs::read_to_string(folder.path().join("model.bch")).unwrap(), ROOT);
}

#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("roots"), folder.path().join("link"));
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();

    let finished = run(solve(ROOT, &["--output", link.to_str().unwrap()]));
    assert_eq!((finished.status, finished.out.as_str()), (Some(0), ""));
    assert!(link.is_symlink());
    assert!(fs::read_to_string(&file).unwrap().contains("1.414213562"));
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("circle.csv");
    fs::write(&file, "old").unwrap();

    // A limit on file size stands in for a full disk.
    let solver = solve(CIRCLE, &["--format", "csv", "--output", file.to_str().unwrap()]);
    let mut command = Command::new("sh");
    command.args(["-c", "trap '' XFSZ; ulimit -f 1; exec \"$@\"", "sh"]);
    command.arg(solver.get_program()).args(solver.get_args());
    let finished = run(command);

    assert_eq!(finished.status, Some(1));
    assert!(finished.err.contains("cannot write"), "{}", finished.err);
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_standard_output_is_an_error() {
    let mut command = solve(ROOT, &[]);
    command.stdout(fs::OpenOptions::new().write(true).open("/dev/full").unwrap());
    let finished = run(command);
    assert_eq!(finished.status, Some(1));
    assert!(finished.err.contains("standard output"), "{}", finished.err);
}

#[test]
fn standard_output_by_name_is_added_to_and_not_replaced() {
    let log = tempfile::NamedTempFile::new().unwrap();
    fs::write(&log, "earlier\n").unwrap();
    let mut command = solve(ROOT, &["--output", "/dev/stdout"]);
    command.stdout(fs::OpenOptions::new().append(true).open(&log).unwrap());
    assert_eq!(run(command).status, Some(0));
    assert!(fs::read_to_string(&log).unwrap().starts_with("earlier\nsolution 1"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for format in ["text", "json", "csv"] {
        let mut command = solve(CIRCLE, &["--precision", "1e-3", "--all", "--format", format]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let finished = Finished::from(child.wait_with_output().unwrap());
        assert_eq!((finished.status, finished.err.as_str()), (Some(0), ""));
    }
}
