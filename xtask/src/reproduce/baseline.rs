//! The counts and verdicts that `--check` holds a run to.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::workspace;

#[derive(Debug, Default, Deserialize, Serialize)]
pub struct Baseline {
    /// Nodes and the like, of finished runs: fewer is better.
    pub counts: BTreeMap<String, u64>,
    /// Whether each claim holds.
    pub verdicts: BTreeMap<String, bool>,
}

fn path(paper: &str) -> PathBuf {
    workspace::root().join(format!("xtask/baseline/{paper}.json"))
}

impl Baseline {
    pub fn load(paper: &str) -> Result<Self> {
        let complaint = || format!("cannot read {}; --bless writes it", path(paper).display());
        serde_json::from_slice(&std::fs::read(path(paper)).with_context(complaint)?)
            .with_context(complaint)
    }

    pub fn save(&self, paper: &str) -> Result<()> {
        std::fs::create_dir_all(workspace::root().join("xtask/baseline"))?;
        Ok(std::fs::write(path(paper), serde_json::to_string_pretty(self)? + "\n")?)
    }

    /// Everything in `before` that is now worse, or is no longer measured.
    pub fn regressions(&self, before: &Self) -> Vec<String> {
        let counts = before.counts.iter().filter_map(|(name, then)| match self.counts.get(name) {
            Some(now) if now <= then => None,
            Some(now) => Some(format!("{name}: {now}, up from {then}")),
            None => Some(format!("{name}: no longer finishes")),
        });
        let verdicts = before
            .verdicts
            .iter()
            .filter(|&(claim, &held)| held && self.verdicts.get(claim) != Some(&true))
            .map(|(claim, _)| format!("no longer holds: {claim}"));
        counts.chain(verdicts).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn measured(nodes: u64, holds: bool) -> Baseline {
        Baseline {
            counts: [("brown".into(), nodes)].into(),
            verdicts: [("it prunes".into(), holds)].into(),
        }
    }

    #[test]
    fn only_a_change_for_the_worse_is_a_regression() {
        assert!(measured(9, true).regressions(&measured(10, false)).is_empty());
        assert_eq!(
            measured(11, false).regressions(&measured(10, true)),
            ["brown: 11, up from 10", "no longer holds: it prunes"]
        );
        assert_eq!(Baseline::default().regressions(&measured(10, true)).len(), 2);
    }
}
