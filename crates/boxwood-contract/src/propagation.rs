//! The propagation loop under HC4 and shaving: revise a constraint, wake those that it touched.

use std::collections::VecDeque;
use std::sync::Arc;

use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_interval::lanes::{Buffer, Doubles, Intervals, Mask};
use boxwood_tape::internal::{Compiler, Frame, Projection, Tape, load};

use crate::Context;
use crate::progress::{HORIZON, NEGLIGIBLE_WIDTH};

/// The fixed work of one revision, in the units of [`Context::work`].
const REVISION_WORK: u64 = 30;

/// A limited propagation may go as far as if this many more constraints had started awake, so that
/// a variable in only one or two is still felt some way off.
const SPARE_REACH: usize = 4;

/// One constraint, ready to be revised.
#[derive(Debug)]
struct Reviser {
    tape: Tape,
    range: Interval,
    variables: Vec<u32>,
    /// Whether a value is read twice. If none is, revising twice in a row gains nothing.
    repeats: bool,
    work: u64,
}

impl Reviser {
    fn new(tape: Tape, range: Interval) -> Self {
        let mut reads = tape.outputs.clone();
        for instruction in &tape.instructions {
            tape.operands(instruction, |slot| reads.push(slot));
        }
        reads.sort_unstable();
        let repeats = reads.windows(2).any(|pair| pair[0] == pair[1]);
        reads.dedup();
        reads.retain(|&slot| (slot as usize) < tape.inputs);
        Self { work: REVISION_WORK + 3 * tape.cost(), tape, range, variables: reads, repeats }
    }
}

/// The constraints and who shares a variable with whom.
#[derive(Debug)]
struct Network {
    revisers: Vec<Reviser>,
    /// For each variable, the constraints on it.
    watchers: Vec<Vec<u32>>,
    slots: usize,
    terms: usize,
}

/// Indices in the order of their arrival, each at most once.
#[derive(Clone, Debug)]
pub(crate) struct Agenda {
    order: VecDeque<u32>,
    waiting: Vec<bool>,
}

impl Agenda {
    pub fn new(len: usize) -> Self {
        Self { order: VecDeque::with_capacity(len), waiting: vec![false; len] }
    }

    #[inline]
    pub fn push(&mut self, index: u32) {
        if !std::mem::replace(&mut self.waiting[index as usize], true) {
            self.order.push_back(index);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        let index = self.order.pop_front()?;
        self.waiting[index as usize] = false;
        Some(index)
    }
}

/// A box in each lane, and the propagation of changes to them.
#[derive(Clone, Debug)]
pub(crate) struct Propagator {
    network: Arc<Network>,
    /// The share of its width that a variable must lose to wake its constraints.
    pub ratio: f64,
    /// How many revisions a propagation may make for each constraint that starts awake.
    pub reach: usize,
    frame: Buffer,
    /// For each variable, the width below which it next wakes its constraints.
    alarms: Buffer,
    narrowed: Vec<bool>,
    queue: Agenda,
    /// The variables that changed since they were last set.
    pub touched: Agenda,
}

impl Propagator {
    pub fn new(model: &Model, ratio: f64) -> Self {
        let variables = model.variables().len();
        let mut compiler = Compiler::new(model);
        let revisers: Vec<_> = (model.constraints().iter())
            .map(|c| Reviser::new(compiler.compile(&[c.expr()]), c.range()))
            .collect();
        let mut watchers = vec![Vec::new(); variables];
        for (index, reviser) in revisers.iter().enumerate() {
            reviser.variables.iter().for_each(|&v| watchers[v as usize].push(index as u32));
        }
        let slots = revisers.iter().map(|r| r.tape.slots()).max().unwrap_or(variables);
        let terms = revisers.iter().map(|r| r.tape.terms.len()).max().unwrap_or(0);
        Self {
            ratio,
            reach: usize::MAX,
            frame: Buffer::default(),
            alarms: Buffer::default(),
            narrowed: vec![false; slots],
            queue: Agenda::new(revisers.len()),
            touched: Agenda::new(variables),
            network: Arc::new(Network { revisers, watchers, slots, terms }),
        }
    }

