//! The JSON report, format 1. It is streamed, with one box on each line for `diff` and `grep`.

use std::io::{self, Write};

use boxwood::{Interval, Piece, Report};
use serde_json::json;

use super::{infinity, write_finite};
use crate::destination::Out;

fn write_bound(out: &mut Out, bound: f64) -> io::Result<()> {
    if bound.is_finite() {
        write_finite(out, bound)
    } else {
        write!(out, "\"{}\"", infinity(bound))
    }
}

fn write_interval(out: &mut Out, interval: Interval) -> io::Result<()> {
    out.write_all(b"[")?;
    write_bound(out, interval.lo())?;
    out.write_all(b", ")?;
    write_bound(out, interval.hi())?;
    out.write_all(b"]")
}

fn write_list<T>(
    out: &mut Out,
    items: &[T],
    write_item: impl Fn(&mut Out, &T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            out.write_all(b", ")?;
        }
        write_item(out, item)?;
    }
    out.write_all(b"]")
}

fn write_piece(out: &mut Out, piece: &Piece) -> io::Result<()> {
    write!(out, r#"{{"kind": "{}", "bounds": "#, piece.kind().name())?;
    write_list(out, piece.bounds(), |out, bounds| write_interval(out, *bounds))?;
    if !piece.diagonals().is_empty() {
        out.write_all(br#", "diagonals": "#)?;
        write_list(out, piece.diagonals(), |out, diagonal| {
            let [i, j] = diagonal.pair();
            write!(out, r#"{{"pair": [{i}, {j}], "sum": "#)?;
            write_interval(out, diagonal.sum())?;
            out.write_all(br#", "difference": "#)?;
            write_interval(out, diagonal.difference())?;
            out.write_all(b"}")
        })?;
    }
    if let Some(diagnosis) = piece.diagnosis() {
        write!(out, r#", "diagnosis": "{}""#, super::text::explain(diagnosis).0)?;
    }
    out.write_all(b"}")
}

pub fn write_json(out: &mut Out, names: &[&str], report: &Report) -> io::Result<()> {
    write!(out, "{{\n  \"format\": 1,\n  \"status\": \"{}\",\n", report.status().name())?;
    write!(out, "  \"variables\": ")?;
    write_list(out, names, |out, name| Ok(serde_json::to_writer(out, name)?))?;
    write!(out, ",\n  \"precision\": {},\n", json!(report.precision()))?;
    if let Some(volume) = report.volume() {
        write!(out, "  \"volume\": ")?;
        write_interval(out, volume)?;
        writeln!(out, ",")?;
    }

    write!(out, "  \"boxes\": [")?;
    for (index, piece) in report.pieces().iter().enumerate() {
        out.write_all(if index == 0 { b"\n    " } else { b",\n    " })?;
        write_piece(out, piece)?;
    }
    writeln!(out, "{}],", if report.pieces().is_empty() { "" } else { "\n  " })?;

    let stats = report.stats();
    let fields = [
        ("nodes", json!(stats.nodes())),
        ("revisions", json!(stats.revisions())),
        ("seconds", json!(stats.elapsed().as_secs_f64())),
        ("arithmetic", json!(stats.arithmetic().name())),
        ("threads", json!(stats.threads())),
        ("auxiliaries", json!(stats.auxiliaries())),
        ("blocks", json!(stats.blocks())),
        ("batch_fill", json!(stats.batch_fill())),
    ];
    let fields = fields.map(|(key, value)| format!("\"{key}\": {value}"));
    writeln!(out, "  \"stats\": {{{}}}\n}}", fields.join(", "))
}
