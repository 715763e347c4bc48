//! The range of every slot of a program's tape, at the solutions in a box.

use std::sync::Arc;

use boxwood_interval::lanes::{Buffer, Doubles, Intervals, Kernel, Mask, dispatch};
use boxwood_interval::{Arithmetic, Interval};

use crate::backward::Projection;
use crate::forward::Frame;
use crate::program::Program;
use crate::system::{System, load};
use crate::tape::Tape;

/// Revises all of a program's constraints at once, on several boxes, and keeps each slot's range.
#[derive(Clone, Debug)]
pub struct Ranges {
    system: Arc<System>,
    arithmetic: Arithmetic,
    buffer: Buffer,
    narrowed: Vec<bool>,
    /// Box after box.
    ranges: Vec<Interval>,
    is_alive: Vec<bool>,
}

impl Ranges {
    /// For the constraints of a program.
    pub fn new(program: &Program, arithmetic: Arithmetic) -> Self {
        let system = Arc::clone(program.whole());
        let (narrowed, buffer) = (vec![false; system.tape.slots()], Buffer::default());
        Self { system, arithmetic, buffer, narrowed, ranges: Vec::new(), is_alive: Vec::new() }
    }

    /// The tape whose slots these are.
    pub fn tape(&self) -> &Tape {
        &self.system.tape
    }

    /// Works out the ranges on each box.
    pub fn revise(&mut self, boxes: &[&[Interval]]) {
        self.ranges.resize(boxes.len() * self.system.tape.slots(), Interval::ENTIRE);
        self.is_alive.clear();
        dispatch(self.arithmetic, Revise { ranges: self, boxes });
    }

    /// The ranges on one of the last boxes, unless that holds no solution.
    pub fn on(&mut self, index: usize) -> Option<&mut [Interval]> {
        let slots = self.system.tape.slots();
        self.is_alive[index].then(|| &mut self.ranges[index * slots..][..slots])
    }
}

struct Revise<'a> {
    ranges: &'a mut Ranges,
    boxes: &'a [&'a [Interval]],
}

impl Kernel for Revise<'_> {
    type Output = ();

    #[inline(always)]
    fn run<D: Doubles>(self) {
        let Ranges { system, buffer, narrowed, ranges, is_alive, .. } = self.ranges;
        let count = system.tape.slots();
        let scratch = buffer.intervals::<D>(count + system.tape.terms.len());
        let (slots, prefixes) = scratch.split_at_mut(count);
        let mut frame = Frame { slots, prefixes };
        for (boxes, ranges) in self.boxes.chunks(D::WIDTH).zip(ranges.chunks_mut(D::WIDTH * count))
        {
            load(&mut frame.slots[..system.tape.inputs], boxes);
            let alive = narrow(system, &mut frame, narrowed).bits();
            is_alive.extend((0..boxes.len()).map(|lane| alive >> lane & 1 == 1));
            for (slot, lanes) in frame.slots.iter().enumerate() {
                for (lane, &range) in lanes.to_array()[..boxes.len()].iter().enumerate() {
                    ranges[lane * count + slot] = range;
                }
            }
        }
    }
}

/// One revision of the whole system. It leaves in each slot a range that holds at every solution.
#[inline(always)]
pub(crate) fn narrow<D: Doubles>(
    system: &System,
    frame: &mut Frame<D>,
    narrowed: &mut [bool],
) -> D::Mask {
    let alive = system.tape.forward(frame, !D::Mask::from_bits(0));
    let mut projection = Projection::new(frame, narrowed, alive);
    for (row, &range) in system.rows.iter().zip(&system.ranges) {
        projection.narrow(row.output, Intervals::splat(range));
    }
    projection.run(&system.tape)
}
