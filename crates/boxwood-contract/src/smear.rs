//! How strongly each variable moves the constraints (the sum of relative smears, from Trombettoni,
//! Araya, Neveu and Chabert, "Inner regions and interval linearizations for global optimization",
//! 2011).

use boxwood_expr::Model;
use boxwood_interval::lanes::MAX_WIDTH;
use boxwood_interval::{Arithmetic, Interval};
use boxwood_tape::{Evaluator, Regularity};

use crate::progress::extent;
use crate::{Batch, Context};

/// Larger smears count as this, so that a row's sum stays finite.
const LARGEST_SMEAR: f64 = 1e290;

/// The influence of each variable on each box of a batch.
#[derive(Clone, Debug)]
pub struct Smear {
    evaluator: Evaluator,
    work: u64,
    variables: usize,
    constraints: usize,
    values: Vec<Interval>,
    entries: Vec<Interval>,
    influence: Vec<f64>,
}

impl Smear {
    /// Measures by the constraints of `model`.
    pub fn new(model: &Model, arithmetic: Arithmetic) -> Self {
        let evaluator = Evaluator::new(model, arithmetic);
        Self {
            work: evaluator.jacobian_cost(),
            evaluator,
            variables: model.variables().len(),
            constraints: model.constraints().len(),
            values: Vec::new(),
            entries: Vec::new(),
            influence: Vec::new(),
        }
    }

    /// Each variable's influence on the box at `index` of the batch that was last measured.
    pub fn of(&self, index: usize) -> &[f64] {
        &self.influence[index * self.variables..][..self.variables]
    }

    /// Every constraint shares one unit out among its variables, by |∂f/∂x| times the width of x.
    pub fn measure(&mut self, batch: &Batch, context: &mut Context) {
        let nonzeros = self.evaluator.nonzeros();
        self.influence.clear();
        self.influence.resize(batch.len() * self.variables, 0.0);
        let mut start = 0;
        while let Some(group) = batch.group(start, MAX_WIDTH) {
            start = group.end();
            let boxes = &group.boxes(batch)[..group.indices().len()];
            self.values.resize(boxes.len() * self.constraints, Interval::ZERO);
            self.entries.resize(boxes.len() * nonzeros, Interval::ZERO);
            let regularity = &mut [Regularity::Partial; MAX_WIDTH];
            self.evaluator.jacobian_batch(boxes, &mut self.values, &mut self.entries, regularity);
            context.add_work(self.work + 4 * (boxes.len() * nonzeros) as u64);
            for (lane, (bounds, index)) in boxes.iter().zip(group.indices()).enumerate() {
                let influence = &mut self.influence[index * self.variables..];
                let mut entries = &self.entries[lane * nonzeros..];
                for row in (0..self.constraints).map(|row| self.evaluator.pattern(row)) {
                    let smears = row.iter().zip(entries).map(|(variable, slope)| {
                        let width = extent(bounds[variable.index()]);
                        let slope = slope.lo().abs().max(slope.hi().abs());
                        if width > 0.0 { (slope * width).min(LARGEST_SMEAR) } else { 0.0 }
                    });
                    let scale = 1.0 / (smears.clone().sum::<f64>() + f64::MIN_POSITIVE);
                    for (variable, smear) in row.iter().zip(smears) {
                        influence[variable.index()] += smear * scale;
                    }
                    entries = &entries[row.len()..];
                }
            }
        }
    }
}
