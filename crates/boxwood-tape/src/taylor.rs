//! A linear relaxation of a model on a box, from Taylor models (Berz and Hoffstätter, "Computation
//! and application of Taylor polynomials with interval remainder bounds", 1998).
//!
//! Every value is written as a polynomial in the offsets from the box's centre, plus a bounded
//! error. Each monomial is then one unknown in all the rows. So what cancels in a combination of the
//! constraints cancels up to the polynomials' order, where affine forms see only the linear terms.

mod arithmetic;
mod columns;
mod monomial;
mod plan;
mod series;

use std::sync::Arc;

use boxwood_interval::lanes::{Buffer, Doubles, Intervals, Kernel, Mask, dispatch};
use boxwood_interval::{Arithmetic, Interval};

use self::arithmetic::Models;
use self::columns::Columns;
use self::monomial::MAX_ORDER;
use self::plan::Plan;
use crate::forward::Frame;
use crate::program::Program;
use crate::ranges::narrow;
use crate::slabs::Slabs;
use crate::system::{System, load};

#[derive(Debug)]
struct Layout {
    system: Arc<System>,
    plan: Plan,
    columns: Columns,
}

/// Relaxes a model by Taylor models, on several boxes at once.
#[derive(Clone, Debug)]
pub struct Expander {
    layout: Arc<Layout>,
    arithmetic: Arithmetic,
    ranges: Buffer,
    models: Buffer,
    narrowed: Vec<bool>,
    slabs: Slabs,
}

impl Expander {
    /// Expands the constraints of a program to the highest order that takes no more `operations`
    /// for each box, and gives no more `entries` in a dense matrix. `None` if no order above 1 does.
    pub fn new(
        program: &Program,
        arithmetic: Arithmetic,
        operations: usize,
        entries: usize,
    ) -> Option<Self> {
        let model = program.model();
        if model.constraints().len().saturating_mul(model.variables().len()) > entries {
            return None;
        }
        let (system, mut best) = (program.whole(), None);
        for order in 2..=MAX_ORDER {
            let Some(plan) = Plan::new(system, program.unknowns(), order, operations) else {
                break;
            };
            let (columns, slabs) = Columns::new(&plan, system);
            if slabs.shape().0.saturating_mul(slabs.shape().1) > entries {
                break;
            }
            let is_exact = plan.is_exact;
            best = Some((Layout { system: Arc::clone(system), plan, columns }, slabs));
            if is_exact {
                break;
            }
        }
        let (layout, slabs) = best?;
        let (ranges, models) = Default::default();
        let narrowed = vec![false; system.tape.slots()];
        Some(Self { layout: Arc::new(layout), arithmetic, ranges, models, narrowed, slabs })
    }

    /// The relaxations of the last boxes.
    pub fn slabs(&self) -> &Slabs {
        &self.slabs
    }

    /// About how many nanoseconds [`relax`](Self::relax) takes.
    pub fn cost(&self) -> u64 {
        let Layout { system, plan, columns } = &*self.layout;
        8 * system.tape.cost() + 2 * (plan.operations() + columns.operations()) as u64
    }

    /// Relaxes the model on each of `boxes`.
    pub fn relax(&mut self, boxes: &[&[Interval]]) {
        dispatch(self.arithmetic, Expand { expander: self, boxes });
    }
}

struct Expand<'a> {
    expander: &'a mut Expander,
    boxes: &'a [&'a [Interval]],
}

impl Kernel for Expand<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Doubles>(self) {
        let Expander { layout, ranges, models, narrowed, slabs, .. } = self.expander;
        let Layout { system, plan, columns } = &**layout;
        let tape = &system.tape;
        let ranges = ranges.intervals::<D>(tape.slots() + tape.terms.len());
        let (slots, prefixes) = ranges.split_at_mut(tape.slots());
        let mut frame = Frame { slots, prefixes };
        let memory = models.doubles::<D>(columns.scratch() + Models::<D>::size(plan));
        let (scratch, memory) = memory.split_at_mut(columns.scratch());
        let mut models = Models::new(plan, memory);

        slabs.alive = 0;
        for (chunk, boxes) in self.boxes.chunks(D::WIDTH).enumerate() {
            let first = chunk * D::WIDTH;
            load(&mut frame.slots[..tape.inputs], boxes);
            slabs.alive |= narrow(system, &mut frame, narrowed).bits() << first;
            for (index, &side) in frame.slots[..tape.inputs].iter().enumerate() {
                slabs.set_side(first, index, side);
            }
            models.compute(tape, frame.slots);

            let mut written = 0;
            for (index, row) in system.rows.iter().enumerate() {
                let model = models.of(plan.form_of(row.output));
                let (coefficients, rest) = columns.convert(index, model, scratch);
                for (coefficient, out) in
                    coefficients.iter().zip(&mut slabs.coefficients[written..])
                {
                    coefficient.store(&mut out[first..]);
                }
                written += coefficients.len();
                slabs.set_range(first, index, Intervals::splat(system.ranges[index]) - rest);
            }
        }
    }
}
