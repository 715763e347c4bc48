//! A linear relaxation of a model on a box, by affine arithmetic in reverse mode.
//!
//! Each nonlinear instruction is replaced by its [affine form](crate::affine). The chain rule then
//! writes every constraint as a linear function of the variables and of those forms' errors. An
//! error that several constraints share stays one unknown in all of them, which is what lets a
//! linear program cancel it; the others are folded into their row's range.

use std::sync::Arc;

use boxwood_interval::lanes::{Buffer, Doubles, Intervals, Kernel, Mask, dispatch};
use boxwood_interval::{Arithmetic, Interval};

use crate::affine::approximate;
use crate::forward::Frame;
use crate::functions::{is_bounded, number};
use crate::program::Program;
use crate::ranges::narrow;
use crate::slabs::{Slabs, centre_and_radius};
use crate::system::{System, load};
use crate::tape::{Instruction, Slot};

/// Where the unknowns of each row are.
#[derive(Debug)]
struct Layout {
    system: Arc<System>,
    /// The slot of each column: the variables, then the shared nonlinear instructions.
    columns: Vec<Slot>,
    /// For each row, the parameters, and the instructions whose error goes into its range.
    private: Vec<Vec<Slot>>,
}

impl Layout {
    /// Also gives empty slabs of the right shape.
    fn new(system: Arc<System>) -> (Self, Slabs) {
        let tape = &system.tape;
        let users = system.users();
        let mut columns: Vec<Slot> = (0..tape.inputs as Slot).collect();
        let mut column_of = vec![None; users.len()];
        for (i, instruction) in tape.instructions.iter().enumerate() {
            let linear = matches!(instruction, Instruction::Sum { .. } | Instruction::Constant(_));
            if users[i] > 1 && !linear {
                column_of[i] = Some(columns.len() as u32);
                columns.push((tape.inputs + i) as Slot);
            }
        }
        let (mut entries, mut private) = (Vec::new(), Vec::new());
        for row in &system.rows {
            let variables = row.variables.iter().map(|variable| variable.index() as u32);
            let shared = row.instructions.iter().filter_map(|&i| column_of[i as usize]);
            entries.push(variables.chain(shared).collect());
            let own = row.instructions.iter().filter(|&&i| column_of[i as usize].is_none());
            let own = own.map(|&i| tape.inputs as Slot + i);
            private.push(own.chain(row.parameters.iter().copied()).collect());
        }
        let slabs = Slabs::new(entries, columns.len(), tape.inputs);
        (Self { system, columns, private }, slabs)
    }
}

/// Relaxes a model by affine forms, on several boxes at once.
#[derive(Clone, Debug)]
pub struct Linearizer {
    layout: Arc<Layout>,
    arithmetic: Arithmetic,
    buffer: Buffer,
    narrowed: Vec<bool>,
    slabs: Slabs,
}

impl Linearizer {
    /// Relaxes the constraints of a program.
    pub fn new(program: &Program, arithmetic: Arithmetic) -> Self {
        let (layout, slabs) = Layout::new(Arc::clone(program.whole()));
        let narrowed = vec![false; layout.system.tape.slots()];
        Self { layout: Arc::new(layout), arithmetic, buffer: Buffer::default(), narrowed, slabs }
    }

    /// The relaxations of the last boxes.
    pub fn slabs(&self) -> &Slabs {
        &self.slabs
    }

    /// About how many nanoseconds [`relax`](Self::relax) takes.
    pub fn cost(&self) -> u64 {
        let system = &self.layout.system;
        system.sweep_cost() + 8 * system.tape.cost() + 20 * self.slabs.coefficients.len() as u64
    }

    /// Relaxes the model on each of `boxes`.
    pub fn relax(&mut self, boxes: &[&[Interval]]) {
        dispatch(self.arithmetic, Relax { linearizer: self, boxes });
    }
}

struct Relax<'a> {
    linearizer: &'a mut Linearizer,
    boxes: &'a [&'a [Interval]],
}

impl Kernel for Relax<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Doubles>(self) {
        let Linearizer { layout, buffer, narrowed, slabs, .. } = self.linearizer;
        let Layout { system, columns, private } = &**layout;
        let tape = &system.tape;
        let (count, steps) = (tape.slots(), tape.instructions.len());
        let scratch =
            buffer.intervals::<D>(2 * count + tape.terms.len() + 2 * steps + columns.len());
        let (slots, scratch) = scratch.split_at_mut(count);
        let (adjoints, scratch) = scratch.split_at_mut(count);
        let (prefixes, scratch) = scratch.split_at_mut(tape.terms.len());
        let (slopes, frames) = scratch.split_at_mut(2 * steps);
        let mut frame = Frame { slots, prefixes };

        slabs.alive = 0;
        for (chunk, boxes) in self.boxes.chunks(D::WIDTH).enumerate() {
            let first = chunk * D::WIDTH;
            load(&mut frame.slots[..tape.inputs], boxes);
            slabs.alive |= narrow(system, &mut frame, narrowed).bits() << first;

            // Going down, each slot's range is last read by the instruction that writes it, so
            // its error can take its place.
            for (i, instruction) in tape.instructions.iter().enumerate().rev() {
                let form = approximate(instruction, frame.slots, frame.slots[tape.inputs + i]);
                [slopes[2 * i], slopes[2 * i + 1]] = form.slopes;
                frame.slots[tape.inputs + i] = form.error;
            }
            let unknowns = &*frame.slots;
            for (frame, &slot) in frames.iter_mut().zip(columns) {
                *frame = centre_and_radius(unknowns[slot as usize]);
            }
            for (index, &side) in unknowns[..tape.inputs].iter().enumerate() {
                slabs.set_side(first, index, side);
            }

            let mut written = 0;
            for (index, row) in system.rows.iter().enumerate() {
                system.sweep(row, slopes, adjoints);
                let mut rest = number::<D>(0.0);
                for &slot in &private[index] {
                    rest = rest + adjoints[slot as usize] * unknowns[slot as usize];
                }
                for (&column, out) in
                    slabs.entries[index].iter().zip(&mut slabs.coefficients[written..])
                {
                    let slot = columns[column as usize] as usize;
                    let (coefficient, left) =
                        split(adjoints[slot], unknowns[slot], frames[column as usize]);
                    coefficient.store(&mut out[first..]);
                    rest = rest + left;
                }
                written += slabs.entries[index].len();
                slabs.set_range(first, index, Intervals::splat(system.ranges[index]) - rest);
            }
        }
    }
}

/// Writes `factor` times `x` as a coefficient times an unknown in [−1, 1], plus what is left.
#[inline(always)]
fn split<D: Doubles>(
    factor: Intervals<D>,
    x: Intervals<D>,
    Intervals { lo: centre, hi: radius }: Intervals<D>,
) -> (D, Intervals<D>) {
    let scaled = factor * Intervals::point(radius);
    let Intervals { lo: coefficient, hi: slack } = centre_and_radius(scaled);
    let left = factor * Intervals::point(centre) + Intervals { lo: -slack, hi: slack };
    let bounded = radius.lt(D::splat(f64::INFINITY)) & is_bounded(scaled);
    if bounded.all() {
        return (coefficient, left);
    }
    (D::select(bounded, coefficient, D::splat(0.0)), Intervals::select(bounded, left, factor * x))
}
