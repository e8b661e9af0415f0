//! Decides from repeated measurements whether one build is slower than another.
//!
//! **Method.** A sequential sign test. Each round gives one ratio of times, from a new pair of processes,
//! because a process's memory layout can change its speed for as long as it lives. Rounds are added until a
//! distribution-free confidence interval of the median lies on one side of the limit.

/// A workload passes once this many rounds are all within the limit.
const MIN_ROUNDS_TO_PASS: usize = 3;

/// A false alarm is worse than a longer wait, so a regression needs more rounds.
const MIN_ROUNDS_TO_FAIL: usize = 6;

/// Once there are this many, the least and the greatest ratio are left out. The test then always ends.
const MIN_ROUNDS_TO_TRIM: usize = 8;

/// The ratios of the rounds so far, in ascending order. There must be at least one.
#[derive(Default)]
pub struct Ratios(Vec<f64>);

impl Ratios {
    pub fn push(&mut self, ratio: f64) {
        self.0.insert(self.0.partition_point(|&other| other < ratio), ratio);
    }

    pub fn rounds(&self) -> usize {
        self.0.len()
    }

    pub fn median(&self) -> f64 {
        (self.0[(self.0.len() - 1) / 2] * self.0[self.0.len() / 2]).sqrt()
    }

    /// Returns the least and the greatest ratio. From eight rounds on, one at each end is left out, and the
    /// rest still hold the true median with a probability of 0.93 or more.
    pub fn interval(&self) -> [f64; 2] {
        let outliers = usize::from(self.0.len() >= MIN_ROUNDS_TO_TRIM);
        [self.0[outliers], self.0[self.0.len() - 1 - outliers]]
    }

    /// Returns whether the ratio exceeds `limit`, or `None` if the rounds do not yet tell.
    pub fn exceeds(&self, limit: f64) -> Option<bool> {
        let [low, high] = self.interval();
        if self.rounds() >= MIN_ROUNDS_TO_PASS && high <= limit {
            Some(false)
        } else {
            (self.rounds() >= MIN_ROUNDS_TO_FAIL && low > limit).then_some(true)
        }
    }

    /// Returns true if no further round can decide, because two ratios lie on each side of `limit`.
    pub fn is_too_noisy(&self, limit: f64) -> bool {
        let within = self.0.partition_point(|&ratio| ratio <= limit);
        within.min(self.rounds() - within) >= 2
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ratios(rounds: &[f64]) -> Ratios {
        let mut ratios = Ratios::default();
        rounds.iter().for_each(|&ratio| ratios.push(ratio));
        ratios
    }

    #[test]
    fn a_verdict_needs_enough_rounds_on_one_side_of_the_limit() {
        let exceeds = |rounds: &[f64]| ratios(rounds).exceeds(1.07);
        assert_eq!(exceeds(&[1.0, 1.02]), None);
        assert_eq!(exceeds(&[1.0, 1.02, 0.7]), Some(false));
        assert_eq!(exceeds(&[1.15; 5]), None);
        assert_eq!(exceeds(&[1.15; 6]), Some(true));
        assert_eq!(exceeds(&[1.0, 1.2, 1.0, 1.2, 1.0, 1.0, 1.0, 1.0]), None);
        assert!(ratios(&[1.0, 1.2, 1.0, 1.2]).is_too_noisy(1.07));
        assert!(!ratios(&[1.0, 1.2, 1.0, 1.0]).is_too_noisy(1.07));
    }

    #[test]
    fn one_disturbed_round_is_outvoted() {
        let mostly = |usual: f64, disturbed: f64| ratios(&[&[disturbed][..], &[usual; 7]].concat());
        assert_eq!(mostly(1.0, 1.5).exceeds(1.07), Some(false));
        assert_eq!(mostly(1.15, 0.9).exceeds(1.07), Some(true));
        assert_eq!(ratios(&[4.0, 0.5, 9.0, 1.0]).median(), 2.0);
    }
}
