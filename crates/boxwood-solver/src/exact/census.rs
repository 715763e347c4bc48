//! A count of all the roots, stage by stage or by continuation, which ends the search if it succeeds.

use boxwood_algebra::Budget;
use boxwood_algebra::internal::{Homotopy, homotopy};
use boxwood_contract::{Cancel, Context};
use boxwood_domain::Verdict;
use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_interval::internal::boxes::{contains, overlap};

use super::stages;
use crate::judge::Judge;
use crate::options::Options;
use crate::problem::Problem;
use crate::state::Root;

/// The work of the other methods before the system is written out for a census, and the most that
/// writing may take.
const HEAD_START: u64 = 1_000_000;
const WRITING_WORK: u64 = 2_000_000;

/// A census is taken once the other methods have done this share of its work. Less gains more on long
/// searches, and loses more on those that were about to end.
const WAIT: f64 = 0.4;

/// The model is the problem's, on the part of its domain that is in doubt and with its parameters set.
pub(super) enum Census<'a> {
    Unstaged(&'a Model),
    Unwritten(&'a Model),
    Written(&'a Model, Homotopy),
    Over,
}

impl Census<'_> {
    /// The work of the other methods at which [`advance`](Self::advance) is due.
    pub fn due(&self, threads: usize) -> Option<u64> {
        match self {
            Self::Unstaged(_) | Self::Unwritten(_) => Some(HEAD_START),
            Self::Written(_, homotopy) => {
                Some((WAIT * threads as f64 * homotopy.work() as f64) as u64)
            }
            Self::Over => None,
        }
    }

    /// Takes the next step. It may return every root in the domain.
    pub fn advance(
        &mut self,
        problem: &Problem,
        options: &Options,
        cancel: &Cancel,
    ) -> Option<Vec<Root>> {
        match std::mem::replace(self, Self::Over) {
            Self::Unstaged(model) => {
                *self = Self::Unwritten(model);
                let candidates = stages::candidates(model, problem, options, cancel)?;
                roots(candidates, model, problem, options, cancel)
            }
            Self::Unwritten(model) => {
                *self = Self::Written(model, homotopy(model, &mut Budget::new(WRITING_WORK))?);
                None
            }
            Self::Written(model, homotopy) => {
                let mut goes_on = |_| !cancel.is_cancelled();
                let budget = &mut Budget::unlimited().with_pause(&mut goes_on);
                let zeros = homotopy.real_zeros(options.arithmetic, budget).ok()??;
                roots(zeros, model, problem, options, cancel)
            }
            Self::Over => None,
        }
    }
}

/// Each solution lies in one of the boxes. Newton's proof on the model tells in which.
fn roots(
    zeros: Vec<Vec<Interval>>,
    model: &Model,
    problem: &Problem,
    options: &Options,
    cancel: &Cancel,
) -> Option<Vec<Root>> {
    let (domain, unknowns) = (model.domain(), problem.program.unknowns());
    let (mut judge, mut roots) = (Judge::new(problem, options.arithmetic), Vec::<Root>::new());
    for mut zero in zeros.into_iter().filter(|zero| overlap(zero, &domain)) {
        zero[unknowns..].copy_from_slice(&domain[unknowns..]);
        match judge.prove(&zero, &mut Context::new()) {
            _ if cancel.is_cancelled() => return None,
            Verdict::NoSolution => {}
            Verdict::Root { enclosure, region } if contains(&region, &zero) => {
                roots.extend(judge.classify(enclosure, region))
            }
            _ => return None,
        }
    }
    Some(roots)
}
