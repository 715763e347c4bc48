//! Errors and warnings that point at a place in the text.

use std::fmt;

use unicode_width::UnicodeWidthStr;

/// How many characters of a long line are shown on each side of the caret.
const CONTEXT: usize = 60;

/// The longest piece of the text that a message quotes.
const LONGEST_QUOTE: usize = 40;

/// Warnings past this many are dropped: each costs a pass over the text, and nobody reads more.
const MOST_WARNINGS: usize = 20;

/// A range of bytes in the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The limit on the size of a file keeps offsets within 32 bits.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end.max(self.end) }
    }

    /// The empty span that follows this one.
    pub fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }
}

/// Text from the model as a message shows it: in backquotes, on one line, and short.
pub fn quote(text: &str) -> String {
    let shown: String = text.chars().take(LONGEST_QUOTE).map(printable).collect();
    let more = if text.chars().nth(LONGEST_QUOTE).is_some() { "…" } else { "" };
    format!("`{shown}{more}`")
}

/// Keeps a model from sending control codes to the terminal, or reordering a line there.
pub(crate) fn printable(character: char) -> char {
    match character {
        '\t' | '\n' | '\r' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// What sort of fault a [`ReadError`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes are not text.
    Encoding,
    /// The text does not follow the grammar.
    Syntax,
    /// The text follows the grammar but means nothing: an unknown name, reversed bounds.
    Meaning,
    /// The model asks for something that Boxwood does not do, such as an operator that it lacks.
    Unsupported,
    /// The model passes one of the [`limits`](crate::limits).
    Limit,
}

/// An error or a warning whose line has not been looked up yet.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    kind: ErrorKind,
    span: Span,
    message: String,
    hint: Option<String>,
}

/// Faults are boxed so that a success, which is returned for every token, stays small.
pub(crate) type Result<T> = std::result::Result<T, Box<Fault>>;

impl Fault {
    pub fn new(kind: ErrorKind, span: Span, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { kind, span, message: message.into(), hint: None })
    }

    pub fn syntax(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(ErrorKind::Syntax, span, message)
    }

    pub fn meaning(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(ErrorKind::Meaning, span, message)
    }

    pub fn limit(span: Span, message: impl Into<String>) -> Box<Self> {
        Self::new(ErrorKind::Limit, span, message)
    }

    pub fn hint(mut self: Box<Self>, hint: impl Into<String>) -> Box<Self> {
        self.hint = Some(hint.into());
        self
    }

    /// Names the part of the model that the fault is in.
    pub fn within(mut self: Box<Self>, part: &str) -> Box<Self> {
        self.message += &format!(", in {part}");
        self
    }

    pub fn into_error(self, text: &str, name: &str) -> ReadError {
        ReadError { kind: self.kind, report: Box::new(Report::new(self, text, name)) }
    }
}

/// The warnings gathered so far.
#[derive(Debug, Default)]
pub(crate) struct Warnings(Vec<Fault>);

impl Warnings {
    /// A place gets one warning, however often a loop passes through it.
    pub fn has_room_for(&self, span: Span) -> bool {
        self.0.len() < MOST_WARNINGS && self.0.iter().all(|earlier| earlier.span != span)
    }

    pub fn add(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) {
        if self.has_room_for(span) {
            self.0.push(*Fault::meaning(span, message).hint(hint));
        }
    }

    pub fn locate(mut self, text: &str, name: &str) -> Vec<Warning> {
        self.0.sort_by_key(|fault| fault.span.start);
        self.0.into_iter().map(|fault| Warning(Report::new(fault, text, name))).collect()
    }
}

/// A message with its place, ready to print without the text.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Report {
    message: String,
    hint: Option<String>,
    name: String,
    line: usize,
    column: usize,
    excerpt: String,
    carets: String,
}

impl Report {
    /// Lines of `text` end in `\n`: decoding has seen to that.
    fn new(fault: Fault, text: &str, name: &str) -> Self {
        let (head, tail) = text.split_at(fault.span.start as usize);
        let before = head.rsplit('\n').next().unwrap_or_default();
        let after = tail.split('\n').next().unwrap_or_default();
        let column = before.chars().count();

        let mut excerpt = String::from(if column > CONTEXT { "…" } else { "" });
        excerpt.extend(before.chars().skip(column.saturating_sub(CONTEXT)).map(printable));
        let indent = excerpt.width();
        let marked = fault.span.of(text).chars().take_while(|&c| c != '\n').take(CONTEXT);
        let length = marked.map(printable).collect::<String>().width().max(1);
        excerpt.extend(after.chars().take(CONTEXT).map(printable));
        if after.chars().nth(CONTEXT).is_some() {
            excerpt.push('…');
        }
        Self {
            message: fault.message,
            hint: fault.hint,
            name: name.chars().map(printable).collect(),
            line: head.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: column + 1,
            excerpt,
            carets: " ".repeat(indent) + &"^".repeat(length),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { message, hint, name, line, column, excerpt, carets } = self;
        let margin = " ".repeat(line.to_string().len());
        write!(f, "{message}\n{margin}--> {name}:{line}:{column}")?;
        if !excerpt.trim().is_empty() {
            write!(f, "\n{margin} |\n{line} | {}\n{margin} | {carets}", excerpt.trim_end())?;
        }
        match hint {
            Some(hint) => write!(f, "\n{margin} = hint: {hint}"),
            None => Ok(()),
        }
    }
}

/// Why a model was refused. It displays as a message, the line at fault, a caret and a hint.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{report}")]
pub struct ReadError {
    kind: ErrorKind,
    report: Box<Report>,
}

impl ReadError {
    /// What sort of fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.report.message
    }

    /// How it might be mended.
    pub fn hint(&self) -> Option<&str> {
        self.report.hint.as_deref()
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> usize {
        self.report.line
    }

    /// The character at fault within its line, counted from 1.
    pub fn column(&self) -> usize {
        self.report.column
    }
}

/// Something that was read, but is probably not what its author meant. It displays as an error
/// does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(Report);

impl Warning {
    /// What is suspect, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// How it might be mended.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The line in question, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The character in question within its line, counted from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
