//! Numbers as spreadsheets write them: `1234.5`, `1.234,5`, `1 234,5`, `12%`, `−1,5E-03`.

use boxwood::expr::Rational;
use boxwood::format::limits;

/// What separates thousands, apart from the mark that is not the decimal one.
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// The exact value of a cell.
pub struct Number {
    pub value: Rational,
    /// The same as a decimal that JSON allows.
    pub text: String,
}

/// The decimal mark that a cell shows its file to have, if it can be read with only one of them.
pub fn evident_mark(cell: &str) -> Option<char> {
    match (parse(cell, '.'), parse(cell, ',')) {
        (Some(_), None) => Some('.'),
        (None, Some(_)) => Some(','),
        _ => None,
    }
}

/// Whether a cell is one number with a decimal point, and another with a decimal comma.
pub fn is_ambiguous(cell: &str) -> bool {
    parse(cell, '.').zip(parse(cell, ',')).is_some_and(|(a, b)| a.value != b.value)
}

pub fn is_number(cell: &str) -> bool {
    parse(cell, '.').or_else(|| parse(cell, ',')).is_some()
}

/// Reads a cell of a file with this decimal mark. An overlong one would take too long, and is no number.
pub fn parse(cell: &str, mark: char) -> Option<Number> {
    if cell.len() > limits::DIGITS {
        return None;
    }
    let cell = cell.replace('−', "-");
    let (cell, shift) = cell.strip_suffix('%').map_or((&*cell, 0), |rest| (rest.trim_end(), 2));
    let (sign, cell) = match cell.strip_prefix('-') {
        Some(rest) => ("-", rest),
        None => ("", cell.strip_prefix('+').unwrap_or(cell)),
    };
    let (digits, exponent) = cell.split_once(['e', 'E']).unwrap_or((cell, "0"));
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(shift)?;
    let (whole, fraction) = digits.split_once(mark).unwrap_or((digits, ""));
    let whole = ungrouped(whole, if mark == '.' { ',' } else { '.' })?;
    if !is_digits(fraction) || whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let whole = whole.trim_start_matches('0');
    let mut text = format!("{sign}{}", if whole.is_empty() { "0" } else { whole });
    if !fraction.is_empty() {
        text += &format!(".{fraction}");
    }
    if exponent != 0 {
        text += &format!("e{exponent}");
    }
    Some(Number { value: text.parse().ok()?, text })
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits of a whole number, which may be in groups of three.
fn ungrouped(whole: &str, separator: char) -> Option<String> {
    let groups: Vec<_> = whole.split(|c| c == separator || SPACERS.contains(&c)).collect();
    let (first, rest) = groups.split_first()?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && rest.iter().all(|group| group.len() == 3);
    Some(groups.concat()).filter(|digits| is_digits(digits) && (rest.is_empty() || is_grouped))
}
