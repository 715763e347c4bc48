//! Several boxes that are contracted together.

use boxwood_interval::Interval;
use boxwood_interval::lanes::MAX_WIDTH;

use crate::Outcome;

/// Boxes of one dimension. A box keeps its index when others are discarded.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    dimension: usize,
    bounds: Vec<Interval>,
    kept: Vec<bool>,
}

impl Batch {
    /// A batch, with no boxes yet, for boxes of `dimension` intervals.
    pub fn new(dimension: usize) -> Self {
        Self { dimension, ..Self::default() }
    }

    /// How many intervals a box has.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// How many boxes were pushed, the discarded ones included.
    pub fn len(&self) -> usize {
        self.kept.len()
    }

    /// Whether no box was pushed.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Forgets the boxes and keeps their memory.
    pub fn clear(&mut self) {
        self.bounds.clear();
        self.kept.clear();
    }

    /// Adds a copy of a box. One with an empty side is discarded at once.
    ///
    /// # Panics
    ///
    /// If the box is not of the batch's dimension.
    pub fn push(&mut self, bounds: &[Interval]) {
        assert_eq!(bounds.len(), self.dimension, "the box is not of the batch's dimension");
        self.bounds.extend_from_slice(bounds);
        self.kept.push(!bounds.iter().any(|x| x.is_empty()));
    }

    /// The box at `index`, unless there is none or it was discarded.
    #[inline]
    pub fn get(&self, index: usize) -> Option<&[Interval]> {
        let kept = *self.kept.get(index)?;
        kept.then(|| &self.bounds[index * self.dimension..][..self.dimension])
    }

    /// The box at `index`, to narrow, unless there is none or it was discarded.
    #[inline]
    pub fn get_mut(&mut self, index: usize) -> Option<&mut [Interval]> {
        let kept = *self.kept.get(index)?;
        kept.then(|| &mut self.bounds[index * self.dimension..][..self.dimension])
    }

    /// The boxes that were not discarded, with their indices.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[Interval])> {
        (0..self.len()).filter_map(|index| Some((index, self.get(index)?)))
    }

    /// Records that the box at `index` holds no solution.
    #[inline]
    pub fn discard(&mut self, index: usize) {
        if let Some(kept) = self.kept.get_mut(index) {
            *kept = false;
        }
    }

    /// Runs `contract` on each box that is left, with its index, and discards the empty ones.
    pub(crate) fn retain(&mut self, mut contract: impl FnMut(usize, &mut [Interval]) -> Outcome) {
        for index in 0..self.len() {
            if self.get_mut(index).is_some_and(|bounds| contract(index, bounds) == Outcome::Empty) {
                self.discard(index);
            }
        }
    }

    /// Empties the batch and gives it another dimension.
    pub(crate) fn reset(&mut self, dimension: usize) {
        self.clear();
        self.dimension = dimension;
    }

    /// Sets the box at `index` to what became of a copy of it.
    pub(crate) fn update(&mut self, index: usize, copy: Option<&[Interval]>) {
        match (self.get_mut(index), copy) {
            (Some(bounds), Some(copy)) => bounds.copy_from_slice(copy),
            _ => self.discard(index),
        }
    }

    /// The next `width` boxes or fewer that were not discarded, from index `start` on.
    pub(crate) fn group(&self, start: usize, width: usize) -> Option<Group> {
        let mut group = Group { indices: [0; MAX_WIDTH], len: 0 };
        for index in (start..self.len()).filter(|&index| self.kept[index]).take(width) {
            group.indices[group.len] = index;
            group.len += 1;
        }
        (group.len > 0).then_some(group)
    }
}

/// The boxes of a batch that share one pass through the lanes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Group {
    indices: [usize; MAX_WIDTH],
    len: usize,
}

impl Group {
    /// The index in the batch of each lane's box.
    pub fn indices(&self) -> &[usize] {
        &self.indices[..self.len]
    }

    /// Where the next group starts.
    pub fn end(&self) -> usize {
        self.indices[self.len - 1] + 1
    }

    /// Each lane's box, and empty slices after them.
    pub fn boxes<'a>(&self, batch: &'a Batch) -> [&'a [Interval]; MAX_WIDTH] {
        std::array::from_fn(|lane| {
            self.indices().get(lane).and_then(|&index| batch.get(index)).unwrap_or_default()
        })
    }
}
