//! Constructive disjunction on one variable: cut it into slices, propagate on each, keep the hull.

use boxwood_interval::lanes::{Doubles, Intervals, Kernel, Mask, dispatch};
use boxwood_interval::{Arithmetic, Interval};

use crate::progress::{NEGLIGIBLE_WIDTH, reduction};
use crate::propagation::{Agenda, Propagator};
use crate::{Context, Hc4, Outcome};

/// How many slices a variable is cut into. They fill the widest vectors exactly, and every back
/// end takes as many.
const SLICES: usize = 8;

/// The slices in an order whose first few already span the variable.
const OUTSIDE_IN: [usize; SLICES] = [0, 7, 2, 5, 1, 6, 3, 4];

/// Shaves the variables of one box at a time. Its cost follows what propagation touches.
#[derive(Clone, Debug)]
pub(crate) struct Shaver {
    propagator: Propagator,
    arithmetic: Arithmetic,
    /// For each variable, its hull over the slices that survived, and in how many passes through
    /// the lanes it changed. One that some pass left alone keeps its whole range.
    hulls: Vec<(Interval, usize)>,
    changed: Agenda,
    /// A shave is given up once the slices so far show that it gains less than this.
    least_gain: Option<f64>,
}

impl Shaver {
    pub fn new(hc4: &Hc4) -> Self {
        let variables = hc4.propagator.variables();
        Self {
            propagator: hc4.propagator.clone(),
            arithmetic: hc4.arithmetic,
            hulls: vec![(Interval::EMPTY, 0); variables],
            changed: Agenda::new(variables),
            least_gain: None,
        }
    }

    /// Stops propagating on slices after about `reach` revisions for each constraint on the variable.
    pub fn reach(mut self, reach: usize) -> Self {
        self.propagator.reach = reach;
        self
    }

    /// Spares the later passes through the lanes where a shave would gain less than this.
    pub fn least_gain(self, gain: f64) -> Self {
        Self { least_gain: Some(gain), ..self }
    }

    pub fn variables(&self) -> usize {
        self.hulls.len()
    }

    /// Shaves the variables that `next` names, until it has none. It is told what the one before
    /// gained: the sum over all sides of the share of its width that each lost.
    pub fn shave(
        &mut self,
        bounds: &mut [Interval],
        context: &mut Context,
        next: &mut dyn FnMut(f64) -> Option<usize>,
    ) -> Outcome {
        dispatch(self.arithmetic, Shave { shaver: self, bounds, context, next })
    }

    /// What the hulls would gain, if no slice were left beside the passes that had `survivors`.
    fn gain(&self, bounds: &[Interval], survivors: usize) -> f64 {
        let narrowed = self.changed.iter().filter(|&v| self.hulls[v].1 == survivors);
        narrowed.map(|v| reduction(bounds[v], self.hulls[v].0)).sum()
    }

    /// The gain, or `None` if every slice is empty. The lanes hold `bounds` before and after.
    #[inline(always)]
    fn shave_one<D: Doubles>(
        &mut self,
        variable: usize,
        bounds: &mut [Interval],
        context: &mut Context,
    ) -> Option<f64> {
        let Some(cuts) = cuts(bounds[variable]) else { return Some(0.0) };
        let order = if self.least_gain.is_some() { OUTSIDE_IN } else { std::array::from_fn(|i| i) };
        let (starts, ends) = (order.map(|slice| cuts[slice]), order.map(|slice| cuts[slice + 1]));
        let mut survivors = 0;
        for first in (0..SLICES).step_by(D::WIDTH) {
            if survivors > 0
                && self.least_gain.is_some_and(|least| self.gain(bounds, survivors) < least)
            {
                while let Some(changed) = self.changed.pop() {
                    self.hulls[changed as usize] = (Interval::EMPTY, 0);
                }
                return Some(0.0);
            }
            let slices = Intervals { lo: D::load(&starts[first..]), hi: D::load(&ends[first..]) };
            self.propagator.set(variable, slices);
            self.propagator.touched.push(variable as u32);
            self.propagator.wake(variable);
            let alive = self.propagator.propagate::<D>(!D::Mask::from_bits(0), context);
            survivors += usize::from(alive.any());
            while let Some(touched) = self.propagator.touched.pop() {
                let v = touched as usize;
                if alive.any() {
                    let (hull, passes) = &mut self.hulls[v];
                    *hull = hull.hull(hull_of_lanes(self.propagator.ranges::<D>()[v], alive));
                    *passes += 1;
                    self.changed.push(touched);
                }
                self.propagator.set::<D>(v, Intervals::splat(bounds[v]));
            }
        }
        let mut gain = 0.0;
        while let Some(changed) = self.changed.pop() {
            let v = changed as usize;
            let (hull, passes) = std::mem::replace(&mut self.hulls[v], (Interval::EMPTY, 0));
            if passes == survivors && hull != bounds[v] {
                gain += reduction(bounds[v], hull);
                bounds[v] = hull;
                self.propagator.set::<D>(v, Intervals::splat(hull));
            }
        }
        (survivors > 0).then_some(gain)
    }
}

struct Shave<'a> {
    shaver: &'a mut Shaver,
    bounds: &'a mut [Interval],
    context: &'a mut Context,
    next: &'a mut dyn FnMut(f64) -> Option<usize>,
}

impl Kernel for Shave<'_> {
    type Output = Outcome;

    #[inline(always)]
    fn run<D: Doubles>(self) -> Outcome {
        let Self { shaver, bounds, context, next } = self;
        shaver.propagator.load::<D>(&[bounds]);
        let mut gain = 0.0;
        while let Some(variable) = next(gain).filter(|_| !context.is_cancelled()) {
            match shaver.shave_one::<D>(variable, bounds, context) {
                Some(gained) => gain = gained,
                None => return Outcome::Empty,
            }
        }
        Outcome::Kept
    }
}

/// The ends of the slices of `range`, unless it is unbounded or has converged. They never
/// decrease, and the first and last are its bounds, so the slices cover it however they round.
#[inline(always)]
fn cuts(range: Interval) -> Option<[f64; SLICES + 1]> {
    let (lo, hi) = (range.lo(), range.hi());
    let step = (hi - lo) / SLICES as f64;
    (step.is_finite() && hi - lo > NEGLIGIBLE_WIDTH).then(|| {
        std::array::from_fn(|i| if i == SLICES { hi } else { (lo + step * i as f64).min(hi) })
    })
}

#[inline(always)]
fn hull_of_lanes<D: Doubles>(x: Intervals<D>, lanes: D::Mask) -> Interval {
    let lo = D::select(lanes, x.lo, D::splat(f64::INFINITY)).reduce_min();
    let hi = D::select(lanes, x.hi, D::splat(f64::NEG_INFINITY)).reduce_max();
    Interval::new(lo, hi)
}
