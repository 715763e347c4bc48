//! Tables as Markdown and CSV, and the way figures are written in them.

use std::fmt::Write;

/// Rows of text under a header. The first column is aligned left, the others right.
#[derive(Clone, Debug)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// Adds a row. A short one is filled with empty cells.
    pub fn row(&mut self, cells: impl IntoIterator<Item: Into<String>>) {
        let mut row: Vec<String> = cells.into_iter().map(Into::into).collect();
        assert!(row.len() <= self.header.len(), "{row:?} has more cells than {:?}", self.header);
        row.resize(self.header.len(), String::new());
        self.rows.push(row);
    }

    pub fn markdown(&self) -> String {
        let line = |cells: &[String]| {
            let escaped = cells.iter().map(|cell| cell.replace('|', "\\|").replace('*', "\\*"));
            format!("| {} |\n", escaped.collect::<Vec<_>>().join(" | "))
        };
        let mut text = line(&self.header);
        let _ = writeln!(text, "| --- |{}", " ---: |".repeat(self.header.len() - 1));
        text.extend(self.rows.iter().map(|row| line(row)));
        text
    }

    pub fn csv(&self) -> anyhow::Result<Vec<u8>> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for row in std::iter::once(&self.header).chain(&self.rows) {
            writer.write_record(row)?;
        }
        Ok(writer.into_inner()?)
    }
}

/// A count with its thousands marked: `662,415`.
pub fn count(value: u64) -> String {
    let digits = value.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A measurement to three significant digits: `0.00123`, `12.3`, `1,235`.
pub fn figure(value: f64) -> String {
    if value == 0.0 || !value.is_finite() {
        value.to_string()
    } else if value >= 99.95 {
        count(value.round() as u64)
    } else {
        let decimals = (2.0 - value.abs().log10().floor()).max(0.0) as usize;
        format!("{value:.decimals$}")
    }
}

/// The geometric mean of positive values; NaN if there are none.
pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let logarithms: Vec<f64> = values.into_iter().map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_three_digits() {
        let written = [0.001_234, 12.34, 99.96, 1234.6].map(figure);
        assert_eq!(written, ["0.00123", "12.3", "100", "1,235"]);
    }

    #[test]
    fn cells_are_escaped_and_short_rows_filled() {
        let mut table = Table::new(["model", "nodes"]);
        table.row(["Brown-7*, a|b"]);
        assert_eq!(table.markdown().lines().last(), Some("| Brown-7\\*, a\\|b |  |"));
        assert_eq!(table.csv().unwrap(), b"model,nodes\n\"Brown-7*, a|b\",\n");
    }
}
