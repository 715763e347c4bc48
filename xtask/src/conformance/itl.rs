//! Reads the Interval Test Library format of ITF1788: statements such as `add [1, 2] [3, 4] = [4, 6];`.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use boxwood_interval::Interval;

/// An operand or a result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Interval(Interval),
    Number(f64),
    Truth(bool),
}

/// One test vector.
#[derive(Debug)]
pub struct Statement {
    /// The file, the line and its text, for messages.
    pub place: String,
    pub file: String,
    pub line: usize,
    pub name: String,
    pub operands: Vec<Value>,
    pub results: Vec<Value>,
}

/// The statements of every `.itl` file in a directory.
pub fn read_directory(directory: &Path) -> Result<Vec<Statement>> {
    let entries =
        fs::read_dir(directory).with_context(|| format!("cannot list {}", directory.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "itl"));
    paths.sort();
    let mut statements = Vec::new();
    for path in paths {
        let text =
            fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
        statements.extend(read(&text, &path.file_name().unwrap_or_default().to_string_lossy())?);
    }
    ensure!(!statements.is_empty(), "{} holds no .itl test vectors", directory.display());
    Ok(statements)
}

/// The statements of one file. Decorations are dropped, and with them the statements about NaI.
pub fn read(text: &str, file: &str) -> Result<Vec<Statement>> {
    let mut statements = Vec::new();
    let mut is_in_comment = false;
    for (index, line) in text.lines().enumerate() {
        is_in_comment |= line.trim_start().starts_with("/*");
        if is_in_comment {
            is_in_comment = !line.contains("*/");
            continue;
        }
        let code = line.split("//").next().unwrap_or_default().trim();
        if let Some((call, results)) = code.split_once('=')
            && !code.contains("[nai]")
        {
            let place = format!("{file}:{}: {code}", index + 1);
            let (name, operands) = call.split_once(char::is_whitespace).unwrap_or((call, ""));
            let operands = values(operands).context(place.clone())?;
            let results = values(results.trim_end_matches(';')).context(place.clone())?;
            statements.push(Statement {
                place,
                file: file.to_owned(),
                line: index + 1,
                name: name.to_owned(),
                operands,
                results,
            });
        }
    }
    Ok(statements)
}

fn values(text: &str) -> Result<Vec<Value>> {
    let mut values = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        let token_end = if rest.starts_with('[') {
            rest.find(']').context("a `]` is missing")? + 1
        } else {
            rest.find(char::is_whitespace).unwrap_or(rest.len())
        };
        let (token, after) = rest.split_at(token_end);
        if !token.starts_with('_') {
            values.push(value(token)?);
        }
        rest = after.trim_start();
    }
    Ok(values)
}

fn value(token: &str) -> Result<Value> {
    if let Ok(truth) = token.parse() {
        return Ok(Value::Truth(truth));
    }
    if !token.starts_with('[') {
        return nearest(token).map(Value::Number);
    }
    Ok(Value::Interval(match token.trim_matches(['[', ']']).split_once(',') {
        Some((lo, hi)) => {
            Interval::new(number(lo.trim(), Interval::lo)?, number(hi.trim(), Interval::hi)?)
        }
        None => token.parse()?,
    }))
}

/// The vectors were made with C++ literals, so a decimal stands for the nearest double. A few
/// hexadecimal bounds have more than 53 bits: `side` rounds those outward.
fn number(text: &str, side: fn(Interval) -> f64) -> Result<f64> {
    Ok(text.parse().or_else(|_| text.parse().map(side))?)
}

/// The double nearest to a number that stands alone, such as a midpoint.
fn nearest(text: &str) -> Result<f64> {
    let (down, up) = (number(text, Interval::lo)?, number(text, Interval::hi)?);
    match text.replace("0x", "").split_once('p') {
        Some((mantissa, exponent)) if down < up => {
            Ok(i64::from_str_radix(mantissa, 16)? as f64 * 2_f64.powi(exponent.parse()?))
        }
        _ => Ok(down),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_decorations_are_skipped() {
        let text =
            "/*\n a = b\n*/\ntestcase t {\n pown [0.1, 0x1p1]_com -2 = [empty]_trv; // x = y\n}";
        let statements = read(text, "t.itl").unwrap();
        let base = Value::Interval(Interval::new(0.1, 2.0));
        assert_eq!(statements.len(), 1);
        assert_eq!(statements[0].operands, [base, Value::Number(-2.0)]);
        assert_eq!(statements[0].results, [Value::Interval(Interval::EMPTY)]);
    }

    #[test]
    fn an_error_names_the_line() {
        let error = read("\nneg [1, 2 = [3, 4];", "t.itl").unwrap_err();
        assert!(error.to_string().starts_with("t.itl:2:"));
    }
}
