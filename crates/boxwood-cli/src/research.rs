//! The flags that choose the solver's methods.

use boxwood::contract::InitialWeights;
use boxwood::cse::Variant;
use boxwood::solver::{Bisection, Pruning, Stop};
use boxwood::{Arithmetic, Solver};
use clap::{Args, ValueEnum};

use crate::arguments::set;

const HEADING: &str = "Research (the defaults pick what suits the model)";

#[derive(Debug, Args)]
#[command(next_help_heading = HEADING)]
pub struct Research {
    /// Prune with this contractor and Newton, and nothing else
    #[arg(long, default_value = "auto", value_name = "NAME")]
    contractor: ContractorName,
    /// How fast the bc3rwa contractors learn, from 0 to 1 [default: 0.1]
    #[arg(long, value_name = "RATE", allow_negative_numbers = true)]
    alpha: Option<f64>,
    /// The share of its width that a variable must lose for it to be propagated [default: 0.1;
    /// 1e-4 for box consistency]
    #[arg(long, value_name = "SHARE")]
    ratio: Option<f64>,
    /// Newton still proves the final boxes, but does not prune
    #[arg(long)]
    no_newton: bool,
    /// Search the model as one, even if its parts share no variable
    #[arg(long)]
    keep_whole: bool,
    #[command(flatten)]
    preparation: Preparation,
    /// Which variable to split
    #[arg(long, default_value = "auto", value_name = "RULE")]
    bisect: BisectionName,
    /// What --precision measures: the widest side, or the narrowest
    #[arg(long, default_value = "width", value_name = "RULE")]
    stop: StopName,
}

/// The research flags that every searching command has.
#[derive(Debug, Args)]
#[command(next_help_heading = HEADING)]
pub struct Preparation {
    /// Which common subexpressions get a name
    #[arg(long, default_value = "auto", value_name = "VARIANT")]
    cse: CseName,
    /// Do not collect like terms first
    #[arg(long)]
    keep_form: bool,
    /// Whether simpler equations, exact algebra and multiple precision help the search
    #[arg(long, default_value = "auto", value_name = "MODE")]
    presolve: PresolveName,
    /// The interval back end
    #[arg(long, default_value = "auto", value_name = "NAME")]
    arithmetic: ArithmeticName,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum PresolveName {
    Auto,
    None,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ContractorName {
    Auto,
    Hc4,
    #[value(name = "3bcid")]
    Cid,
    Acid,
    Bc3,
    Bc3rwa,
    Bc3rwaB,
    Bc3rwaR,
    Best1,
    Gh,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum CseName {
    Auto,
    None,
    Basic,
    NoConflicts,
    Full,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum BisectionName {
    Auto,
    RoundRobin,
    Largest,
    Smear,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum StopName {
    Width,
    Thickness,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ArithmeticName {
    Auto,
    Avx512,
    Avx2,
    Portable,
    Inari,
}

impl Research {
    pub fn configure<'a>(&self, solver: Solver<'a>) -> Solver<'a> {
        let solver = set(self.preparation.configure(solver), self.ratio, Solver::ratio);
        set(solver, self.alpha, Solver::alpha)
            .pruning(match self.contractor {
                ContractorName::Auto => Pruning::Auto,
                ContractorName::Hc4 => Pruning::Hc4,
                ContractorName::Cid => Pruning::Cid,
                ContractorName::Acid => Pruning::Acid,
                ContractorName::Bc3 => Pruning::Bc3,
                ContractorName::Bc3rwa => Pruning::Bc3Rwa(InitialWeights::Ones),
                ContractorName::Bc3rwaB => Pruning::Bc3Rwa(InitialWeights::Revision),
                ContractorName::Bc3rwaR => Pruning::Bc3Rwa(InitialWeights::Jacobian),
                ContractorName::Best1 => Pruning::Best1,
                ContractorName::Gh => Pruning::Gh,
            })
            .newton(!self.no_newton)
            .keep_whole(self.keep_whole)
            .bisection(match self.bisect {
                BisectionName::Auto => Bisection::Auto,
                BisectionName::RoundRobin => Bisection::RoundRobin,
                BisectionName::Largest => Bisection::Largest,
                BisectionName::Smear => Bisection::Smear,
            })
            .stop(match self.stop {
                StopName::Width => Stop::Width,
                StopName::Thickness => Stop::Thickness,
            })
    }
}

impl Preparation {
    pub fn configure<'a>(&self, solver: Solver<'a>) -> Solver<'a> {
        solver
            .cse(self.cse.variant())
            .keep_form(self.keep_form)
            .presolve(matches!(self.presolve, PresolveName::Auto))
            .arithmetic(match self.arithmetic {
                ArithmeticName::Auto => Arithmetic::best(),
                ArithmeticName::Avx512 => Arithmetic::Avx512,
                ArithmeticName::Avx2 => Arithmetic::Avx2,
                ArithmeticName::Portable => Arithmetic::Portable,
                ArithmeticName::Inari => Arithmetic::Inari,
            })
    }
}

impl CseName {
    pub fn variant(self) -> Option<Variant> {
        match self {
            Self::Auto => Some(Variant::Auto),
            Self::None => None,
            Self::Basic => Some(Variant::Basic),
            Self::NoConflicts => Some(Variant::NoConflicts),
            Self::Full => Some(Variant::Full),
        }
    }
}
