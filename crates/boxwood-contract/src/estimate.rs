//! The recency-weighted average (Sutton and Barto, "Reinforcement learning: an introduction", 1998).

/// What a choice is expected to earn, when that drifts: each reward counts `1 - alpha` times as much
/// as the one after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate(f64);

impl Estimate {
    /// A high start makes a greedy chooser try the choice until it disappoints.
    pub fn new(initial: f64) -> Self {
        Self(initial)
    }

    /// W ← W + α(r − W).
    #[inline]
    pub fn update(&mut self, reward: f64, alpha: f64) {
        self.0 += alpha * (reward - self.0);
    }

    #[inline]
    pub fn value(self) -> f64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reward_closes_a_share_of_the_gap() {
        let mut estimate = Estimate::new(1.0);
        for (reward, expected) in [(0.0, 0.75), (0.25, 0.625), (1.0, 0.71875)] {
            estimate.update(reward, 0.25);
            assert_eq!(estimate.value(), expected);
        }
    }
}
