//! From the standard's names and operand orders to ours.

use boxwood_interval::Interval;

use super::itl::{Statement, Value};
use super::operation::{Call, Operation};

/// Reverse operations that have no vectors of their own, after the inverse function whose vectors
/// they must satisfy when their operand is the whole line.
const INVERSES: [(Operation, Operation); 7] = [
    (Operation::Recip, Operation::RecipRev),
    (Operation::Ln, Operation::ExpRev),
    (Operation::Exp, Operation::LnRev),
    (Operation::Asinh, Operation::SinhRev),
    (Operation::Atanh, Operation::TanhRev),
    (Operation::Sinh, Operation::AsinhRev),
    (Operation::Tanh, Operation::AtanhRev),
];

/// The calls that a statement tests: none if it is not about an interval function of ours.
pub fn calls(statement: &Statement) -> Vec<Call> {
    let Some((operation, order)) = operation(&statement.name) else { return Vec::new() };
    let given: Vec<Interval> = intervals(&statement.operands).collect();
    let operands = order.map(|position| given.get(position).copied().unwrap_or(Interval::ENTIRE));
    let exponent = match statement.operands.last() {
        Some(&Value::Number(exponent)) => exponent as i32,
        _ => 0,
    };
    let reverse = INVERSES.iter().filter(|pair| pair.0 == operation).map(|pair| pair.1);
    let operations = std::iter::once(operation).chain(reverse);
    operations.map(|operation| Call { operation, operands, exponent }).collect()
}

/// The interval that a statement expects: the hull, where the standard gives a pair.
pub fn expected(statement: &Statement) -> Interval {
    intervals(&statement.results).fold(Interval::EMPTY, Interval::hull)
}

/// Our answer to a statement about a measure or a relation, which must be the expected one.
pub fn exact_answer(statement: &Statement) -> Option<Vec<Value>> {
    use Value::{Number, Truth};
    let operands: Vec<Interval> = intervals(&statement.operands).collect();
    Some(match (statement.name.as_str(), operands.as_slice()) {
        ("inf", [x]) => vec![Number(x.lo())],
        ("sup", [x]) => vec![Number(x.hi())],
        ("mid", [x]) => vec![Number(x.mid())],
        ("rad", [x]) => vec![Number(x.radius())],
        ("midRad", [x]) => vec![Number(x.mid()), Number(x.radius())],
        ("wid", [x]) => vec![Number(x.width())],
        ("mag", [x]) => vec![Number(x.mag())],
        ("mig", [x]) => vec![Number(x.mig())],
        ("isEmpty", [x]) => vec![Truth(x.is_empty())],
        ("isSingleton", [x]) => vec![Truth(x.is_point())],
        ("isCommonInterval", [x]) => vec![Truth(x.is_bounded() && !x.is_empty())],
        ("equal", [x, y]) => vec![Truth(x == y)],
        ("subset", [x, y]) => vec![Truth(x.is_subset(*y))],
        ("interior", [x, y]) => vec![Truth(x.is_interior(*y))],
        ("disjoint", [x, y]) => vec![Truth(x.is_disjoint(*y))],
        _ => return None,
    })
}

fn intervals(values: &[Value]) -> impl Iterator<Item = Interval> {
    values.iter().filter_map(|value| match value {
        Value::Interval(x) => Some(*x),
        _ => None,
    })
}

/// Our operation, and where each of its operands stands in the statement.
fn operation(name: &str) -> Option<(Operation, [usize; 3])> {
    let operation = match name.trim_end_matches("Bin") {
        "mulRev" | "mulRevTen" | "mulRevToPair" => return Some((Operation::MulRev, [1, 0, 2])),
        "powRev1" => return Some((Operation::PowRevBase, [1, 2, 0])),
        "powRev2" => return Some((Operation::PowRevExponent, [1, 0, 2])),
        "log" => Operation::Ln,
        "pown" => Operation::Powi,
        "pownRev" => Operation::PowiRev,
        "intersection" => Operation::Intersect,
        "convexHull" => Operation::Hull,
        other => Operation::named(&other.replace("Rev", "_rev"))?,
    };
    Some((operation, [0, 1, 2]))
}
