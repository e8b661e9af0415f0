//! The similarity join of two lists of texts, or of one list with itself.

use std::time::{Duration, Instant};

use edit_core::Keep;

use super::dictionary::AnyDictionary;
use super::options::MetricOptions;
use crate::error::{Error, Result};
use crate::limits::MAX_JOINED_PAIRS;

/// The number of texts in the first batch of a search.
const FIRST_BATCH_LEN: usize = 64;

/// The number of texts in the first batch if the dictionary's index serves the search, which makes it short.
const FIRST_INDEXED_BATCH_LEN: usize = 8192;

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

/// Which pairs a join keeps.
#[derive(Clone, Debug)]
pub struct Join {
    max_cost: f64,
    top: Option<usize>,
    is_self_join: bool,
    is_symmetric: bool,
    first_batch_len: usize,
    /// What is kept, in words, if the user did not choose it.
    pub default_rule: Option<String>,
}

impl Join {
    /// Keeps the pairs within `max_cost`, and of those at most the `top` best for each right text. With
    /// neither, a default suits the metric. A self-join pairs no text with itself, and gives each pair once.
    pub fn new(
        metric: &MetricOptions,
        max_cost: Option<f64>,
        top: Option<usize>,
        is_self_join: bool,
    ) -> Self {
        let (max_cost, top, default_rule) = match (max_cost, top) {
            (None, None) if metric.model.is_some() => {
                (None, Some(1), Some("the best match of each row".into()))
            }
            (None, None) if metric.is_similarity() || metric.normalized => {
                let max_cost = edit_core::Scaled::cutoff(DEFAULT_MIN_SIMILARITY);
                let rule = match metric.similarity {
                    true => format!("similarities from {DEFAULT_MIN_SIMILARITY}"),
                    false => format!("costs of up to {max_cost:.1}"),
                };
                (Some(max_cost), None, Some(rule))
            }
            (None, None) => {
                (Some(DEFAULT_MAX_COST), None, Some(format!("costs of up to {DEFAULT_MAX_COST}")))
            }
            _ => (max_cost, top, None),
        };
        let is_symmetric =
            metric.model.is_none() && metric.costs.is_none() && !metric.is_constrained();
        let is_indexed =
            is_symmetric && max_cost.is_some() && !metric.is_similarity() && !metric.normalized;
        Self {
            first_batch_len: if is_indexed { FIRST_INDEXED_BATCH_LEN } else { FIRST_BATCH_LEN },
            max_cost: max_cost.unwrap_or(f64::INFINITY),
            top,
            is_self_join,
            is_symmetric,
            default_rule,
        }
    }

    /// Searches `left` with the texts `right`, which start at index `first` of their list. `on_batch` is told the
    /// number of texts so far, and can end the search with an error.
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
        let wanted = top.saturating_add(self.is_self_join.into());
        // A symmetric self-join finds each pair twice, so only the one with `left < right` is kept.
        let keeps_one_side = self.is_self_join && self.is_symmetric && self.top.is_none();
        let mut pairs = Vec::new();
        let mut done = 0;
        let mut found_in_all = 0;
        let mut batch_len = self.first_batch_len;
        while done < right.len() {
            let batch = &right[done..right.len().min(done + batch_len)];
            let start = Instant::now();
            // A batch may not find more matches than fit in memory. If it is cut short, a smaller one is tried.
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
                    !self.is_self_join
                        || pair.left < right
                        || (pair.left > right && !keeps_one_side)
                };
                pairs.extend(found.filter(is_wanted).take(top));
            }
            // Each match but a text's own is one side of a pair, which may be kept only much later.
            let certain_pairs =
                if keeps_one_side { found_in_all.saturating_sub(right.len()) / 2 } else { 0 };
            Self::check_size(pairs.len().max(certain_pairs))?;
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
    pub fn sort(&self, pairs: &mut Vec<JoinedPair>) {
        if self.is_self_join {
            let unordered =
                |pair: &JoinedPair| (pair.left.min(pair.right), pair.left.max(pair.right));
            pairs.sort_unstable_by(|a, b| {
                unordered(a)
                    .cmp(&unordered(b))
                    .then(a.cost.total_cmp(&b.cost))
                    .then(a.left.cmp(&b.left))
            });
            pairs.dedup_by_key(|pair| unordered(pair));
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
    use super::*;

    #[test]
    fn a_text_with_more_matches_than_its_share_of_a_batch_keeps_them_all() {
        let metric = MetricOptions::default().build().unwrap();
        let count = MAX_MATCHES_PER_BATCH / 100;
        let left = metric.dictionary(&vec!["ann"; count], None).unwrap();
        let mut right = vec!["robert"; 200];
        right[3] = "anne";
        let pairs =
            Join::new(metric.options(), None, None, false).search(&left, &right, 0, |_| Ok(()));
        assert_eq!(pairs.unwrap().iter().filter(|pair| pair.right == 3).count(), count);
    }
}
