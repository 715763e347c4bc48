//! The names of a model, and those that the languages define.

use boxwood_expr::{BinaryOp, UnaryOp};
use rustc_hash::FxHashMap;

/// A word with a part in the grammar. It has that part only where the grammar expects it, so
/// `In` or `table` can still name a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Aliases,
    Binary,
    Constants,
    Constraints,
    End,
    For,
    Function,
    Functions,
    In,
    Integer,
    Minimize,
    Objectives,
    Piecewise,
    Real,
    Return,
    Sum,
    Table,
    Tolerance,
    Variables,
}

const KEYWORDS: &[(&str, Keyword)] = &[
    ("aliases", Keyword::Aliases),
    ("binary", Keyword::Binary),
    ("constants", Keyword::Constants),
    ("constraints", Keyword::Constraints),
    ("end", Keyword::End),
    ("for", Keyword::For),
    ("function", Keyword::Function),
    ("functions", Keyword::Functions),
    ("in", Keyword::In),
    ("∈", Keyword::In),
    ("integer", Keyword::Integer),
    ("maximize", Keyword::Minimize),
    ("minimize", Keyword::Minimize),
    ("objectives", Keyword::Objectives),
    ("piecewise", Keyword::Piecewise),
    ("real", Keyword::Real),
    ("return", Keyword::Return),
    ("sum", Keyword::Sum),
    ("table", Keyword::Table),
    ("tol", Keyword::Tolerance),
    ("variables", Keyword::Variables),
];

/// What a name means unless the model gives it another meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Builtin {
    Pi,
    Infinity,
    Unary(UnaryOp),
    Binary(BinaryOp),
    Square,
    Chi,
    Diff,
    /// The lower bound of an interval as a function, and infinity on its own.
    Inf,
    Mid,
    Sup,
    Sinc,
    Atanhc,
    Atanhccc,
    Trace,
    Cross,
}

const BUILTINS: &[(&str, Builtin)] = &[
    ("pi", Builtin::Pi),
    ("π", Builtin::Pi),
    ("𝜋", Builtin::Pi),
    ("oo", Builtin::Infinity),
    ("∞", Builtin::Infinity),
    ("infinity", Builtin::Infinity),
    ("sqrt", Builtin::Unary(UnaryOp::Sqrt)),
    ("√", Builtin::Unary(UnaryOp::Sqrt)),
    ("exp", Builtin::Unary(UnaryOp::Exp)),
    ("ln", Builtin::Unary(UnaryOp::Ln)),
    ("log", Builtin::Unary(UnaryOp::Ln)),
    ("sin", Builtin::Unary(UnaryOp::Sin)),
    ("cos", Builtin::Unary(UnaryOp::Cos)),
    ("tan", Builtin::Unary(UnaryOp::Tan)),
    ("asin", Builtin::Unary(UnaryOp::Asin)),
    ("acos", Builtin::Unary(UnaryOp::Acos)),
    ("atan", Builtin::Unary(UnaryOp::Atan)),
    ("arcsin", Builtin::Unary(UnaryOp::Asin)),
    ("arccos", Builtin::Unary(UnaryOp::Acos)),
    ("arctan", Builtin::Unary(UnaryOp::Atan)),
    ("sinh", Builtin::Unary(UnaryOp::Sinh)),
    ("cosh", Builtin::Unary(UnaryOp::Cosh)),
    ("tanh", Builtin::Unary(UnaryOp::Tanh)),
    ("asinh", Builtin::Unary(UnaryOp::Asinh)),
    ("acosh", Builtin::Unary(UnaryOp::Acosh)),
    ("atanh", Builtin::Unary(UnaryOp::Atanh)),
    ("abs", Builtin::Unary(UnaryOp::Abs)),
    ("sign", Builtin::Unary(UnaryOp::Sign)),
    ("sgn", Builtin::Unary(UnaryOp::Sign)),
    ("floor", Builtin::Unary(UnaryOp::Floor)),
    ("ceil", Builtin::Unary(UnaryOp::Ceil)),
    ("pow", Builtin::Binary(BinaryOp::Pow)),
    ("atan2", Builtin::Binary(BinaryOp::Atan2)),
    ("min", Builtin::Binary(BinaryOp::Min)),
    ("max", Builtin::Binary(BinaryOp::Max)),
    ("sqr", Builtin::Square),
    ("chi", Builtin::Chi),
    ("diff", Builtin::Diff),
    ("inf", Builtin::Inf),
    ("mid", Builtin::Mid),
    ("sup", Builtin::Sup),
    ("sinc", Builtin::Sinc),
    ("atanhc", Builtin::Atanhc),
    ("atanhccc", Builtin::Atanhccc),
    ("trace", Builtin::Trace),
    ("cross", Builtin::Cross),
];

impl Builtin {
    pub fn is_function(self) -> bool {
        !matches!(self, Self::Pi | Self::Infinity)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        BUILTINS.iter().map(|&(name, _)| name).filter(|name| name.is_ascii())
    }
}

fn look_up<T: Copy>(table: &[(&str, T)], text: &str) -> Option<T> {
    table.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|&(_, meaning)| meaning)
}

/// A distinct spelling of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

struct Entry<'a> {
    text: &'a str,
    keyword: Option<Keyword>,
    builtin: Option<Builtin>,
}

/// Every name met so far. A name is hashed once where it is written, not each time it is expanded.
#[derive(Default)]
pub(crate) struct Symbols<'a> {
    entries: Vec<Entry<'a>>,
    by_text: FxHashMap<&'a str, Symbol>,
}

impl<'a> Symbols<'a> {
    pub fn intern(&mut self, text: &'a str) -> Symbol {
        *self.by_text.entry(text).or_insert_with(|| {
            let (keyword, builtin) = (look_up(KEYWORDS, text), look_up(BUILTINS, text));
            self.entries.push(Entry { text, keyword, builtin });
            Symbol(self.entries.len() as u32 - 1)
        })
    }

    pub fn all(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.entries.len() as u32).map(Symbol)
    }

    pub fn text(&self, symbol: Symbol) -> &'a str {
        self.entries[symbol.index()].text
    }

    pub fn keyword(&self, symbol: Symbol) -> Option<Keyword> {
        self.entries[symbol.index()].keyword
    }

    pub fn builtin(&self, symbol: Symbol) -> Option<Builtin> {
        self.entries[symbol.index()].builtin
    }
}
