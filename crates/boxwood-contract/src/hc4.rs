//! HC4 (Benhamou, Goualard, Granvilliers and Puget, "Revising hull and box consistency", 1999).

use boxwood_expr::Model;
use boxwood_interval::lanes::{Doubles, Kernel, Mask, dispatch};
use boxwood_interval::{Arithmetic, Interval};

use crate::contractor::contract_alone;
use crate::propagation::Propagator;
use crate::{Batch, Context, Contractor, Outcome};

/// Smaller prunes a little more at each node, for many more revisions.
const DEFAULT_RATIO: f64 = 0.1;

/// Hull consistency: evaluates each constraint, projects its range back onto its variables, and
/// goes on with the constraints whose variables shrank.
///
/// It is the cheapest contractor, and the best possible on a continuous constraint in which no
/// variable occurs twice.
#[derive(Clone, Debug)]
pub struct Hc4 {
    pub(crate) propagator: Propagator,
    pub(crate) arithmetic: Arithmetic,
    alone: Batch,
}

impl Hc4 {
    /// HC4 on all the constraints of `model`.
    pub fn new(model: &Model, arithmetic: Arithmetic) -> Self {
        let propagator = Propagator::new(model, DEFAULT_RATIO);
        Self { propagator, arithmetic, alone: Batch::default() }
    }

    /// Sets the share of its width that a variable must lose before its constraints are revised
    /// again. It is 0.1 unless set; at 1, each constraint is revised once.
    #[must_use]
    pub fn ratio(mut self, ratio: f64) -> Self {
        self.propagator.ratio = if ratio > 0.0 { ratio.min(1.0) } else { 0.0 };
        self
    }
}

impl Contractor for Hc4 {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        let Self { propagator, arithmetic, alone } = self;
        contract_alone(bounds, alone, |batch| {
            dispatch(*arithmetic, Propagate { propagator, batch, context });
        })
    }

    fn contract_batch(&mut self, batch: &mut Batch, context: &mut Context) {
        dispatch(self.arithmetic, Propagate { propagator: &mut self.propagator, batch, context });
    }
}

struct Propagate<'a> {
    propagator: &'a mut Propagator,
    batch: &'a mut Batch,
    context: &'a mut Context,
}

impl Kernel for Propagate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Doubles>(self) {
        let Self { propagator, batch, context } = self;
        let mut start = 0;
        while let Some(group) = batch.group(start, D::WIDTH) {
            start = group.end();
            let lanes = group.indices().len();
            propagator.load::<D>(&group.boxes(batch)[..lanes]);
            propagator.wake_all();
            let alive = propagator.propagate::<D>(D::Mask::from_bits((1 << lanes) - 1), context);
            for (lane, &index) in group.indices().iter().enumerate() {
                if alive.bits() >> lane & 1 == 0 {
                    batch.discard(index);
                }
            }
            while let Some(variable) = propagator.touched.pop() {
                let ranges = propagator.ranges::<D>()[variable as usize].to_array();
                for (&index, range) in group.indices().iter().zip(ranges) {
                    if let Some(bounds) = batch.get_mut(index) {
                        bounds[variable as usize] = range;
                    }
                }
            }
        }
    }
}
