//! Finds the close pairs of two lists of texts, or of one list with itself, in batches of bounded memory.

use std::time::{Duration, Instant};

use edit_core::Keep;
use edit_core::engine::SelfJoin;

use crate::error::{Error, Result};
use crate::limits::MAX_JOINED_PAIRS;
use crate::scoring::{AnyDictionary, Cutoff, MetricOptions};

/// The number of texts in the first batch of a search.
const FIRST_BATCH_LEN: usize = 64;

/// The number of texts in the first batch for an unscaled unit-cost distance with a cutoff, where the
/// dictionary's index makes each query fast.
const FIRST_FAST_BATCH_LEN: usize = 8192;

/// A batch that takes less than this is followed by a larger one. A dictionary builds its index sooner for a
/// large batch, and a small one lets the caller report progress or stop.
const BATCH_TIME: Duration = Duration::from_millis(250);

/// A batch that is quick is followed by one this many times as large.
const GROWTH_FACTOR: usize = 4;

/// A batch with too many matches is divided by this, and tried again.
const SHRINK_FACTOR: usize = 8;

/// The most matches that one batch returns, which take 16 bytes each.
const MAX_MATCHES_PER_BATCH: usize = 1 << 21;

/// The cutoff of an edit distance, if the user gives none.
const DEFAULT_MAX_COST: f64 = 1.0;

/// The least similarity, if the user gives no cutoff.
const DEFAULT_MIN_SIMILARITY: f64 = 0.9;

/// A text of the left list, which is the truth, and one of the right list that is close to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JoinedPair {
    /// The index of the left text.
    pub left: usize,
    /// The index of the right text.
    pub right: usize,
    /// The cost of the pair.
    pub cost: f64,
}

/// A user's choice of the pairs to keep. With neither `max_cost` nor `top`, a [`DefaultRule`] is chosen
/// according to the metric.
#[derive(Clone, Copy, Debug, Default)]
pub struct JoinOptions {
    /// The highest cost of a pair.
    pub max_cost: Option<f64>,
    /// The number of nearest left texts to keep for each right text.
    pub top: Option<usize>,
    /// True if both lists are the same. No text is then paired with itself, and each pair is given once.
    pub is_self_join: bool,
}

/// What a join keeps if the user did not say.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DefaultRule {
    /// The best match of each right text.
    BestMatch,
    /// The pairs with at least this similarity.
    MinSimilarity(f64),
    /// The pairs with at most this cost.
    MaxCost(f64),
}

/// A join whose options have been resolved.
#[derive(Clone, Debug)]
pub struct Join {
    max_cost: f64,
    top: Option<usize>,
    self_join: Option<SelfJoin>,
    first_batch_len: usize,
    /// What is kept, if the user did not choose it.
    pub default_rule: Option<DefaultRule>,
}

impl Join {
    /// Resolves `options` for `metric`.
    pub fn new(metric: &MetricOptions, options: JoinOptions) -> Self {
        let is_scaled = metric.is_similarity() || metric.normalized;
        let (max_cost, top, default_rule) = match (options.max_cost, options.top) {
            (None, None) if metric.model.is_some() => (None, Some(1), Some(DefaultRule::BestMatch)),
            (None, None) if is_scaled => {
                let cutoff =
                    Cutoff { min_similarity: Some(DEFAULT_MIN_SIMILARITY), ..Cutoff::default() };
                let rule = match metric.similarity {
                    true => DefaultRule::MinSimilarity(DEFAULT_MIN_SIMILARITY),
                    false => DefaultRule::MaxCost(cutoff.highest_cost()),
                };
                (cutoff.as_cost(), None, Some(rule))
            }
            (None, None) => {
                (Some(DEFAULT_MAX_COST), None, Some(DefaultRule::MaxCost(DEFAULT_MAX_COST)))
            }
            (max_cost, top) => (max_cost, top, None),
        };
        let is_symmetric =
            metric.model.is_none() && metric.costs.is_none() && !metric.is_constrained();
        let has_fast_queries = is_symmetric && max_cost.is_some() && !is_scaled;
        // With `top`, `a` may be among the nearest neighbours of `b` while `b` is not among those of `a`.
        // Both directions are then candidates.
        let self_join = match is_symmetric && top.is_none() {
            true => SelfJoin::EarlierIsTruth,
            false => SelfJoin::CheaperDirection,
        };
        Self {
            first_batch_len: if has_fast_queries { FIRST_FAST_BATCH_LEN } else { FIRST_BATCH_LEN },
            max_cost: max_cost.unwrap_or(f64::INFINITY),
            top,
            self_join: options.is_self_join.then_some(self_join),
            default_rule,
        }
    }