    pub fn variables(&self) -> usize {
        self.network.watchers.len()
    }

    /// The range of each variable.
    #[inline(always)]
    pub fn ranges<D: Doubles>(&mut self) -> &mut [Intervals<D>] {
        let variables = self.variables();
        &mut self.frame.intervals(self.network.slots + self.network.terms)[..variables]
    }

    /// Puts one box in each lane.
    #[inline(always)]
    pub fn load<D: Doubles>(&mut self, boxes: &[&[Interval]]) {
        load(self.ranges::<D>(), boxes);
        for variable in 0..self.variables() {
            let range = self.ranges::<D>()[variable];
            self.set(variable, range);
        }
    }

    /// Gives a variable a range, and wakes nothing.
    #[inline(always)]
    pub fn set<D: Doubles>(&mut self, variable: usize, range: Intervals<D>) {
        let variables = self.variables();
        self.ranges()[variable] = range;
        self.alarms.doubles(variables)[variable] = alarm(extents(range), self.ratio);
    }

    pub fn wake_all(&mut self) {
        (0..self.network.revisers.len() as u32).for_each(|index| self.queue.push(index));
    }

    /// Wakes the constraints on one variable.
    pub fn wake(&mut self, variable: usize) {
        self.network.watchers[variable].iter().for_each(|&index| self.queue.push(index));
    }

    /// Revises until nothing is awake, and returns the lanes of `alive` that are not empty.
    #[inline(always)]
    pub fn propagate<D: Doubles>(&mut self, alive: D::Mask, context: &mut Context) -> D::Mask {
        D::outlined(
            #[inline(always)]
            || self.run::<D>(alive, context),
        )
    }

    #[inline(always)]
    fn run<D: Doubles>(&mut self, mut alive: D::Mask, context: &mut Context) -> D::Mask {
        let Self { network, ratio, reach, frame, alarms, narrowed, queue, touched } = self;
        let network = &**network;
        let scratch = frame.intervals::<D>(network.slots + network.terms);
        let (slots, prefixes) = scratch.split_at_mut(network.slots);
        let mut frame = Frame { slots, prefixes };
        let alarms = alarms.doubles::<D>(network.watchers.len());

        let mut left = reach.saturating_mul(queue.order.len() + SPARE_REACH);
        while let Some(index) = queue.pop() {
            if !alive.any() || left == 0 || context.is_cancelled() {
                continue;
            }
            left -= 1;
            let Reviser { tape, range, variables, repeats, work } =
                &network.revisers[index as usize];
            context.add_revisions(alive.bits().count_ones().into());
            context.add_work(*work);

            alive = tape.forward(&mut frame, alive);
            let mut projection = Projection::new(&mut frame, narrowed, alive);
            projection.narrow(tape.outputs[0], Intervals::splat(*range));
            alive = projection.run(tape);

            for &variable in variables {
                let v = variable as usize;
                if !std::mem::take(&mut narrowed[v]) {
                    continue;
                }
                touched.push(variable);
                let extents = extents(frame.slots[v]);
                if (extents.lt(alarms[v]) & alive).any() {
                    alarms[v] = alarm(extents, *ratio);
                    for &watcher in &network.watchers[v] {
                        if watcher != index || *repeats {
                            queue.push(watcher);
                        }
                    }
                }
            }
        }
        alive
    }
}

/// [`extent`](crate::progress::extent) on every lane.
#[inline(always)]
fn extents<D: Doubles>(x: Intervals<D>) -> D {
    x.hi.min(D::splat(HORIZON)) - x.lo.max(D::splat(-HORIZON))
}

#[inline(always)]
fn alarm<D: Doubles>(extents: D, ratio: f64) -> D {
    let converged = extents.lt(D::splat(NEGLIGIBLE_WIDTH));
    D::select(converged, D::splat(f64::NEG_INFINITY), extents * D::splat(1.0 - ratio))
}
