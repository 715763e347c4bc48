//! Turns the options into a composition of contractors.
//!
//! Two systems work on each box. Propagation and shaving use the one with its common subexpressions
//! extracted, whose auxiliaries ride at the end of the box. Newton and the relaxation use the
//! original, and so touch only the leading sides.

mod reinforced;
mod relaxations;

use boxwood_contract::{
    Acid, AnyContractor, Bandit, Bc3, Bc3Rwa, Cancel, Cid, Contractor, Hc4, InitialWeights, Newton,
    Transversal,
};
use boxwood_cse::Cse;
use boxwood_expr::Model;
use boxwood_interval::Interval;
use boxwood_presolve::Block;
use boxwood_tape::internal::Program;

use self::reinforced::{Length, Reinforced};
use self::relaxations::Relaxations;
use crate::error::SolveError;
use crate::options::{Options, Pruning};

/// On a slice, a variable wakes its constraints when it loses this share of its width. It is larger
/// than on a whole box, because most of what a slice gains is lost again in the hull.
const SHAVING_RATIO: f64 = 0.25;

/// Box consistency goes on while a variable loses this share of its width. Smaller values follow slow
/// convergence that Newton would finish sooner.
const BOX_CONSISTENCY_RATIO: f64 = 0.1;

/// The length at which a search gets each of its dearer relaxations. Less has searches that were
/// about to end pay for building the arm, and for its trials.
const SHORT_SEARCH: Length = Length { boxes: 64, work: 300_000 };
const LONG_SEARCH: Length = Length { boxes: 64, work: 50_000_000 };
const LARGE_SEARCH: Length = Length { boxes: 2, work: 20_000_000 };

/// A contractor, and the starting ranges of the auxiliaries that it expects after the variables.
pub(crate) struct Strategy {
    pub contractor: AnyContractor,
    pub auxiliaries: Vec<Interval>,
}

/// HC4 on every box, and then whichever of the dearer contractors has been paying.
fn default(
    program: &Program,
    hc4: Hc4,
    newton: Option<Newton>,
    options: &Options,
) -> AnyContractor {
    let arithmetic = options.arithmetic;
    let shaving = Acid::on(hc4.clone().ratio(SHAVING_RATIO), program).with_hubs(program);
    let bandit = Bandit::new(program.unknowns()).arm(newton);
    let relaxations = Relaxations { program: program.clone(), hc4: hc4.clone(), arithmetic };
    let Some(affine) = relaxations.affine() else {
        // Beside the relaxation, box consistency does not repay its trials.
        let rwa = Bc3Rwa::on(program, arithmetic, InitialWeights::Jacobian);
        let bandit = Reinforced::new(bandit.arm(rwa.ratio(BOX_CONSISTENCY_RATIO)).arm(shaving));
        return hc4.then(bandit.after(LARGE_SEARCH, move || relaxations.sparse())).boxed();
    };
    let (later, presolves) = (relaxations.clone(), options.presolves());
    let bandit = Reinforced::new(bandit.arm(shaving).arm(affine))
        .after(SHORT_SEARCH, move || relaxations.taylor())
        .after(LONG_SEARCH, move || presolves.then(|| later.echelon()).flatten());
    hc4.then(bandit).boxed()
}

pub(crate) fn compose(
    block: &Block,
    program: &Program,
    options: &Options,
    cancel: &Cancel,
) -> Result<Strategy, SolveError> {
    let model = program.model();
    let (arithmetic, variables) = (options.arithmetic, model.variables().len());
    let extracted = extract(block, options, cancel)?;
    let extracted = extracted.as_ref().unwrap_or(model);

    let hc4 = options.ratio.into_iter().fold(Hc4::new(extracted, arithmetic), Hc4::ratio);
    let newton = options.newton.then(|| Newton::on(program, arithmetic));
    let contractor = match options.pruning {
        Pruning::Auto => default(program, hc4, newton, options),
        Pruning::Hc4 => hc4.then(newton).boxed(),
        Pruning::Cid => Cid::new(hc4, program.unknowns()).then(newton).boxed(),
        Pruning::Acid => Acid::on(hc4, program).then(newton).boxed(),
        Pruning::Bc3 => {
            let bc3 = Bc3::new(extracted, arithmetic);
            options.ratio.into_iter().fold(bc3, Bc3::ratio).then(newton).boxed()
        }
        Pruning::Bc3Rwa(weights) => {
            let rwa = Bc3Rwa::new(extracted, arithmetic, weights);
            let rwa = options.ratio.into_iter().fold(rwa, Bc3Rwa::ratio);
            options.alpha.into_iter().fold(rwa, Bc3Rwa::alpha).then(newton).boxed()
        }
        Pruning::Best1 | Pruning::Gh => {
            let new =
                if options.pruning == Pruning::Gh { Transversal::gh } else { Transversal::best1 };
            let transversal = new(model, arithmetic)?;
            options.ratio.into_iter().fold(transversal, Transversal::ratio).then(newton).boxed()
        }
    };
    Ok(Strategy { contractor, auxiliaries: extracted.domain().split_off(variables) })
}

/// The model with its common subexpressions extracted, unless that is turned off or interrupted.
fn extract(block: &Block, options: &Options, cancel: &Cancel) -> Result<Option<Model>, SolveError> {
    // Extraction may add redundant equations, which would leave a square system no transversal.
    let Some(variant) = options.cse.filter(|_| !options.pruning.needs_transversal()) else {
        return Ok(None);
    };
    let stop = cancel.clone();
    let cse =
        Cse::new(variant).keep_form(options.keep_form).cancel_when(move || stop.is_cancelled());
    match block.extract(&cse) {
        Ok(model) => Ok(Some(model)),
        Err(_) if cancel.is_cancelled() => Ok(None),
        Err(error) => Err(error.into()),
    }
}
