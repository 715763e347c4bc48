//! A cursor over the tokens, and what it says when the next one is not the one expected.

use boxwood_expr::Relation;

use super::detect::Dialect;
use super::lexer::{Kind, Lexer, Token};
use super::symbols::{Keyword, Symbols};
use super::tree::{Formula, FormulaKind, Name, OpKind, Statement};
use crate::diagnostic::{ErrorKind, Fault, Result, Span, Warnings, quote};
use crate::{limits, suggest};

const SECTIONS: [&str; 3] = ["Constants", "Variables", "Constraints"];

/// Hands out a model's statements one at a time, so that each is dropped before the next is built.
pub(crate) struct Parser<'a> {
    pub text: &'a str,
    pub symbols: Symbols<'a>,
    pub warnings: Warnings,
    /// The first token that is not plain ASCII.
    pub first_non_ascii: Option<Span>,
    pub dialect: Dialect,
    pub(super) token: Token,
    pub(super) previous: Token,
    /// The heading that the next statement stands under.
    pub(super) section: Option<Keyword>,
    /// The separator before the current statement, if it might be a decimal comma instead.
    pub(super) doubtful_comma: Option<Span>,
    pub(super) has_tolerance: bool,
    lexer: Lexer<'a>,
    is_ascii: bool,
    tokens_read: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        let start = Token { kind: Kind::End, span: Span::default() };
        let mut parser = Self {
            text,
            symbols: Symbols::default(),
            warnings: Warnings::default(),
            first_non_ascii: None,
            dialect,
            token: start,
            previous: start,
            section: None,
            doubtful_comma: None,
            has_tolerance: false,
            lexer: Lexer::new(text, dialect != Dialect::RealPaver),
            is_ascii: text.is_ascii(),
            tokens_read: 0,
            depth: 0,
        };
        parser.advance();
        parser
    }

    /// The next statement, or `None` at the end of the model.
    pub fn statement(&mut self) -> Result<Option<Statement>> {
        match self.dialect {
            Dialect::Minibex => self.minibex_statement(),
            Dialect::Inline => self.inline_statement(),
            Dialect::RealPaver => self.realpaver_statement(),
        }
    }

    /// Moves on, and returns the place of the token left behind.
    pub(super) fn advance(&mut self) -> Span {
        self.previous = self.token;
        self.token = self.lexer.next(&mut self.symbols);
        self.tokens_read += 1;
        if self.tokens_read > limits::TOKENS {
            // No rule accepts this, so parsing ends in `unexpected`, which names the limit.
            self.token.kind = Kind::Unknown;
        }
        if !self.is_ascii && !self.token.span.of(self.text).is_ascii() {
            self.first_non_ascii.get_or_insert(self.token.span);
        }
        self.previous.span
    }

    /// The tokens that follow the current one.
    pub(super) fn peek<const N: usize>(&mut self) -> [Kind; N] {
        let mut lexer = self.lexer;
        std::array::from_fn(|_| lexer.next(&mut self.symbols).kind)
    }

    pub(super) fn keyword(&self) -> Option<Keyword> {
        match self.token.kind {
            Kind::Name(symbol) => self.symbols.keyword(symbol),
            _ => None,
        }
    }

    pub(super) fn at(&self, sign: u8) -> bool {
        self.token.kind == Kind::Sign(sign)
    }

    /// Whether the token is a word that can never be a name.
    pub(super) fn at_reserved_word(&self) -> bool {
        use Keyword::{Constants, Constraints, End, For, Function, Minimize, Return, Variables};
        match self.keyword() {
            Some(Constants | Variables | Constraints) => true,
            Some(End | For | Function | Minimize | Return) => self.dialect != Dialect::RealPaver,
            _ => false,
        }
    }

    pub(super) fn starts_line(&self) -> bool {
        Span { start: self.previous.span.end, end: self.token.span.start }
            .of(self.text)
            .contains('\n')
    }

    fn advance_if(&mut self, matches: bool) -> bool {
        if matches {
            self.advance();
        }
        matches
    }

    pub(super) fn eat(&mut self, sign: u8) -> bool {
        self.advance_if(self.at(sign))
    }

    pub(super) fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        self.advance_if(self.keyword() == Some(keyword))
    }

    pub(super) fn expect(&mut self, sign: u8) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.unexpected(&format!("`{}`", sign as char))) }
    }

    pub(super) fn expect_equals(&mut self) -> Result<()> {
        let found = self.advance_if(self.token.kind == Kind::Relation(Relation::Equal));
        if found { Ok(()) } else { Err(self.unexpected("`=`")) }
    }

    pub(super) fn name(&mut self) -> Result<Name> {
        match self.token.kind {
            Kind::Name(symbol) if !self.at_reserved_word() => {
                Ok(Name { symbol, span: self.advance() })
            }
            _ => Err(self.unexpected("a name")),
        }
    }

    /// Reads items with commas between them.
    pub(super) fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(b',') {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Runs a rule that may call itself.
    pub(super) fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == limits::BLOCK_DEPTH {
            let message = format!("blocks are nested past the limit of {}", limits::BLOCK_DEPTH);
            return Err(Fault::limit(self.token.span, message));
        }
        self.depth += 1;
        let result = rule(self);
        self.depth -= 1;
        result
    }

    /// Consumes a comma between statements, noting whether it stands between two digits.
    pub(super) fn eat_separating_comma(&mut self) -> bool {
        self.doubtful_comma = self.at_decimal_comma().then_some(self.token.span);
        self.eat(b',')
    }

    /// Blames the comma before a statement that makes no sense, if it could be a decimal one.
    pub(super) fn or_decimal_comma(&self, fault: Box<Fault>) -> Box<Fault> {
        self.doubtful_comma.map_or(fault, |comma| decimal_comma(self.text, comma.start as usize))
    }

    fn at_decimal_comma(&self) -> bool {
        matches!(self.previous.kind, Kind::Integer(_) | Kind::Decimal)
            && is_between_digits(self.text, self.token.span.start as usize)
    }

    /// A comparison, a membership or `integer(…)`, perhaps in parentheses.
    pub(super) fn relation(&mut self) -> Result<Formula> {
        let start = self.token.span;
        let (mut left, unclosed) = self.left_side()?;
        let kind = if let Kind::Relation(relation) = self.token.kind {
            self.advance();
            FormulaKind::Compare(left, relation, self.expression()?)
        } else if self.eat_keyword(Keyword::In) {
            FormulaKind::Within(left, self.expression()?)
        } else if let Some(&OpKind::Apply { name, count: 1 }) = left.ops.last().map(|op| &op.kind)
            && self.symbols.keyword(name) == Some(Keyword::Integer)
        {
            left.ops.pop();
            FormulaKind::Integer(left)
        } else if let Some(name) = left.as_name()
            && let Some(section) = suggest::nearest(self.symbols.text(name.symbol), SECTIONS)
        {
            return Err(Fault::syntax(
                name.span,
                format!("unknown heading {}", self.quote(name.span)),
            )
            .hint(format!("did you mean `{section}`?")));
        } else {
            return Err(self.or_decimal_comma(self.missing_relation()));
        };
        for _ in 0..unclosed {
            self.expect(b')')?;
        }
        Ok(Formula { kind, span: start.to(self.previous.span) })
    }

    fn missing_relation(&self) -> Box<Fault> {
        let expected = "`=`, `<=` or `>=`";
        match self.token.kind {
            Kind::Sign(b';') | Kind::End => {
                self.unexpected(expected).hint("to ask where an expression is zero, add `= 0`")
            }
            _ => self.unexpected_after_operand(expected),
        }
    }

    /// The error where a statement has ended and no separator follows.
    pub(super) fn missing_separator(&self, separator: char) -> Box<Fault> {
        match self.token.kind {
            Kind::Name(_) | Kind::Integer(_) | Kind::Decimal if self.starts_line() => {
                Fault::syntax(self.previous.span.after(), format!("missing `{separator}`"))
                    .hint(format!("`{separator}` separates a statement from the next"))
            }
            Kind::Relation(_) => self.unexpected(&format!("`{separator}`")).hint(format!(
                "a constraint has one comparison: is a `{separator}` missing before this one? \
                 For `a <= x <= b`, write `x in [a, b]`"
            )),
            _ => self.unexpected_after_operand(&format!("`{separator}`")),
        }
    }

    /// As `unexpected`, where an operator could also have come.
    pub(super) fn unexpected_after_operand(&self, expected: &str) -> Box<Fault> {
        let is_operand =
            matches!(self.token.kind, Kind::Name(_) | Kind::Integer(_) | Kind::Decimal);
        if is_operand && !self.at_reserved_word() && !self.starts_line() {
            self.missing_operator()
        } else {
            self.unexpected(expected)
        }
    }

    pub(super) fn missing_operator(&self) -> Box<Fault> {
        let (left, right) = (self.previous.span.of(self.text), self.token.span.of(self.text));
        let both = self.previous.span.to(self.token.span);
        let hint = match (self.previous.kind, self.token.kind) {
            (Kind::Name(name), _)
                if self.symbols.builtin(name).is_some_and(|b| b.is_function()) =>
            {
                format!("a function needs parentheses: {}", quote(&format!("{left}({right})")))
            }
            (Kind::Integer(_) | Kind::Decimal, Kind::Integer(_) | Kind::Decimal) => {
                "a number has no spaces and at most one point, as in `12345.6`".to_owned()
            }
            _ => format!("to multiply, write {}", quote(&format!("{left}*{right}"))),
        };
        Fault::syntax(both, format!("missing operator in {}", self.quote(both))).hint(hint)
    }

    #[cold]
    pub(super) fn unexpected(&self, expected: &str) -> Box<Fault> {
        let span = self.token.span;
        if self.tokens_read > limits::TOKENS {
            let message = format!("the file is over the limit of {} tokens", limits::TOKENS);
            return Fault::limit(span, message);
        }
        match self.token.kind {
            Kind::End => Fault::syntax(
                self.previous.span.after(),
                format!("expected {expected}, but the model ends here"),
            ),
            Kind::UnclosedComment => Fault::syntax(span, "this comment is never closed")
                .hint("a comment that starts with `/*` ends with `*/`"),
            Kind::Unknown => self.unknown_character(),
            _ if self.at_decimal_comma() => decimal_comma(self.text, span.start as usize),
            _ => Fault::syntax(span, format!("expected {expected}, found {}", self.quote(span))),
        }
    }

    fn unknown_character(&self) -> Box<Fault> {
        let span = self.token.span;
        let character = span.of(self.text).chars().next().unwrap_or_default();
        let code = u32::from(character);
        let fault = Fault::syntax(
            span,
            format!("unexpected character {} (U+{code:04X})", self.quote(span)),
        );
        match character {
            '!' | '≠' => fault.hint("the comparisons are `=`, `<=`, `>=`, `<` and `>`"),
            '%' => fault.hint("a comment starts with `//` or `#`; for a percentage, divide by 100"),
            '°' => fault.hint("angles are in radians: for 30°, write `30*pi/180`"),
            '&' => fault.hint("write each constraint as a statement of its own"),
            '\\' => fault.hint("LaTeX is not read: write `sqrt(x)`, `a/b`, `pi`"),
            '.' => fault.hint("the operators are `+`, `-`, `*`, `/` and `^`"),
            '\u{fffd}' => fault.hint("the file's encoding is damaged here; retype the character"),
            _ => fault,
        }
    }

    pub(super) fn objective(&self) -> Box<Fault> {
        let span = self.token.span;
        let message = format!("{} is not supported: Boxwood does not optimise", self.quote(span));
        Fault::new(ErrorKind::Unsupported, span, message)
            .hint("remove the objective to find every point that satisfies the constraints")
    }

    pub(super) fn quote(&self, span: Span) -> String {
        quote(span.of(self.text))
    }
}

