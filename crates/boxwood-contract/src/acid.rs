//! ACID (Neveu, Trombettoni and Araya, "Adaptive constructive interval disjunction: algorithms and
//! experiments", 2015).

use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_tape::internal::Program;

use crate::contractor::contract_alone;
use crate::shaving::Shaver;
use crate::smear::Smear;
use crate::{Batch, Context, Contractor, Hc4, Outcome};

/// How many boxes pass from the start of one learning phase to the next.
const CYCLE: usize = 1000;

/// How many of them are spent learning. More gives a steadier estimate, and shaves more in vain.
const LEARNING: usize = 50;

/// A shave counts as useful if the sides lose this share of their widths on average.
const USEFUL_GAIN: f64 = 0.002;

/// With fewer lanes than slices, a shave ends early if all the sides together would lose less than
/// this share of a width. More saves passes, and costs nodes.
const LEAST_GAIN: f64 = 0.05;

/// While learning, at most this many rounds over all the variables are tried.
const MOST_ROUNDS: usize = 5;

/// A shave makes about this many revisions at most for each constraint on its variable. Further on,
/// slices seldom agree on anything, and along a chain of n constraints a round would cost n².
const REACH: usize = 10;

/// A hub is an auxiliary in at least this many constraints, and in half of them. Cutting it decouples
/// those, as cutting no variable does. Fewer would spend shaves on ordinary common terms.
const HUB_CONSTRAINTS: usize = 8;

/// Shaving that learns how many variables are worth treating.
///
/// It is [`Cid`](crate::Cid) with the variables in the order of their influence on the
/// constraints. On a few boxes in each thousand it shaves twice as many as usual, and notes the
/// last that gained something. The mean of those counts serves for the other boxes.
#[derive(Clone, Debug)]
pub struct Acid {
    hc4: Hc4,
    shaver: Shaver,
    smear: Smear,
    order: Vec<usize>,
    /// How many variables are shaved outside the learning phases.
    count: usize,
    /// The place of the next box in the cycle.
    position: usize,
    /// The sum of the useful counts in this learning phase.
    useful: usize,
}

impl Acid {
    /// ACID over `hc4`, cutting the variables of `model`. That is the model of `hc4`, or the one
    /// that it was rewritten from.
    pub fn new(hc4: Hc4, model: &Model) -> Self {
        Self::on(hc4, &Program::new(model))
    }

    /// As [`new`](Self::new), on tapes that are already compiled. No part of the API.
    #[doc(hidden)]
    pub fn on(hc4: Hc4, program: &Program) -> Self {
        let shaver = Shaver::new(&hc4).reach(REACH).least_gain(LEAST_GAIN);
        let variables = program.unknowns().min(shaver.variables());
        Self {
            smear: Smear::new(program, hc4.arithmetic),
            hc4,
            shaver,
            order: (0..variables).collect(),
            count: variables.div_ceil(2),
            position: 0,
            useful: 0,
        }
    }

    /// Shaves the hubs too, before the variables. No part of the API.
    #[doc(hidden)]
    #[must_use]
    pub fn with_hubs(mut self, program: &Program) -> Self {
        let model = program.model();
        let least = HUB_CONSTRAINTS.max(model.constraints().len() / 2);
        let auxiliaries = model.variables().len()..self.shaver.variables();
        self.order.extend(auxiliaries.filter(|&v| self.hc4.propagator.constraints_on(v) >= least));
        self
    }

    fn shave(&mut self, index: usize, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        let variables = self.order.len();
        let learning = self.position < LEARNING;
        let count = if learning {
            (2 * self.count).max(2).min(MOST_ROUNDS * variables)
        } else {
            self.count
        };
        let influence = self.smear.of(index);
        let of = |variable: usize| influence.get(variable).unwrap_or(&f64::INFINITY);
        self.order.sort_by(|&a, &b| of(b).total_cmp(of(a)));

        let (mut done, mut useful) = (0, 0);
        let enough = USEFUL_GAIN * self.shaver.variables() as f64;
        let outcome = self.shaver.shave(bounds, context, &mut |gain| {
            if gain > enough {
                useful = done;
            }
            (done < count).then(|| {
                done += 1;
                self.order[(done - 1) % variables]
            })
        });

        if learning {
            self.useful += if outcome == Outcome::Empty { done } else { useful };
        }
        self.position = (self.position + 1) % CYCLE;
        if self.position == LEARNING {
            self.count = (std::mem::take(&mut self.useful) + LEARNING / 2) / LEARNING;
        }
        outcome
    }
}

impl Contractor for Acid {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        contract_alone(bounds, &mut Batch::default(), |batch| self.contract_batch(batch, context))
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        self.hc4.contract_batch(batch, context);
        let boxes: Vec<_> = batch.iter().map(|(_, bounds)| bounds).collect();
        context.add_work(self.smear.measure(&boxes, Interval::mag));
        let mut measured = 0;
        batch.retain(|_, bounds| {
            measured += 1;
            self.shave(measured - 1, bounds, context)
        });
    }
}
