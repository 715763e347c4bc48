//! A flag that is not followed draws a warning, and no other does.

use crate::{boxwood, run, solve};

const ROOTS: &str = "x^2 + y^2 = 1; y = x; x in [-2, 2]; y in [-2, 2]";
const CURVE: &str = "x^2 + y^2 = 1; x in [-2, 2]; y in [-2, 2]";

fn warned(model: &str, flags: &str) -> Vec<String> {
    let flags: Vec<_> = flags.split(' ').chain(["--precision", "0.1"]).collect();
    let finished = run(solve(model, &flags));
    assert_eq!(finished.status, Some(0), "{}", finished.err);
    let flag =
        |line: &str| line.strip_prefix("warning: ").unwrap().split(' ').next().unwrap().to_owned();
    finished.err.lines().map(flag).collect()
}

#[test]
fn each_ignored_flag_is_named() {
    let ignored = [
        (ROOTS, "--contractor hc4 --alpha 0.5", "--alpha"),
        (ROOTS, "--alpha 0.5", "--alpha"),
        (ROOTS, "--contractor best1 --cse full", "--cse"),
        (ROOTS, "--domain octagon --bisect smear", "--bisect"),
        (CURVE, "--domain octagon --ratio 0.5 --no-newton --cse full", "--ratio --no-newton --cse"),
        (ROOTS, "--domain box --octagon-pairs 1 --no-simplify", "--octagon-pairs --no-simplify"),
    ];
    for (model, flags, expected) in ignored {
        assert_eq!(warned(model, flags).join(" "), expected, "{flags}");
    }
}

#[test]
fn flags_that_count_draw_none() {
    for flags in [
        "--contractor bc3rwa-r --alpha 0.5 --ratio 0.5 --cse full --bisect smear --all",
        "--domain octagon --ratio 0.5 --no-newton --cse full --octagon-pairs 1",
        "--contractor gh --cse none",
    ] {
        assert_eq!(warned(ROOTS, flags), [""; 0], "{flags}");
    }
}

#[test]
fn a_file_named_for_another_form_draws_one() {
    let folder = tempfile::tempdir().unwrap();
    let warning = |flags: &str| {
        let mut command = solve(ROOTS, &flags.split(' ').collect::<Vec<_>>());
        command.current_dir(&folder);
        run(command).err
    };
    assert!(warning("-o roots.JSON").ends_with("add --format json\n"));
    assert!(warning("-o roots.csv --format json").ends_with("add --format csv\n"));
    assert!(warning("--plot roots.png").starts_with("warning: --plot writes SVG"));
    assert_eq!(warning("-o roots.csv --format csv --plot roots.SVG"), "");
    assert_eq!(warning("-o roots.out --format json --plot roots"), "");
}

#[test]
fn an_optimum_has_no_boxes_to_list() {
    let finished = run(boxwood(&["optimize", "-e", "minimize x^2", "--all"]));
    assert_eq!(finished.status, Some(0));
    assert!(finished.err.starts_with("warning: --all has no effect"), "{}", finished.err);
}
