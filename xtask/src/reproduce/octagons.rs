//! The experiments of Pelleau, Truchet and Benhamou, *Au-delà des produits cartésiens de
//! domaines : l'exemple des octogones*, 2011.

mod one_step;
mod pavings;
mod table;

use anyhow::Result;

use super::lab::Lab;
use super::runs::Problem;

/// The paper's five problems, in the order of its table.
const PROBLEMS: [&str; 5] = ["a", "booth", "cercle", "hs8", "triangle"];

/// The paper's baseline: HC4 on boxes, splitting the largest side.
const BOXES: &str = "--contractor hc4 --no-newton --cse none --bisect largest";

const OCTAGONS: &str = "--domain octagon";

pub fn experiments(lab: &mut Lab) -> Result<()> {
    lab.text(
        "Pelleau, Truchet and Benhamou, *Au-delà des produits cartésiens de domaines : l'exemple \
         des octogones*, 2011. The paper names its five problems and defines none, so **every \
         problem here is a reconstruction** (`cargo xtask generate NAME` prints it). booth and \
         cercle are curves, and the others are regions. Boxwood peels inner pieces off a region \
         and the paper does not, so the verdicts on counts compare undecided pieces.",
    );
    let problems = PROBLEMS.map(|name| Problem::generated(name, name, 0));
    let problems = problems.into_iter().collect::<Result<Vec<_>>>()?;
    table::table_1(lab, &problems)?;
    pavings::figure_7(lab)?;
    one_step::figure_8(lab, &problems)
}
