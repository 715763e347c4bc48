//! The flags that choose the shape of the pieces.

use boxwood::Solver;
use boxwood::solver::{Cut, Domain, OctagonOptions, Schedule};
use clap::{Args, ValueEnum};

#[derive(Debug, Args)]
#[command(next_help_heading = "Octagons")]
pub struct Shapes {
    /// The shape of the pieces; octagons also bound x + y and x - y, and follow curves closer
    #[arg(long, default_value = "box", value_name = "SHAPE")]
    domain: DomainName,
    /// Bound at most this many pairs of variables [default: every pair up to 4 variables, and otherwise 8]
    #[arg(long, value_name = "N", requires = "domain")]
    octagon_pairs: Option<usize>,
    /// Contract base by base, or constraint by constraint
    #[arg(long, default_value = "base", value_name = "ORDER", requires = "domain")]
    octagon_schedule: ScheduleName,
    /// Split in any base (Oct-v1), or in the canonical one (Oct-v2)
    #[arg(long, default_value = "any", value_name = "BASE", requires = "domain")]
    octagon_split: CutName,
    /// Do not simplify the rotated constraints
    #[arg(long, requires = "domain")]
    no_simplify: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum DomainName {
    Box,
    Octagon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum ScheduleName {
    Base,
    Constraint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum CutName {
    Any,
    Canonical,
}

impl Shapes {
    /// The flags of octagons that were given with boxes.
    pub fn unused_flags(&self) -> impl Iterator<Item = &'static str> {
        let flags = [
            ("--octagon-pairs", self.octagon_pairs.is_some()),
            ("--octagon-schedule", self.octagon_schedule != ScheduleName::Base),
            ("--octagon-split", self.octagon_split != CutName::Any),
            ("--no-simplify", self.no_simplify),
        ];
        let has_boxes = self.domain == DomainName::Box;
        flags.into_iter().filter(move |(_, is_given)| has_boxes && *is_given).map(|(flag, _)| flag)
    }

    pub fn configure<'a>(&self, solver: Solver<'a>) -> Solver<'a> {
        if self.domain == DomainName::Box {
            return solver;
        }
        let options = OctagonOptions::new()
            .schedule(match self.octagon_schedule {
                ScheduleName::Base => Schedule::ByBase,
                ScheduleName::Constraint => Schedule::ByConstraint,
            })
            .cut(match self.octagon_split {
                CutName::Any => Cut::AnyBase,
                CutName::Canonical => Cut::Canonical,
            })
            .simplify(!self.no_simplify);
        let options = self.octagon_pairs.map_or(options, |pairs| options.max_pairs(pairs));
        solver.domain(Domain::Octagon(options))
    }
}
