//! The exact test of a mapping: the constraints have the same forms after it as before.
//!
//! A form stands for a function, with its domain, up to its sign. Two expressions get one form if
//! they differ only in the order of terms and factors, and in where their minus signs stand.

use boxwood_expr::internal::Parity;
use boxwood_expr::{BinaryOp, Model, Node, NodeId, Rational, Relation, UnaryOp};
use rustc_hash::FxHashMap;

use super::literal::Literal;

/// A form by its number, or its negative.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Signed {
    form: usize,
    is_negated: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Form {
    Constant(NodeId),
    Variable(usize),
    Sum(Vec<(usize, Rational)>, Rational),
    Product(Vec<usize>),
    Power(usize, i32),
    Unary(UnaryOp, Signed),
    Binary(BinaryOp, Signed, Signed),
    Chi([Signed; 3]),
}

/// A constraint, as a comparison of a form with zero.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Statement {
    Zero(usize),
    NotPositive(Signed),
    Negative(Signed),
}

pub(super) struct Forms<'m> {
    model: &'m Model,
    /// The nodes of the constraints, children first.
    nodes: &'m [NodeId],
    numbers: FxHashMap<Form, usize>,
}

impl<'m> Forms<'m> {
    pub fn new(model: &'m Model, nodes: &'m [NodeId]) -> Self {
        Self { model, nodes, numbers: FxHashMap::default() }
    }

    /// Whether a mapping keeps the declared bounds, the equations and the inequalities.
    pub fn is_symmetry(&mut self, mapping: &[Literal]) -> bool {
        let variables = self.model.variables();
        let keeps_bounds = variables.iter().zip(mapping).all(|(variable, literal)| {
            let other = &variables[literal.variable];
            variable.domain() == literal.signed(other.domain())
                && variable.inner_domain() == literal.signed(other.inner_domain())
        });
        keeps_bounds
            && self
                .statements(Literal::plain)
                .is_some_and(|before| self.statements(|variable| mapping[variable]) == Some(before))
    }

    /// The constraints with each variable replaced. `None` if one is of a kind that has no form.
    fn statements(&mut self, literal: impl Fn(usize) -> Literal) -> Option<Vec<Statement>> {
        let dag = self.model.dag();
        let mut values = vec![Signed::default(); dag.len()];
        for &id in self.nodes {
            let of = |child: &NodeId| values[child.index()];
            values[id.index()] = match &dag[id] {
                _ if dag.is_constant(id) => self.number(Form::Constant(id), false),
                Node::Variable(variable) => {
                    let Literal { variable, is_negated } = literal(variable.index());
                    self.number(Form::Variable(variable), is_negated)
                }
                Node::Sum { constant, terms } => {
                    self.sum(constant, terms.iter().map(|(c, term)| (c, of(term))))
                }
                Node::Product(factors) => {
                    let mut forms: Vec<_> = factors.iter().map(|factor| of(factor).form).collect();
                    forms.sort_unstable();
                    let negated = factors.iter().filter(|factor| of(factor).is_negated).count();
                    self.number(Form::Product(forms), negated % 2 == 1)
                }
                Node::Power(base, n) => {
                    self.number(Form::Power(of(base).form, *n), of(base).is_negated && n % 2 != 0)
                }
                Node::Unary(op, argument) => self.unary(*op, of(argument)),
                Node::Binary(op, a, b) => self.number(Form::Binary(*op, of(a), of(b)), false),
                Node::Chi(a, b, c) => self.number(Form::Chi([a, b, c].map(of)), false),
                _ => return None,
            };
        }
        let mut statements = Vec::new();
        for constraint in self.model.constraints() {
            let value = values[constraint.expr().index()];
            let opposite = Signed { is_negated: !value.is_negated, ..value };
            statements.push(match constraint.relation() {
                Relation::Equal => Statement::Zero(value.form),
                Relation::LessOrEqual => Statement::NotPositive(value),
                Relation::GreaterOrEqual => Statement::NotPositive(opposite),
                Relation::Less => Statement::Negative(value),
                Relation::Greater => Statement::Negative(opposite),
                _ => return None,
            });
        }
        statements.sort_unstable();
        Some(statements)
    }

    /// Of a sum and its negative, the greater in some order is the form.
    fn sum<'c>(
        &mut self,
        constant: &Rational,
        terms: impl Iterator<Item = (&'c Rational, Signed)> + Clone,
    ) -> Signed {
        let written = |is_negated: bool| {
            let signed = |c: &Rational, flips: bool| if flips { -c } else { c.clone() };
            let mut terms: Vec<_> = (terms.clone())
                .map(|(c, term)| (term.form, signed(c, term.is_negated != is_negated)))
                .collect();
            terms.sort_unstable();
            ((terms, signed(constant, is_negated)), is_negated)
        };
        let ((terms, constant), is_negated) = written(false).max(written(true));
        match &terms[..] {
            [(form, c)] if c.is_one() && constant.is_zero() => Signed { form: *form, is_negated },
            _ => self.number(Form::Sum(terms, constant), is_negated),
        }
    }

    fn unary(&mut self, op: UnaryOp, argument: Signed) -> Signed {
        let plain = Form::Unary(op, Signed { is_negated: false, ..argument });
        match op.facts().parity {
            Parity::Odd => self.number(plain, argument.is_negated),
            Parity::Even => self.number(plain, false),
            Parity::Neither => self.number(Form::Unary(op, argument), false),
        }
    }

    fn number(&mut self, form: Form, is_negated: bool) -> Signed {
        let next = self.numbers.len();
        Signed { form: *self.numbers.entry(form).or_insert(next), is_negated }
    }
}
