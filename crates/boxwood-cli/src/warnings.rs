//! Flags that are given and not followed.

use std::path::Path;

use boxwood::solver::{Setting, Warning};
use clap::ValueEnum;

use crate::arguments::Format;
use crate::failure::tell;

pub fn of_flag(flag: &str, reason: &str) {
    tell(format_args!("warning: {flag} {reason}"));
}

/// Warns of a file whose extension promises another form than it gets.
pub fn of_extensions(report: Option<&Path>, format: Format, plot: Option<&Path>) {
    let extension = |path: Option<&Path>| Some(path?.extension()?.to_str()?.to_lowercase());
    if let Some(name) = extension(report)
        && Format::from_str(&name, false).is_ok_and(|named| named != format)
    {
        of_flag("--output", &format!("does not choose the format: add --format {name}"));
    }
    if let Some(name) = extension(plot).filter(|name| name != "svg") {
        of_flag("--plot", &format!("writes SVG, even to a .{name} file"));
    }
}

/// Passes on a warning of the solver's, under the flag's name.
pub fn of_setting(warning: &Warning) {
    let flag = match warning.setting() {
        Setting::Pruning => "contractor",
        Setting::Newton => "no-newton",
        Setting::Bisection => "bisect",
        Setting::OctagonPairs => "octagon-pairs",
        same => same.name(),
    };
    of_flag(&format!("--{}", flag.replace('_', "-")), warning.reason());
}
