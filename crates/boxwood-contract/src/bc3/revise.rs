//! bc3revise: evaluates a constraint once on the box, then searches along one variable.

use std::sync::Arc;

use boxwood_interval::lanes::{Buffer, Doubles, Intervals, Kernel, Mask, dispatch};
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::internal::{Frame, Section};

use super::network::{Network, Projection};
use super::search::Search;
use crate::Context;

/// The fixed work of one revision, in the units of [`Context::work`].
const REVISION_WORK: u64 = 60;

#[derive(Clone, Debug)]
pub(super) struct Reviser {
    pub network: Arc<Network>,
    /// The share of a side's width that the slice at each bound takes.
    pub thinness: f64,
    arithmetic: Arithmetic,
    frame: Buffer,
    /// The row whose values on the current box are in the frame. Its next projection reuses them.
    evaluated: Option<u32>,
    section: Section,
}

impl Reviser {
    pub fn new(network: Network, arithmetic: Arithmetic) -> Self {
        Self {
            network: Arc::new(network),
            thinness: 0.0,
            arithmetic,
            frame: Buffer::default(),
            evaluated: None,
            section: Section::default(),
        }
    }

    /// Turns to a new box, and tells whether it passes the tests that no projection makes.
    pub fn begin(&mut self, bounds: &[Interval], context: &mut Context) -> bool {
        self.evaluated = None;
        bounds[..self.network.variables()].iter().all(|side| !side.is_empty())
            && (0..self.network.constant_rows.len()).all(|i| {
                let row = self.network.constant_rows[i];
                dispatch(self.arithmetic, Evaluate { reviser: self, row, bounds, context })
            })
    }

    /// The hull of a projection's quasi-zeros, which is empty if it has none. Between two calls the
    /// box may only shrink: values that are kept from a larger box still enclose the true ones.
    pub fn revise(&mut self, index: u32, bounds: &[Interval], context: &mut Context) -> Interval {
        let projection = self.network.projections[index as usize];
        context.add_revisions(1);
        let side = dispatch(self.arithmetic, Revise { reviser: self, index, bounds, context });
        if side != bounds[projection.variable as usize] {
            self.evaluated = None;
        }
        side
    }

    /// Puts a row's values on the box in the frame, and tells whether it may hold there.
    #[inline(always)]
    fn evaluate<D: Doubles>(
        &mut self,
        row: u32,
        bounds: &[Interval],
        context: &mut Context,
    ) -> bool {
        let Self { network, frame, evaluated, .. } = self;
        let constraint = &network.rows[row as usize];
        let (tape, variables) = network.tapes.get(row as usize);
        context.add_work(constraint.cost);
        let scratch = frame.intervals::<D>(tape.slots() + tape.terms.len());
        let (slots, prefixes) = scratch.split_at_mut(tape.slots());
        for (slot, &variable) in slots.iter_mut().zip(variables) {
            *slot = Intervals::splat(bounds[variable as usize]);
        }
        let defined = tape.forward(&mut Frame { slots, prefixes }, !D::Mask::from_bits(0));
        let value = slots[tape.outputs[0] as usize].intersect(Intervals::splat(constraint.range));
        let may_hold = (defined & !value.is_empty()).any();
        *evaluated = may_hold.then_some(row);
        may_hold
    }
}

struct Evaluate<'a> {
    reviser: &'a mut Reviser,
    row: u32,
    bounds: &'a [Interval],
    context: &'a mut Context,
}

impl Kernel for Evaluate<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<D: Doubles>(self) -> bool {
        self.reviser.evaluate::<D>(self.row, self.bounds, self.context)
    }
}

struct Revise<'a> {
    reviser: &'a mut Reviser,
    /// Of the projection.
    index: u32,
    bounds: &'a [Interval],
    context: &'a mut Context,
}

impl Kernel for Revise<'_> {
    type Output = Interval;

    #[inline(always)]
    fn run<D: Doubles>(self) -> Interval {
        let Self { reviser, index, bounds, context } = self;
        let Projection { row, variable, .. } = reviser.network.projections[index as usize];
        if reviser.evaluated != Some(row) && !reviser.evaluate::<D>(row, bounds, context) {
            return Interval::EMPTY;
        }
        let Reviser { network, thinness, frame, section, .. } = reviser;
        let (row, (tape, _)) = (&network.rows[row as usize], network.tapes.get(row as usize));
        section.cut(tape, frame.intervals::<D>(tape.slots()), index - row.projections.start as u32);
        let mut search = Search { section, range: row.range, thinness: *thinness, passes: 0 };
        let side = search.narrow::<D>(bounds[variable as usize]);
        context.add_work(REVISION_WORK + row.cost / 2 + search.work());
        side
    }
}
