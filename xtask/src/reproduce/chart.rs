//! A dot chart on a logarithmic axis, as SVG: one row for each problem, one mark for each series.

use std::fmt::{self, Display};

const WIDTH: f64 = 760.0;
const LEFT: f64 = 170.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 66.0;
const ROW: f64 = 20.0;

/// Okabe and Ito's colours, which colour-blind readers can tell apart, each with its own shape.
const MARKS: [(&str, &str); 6] = [
    ("#0072b2", "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0"),
    ("#d55e00", "m0-6l6 6l-6 6l-6-6z"),
    ("#009e73", "m-4.5-4.5h9v9h-9z"),
    ("#cc79a7", "m0-6l6 10h-12z"),
    ("#e69f00", "m0 6l6-10h-12z"),
    ("#000000", "m-2-6h4v12h-4z"),
];

pub struct Chart {
    title: String,
    series: Vec<String>,
    rows: Vec<(String, Vec<Option<f64>>)>,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn mark(f: &mut fmt::Formatter<'_>, series: usize, x: f64, y: f64) -> fmt::Result {
    let (colour, shape) = MARKS[series % MARKS.len()];
    writeln!(f, r#"<path d="M{x:.1} {y}{shape}" fill="{colour}" fill-opacity="0.85"/>"#)
}

fn label(f: &mut fmt::Formatter<'_>, text: &str, anchor: &str, x: f64, y: f64) -> fmt::Result {
    writeln!(f, r#"<text x="{x:.1}" y="{y}" text-anchor="{anchor}">{}</text>"#, escaped(text))
}

impl Chart {
    pub fn new(title: &str, series: impl IntoIterator<Item: Into<String>>) -> Self {
        let series = series.into_iter().map(Into::into).collect();
        Self { title: title.into(), series, rows: Vec::new() }
    }

    /// Adds a problem's value in each series. One that is missing or not positive is not drawn.
    pub fn row(&mut self, name: &str, values: impl IntoIterator<Item = Option<f64>>) {
        let drawable = |value: Option<f64>| value.filter(|value| *value > 0.0 && value.is_finite());
        self.rows.push((name.into(), values.into_iter().map(drawable).collect()));
    }

    /// The powers of ten at the two ends of the axis.
    fn decades(&self) -> (i32, i32) {
        let logarithms =
            || self.rows.iter().flat_map(|row| row.1.iter().flatten().map(|v| v.log10()));
        let first = logarithms().reduce(f64::min).unwrap_or(0.0).floor() as i32;
        let last = logarithms().reduce(f64::max).unwrap_or(0.0).ceil() as i32;
        (first, last.max(first + 1))
    }
}

impl Display for Chart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bottom = TOP + ROW * self.rows.len() as f64;
        let height = bottom + 30.0;
        let (first, last) = self.decades();
        let place =
            |log: f64| LEFT + (log - f64::from(first)) / f64::from(last - first) * (RIGHT - LEFT);

        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12">"#
        )?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        writeln!(f, r#"<text x="12" y="22" font-size="15">{}</text>"#, escaped(&self.title))?;
        for (index, name) in self.series.iter().enumerate() {
            let x = LEFT + (RIGHT - LEFT) * index as f64 / self.series.len() as f64;
            mark(f, index, x, 46.0)?;
            label(f, name, "start", x + 10.0, 50.0)?;
        }
        for decade in first..=last {
            let x = place(f64::from(decade));
            let colour = if decade == 0 { "#666" } else { "#ddd" };
            writeln!(f, r#"<path d="M{x:.1} {TOP}V{bottom}" stroke="{colour}"/>"#)?;
            let tick = if decade.abs() < 4 {
                10f64.powi(decade).to_string()
            } else {
                format!("1e{decade}")
            };
            label(f, &tick, "middle", x, bottom + 18.0)?;
        }
        for (row, (name, values)) in self.rows.iter().enumerate() {
            let y = TOP + ROW * (row as f64 + 0.5);
            writeln!(f, r##"<path d="M{LEFT} {y}H{RIGHT}" stroke="#eee"/>"##)?;
            label(f, name, "end", LEFT - 12.0, y + 4.0)?;
            for (series, value) in values.iter().enumerate() {
                if let Some(value) = value {
                    mark(f, series, place(value.log10()), y)?;
                }
            }
        }
        writeln!(f, "</svg>")
    }
}
