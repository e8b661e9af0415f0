//! The selection of non-overlapping matches of one word.
//!
//! **Method.** Greedy non-maximum suppression: candidates are visited from best to worst, and each is
//! accepted unless it overlaps one that was accepted. Clusters of overlapping candidates are independent
//! of each other, and are processed one at a time.
//!
//! **Complexity.** `O(c log c)` for `c` candidates, plus the sum of their lengths.
//!
//! **Invariant.** A candidate is accepted only if no candidate that is still unknown could displace it,
//! directly or through a chain of overlaps. The selection is therefore the same however the text is
//! divided into blocks.

use std::cmp::Reverse;

/// Which overlapping matches of a word are reported. Matches of different words never suppress each
/// other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Overlap {
    /// Reports the cheapest match, then the cheapest that does not overlap it, and so on. Among matches
    /// of equal cost, it prefers the one that has a letter or digit at more of its two ends, then the
    /// one that starts first, then the longer one.
    #[default]
    Best,
    /// Reports every substring whose cost is within the bound.
    All,
}

/// A match before overlaps are resolved. `start` and `end` are byte offsets in the processed text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub start: usize,
    pub end: usize,
    pub cost: f64,
    pub word: u32,
    /// How many of the match's first and last characters are not letters or digits: 0, 1 or 2.
    pub non_word_ends: u8,
}

/// Sorts candidates in the order of preference of [`Overlap::Best`].
pub(crate) fn sort_best_first(candidates: &mut [Candidate]) {
    let tie_break = |c: &Candidate| (c.non_word_ends, c.start, Reverse(c.end));
    candidates.sort_unstable_by(|a, b| {
        a.cost.total_cmp(&b.cost).then_with(|| tie_break(a).cmp(&tie_break(b)))
    });
}

/// Removes each candidate of one word that has the same range as a cheaper one.
pub(crate) fn keep_cheapest_of_each_range(candidates: &mut Vec<Candidate>) {
    let range = |candidate: &Candidate| (candidate.start, candidate.end);
    candidates.sort_unstable_by(|a, b| range(a).cmp(&range(b)).then(a.cost.total_cmp(&b.cost)));
    candidates.dedup_by_key(|candidate| range(candidate));
}

/// The candidates that were not rejected.
pub(crate) struct Selection {
    /// The candidates that will be reported.
    pub accepted: Vec<Candidate>,
    /// The candidates whose acceptance depends on text that has not been searched yet.
    pub undecided: Vec<Candidate>,
}

/// Which kind of better candidate covers a byte of the text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Coverage {
    Free,
    Undecided,
    Accepted,
}

/// Applies [`Overlap::Best`] to the candidates of one word. Every match that starts before the offset
/// `searched_to` must be among them, unless an earlier call accepted or rejected it.
pub(crate) fn select_best(mut candidates: Vec<Candidate>, searched_to: usize) -> Selection {
    candidates.sort_unstable_by_key(|candidate| candidate.start);
    let mut accepted = Vec::new();
    let mut undecided = Vec::new();
    let mut coverage = Vec::new();
    let mut remaining = &mut candidates[..];
    while let Some(&Candidate { start: cluster_start, end: mut cluster_end, .. }) =
        remaining.first()
    {
        let mut cluster_len = 0;
        while let Some(next) = remaining.get(cluster_len)
            && next.start < cluster_end
        {
            cluster_end = cluster_end.max(next.end);
            cluster_len += 1;
        }
        let cluster;
        (cluster, remaining) = remaining.split_at_mut(cluster_len);
        sort_best_first(cluster);
        coverage.clear();
        coverage.resize(cluster_end - cluster_start, Coverage::Free);
        for &mut candidate in cluster {
            let bytes =
                &mut coverage[candidate.start - cluster_start..candidate.end - cluster_start];
            if bytes.contains(&Coverage::Accepted) {
                continue;
            } else if candidate.end > searched_to || bytes.contains(&Coverage::Undecided) {
                bytes.fill(Coverage::Undecided);
                undecided.push(candidate);
            } else {
                bytes.fill(Coverage::Accepted);
                accepted.push(candidate);
            }
        }
    }
    Selection { accepted, undecided }
}
