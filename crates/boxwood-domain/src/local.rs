//! HC4 on a few constraints, at a cost that follows their variables and not the model's.

use boxwood_contract::{Batch, Context, Contractor, Hc4};
use boxwood_expr::Model;
use boxwood_interval::{Arithmetic, Interval};

/// Some constraints of a model, applied to copies of the sides that they use.
#[derive(Clone, Debug)]
pub(crate) struct LocalHc4 {
    /// The position of each of its variables among a shape's sides.
    scope: Vec<usize>,
    hc4: Hc4,
    batch: Batch,
    gathered: Vec<Interval>,
}

impl LocalHc4 {
    /// One pass over the constraints `rows`.
    pub(crate) fn new(model: &Model, rows: &[usize], arithmetic: Arithmetic) -> Self {
        let variables_of = |&row: &usize| model.variables_of(model.constraints()[row].expr());
        let mut scope: Vec<_> = rows.iter().flat_map(variables_of).collect();
        scope.sort_unstable();
        scope.dedup();
        Self {
            hc4: Hc4::new(&model.subsystem(rows, &scope), arithmetic).ratio(1.0),
            batch: Batch::new(scope.len()),
            gathered: Vec::new(),
            scope: scope.iter().map(|variable| variable.index()).collect(),
        }
    }

    /// Contracts copies of the boxes, for [`narrow`](Self::narrow) to hand back.
    pub(crate) fn run<'a>(
        &mut self,
        boxes: impl Iterator<Item = &'a [Interval]>,
        context: &mut Context,
    ) {
        self.batch.clear();
        for sides in boxes {
            self.gathered.clear();
            self.gathered.extend(self.scope.iter().map(|&position| sides[position]));
            self.batch.push(&self.gathered);
        }
        self.hc4.contract_batch(&mut self.batch, context);
    }

    /// Writes the result for the box at `index` of the last run. False if it is empty.
    pub(crate) fn narrow(&self, index: usize, sides: &mut [Interval]) -> bool {
        let Some(narrowed) = self.batch.get(index) else { return false };
        for (&position, &side) in self.scope.iter().zip(narrowed) {
            sides[position] = side;
        }
        true
    }
}
