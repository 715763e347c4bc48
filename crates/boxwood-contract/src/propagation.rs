//! The propagation loop under HC4 and shaving: revise a constraint, wake those that it touched.

use std::collections::VecDeque;
use std::sync::Arc;

use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_interval::lanes::{Buffer, Doubles, Intervals, Mask};
use boxwood_tape::internal::{Frame, LocalTapes, Projection, Tape, load};

use crate::Context;
use crate::progress::{HORIZON, NEGLIGIBLE_WIDTH};

/// The fixed work of one revision, in the units of [`Context::work`].
const REVISION_WORK: u64 = 30;

/// A limited propagation may go as far as if this many more constraints had started awake, so that
/// a variable in only one or two is still felt some way off.
const SPARE_REACH: usize = 4;

/// What a revision needs to know of a tape.
#[derive(Debug)]
struct Traits {
    /// Whether a value is read twice. If none is, revising twice in a row gains nothing.
    repeats: bool,
    work: u64,
}

impl Traits {
    fn of(tape: &Tape) -> Self {
        let mut reads = tape.outputs.clone();
        for instruction in &tape.instructions {
            tape.operands(instruction, |slot| reads.push(slot));
        }
        reads.sort_unstable();
        let repeats = reads.windows(2).any(|pair| pair[0] == pair[1]);
        Self { repeats, work: REVISION_WORK + 3 * tape.cost() }
    }
}

/// The constraints and who shares a variable with whom.
#[derive(Debug)]
struct Network {
    tapes: LocalTapes,
    /// Of each distinct tape.
    traits: Vec<Traits>,
    ranges: Vec<Interval>,
    /// For each variable, the constraints on it.
    watchers: Vec<Vec<u32>>,
    /// The most that one tape has.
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

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|&index| index as usize)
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
    /// The variables, and then room for one revision.
    frame: Buffer,
    /// For each variable, the width below which it next wakes its constraints.
    alarms: Buffer,
    narrowed: Vec<bool>,
    queue: Agenda,
    /// The variables that changed since they were last set.
    pub touched: Agenda,
}

impl Propagator {
    /// How many constraints a variable occurs in.
    pub fn constraints_on(&self, variable: usize) -> usize {
        self.network.watchers[variable].len()
    }

    pub fn new(model: &Model, ratio: f64) -> Self {
        let variables = model.variables().len();
        let tapes = LocalTapes::new(model, model.constraints(), 1);
        let ranges: Vec<_> = model.constraints().iter().map(|c| c.range()).collect();
        let mut watchers = vec![Vec::new(); variables];
        for index in 0..ranges.len() {
            tapes.get(index).1.iter().for_each(|&v| watchers[v as usize].push(index as u32));
        }
        let traits = tapes.distinct().iter().map(Traits::of).collect();
        let slots = tapes.distinct().iter().map(Tape::slots).max().unwrap_or(0);
        let terms = tapes.distinct().iter().map(|tape| tape.terms.len()).max().unwrap_or(0);
        Self {
            ratio,
            reach: usize::MAX,
            frame: Buffer::default(),
            alarms: Buffer::default(),
            narrowed: vec![false; slots],
            queue: Agenda::new(ranges.len()),
            touched: Agenda::new(variables),
            network: Arc::new(Network { tapes, traits, ranges, watchers, slots, terms }),
        }
    }

    pub fn variables(&self) -> usize {
        self.network.watchers.len()
    }

    /// The range of each variable.
    #[inline(always)]
    pub fn ranges<D: Doubles>(&mut self) -> &mut [Intervals<D>] {
        let variables = self.variables();
        self.frame.intervals(variables)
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
        (0..self.network.ranges.len() as u32).for_each(|index| self.queue.push(index));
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
        let scratch = frame.intervals::<D>(network.watchers.len() + network.slots + network.terms);
        let (sides, scratch) = scratch.split_at_mut(network.watchers.len());
        let (slots, prefixes) = scratch.split_at_mut(network.slots);
        let mut frame = Frame { slots, prefixes };
        let alarms = alarms.doubles::<D>(network.watchers.len());

        let mut left = reach.saturating_mul(queue.order.len() + SPARE_REACH);
        while let Some(index) = queue.pop() {
            if !alive.any() || left == 0 || context.is_cancelled() {
                continue;
            }
            left -= 1;
            let (tape, variables) = network.tapes.get(index as usize);
            let Traits { repeats, work } = &network.traits[network.tapes.kind(index as usize)];
            context.add_revisions(alive.bits().count_ones().into());
            context.add_work(*work);

            for (slot, &variable) in frame.slots.iter_mut().zip(variables) {
                *slot = sides[variable as usize];
            }
            alive = tape.forward(&mut frame, alive);
            let mut projection = Projection::new(&mut frame, narrowed, alive);
            projection.narrow(tape.outputs[0], Intervals::splat(network.ranges[index as usize]));
            alive = projection.run(tape);

            for ((&variable, flag), side) in variables.iter().zip(&mut *narrowed).zip(&*frame.slots)
            {
                if !std::mem::take(flag) {
                    continue;
                }
                let v = variable as usize;
                sides[v] = *side;
                touched.push(variable);
                let extents = extents(*side);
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
