//! How much work exact algebra gets for each unit of the search's.

use boxwood_expr::{Model, Node};

use crate::problem::Problem;

/// While an open node is unbounded or there are surplus equations: the search can then seldom give
/// a full answer.
const NEEDED: f64 = 6.0;

/// Once contraction has found the bounds that the model lacks.
const CONTRACTED: f64 = 0.5;

/// For a bounded square system, from each amount of algebra's work on. A short search nearly always
/// finishes first. Beside a longer one of a small system, algebra often needs only milliseconds, and
/// seldom ends if it has not ended soon.
const SMALL: &[(f64, f64)] = &[(0.0, 0.01), (8e4, 0.7), (2e8, 0.15)];
const LARGE: &[(f64, f64)] = &[(0.0, 0.01), (1e7, 0.06)];

/// A small system has no more nonlinear equations than this, and no greater product of degrees.
const FEW_EQUATIONS: usize = 9;
const FEW_ZEROS: f64 = 50_000.0;

/// With more variables than this algebra seldom ends, and gets at most [`CONTRACTED`].
const PROMISING_VARIABLES: usize = 16;

/// After this much work algebra gets no more than the search does.
const PATIENCE: f64 = 2e10;

/// The kinds of system that algebra has different hopes for.
#[derive(Clone, Copy)]
pub(super) enum Shares {
    BoundedSquare(&'static [(f64, f64)]),
    Other { is_square: bool, is_promising: bool },
}

impl Shares {
    pub fn of(Problem { model, program, shape }: &Problem) -> Self {
        let unknowns = &model.variables()[..program.unknowns()];
        if !(shape.is_square && unknowns.iter().all(|variable| variable.domain().is_bounded())) {
            let is_promising = unknowns.len() <= PROMISING_VARIABLES;
            return Self::Other { is_square: shape.is_square, is_promising };
        }
        let nonlinear: Vec<_> = degrees(model).filter(|&degree| degree > 1.0).collect();
        let is_small =
            nonlinear.len() <= FEW_EQUATIONS && nonlinear.iter().product::<f64>() <= FEW_ZEROS;
        Self::BoundedSquare(if is_small { SMALL } else { LARGE })
    }

    /// The share once algebra has `spent` this much. `is_bounded` is whether every open node is.
    pub fn at(self, spent: f64, is_bounded: bool) -> f64 {
        match self {
            Self::BoundedSquare(steps) => {
                steps.iter().rfind(|&&(from, _)| from <= spent).map_or(0.0, |step| step.1)
            }
            Self::Other { is_square: true, .. } if is_bounded => CONTRACTED,
            Self::Other { is_promising: false, .. } => CONTRACTED,
            Self::Other { .. } if spent < PATIENCE => NEEDED,
            Self::Other { .. } => 1.0,
        }
    }
}

/// About the degree of each equation, with its denominators cleared. A function counts as a square.
fn degrees(model: &Model) -> impl Iterator<Item = f64> {
    let dag = model.dag();
    let equations = model.constraints().iter().filter(|c| c.is_equation()).map(|c| c.expr());
    // Of each node's numerator and denominator.
    let mut degrees = vec![(0.0, 0.0); dag.len()];
    for id in dag.reachable(equations.clone()).into_iter().filter(|&id| !dag.is_constant(id)) {
        let operands = dag[id].children().map(|child| degrees[child.index()]);
        degrees[id.index()] = match dag[id] {
            Node::Variable(_) => (1.0, 0.0),
            Node::Sum { .. } => {
                operands.fold((0.0, 0.0), |(a, b), (c, d)| (f64::max(a + d, c + b), b + d))
            }
            Node::Product(_) => operands.fold((0.0, 0.0), |(a, b), (c, d)| (a + c, b + d)),
            Node::Power(base, exponent) => {
                let ((above, below), n) = (degrees[base.index()], f64::from(exponent));
                if n > 0.0 { (n * above, n * below) } else { (-n * below, -n * above) }
            }
            _ => (2.0, 0.0),
        };
    }
    equations.map(move |id| degrees[id.index()].0)
}