    /// Searches `left` with the texts `right`, which start at index `first` of their list. `on_batch` is told the
    /// number of texts so far, and can end the search with an error.
    ///
    /// A self-join may find a pair in both directions, and [`finish`](Self::finish) removes one.
    ///
    /// # Errors
    ///
    /// Fails as [`AnyDictionary::search`] or `on_batch` does, or if there are too many pairs.
    pub fn search(
        &self,
        left: &AnyDictionary,
        right: &[impl AsRef<str>],
        first: usize,
        mut on_batch: impl FnMut(usize) -> Result<()>,
    ) -> Result<Vec<JoinedPair>> {
        let top = self.top.unwrap_or(usize::MAX);
        let wanted = top.saturating_add(self.self_join.is_some().into());
        let keeps_one_side = self.self_join == Some(SelfJoin::EarlierIsTruth);
        let mut pairs = Vec::new();
        let mut done = 0;
        let mut found_in_all = 0;
        let mut batch_len = self.first_batch_len;
        while done < right.len() {
            let batch = &right[done..right.len().min(done + batch_len)];
            let start = Instant::now();
            // The matches of each query are capped, so that the batch fits in memory. If a query reaches the
            // cap, a smaller batch is tried.
            let max_matches =
                if batch.len() > 1 { MAX_MATCHES_PER_BATCH / batch.len() } else { usize::MAX };
            let keep = Keep::all().within(self.max_cost).best(wanted.min(max_matches));
            let results =
                left.search(batch, keep).map_err(|error| error.offset_index(first + done))?;
            let most_matches = results.iter().map(Vec::len).max().unwrap_or(0);
            if most_matches == max_matches && max_matches < wanted {
                batch_len = batch.len().div_ceil(SHRINK_FACTOR);
                continue;
            }
            // A larger batch must have room for twice as many matches of each text as were found here.
            let has_room =
                2 * (most_matches + 1) * GROWTH_FACTOR * batch_len < MAX_MATCHES_PER_BATCH;
            if start.elapsed() < BATCH_TIME && has_room {
                batch_len *= GROWTH_FACTOR;
            }
            found_in_all += results.iter().map(Vec::len).sum::<usize>();
            for (right, matches) in (first + done..).zip(results) {
                let found = matches.iter().map(|found| JoinedPair {
                    left: found.index,
                    right,
                    cost: found.cost,
                });
                let is_wanted = |pair: &JoinedPair| {
                    self.self_join.is_none_or(|rule| rule.admits(pair.left, right))
                };
                pairs.extend(found.filter(is_wanted).take(top));
            }
            // A symmetric self-join finds each pair twice, and each text matches itself. That gives a lower bound
            // on the final number of pairs, by which the join can fail early.
            let min_final_pairs =
                if keeps_one_side { found_in_all.saturating_sub(right.len()) / 2 } else { 0 };
            Self::check_size(pairs.len().max(min_final_pairs))?;
            done += batch.len();
            on_batch(done)?;
        }
        Ok(pairs)
    }

    /// Checks that a join may give this number of pairs.
    ///
    /// # Errors
    ///
    /// Returns [`Error::TooManyPairs`] if it may not.
    pub fn check_size(pairs: usize) -> Result<()> {
        if pairs > MAX_JOINED_PAIRS {
            return Err(Error::TooManyPairs { max_pairs: MAX_JOINED_PAIRS });
        }
        Ok(())
    }

    /// Sorts the results of [`search`](Self::search) by the left text, or by the right one if the best of each
    /// were kept, and then by cost. In a self-join, each pair stays only in its cheaper direction.
    pub fn finish(&self, pairs: &mut Vec<JoinedPair>) {
        if let Some(rule) = self.self_join {
            rule.remove_reversed(pairs, |pair| (pair.left, pair.right, pair.cost));
        }
        let sides = |pair: &JoinedPair| {
            if self.top.is_some() { [pair.right, pair.left] } else { [pair.left, pair.right] }
        };
        pairs.sort_unstable_by(|a, b| {
            let (a_sides, b_sides) = (sides(a), sides(b));
            a_sides[0]
                .cmp(&b_sides[0])
                .then(a.cost.total_cmp(&b.cost))
                .then(a_sides[1].cmp(&b_sides[1]))
        });
    }
}

#[cfg(test)]
mod tests {
    use edit_core::{Levenshtein, Metric};

    use super::*;

    #[test]
    fn a_self_join_gives_the_near_duplicates_of_a_dictionary() {
        let names = ["Smith", "Jones", "Smyth", "Smith", "Jonas"];
        let metric = MetricOptions::default().build().unwrap();
        let join = Join::new(
            metric.options(),
            JoinOptions { is_self_join: true, ..JoinOptions::default() },
        );
        let mut pairs =
            join.search(&metric.dictionary(&names, None).unwrap(), &names, 0, |_| Ok(())).unwrap();
        pairs.sort_by_key(|pair| (pair.left, pair.right));
        let expected = Levenshtein.dictionary(names).near_duplicates(DEFAULT_MAX_COST).into_iter();
        let expected =
            expected.map(|pair| JoinedPair { left: pair.left, right: pair.right, cost: pair.cost });
        assert_eq!(pairs, Vec::from_iter(expected));
    }

    #[test]
    fn a_text_with_more_matches_than_its_share_of_a_batch_keeps_them_all() {
        let metric = MetricOptions::default().build().unwrap();
        let count = MAX_MATCHES_PER_BATCH / 100;
        let left = metric.dictionary(&vec!["ann"; count], None).unwrap();
        let mut right = vec!["robert"; 200];
        right[3] = "anne";
        let pairs = Join::new(metric.options(), JoinOptions::default()).search(
            &left,
            &right,
            0,
            |_| Ok(()),
        );
        assert_eq!(pairs.unwrap().iter().filter(|pair| pair.right == 3).count(), count);
    }
}
