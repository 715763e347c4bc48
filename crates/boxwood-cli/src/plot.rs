//! `--plot`: the report as an SVG picture, projected on two variables.

mod axis;
mod layer;
mod outline;
mod page;

use std::io::{self, Write};

use boxwood::{Kind, Model, Report};

use self::axis::Frame;
use self::layer::Layer;
use crate::failure::Failure;

/// From the bottom of the picture to the top, so that what is proven hides what is not.
const KINDS: [Kind; 5] =
    [Kind::Pending, Kind::Inner, Kind::Unknown, Kind::Boundary, Kind::Solution];

/// The variables of a picture. A model with one variable is drawn as a strip.
#[derive(Clone, Copy, Debug)]
pub struct Plot {
    across: usize,
    up: Option<usize>,
}

impl Plot {
    /// A picture of the variables that have these two names; of the first two if there are none.
    pub fn new(model: &Model, names: &[String]) -> Result<Self, Failure> {
        let find = |name: &String| {
            model.find_variable(name).map(|variable| variable.id().index()).ok_or_else(|| {
                Failure::Usage(format!("--plot-variables: the model has no variable `{name}`"))
            })
        };
        match (names, model.variables().len()) {
            (_, 0) => Err(Failure::Usage("--plot needs a model with a variable".into())),
            ([.., across, up], _) if across == up => {
                Err(Failure::Usage("--plot-variables needs two different variables".into()))
            }
            ([.., across, up], _) => Ok(Self { across: find(across)?, up: Some(find(up)?) }),
            (_, count) => Ok(Self { across: 0, up: (count > 1).then_some(1) }),
        }
    }

    pub fn write(self, out: &mut impl Write, model: &Model, report: &Report) -> io::Result<()> {
        let frame = Frame::around(self, model, report);
        let layers: Vec<_> = (KINDS.into_iter())
            .map(|kind| Layer::new(kind, report.pieces(), self, &frame))
            .filter(|layer| layer.count() > 0)
            .collect();
        let name = |variable: usize| model.variables()[variable].name();
        page::write(out, &frame, (name(self.across), self.up.map(name)), &layers)
    }
}
