//! From statements to a model: looks names up, expands loops and functions, and checks meaning.

mod arithmetic;
mod builtins;
mod conditions;
mod constant;
mod functions;
mod index;
mod inline;
mod logic;
mod machine;
mod matrix_functions;
mod partial;
mod powers;
mod replace;
mod scope;
mod sets;
mod statements;
mod survey;
mod unknown;
mod value;
mod variables;

use boxwood_expr::{Dag, Model, Node, NodeId, Objective, Rational, Relation, VarId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::constants::Constants;
use crate::diagnostic::{Fault, Result, Span, quote};
use crate::limits;
use crate::syntax::{Dialect, Name, Parser, Symbol};
use logic::Cases;
pub(crate) use partial::{GUARD_STEPS, with_argument_replaced};
pub(crate) use powers::whole_exponent;
use scope::Scope;
use survey::Survey;
use value::{Bounds, Value};
use variables::{Declaration, Unknown};

/// The steps charged for a subexpression, and for each of its operands. A step stands for about
/// ten nanoseconds and ten bytes, so that one limit bounds both time and memory.
const NODE_STEPS: u64 = 12;
const OPERAND_STEPS: u64 = 3;

/// An expression, and how it must compare with zero.
type Condition = (NodeId, Relation);

/// The model in the making. Its methods are spread over this module's files, by subject.
struct Builder<'p, 'a> {
    parser: &'p mut Parser<'a>,
    constants: &'p Constants,
    /// The names that the caller could replace, and the variables that replace some.
    replaceable: Vec<String>,
    parameters: Vec<VarId>,
    dag: Dag,
    scope: Scope,
    stack: Vec<Value>,
    declarations: Vec<Declaration>,
    unknowns: Vec<Unknown>,
    constraints: Vec<Condition>,
    objective: Option<Objective>,
    /// The exact bounds of each interval literal that became an uncertain number.
    literals: FxHashMap<NodeId, Bounds>,
    /// The conditional equations so far, by the expression that their guards test.
    cases: FxHashMap<NodeId, Vec<Cases>>,
    survey: Survey,
    /// The names of the inline form that are given a number, with that number if it is exact.
    given: FxHashMap<Symbol, Option<NodeId>>,
    /// The same numbers, by the variables of those names.
    given_variables: FxHashMap<VarId, NodeId>,
    /// A given name stands for its number, as it does in a domain.
    reads_given: bool,
    /// Given numbers may replace their variables in exponents and orders.
    has_given_values: bool,
    /// The names that have been called as built-in functions, and that the model could have hidden.
    called: FxHashSet<Symbol>,
    /// The node of `np.e`, once that has been read.
    euler: Option<NodeId>,
    /// How many stand-in variables `diff` has needed.
    stand_ins: usize,
    /// The place that an error is blamed on.
    span: Span,
    /// The name whose declaration is being read.
    declaring: Option<Name>,
    steps: Steps,
    depth: usize,
}

fn builder<'p, 'a>(parser: &'p mut Parser<'a>, constants: &'p Constants) -> Builder<'p, 'a> {
    Builder {
        parser,
        constants,
        replaceable: Vec::new(),
        parameters: Vec::new(),
        dag: Dag::new(),
        scope: Scope::default(),
        stack: Vec::new(),
        declarations: Vec::new(),
        unknowns: Vec::new(),
        constraints: Vec::new(),
        objective: None,
        literals: FxHashMap::default(),
        cases: FxHashMap::default(),
        survey: Survey::default(),
        given: FxHashMap::default(),
        given_variables: FxHashMap::default(),
        reads_given: false,
        has_given_values: false,
        called: FxHashSet::default(),
        euler: None,
        stand_ins: 0,
        span: Span::default(),
        declaring: None,
        steps: Steps::default(),
        depth: 0,
    }
}

/// Reads a text that is one exact number.
pub(crate) fn number(parser: &mut Parser<'_>) -> Result<(Dag, NodeId)> {
    let (formula, none) = (parser.lone_expression()?, Constants::new());
    let mut builder = builder(parser, &none);
    let value = builder.evaluate(&formula)?;
    let root = builder.scalar(value)?;
    if builder.bounds(Value::Node(root), "the value")?.point() != Some(root) {
        return Err(builder.error("the value must be one number, and this is an interval"));
    }
    Ok((builder.dag, root))
}

/// Reads all of the parser's statements. Also returns the names that could be replaced.
pub(crate) fn build(
    parser: &mut Parser<'_>,
    constants: &Constants,
) -> Result<(Model, Vec<String>)> {
    let mut builder = builder(parser, constants);
    if builder.parser.dialect == Dialect::Inline {
        builder.run_inline()?;
    } else {
        while let Some(statement) = builder.parser.statement()? {
            builder.run_statement(&statement)?;
        }
    }
    builder.check_replacements()?;
    let replaceable = std::mem::take(&mut builder.replaceable);
    Ok((builder.finish()?, replaceable))
}

impl Builder<'_, '_> {
    fn charge(&mut self, steps: u64) -> Result<()> {
        self.steps.charge(steps).map_err(|message| {
            Fault::limit(self.span, message).hint(
                "look for a loop, a sum or a chain of functions that is larger than was meant",
            )
        })
    }

    /// Builds a subexpression, and charges for it.
    fn node(&mut self, build: impl FnOnce(&mut Dag) -> NodeId) -> Result<NodeId> {
        let before = self.dag.len();
        let id = build(&mut self.dag);
        // One that was there already takes no memory.
        let spared = if self.dag.len() == before { NODE_STEPS - OPERAND_STEPS } else { 0 };
        self.charge(steps_of(&self.dag, id) - spared)?;
        Ok(id)
    }

    /// The nodes of an expression, children first.
    fn walk(&mut self, root: NodeId) -> Result<Vec<NodeId>> {
        let nodes = self.dag.reachable([root]);
        let operands: usize = nodes.iter().map(|&id| self.dag[id].children().count()).sum();
        self.charge(NODE_STEPS * nodes.len() as u64 + OPERAND_STEPS * operands as u64)?;
        Ok(nodes)
    }

    /// Runs the body of a loop, a sum or a function. Names bound inside it end with it.
    fn block<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == limits::BLOCK_DEPTH {
            let limit = limits::BLOCK_DEPTH;
            let message = format!("calls, sums and loops are nested past the limit of {limit}");
            return Err(Fault::limit(self.span, message).hint("a function cannot call itself"));
        }
        let mark = self.scope.mark();
        self.depth += 1;
        let result = body(self)?;
        self.depth -= 1;
        while let Some((symbol, binding)) = self.scope.unbind_since(mark) {
            self.warn_if_unused(symbol, &binding);
        }
        Ok(result)
    }

    fn constrain(&mut self, condition: Condition) -> Result<()> {
        if self.constraints.len() == limits::CONSTRAINTS {
            let message =
                format!("the model is over the limit of {} constraints", limits::CONSTRAINTS);
            return Err(Fault::limit(self.span, message));
        }
        self.constraints.push(condition);
        Ok(())
    }

    fn error(&self, message: impl Into<String>) -> Box<Fault> {
        Fault::meaning(self.span, message)
    }

    fn quote(&self, span: Span) -> String {
        quote(span.of(self.parser.text))
    }
}

