//! A claim of a paper, and what the measurements say of it.

use std::fmt;

/// Two measurements that rest on a clock are told apart only if they differ by this factor. It
/// covers one machine's drift, and what differs between machines.
const NOISE: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Holds,
    TooClose,
    Fails,
}

impl Verdict {
    /// The verdict of a `test` on ratios of times, which it is to multiply by its argument.
    pub fn within_noise(test: impl Fn(f64) -> bool) -> Self {
        match [NOISE.recip(), 1.0, NOISE].map(test) {
            [true, true, true] => Self::Holds,
            [false, false, false] => Self::Fails,
            _ => Self::TooClose,
        }
    }
}

impl From<bool> for Verdict {
    fn from(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Fails }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Holds => "holds",
            Self::TooClose => "too close to call",
            Self::Fails => "does not hold",
        })
    }
}

pub struct Claim {
    pub words: String,
    pub verdict: Verdict,
    pub evidence: String,
    /// Why the claim fails here, if it does.
    cause: Option<String>,
}

impl Claim {
    pub const HEADER: &str = "| the paper's claim | verdict | measured |\n| --- | --- | --- |\n";

    pub fn new(words: &str, verdict: Verdict, evidence: String) -> Self {
        Self { words: words.into(), verdict, evidence, cause: None }
    }

    /// Lays a failure to our version of a problem, with the evidence in one sentence.
    pub fn else_our_problem(&mut self, evidence: impl fmt::Display) {
        self.cause = Some(format!("**Cause: our reconstruction.** {evidence}"));
    }

    /// Lays a failure to the claim, with the evidence in one sentence.
    pub fn else_the_claim(&mut self, evidence: impl fmt::Display) {
        self.cause = Some(format!("**Cause: the claim.** {evidence}"));
    }

    /// Its line of a Markdown table.
    pub fn row(&self) -> String {
        let Self { words, verdict, evidence, cause } = self;
        let evidence = evidence.trim_end_matches('.').replace('*', "\\*");
        if *verdict == Verdict::Fails {
            let cause = cause.as_deref().unwrap_or("The cause has not been looked for.");
            format!("| {words} | **{verdict}** | {evidence}. {cause} |\n")
        } else {
            format!("| {words} | {verdict} | {evidence}. |\n")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ratio_near_its_threshold_is_too_close_to_call() {
        let verdicts =
            [0.5, 0.99, 1.01, 2.0].map(|ratio| Verdict::within_noise(|n| ratio * n < 1.0));
        assert_eq!(
            verdicts,
            [Verdict::Holds, Verdict::TooClose, Verdict::TooClose, Verdict::Fails]
        );
    }

    #[test]
    fn only_a_failed_claim_shows_its_cause() {
        let row = |holds: bool| {
            let mut claim = Claim::new("It is fast", holds.into(), "2 s".into());
            claim.else_the_claim("It cannot be.");
            claim.row()
        };
        assert_eq!(row(true), "| It is fast | holds | 2 s. |\n");
        assert!(row(false).ends_with("2 s. **Cause: the claim.** It cannot be. |\n"));
    }
}
