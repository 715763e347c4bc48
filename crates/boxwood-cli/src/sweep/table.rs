//! The table of a sweep, read as spreadsheets save it. What could mean two things is refused.

use std::fmt::Display;

use boxwood::format::internal::{decode, quote};
use boxwood::format::limits;

use super::numbers::{Number, evident_mark, is_ambiguous, is_number, parse};
use super::records::{Record, records};
use crate::failure::{Failure, tell};

/// In the order of preference. A lone column has no separator, and its commas are in its numbers.
const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

/// The header is looked for in this many rows, which leaves room for a title.
const HEADER_ROWS: usize = 50;

/// The limits that keep a table, and the reports of its rows, within a gigabyte.
const MOST_LINES: usize = 250_000;
const MOST_SEPARATORS: usize = 2_000_000;

pub struct Table {
    file: String,
    /// The constant of each column that is used.
    pub names: Vec<String>,
    /// There is at least one.
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: u64,
    pub numbers: Vec<Number>,
}

impl Table {
    /// Reads the columns that are named after one of the `constants`.
    pub fn read(bytes: &[u8], file: &str, constants: &[String]) -> Result<Self, Failure> {
        let mut table = Self { file: file.to_owned(), names: Vec::new(), rows: Vec::new() };
        if bytes.len() > limits::FILE_SIZE {
            let limit = limits::FILE_SIZE >> 20;
            return Err(table.fault(1, format!("the file is over the limit of {limit} MiB")));
        }
        let text = decode(bytes)
            .ok_or_else(|| table.fault(1, "this is not text: save the sheet as CSV"))?;
        table.check_size(&text)?;
        let Some((separator, start)) = find_header(&text, constants) else {
            let known =
                constants.iter().take(8).map(|name| quote(name)).collect::<Vec<_>>().join(", ");
            let known =
                if known.is_empty() { "it has none".into() } else { format!("such as {known}") };
            return Err(table.fault(
                1,
                format!("found no header that names a constant of the model ({known})"),
            ));
        };
        let mut records: Vec<_> = records(&text, separator).skip(start).collect();
        let header = records.remove(0);
        // Files that were joined end to end repeat their header.
        records.retain(|record| record.cells != header.cells);
        if records.is_empty() {
            return Err(table.fault(header.line, "there is no row of values under this header"));
        }
        if let Some(record) = records.iter().find(|record| record.cells.len() > header.cells.len())
        {
            let problem =
                "this row has more cells than the header; a number with a comma in it needs quotes";
            return Err(table.fault(record.line, problem));
        }
        let columns = table.choose_columns(&header, &records, constants)?;
        let mark = table.decimal_mark(&records, &columns, separator)?;
        for record in &records {
            let number = |(&column, name): (&usize, &String)| match record.cell(column) {
                "" => Err(table.fault(record.line, format!("`{name}` has no value"))),
                cell => parse(cell, mark).ok_or_else(|| {
                    table.fault(
                        record.line,
                        format!("{} is no number, and `{name}` needs one", quote(cell)),
                    )
                }),
            };
            let numbers = columns.iter().zip(&table.names).map(number).collect::<Result<_, _>>()?;
            table.rows.push(Row { line: record.line, numbers });
        }
        Ok(table)
    }

    fn check_size(&self, text: &str) -> Result<(), Failure> {
        let mut separators = 0;
        for (number, line) in (1..).zip(text.lines()) {
            separators += line.bytes().filter(|byte| SEPARATORS.contains(byte)).count();
            let (limit, what) = if number > MOST_LINES {
                (MOST_LINES, "lines")
            } else if separators > MOST_SEPARATORS {
                (MOST_SEPARATORS, "separators")
            } else {
                continue;
            };
            let problem = format!("a table is limited to {limit} {what}: sweep it in parts");
            return Err(self.fault(number as u64, problem));
        }
        Ok(())
    }

    /// The failure of a line of the file.
    pub fn fault(&self, line: u64, problem: impl Display) -> Failure {
        Failure::Table(format!("{}:{line}: {problem}", self.file))
    }

    /// Names the columns of constants. Of the others, one of numbers is probably misspelt.
    fn choose_columns(
        &mut self,
        header: &Record,
        records: &[Record],
        constants: &[String],
    ) -> Result<Vec<usize>, Failure> {
        let mut columns = Vec::new();
        for (column, title) in header.cells.iter().enumerate() {
            let has_numbers = || records.iter().any(|record| is_number(record.cell(column)));
            match constant(title, constants) {
                Some(name) if self.names.contains(name) => {
                    return Err(self.fault(header.line, format!("`{name}` has two columns")));
                }
                Some(name) => {
                    self.names.push(name.clone());
                    columns.push(column);
                }
                // A first column with no title numbers the rows, as pandas and R write it.
                None if title.is_empty() && (column == 0 || !has_numbers()) => {}
                None if has_numbers() => {
                    let problem = format!(
                        "the model has no constant {}: correct the title of column {}, or remove the column",
                        quote(title),
                        column + 1
                    );
                    return Err(self.fault(header.line, problem));
                }
                None => tell(format_args!(
                    "warning: {}: the column {} is no constant of the model, and is ignored",
                    self.file,
                    quote(title)
                )),
            }
        }
        Ok(columns)
    }

    /// The one decimal mark that all the cells agree with.
    fn decimal_mark(
        &self,
        records: &[Record],
        columns: &[usize],
        separator: u8,
    ) -> Result<char, Failure> {
        let cells = || {
            records
                .iter()
                .flat_map(|record| columns.iter().map(|&at| (record.line, record.cell(at))))
        };
        let mut evidence =
            cells().filter_map(|(line, cell)| Some((line, cell, evident_mark(cell)?)));
        if let Some((first_line, first, mark)) = evidence.next() {
            let Some((line, cell, _)) = evidence.find(|&(.., other)| other != mark) else {
                return Ok(mark);
            };
            let (cell, first) = (quote(cell), quote(first));
            let problem =
                format!("{cell} has another decimal mark than {first} on line {first_line}");
            return Err(self.fault(line, problem));
        }
        // Semicolons go with decimal commas, so only there may a lone point separate thousands.
        let is_doubtful =
            |cell: &str| is_ambiguous(cell) && (separator == b';' || cell.contains(','));
        let Some((line, cell)) = cells().find(|(_, cell)| is_doubtful(cell)) else {
            return Ok('.');
        };
        let problem = format!(
            "{} could be read with a decimal point or a decimal comma: write it with no separator of \
             thousands, or add a 0 to its decimals",
            quote(cell)
        );
        Err(self.fault(line, problem))
    }
}

/// The constant that a title names. Its case matters only if that tells two constants apart.
fn constant<'c>(title: &str, constants: &'c [String]) -> Option<&'c String> {
    constants.iter().find(|&name| name == title).or_else(|| {
        let mut alike = constants.iter().filter(|name| name.eq_ignore_ascii_case(title));
        alike.next().filter(|_| alike.next().is_none())
    })
}

/// The separator and the position of the record that names the most constants.
fn find_header(text: &str, constants: &[String]) -> Option<(u8, usize)> {
    let mut best = (0, None);
    for separator in SEPARATORS {
        for (position, record) in records(text, separator).take(HEADER_ROWS).enumerate() {
            let named =
                record.cells.iter().filter(|cell| constant(cell, constants).is_some()).count();
            if named > best.0 {
                best = (named, Some((separator, position)));
            }
        }
    }
    best.1
}
