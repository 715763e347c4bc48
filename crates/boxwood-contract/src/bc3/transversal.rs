//! Best1 and GH: box consistency on one projection for each equation and each variable.

use boxwood_expr::Model;
use boxwood_interval::{Arithmetic, Interval};

use super::matching::heaviest_transversal;
use super::propagation::{Fifo, Propagator};
use crate::{Context, Contractor, Outcome};

/// The work of the matching for each projection, in the units of [`Context::work`].
const MATCHING_WORK: u64 = 30;

/// The equations of a model cannot be paired one to one with variables that occur in them.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the system has no transversal, which Best1 and GH need: {}", self.reason())]
pub struct NoTransversal {
    equations: usize,
    variables: usize,
}

impl NoTransversal {
    fn reason(&self) -> &'static str {
        match self.equations.cmp(&self.variables) {
            std::cmp::Ordering::Less => "some part of it has fewer equations than variables",
            std::cmp::Ordering::Greater => "some part of it has more equations than variables",
            std::cmp::Ordering::Equal => "some of its equations outnumber the variables in them",
        }
    }
}

/// [`Bc3`](crate::Bc3) on a transversal: each equation is projected onto one variable of its own.
///
/// To choose it, every projection is revised on the same box, and the transversal with the largest
/// sum of relative reductions wins. Inequalities keep all their projections. Every constraint is
/// still tested on every box, but the result is box consistent only along the chosen projections.
#[derive(Clone, Debug)]
pub struct Transversal {
    propagator: Propagator,
    queue: Fifo,
    chooses_again: bool,
    must_choose: bool,
    rewards: Vec<f64>,
}

impl Transversal {
    /// Best1 (Goualard and Jermann, "On the selection of a transversal to solve nonlinear systems
    /// with interval arithmetic", 2006), which chooses once, on the first box that it is given.
    ///
    /// # Errors
    ///
    /// If the model has no transversal.
    pub fn best1(model: &Model, arithmetic: Arithmetic) -> Result<Self, NoTransversal> {
        let propagator = Propagator::new(model, arithmetic);
        let network = propagator.network();
        let rewards = vec![0.0; network.projections.len()];
        if heaviest_transversal(network, &rewards, &Context::new()).is_none() {
            let equations = network.equations().count();
            return Err(NoTransversal { equations, variables: network.variables() });
        }
        let queue = Fifo::new(Vec::new());
        Ok(Self { propagator, queue, chooses_again: false, must_choose: true, rewards })
    }

    /// GH (after Granvilliers and Hains, "A conservative scheme for parallel interval narrowing",
    /// 2000), which chooses again on every box.
    ///
    /// # Errors
    ///
    /// If the model has no transversal.
    pub fn gh(model: &Model, arithmetic: Arithmetic) -> Result<Self, NoTransversal> {
        Ok(Self { chooses_again: true, ..Self::best1(model, arithmetic)? })
    }

    /// As [`Bc3::ratio`](crate::Bc3::ratio).
    #[must_use]
    pub fn ratio(mut self, ratio: f64) -> Self {
        self.propagator.set_ratio(ratio);
        self
    }
}

impl Contractor for Transversal {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        if self.must_choose {
            if self.propagator.survey(bounds, &mut self.rewards, context) == Outcome::Empty {
                return Outcome::Empty;
            }
            let network = self.propagator.network();
            context.add_work(MATCHING_WORK * self.rewards.len() as u64);
            // There is a transversal, so only cancellation leaves none.
            let Some(mut members) = heaviest_transversal(network, &self.rewards, context) else {
                return Outcome::Kept;
            };
            for inequality in network.rows.iter().filter(|row| !row.is_equation) {
                members.extend(inequality.projections.clone().map(|index| index as u32));
            }
            members.sort_unstable();
            self.queue.members = members;
            self.must_choose = self.chooses_again;
        }
        self.propagator.propagate(&mut self.queue, bounds, context)
    }
}
