//! Splits the text of a table into cells.

/// A line of the file that has something in it.
pub struct Record {
    pub line: u64,
    pub cells: Vec<String>,
}

impl Record {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// The lines that are neither blank nor comments, without their empty cells at the end.
pub fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator);
    // Flexible records of valid text cannot fail.
    let all = builder.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
    all.filter_map(move |record| {
        let is_padding = |c: char| {
            c.is_whitespace() || matches!(c, '"' | '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0')
        };
        let mut cells: Vec<_> =
            record.iter().map(|cell| cell.trim_matches(is_padding).to_owned()).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        // The reader gives the place where it began to look, which may be at some blank lines.
        let place = record.position()?;
        let blank = text.as_bytes()[place.byte() as usize..]
            .iter()
            .take_while(|&&byte| byte == b'\n')
            .count();
        // `#N/A` and `#DIV/0!` are a spreadsheet's failed cells.
        let is_comment = cells.first()?.starts_with("# ");
        (!is_comment).then(|| Record { line: place.line() + blank as u64, cells })
    })
}
