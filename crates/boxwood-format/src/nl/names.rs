//! The `.col` and `.row` files.

use rustc_hash::FxHashSet;

use crate::diagnostic::{Span, Warnings, printable};
use crate::encoding;

/// The names that come with a `.nl` file, in two files of one name a line. By default there are none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Names<'a> {
    columns: &'a [u8],
    rows: &'a [u8],
}

impl<'a> Names<'a> {
    /// The `.col` file, which names the variables. Without it they are `x1`, `x2` and so on.
    #[must_use]
    pub fn columns(self, columns: &'a [u8]) -> Self {
        Self { columns, ..self }
    }

    /// The `.row` file, which names the constraints and the objectives in messages.
    #[must_use]
    pub fn rows(self, rows: &'a [u8]) -> Self {
        Self { rows, ..self }
    }

    pub(super) fn of_row(self, row: usize) -> Option<String> {
        lines(self.rows).into_iter().nth(row)
    }
}

fn lines(file: &[u8]) -> Vec<String> {
    let text = encoding::decode(file).map(|decoded| decoded.text).unwrap_or_default();
    text.trim_end().lines().map(|line| line.trim().chars().map(printable).collect()).collect()
}

pub(super) fn variable_names(
    Names { columns, .. }: Names<'_>,
    count: usize,
    warnings: &mut Warnings,
) -> Vec<String> {
    let names = lines(columns);
    let distinct: FxHashSet<_> = names.iter().filter(|name| !name.is_empty()).collect();
    if names.len() == count && distinct.len() == count {
        return names;
    } else if !columns.is_empty() {
        let message =
            format!("the .col file does not have {count} different names, so it is not used");
        warnings.add(Span::default(), message, "it may belong to an earlier model");
    }
    (1..=count).map(|number| format!("x{number}")).collect()
}