/// The extra work of arithmetic on a long number. Reducing a fraction is quadratic in its length.
fn arithmetic_steps(number: &Rational) -> u64 {
    let words = number.bits() as u64 / 64;
    words * (16 + words / 4)
}

/// The steps that a reader has taken.
#[derive(Default)]
pub(crate) struct Steps(u64);

impl Steps {
    /// Fails with a message once they pass the limit.
    #[inline]
    pub(crate) fn charge(&mut self, steps: u64) -> std::result::Result<(), String> {
        const LIMIT: u64 = limits::EXPANSION_STEPS;
        self.0 = self.0.saturating_add(steps);
        if self.0 <= LIMIT {
            Ok(())
        } else {
            Err(format!("the model expands past the limit of {LIMIT} steps"))
        }
    }
}

/// The steps that building a node is charged.
pub(crate) fn steps_of(dag: &Dag, id: NodeId) -> u64 {
    let term = |(coefficient, _): &(Rational, _)| OPERAND_STEPS + arithmetic_steps(coefficient);
    NODE_STEPS
        + match &dag[id] {
            Node::Number(number) => arithmetic_steps(number),
            Node::Sum { constant, terms } => {
                arithmetic_steps(constant) + terms.iter().map(term).sum::<u64>()
            }
            Node::Product(factors) => factors.len() as u64,
            _ => 0,
        }
}
