//! The statements of RealPaver's language: lists with commas between their items, each list under
//! a heading and ended by `;`.

use std::rc::Rc;

use super::lexer::Kind;
use super::parser::Parser;
use super::symbols::Keyword;
use super::tree::{Expression, Formula, FormulaKind, Function, Op, OpKind, Statement};
use crate::diagnostic::{Fault, Result};
use crate::suggest;

const HEADINGS: [&str; 6] =
    ["Constants", "Variables", "Aliases", "Functions", "Constraints", "Objectives"];

impl Parser<'_> {
    pub(super) fn realpaver_statement(&mut self) -> Result<Option<Statement>> {
        loop {
            if self.eat(b';') {
                self.section = None;
            } else if self.token.kind == Kind::End {
                return Ok(None);
            } else if self.at_heading() {
                self.section = self.keyword();
                self.advance();
            } else {
                break;
            }
        }
        let statement = match self.section {
            Some(Keyword::Constants) => {
                let name = self.name().map_err(|fault| self.or_decimal_comma(fault))?;
                self.expect_equals()?;
                Statement::Constant { name, dimensions: Vec::new(), value: self.expression()? }
            }
            Some(Keyword::Aliases) => {
                let name = self.name().map_err(|fault| self.or_decimal_comma(fault))?;
                self.expect_equals()?;
                Statement::Alias { name, value: self.expression()? }
            }
            Some(Keyword::Variables) => self.typed_variable()?,
            Some(Keyword::Functions) => self.short_function()?,
            Some(Keyword::Objectives) => self.objective()?,
            Some(_) => self.conditional()?,
            None => return Err(self.missing_heading()),
        };
        let is_ended = self.eat_separating_comma() || self.at(b';') || self.token.kind == Kind::End;
        if is_ended || self.at_heading() {
            Ok(Some(statement))
        } else {
            Err(self.missing_separator(','))
        }
    }

    /// RealPaver's own headings are case-sensitive, so `functions` may name something there.
    fn at_heading(&mut self) -> bool {
        match self.keyword() {
            Some(Keyword::Aliases | Keyword::Functions | Keyword::Objectives) => {
                self.section.is_none() || HEADINGS.contains(&self.token.span.of(self.text))
            }
            _ => self.at_reserved_word(),
        }
    }

    fn missing_heading(&self) -> Box<Fault> {
        let fault = self.unexpected("a heading such as `Variables` or `Constraints`");
        match suggest::nearest(self.token.span.of(self.text), HEADINGS) {
            Some(heading) => fault.hint(format!("did you mean `{heading}`?")),
            None => {
                fault.hint("in RealPaver's language `,` separates items, and `;` ends the list")
            }
        }
    }

    fn typed_variable(&mut self) -> Result<Statement> {
        let name = self.name()?;
        if self.eat_keyword(Keyword::Binary) {
            let span = self.previous.span;
            let ops = [OpKind::Integer(0), OpKind::Integer(1), OpKind::Interval];
            let parts = vec![Expression { ops: ops.map(|kind| Op { kind, span }).into(), span }];
            return Ok(Statement::Variable {
                name,
                dimensions: Vec::new(),
                parts,
                is_integer: true,
            });
        }
        let is_integer = self.eat_keyword(Keyword::Integer);
        if !is_integer {
            self.eat_keyword(Keyword::Real);
        }
        if !self.eat_keyword(Keyword::In) {
            return Err(self.unexpected("`in`").hint("for all reals, write `in [-inf, +inf]`"));
        }
        let parts = if self.at(b'{') { self.set()? } else { vec![self.expression()?] };
        if self.keyword() == Some(Keyword::Tolerance) {
            self.tolerance()?;
        }
        Ok(Statement::Variable { name, dimensions: Vec::new(), parts, is_integer })
    }

    /// `tol(relative, absolute)`, or the older `tol 1e-2A` and `tol 1e-2R`.
    fn tolerance(&mut self) -> Result<()> {
        let keyword = self.advance();
        if self.eat(b'(') {
            self.unsigned_number()?;
            self.expect(b',')?;
            self.unsigned_number()?;
            self.expect(b')')?;
        } else {
            self.unsigned_number()?;
            if matches!(self.token.span.of(self.text), "A" | "R") {
                self.advance();
            }
        }
        if !std::mem::replace(&mut self.has_tolerance, true) {
            self.warnings.add(
                keyword.to(self.previous.span),
                "tolerances of single variables have no effect",
                "one precision applies to all variables, and is set for the search",
            );
        }
        Ok(())
    }

    fn unsigned_number(&mut self) -> Result<()> {
        if !matches!(self.token.kind, Kind::Integer(_) | Kind::Decimal) {
            return Err(self.unexpected("a tolerance").hint("write `tol(1e-8, 1e-10)`"));
        }
        self.advance();
        Ok(())
    }

    fn set(&mut self) -> Result<Vec<Expression>> {
        self.expect(b'{')?;
        let items = self.list(Self::expression)?;
        if self.eat(b'}') { Ok(items) } else { Err(self.unexpected_after_operand("`,` or `}`")) }
    }

    fn short_function(&mut self) -> Result<Statement> {
        let name = self.name().map_err(|fault| self.or_decimal_comma(fault))?;
        self.expect(b'(')?;
        let parameters = self.list(|parser| Ok((parser.name()?, Vec::new())))?;
        self.expect(b')')?;
        self.expect_equals()?;
        let result = self.expression()?;
        let function = Function { name, parameters, temporaries: Vec::new(), result };
        Ok(Statement::Function(Rc::new(function)))
    }

    fn conditional(&mut self) -> Result<Statement> {
        let formula = self.formula()?;
        if self.token.kind != Kind::Arrow {
            return Ok(Statement::Constraint(formula));
        }
        self.advance();
        Ok(Statement::Conditional { guard: Box::new(formula), body: Box::new(self.formula()?) })
    }

    fn formula(&mut self) -> Result<Formula> {
        let start = self.token.span;
        let kind = match self.keyword() {
            Some(Keyword::Table) if self.peek() == [Kind::Sign(b'(')] => self.table()?,
            Some(Keyword::Piecewise) if self.peek() == [Kind::Sign(b'(')] => {
                self.nested(Self::piecewise)?
            }
            _ => return self.relation(),
        };
        Ok(Formula { kind, span: start.to(self.previous.span) })
    }

    fn table(&mut self) -> Result<FormulaKind> {
        self.advance();
        self.expect(b'(')?;
        let columns = self.set()?;
        self.expect(b',')?;
        let start = self.token.span;
        let cells = self.set()?;
        if cells.len() % columns.len() != 0 {
            let message =
                format!("{} values do not fill rows of {} columns", cells.len(), columns.len());
            return Err(Fault::meaning(start.to(self.previous.span), message)
                .hint("each row has one value for each variable of the table"));
        }
        self.expect(b')')?;
        Ok(FormulaKind::Table { columns, cells })
    }

    fn piecewise(&mut self) -> Result<FormulaKind> {
        self.advance();
        self.expect(b'(')?;
        let subject = self.expression()?;
        self.expect(b',')?;
        self.expect(b'{')?;
        let pieces = self.list(|parser| {
            let range = parser.expression()?;
            parser.expect(b':')?;
            Ok((range, parser.formula()?))
        })?;
        self.expect(b'}')?;
        self.expect(b')')?;
        Ok(FormulaKind::Piecewise { subject, pieces })
    }
}
