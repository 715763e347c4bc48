//! Every solution of a model that can be written as polynomials.

mod angles;
mod consequences;
mod echelon;
mod expand;
mod fraction;
mod solutions;
mod translate;

use boxwood_expr::Model;

pub use consequences::linear_consequences;
pub use echelon::{echelon, node_of};
pub use solutions::{Solution, Solutions};

use crate::budget::{Budget, Result};
use crate::homotopy::Homotopy;
use crate::system::System;
use crate::zeros::{Zeros, zeros_of};
use translate::Translation;

/// What algebra has proven about a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Answer {
    /// These are all of the solutions. There may be none.
    Finite(Solutions),
    /// There is a solution, and it comes again with every turn of an angle that lacks a bound.
    Periodic,
    /// The complex zeros of the polynomials hold a curve or more. The model's solutions are among
    /// the real ones, and may still be few, or none.
    #[non_exhaustive]
    Infinite {
        /// The highest dimension of a component.
        dimension: usize,
    },
}

/// Solves a model whose constraints are built from rational numbers, arithmetic, rational powers,
/// `abs`, `min`, `max`, and the sines, cosines and tangents of sums of multiples of angles.
///
/// # Errors
///
/// [`NotPolynomial`](crate::GaveUp::NotPolynomial) for any other model, such as one with an interval
/// constant, an integer variable, or an angle that also occurs on its own. Otherwise, if the budget
/// ends or the system is too large.
pub fn solve(model: &Model, budget: &mut Budget) -> Result<Answer> {
    answer(model, true, budget)
}

/// The solutions, if they are finitely many. No work goes into proving that they are not.
///
/// # Errors
///
/// As for [`solve`].
pub fn finite_solutions(model: &Model, budget: &mut Budget) -> Result<Option<Solutions>> {
    Ok(match answer(model, false, budget)? {
        Answer::Finite(solutions) => Some(solutions),
        Answer::Periodic | Answer::Infinite { .. } => None,
    })
}

/// The paths to the zeros of a model's equations, with their denominators cleared, if those are a
/// square system of polynomials in its own variables.
pub fn homotopy(model: &Model, budget: &mut Budget) -> Option<Homotopy> {
    let Translation { unknowns, equations, .. } = Translation::new(model, budget).ok()?;
    Homotopy::new(&equations, unknowns).filter(|_| unknowns == model.variables().len())
}

/// Unless `prove_infinite` is set, [`Answer::Infinite`] is a guess.
fn answer(model: &Model, prove_infinite: bool, budget: &mut Budget) -> Result<Answer> {
    let mut translation = Translation::new(model, budget)?;
    let system = System::new(&translation.equations, translation.unknowns, budget)?;
    // Clearing denominators often adds a curve that lies wholly in a pole. If it seems so, each
    // denominator gets an inverse, which removes the poles at the price of more unknowns.
    let mut zeros = zeros_of(&system, prove_infinite && translation.poles.is_empty(), budget)?;
    if matches!(zeros, Zeros::Infinite { .. }) && !translation.poles.is_empty() {
        translation.invert_poles(budget)?;
        let system = System::new(&translation.equations, translation.unknowns, budget)?;
        zeros = zeros_of(&system, prove_infinite, budget)?;
    }
    match zeros {
        Zeros::Infinite { dimension } => Ok(Answer::Infinite { dimension }),
        Zeros::Finite(zeros) => {
            let solutions = Solutions::new(model, translation, zeros, budget)?;
            Ok(solutions.map_or(Answer::Periodic, Answer::Finite))
        }
    }
}