fn is_between_digits(text: &str, comma: usize) -> bool {
    let around = text.as_bytes().get(comma.saturating_sub(1)..comma + 2);
    matches!(around, Some([b'0'..=b'9', b',', b'0'..=b'9']))
}

fn decimal_comma(text: &str, comma: usize) -> Box<Fault> {
    let is_digit = |character: char| character.is_ascii_digit();
    let start = text[..comma].trim_end_matches(is_digit).len();
    let end = text.len() - text[comma + 1..].trim_start_matches(is_digit).len();
    let number = &text[start..end];
    Fault::syntax(Span::new(start, end), format!("{} has a decimal comma", quote(number))).hint(
        format!(
            "write {} with a point, and never put commas between thousands",
            quote(&number.replace(',', "."))
        ),
    )
}

/// The error for the first comma between two digits, as the likely reason why the brackets at
/// `span` hold too many items.
pub(crate) fn decimal_comma_within(text: &str, span: Span) -> Option<Box<Fault>> {
    let ends_in_name = |comma: usize| {
        let before = text[..comma].trim_end_matches(|character: char| character.is_ascii_digit());
        before.ends_with(|character: char| character.is_alphabetic() || "._".contains(character))
    };
    (span.start as usize..span.end as usize)
        .find(|&comma| is_between_digits(text, comma) && !ends_in_name(comma))
        .map(|comma| decimal_comma(text, comma))
}
