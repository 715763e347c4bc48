//! Running a contractor on some of the boxes of a batch.

use boxwood_interval::Interval;

use crate::{Batch, Context, Contractor};

/// Chosen boxes of a batch. They are contracted as a batch of copies, so that they fill the lanes
/// and can be compared with what they were.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    indices: Vec<usize>,
    copies: Batch,
}

impl Selection {
    /// Chooses those of the boxes left in `batch` whose index `is_wanted`.
    pub fn choose(&mut self, batch: &Batch, mut is_wanted: impl FnMut(usize) -> bool) {
        self.indices.clear();
        self.indices.extend(batch.iter().map(|(index, _)| index).filter(|&index| is_wanted(index)));
    }

    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// Contracts the chosen boxes. `stays` sees the index of each, what it was, and what is left
    /// of it if anything; the box stays chosen if something is left and that returns true.
    pub fn contract(
        &mut self,
        contractor: &mut impl Contractor,
        batch: &mut Batch,
        context: &mut Context,
        mut stays: impl FnMut(usize, &[Interval], Option<&[Interval]>) -> bool,
    ) {
        let Self { indices, copies } = self;
        copies.reset(batch.dimension());
        indices.iter().filter_map(|&index| batch.get(index)).for_each(|bounds| copies.push(bounds));
        contractor.contract_batch(copies, context);
        let mut results = (0..copies.len()).map(|position| copies.get(position));
        indices.retain(|&index| {
            let after = results.next().flatten();
            let stays = batch.get(index).is_some_and(|before| stays(index, before, after));
            batch.update(index, after);
            stays && after.is_some()
        });
    }
}
