//! What a paper's experiments work with.

use std::path::Path;

use anyhow::Result;

use super::baseline::Baseline;
use super::claim::{Claim, Verdict};
use super::page::Page;
use super::runs::{Job, Run, Solver};
use crate::table::Table;
use crate::workspace;

/// Seconds for a run of the subset: far more than any needs, so a busy machine changes no count.
const CHECK_LIMIT: f64 = 60.0;

/// How much of a paper is rerun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    /// Only runs that finish quickly: twenty seconds for a paper.
    Check,
    /// Every experiment, with short time limits: three minutes for a paper.
    Default,
    /// Every experiment, with at least these seconds for each run.
    AtLeast(u32),
    /// Every experiment, with the paper's limits.
    Full,
}

pub struct Lab<'a> {
    solver: &'a Solver,
    scale: Scale,
    page: Page,
    measured: Baseline,
}

/// Counts depend on the number of lanes, so the subset uses a back end that most machines have.
fn baseline_arithmetic() -> &'static [&'static str] {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
        return &["--arithmetic", "avx2"];
    }
    &[]
}

impl<'a> Lab<'a> {
    pub fn new(solver: &'a Solver, scale: Scale, page: Page) -> Self {
        Self { solver, scale, page, measured: Baseline::default() }
    }

    pub fn scale(&self) -> Scale {
        self.scale
    }

    /// The time limit of a run, in seconds: ours for the default scale, or the paper's.
    pub fn limit(&self, default: f64, paper: f64) -> f64 {
        match self.scale {
            Scale::Check => CHECK_LIMIT,
            Scale::Default => default,
            Scale::AtLeast(seconds) => default.max(seconds.into()),
            Scale::Full => paper,
        }
    }

    /// Runs the jobs, several at once, and adds the node counts of those that finish to the
    /// baseline.
    pub fn solve_all(&mut self, jobs: &[Job]) -> Result<Vec<Run>> {
        let common = if self.scale == Scale::Check { baseline_arithmetic() } else { &[] };
        let runs = self.solver.solve_all(jobs, common)?;
        for (job, run) in jobs.iter().zip(&runs).filter(|(_, run)| run.finished) {
            self.record(job.label(), run.nodes);
        }
        Ok(runs)
    }

    /// Runs a job alone, and gives its picture too. It is no part of the baseline.
    pub fn plot(&self, job: &Job) -> Result<(Run, String)> {
        self.solver.plot(job)
    }

    /// Adds a count to the baseline. It must repeat exactly, and fewer must be better.
    pub fn record(&mut self, name: impl Into<String>, count: u64) {
        self.measured.counts.insert(name.into(), count);
    }

    /// Adds a paragraph of Markdown.
    pub fn text(&mut self, paragraph: &str) {
        self.page.text(paragraph);
    }

    /// Adds a table under a heading and a paragraph on its method. `file` names its CSV file.
    pub fn table(&mut self, file: &str, heading: &str, method: &str, table: &Table) -> Result<()> {
        self.page.table(file, heading, method, table)
    }

    /// Adds an SVG picture. `file` has no extension.
    pub fn figure(&mut self, file: &str, caption: &str, svg: impl Into<Vec<u8>>) -> Result<()> {
        self.page.figure(file, caption, svg.into())
    }

    /// Adds the verdict on a claim, computed from counts. The baseline keeps it under the claim's
    /// words, so figures belong in `evidence`.
    pub fn claim(&mut self, claim: &str, holds: bool, evidence: impl Into<String>) -> &mut Claim {
        self.measured.verdicts.insert(claim.into(), holds);
        self.page.claim(Claim::new(claim, holds.into(), evidence.into()))
    }

    /// Adds a verdict that rests on a clock, and so is no part of the baseline. `test` is as for
    /// [`Verdict::within_noise`].
    pub fn timed_claim(
        &mut self,
        claim: &str,
        test: impl Fn(f64) -> bool,
        evidence: impl Into<String>,
    ) -> &mut Claim {
        self.page.claim(Claim::new(claim, Verdict::within_noise(test), evidence.into()))
    }

    /// Writes the paper's section and files into `folder`, and returns what was measured.
    pub fn publish(mut self, folder: &Path) -> Result<Baseline> {
        let flag = match self.scale {
            Scale::Check => " --check".into(),
            Scale::Default => String::new(),
            Scale::AtLeast(seconds) => format!(" --limit {seconds}"),
            Scale::Full => " --full".into(),
        };
        let command = format!("cargo xtask reproduce {}{flag}", self.page.name());
        self.page.text(&format!("Measured by `{command}` on {}.", workspace::hardware()));
        self.page.write(folder)?;
        Ok(self.measured)
    }
}
