//! The searches of a model's parts, in turn, each with its share of the gap.

use boxwood_interval::Interval;
use boxwood_solver::SearchState;
use boxwood_solver::internal::{Session, Watch};

use super::Optimizer;
use crate::error::OptimizeError;
use crate::gap::Allowance;
use crate::parts::Parts;
use crate::search::{Cells, Found, Incumbent, Least};

/// The work that each of several parts gets at first, so that all have a point and a bound before
/// any is searched at length.
const FIRST_LOOK: u64 = 2_000_000;

/// The share of the gap that is left for the last part, which is the largest.
const LAST_SHARE: f64 = 0.5;

impl Optimizer<'_> {
    pub(super) fn search(
        &self,
        parts: &Parts,
        watch: Watch<'_>,
        mut state: SearchState<Found>,
    ) -> Result<SearchState<Found>, OptimizeError> {
        self.check_state(parts, &mut state)?;
        let (options, count, sense) =
            (self.options(), parts.parts.len(), self.objective()?.sense());
        let mut enclosures: Vec<_> = state.blocks_mut().iter().map(Found::enclosure).collect();
        let mut session = Session::new(options, watch, state, true);
        let works = if count > 1 { &[FIRST_LOOK, u64::MAX][..] } else { &[u64::MAX] };
        'passes: for &work in works {
            // The sums of the parts after each, and of those before it.
            let mut later = vec![Interval::ZERO; count];
            (1..count).rev().for_each(|block| later[block - 1] = later[block] + enclosures[block]);
            let mut earlier = parts.constant;
            for (block, part) in parts.parts.iter().enumerate() {
                let state = &session.state().blocks_mut()[block];
                let (value, is_last) = (state.findings.ceiling(), block + 1 == count);
                let share = if count == 1 {
                    1.0
                } else if is_last {
                    LAST_SHARE
                } else {
                    (1.0 - LAST_SHARE) / (count - 1) as f64
                };
                let rest = earlier + later[block];
                if rest.is_empty() {
                    break 'passes;
                } else if !state.pending.is_empty() {
                    let incumbent =
                        Incumbent::new(Allowance { gap: self.gap, rest, share, sense }, value);
                    let (cells, goal) = (
                        Cells::new(part, options, session.cancel()),
                        Least::new(part, &incumbent, options),
                    );
                    let mut search = session.open(block, cells, goal, 0)?;
                    session.run(&mut search, work)?;
                    session.close(search);
                    enclosures[block] = Found::enclosure(&session.state().blocks_mut()[block]);
                    if session.stopped().is_some() {
                        break 'passes;
                    }
                }
                earlier += enclosures[block];
            }
        }
        Ok(session.finish())
    }
}
