//! The built-in domains, set up from the options.

use boxwood_contract::{AnyContractor, Cancel};
use boxwood_domain::internal::Structure;
use boxwood_domain::{Boxes, Mixed, OctagonOptions, Octagons};
use boxwood_expr::Model;

use crate::options::Options;
use crate::run::Run;
use crate::strategy::{self, Strategy};
use crate::{Pruning, Report, SolveError};

/// The shape of the pieces that a search works with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// Products of intervals, and of integer ranges and finite sets where the model has them.
    #[default]
    Box,
    /// Boxes that also bound sums and differences of variables, which must all be real.
    Octagon(OctagonOptions),
}

/// Solves in the domain that the options name, with the user's contractor if there is one.
pub(crate) fn solve(
    run: Run<'_>,
    model: &Model,
    options: &Options,
    custom: Option<&AnyContractor>,
) -> Result<Report, SolveError> {
    let discrete = model.variables().iter().find(|x| x.is_integer() || x.values().is_some());
    match (options.domain, discrete) {
        (Domain::Box, None) => run.solve(|block, cancel| boxes(block, options, custom, cancel)),
        (Domain::Box, Some(_)) => run.solve(|block, cancel| {
            let (boxes, auxiliaries) = boxes(block, options, custom, cancel)?;
            Ok((Mixed::with_boxes(block, options.arithmetic, boxes), auxiliaries))
        }),
        (Domain::Octagon(shape), None) => {
            run.solve(|block, cancel| octagons(block, shape, options, custom, cancel))
        }
        (Domain::Octagon(_), Some(x)) => Err(SolveError::DiscreteOctagon(x.name().to_owned())),
    }
}

/// The octagon domain for one block, and its number of auxiliaries.
fn octagons(
    model: &Model,
    shape: OctagonOptions,
    options: &Options,
    custom: Option<&AnyContractor>,
    cancel: &Cancel,
) -> Result<(Octagons, usize), SolveError> {
    let octagons = Octagons::with_options(model, options.arithmetic, shape).stop(options.stop);
    let patterns: Vec<_> =
        model.constraints().iter().map(|c| model.variables_of(c.expr())).collect();
    // Octagonal consistency is HC4 already, and on a curve or a region Newton has nothing to add.
    let is_enough = matches!(options.pruning, Pruning::Auto | Pruning::Hc4)
        && Structure::with_patterns(model, |row| &patterns[row]).freedom() > 0;
    let Strategy { contractor, auxiliaries } = match custom {
        Some(contractor) => return Ok((octagons.contractor(contractor.clone()), 0)),
        None if is_enough => return Ok((octagons, 0)),
        None => strategy::compose(model, options, cancel)?,
    };
    Ok((octagons.contractor(contractor).auxiliaries(&auxiliaries), auxiliaries.len()))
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
