//! The built-in domains, set up from the options.

use boxwood_contract::{AnyContractor, Cancel};
use boxwood_domain::Boxes;
use boxwood_expr::Model;

use crate::options::Options;
use crate::run::Run;
use crate::strategy::{self, Strategy};
use crate::{Report, SolveError};

/// Solves in the domain that the options name, with the user's contractor if there is one.
pub(crate) fn solve(
    run: Run<'_>,
    options: &Options,
    custom: Option<&AnyContractor>,
) -> Result<Report, SolveError> {
    run.solve(|model, cancel| boxes(model, options, custom, cancel))
}

/// The box domain for one block, and its number of auxiliaries.
fn boxes(
    model: &Model,
    options: &Options,
    custom: Option<&AnyContractor>,
    cancel: &Cancel,
) -> Result<(Boxes, usize), SolveError> {
    let Strategy { contractor, auxiliaries } = match custom {
        Some(contractor) => Strategy { contractor: contractor.clone(), auxiliaries: Vec::new() },
        None => strategy::compose(model, options, cancel)?,
    };
    let boxes = Boxes::with_contractor(model, options.arithmetic, contractor)
        .auxiliaries(&auxiliaries)
        .bisection(options.bisection)
        .stop(options.stop);
    Ok((boxes, auxiliaries.len()))
}
