//! The rule for joining a list with itself: no entry is paired with itself, and each pair is given once.
//!
//! A self-join searches the list with each of its own entries. An entry that is found is the truth of the pair,
//! and the query is the observed text.

/// Which of its two entries may be the truth of a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SelfJoin {
    /// The earlier entry. Under a symmetric metric, that loses no pair.
    EarlierIsTruth,
    /// Either entry. If both directions are found, the cheaper one is kept, and on a tie the earlier truth.
    CheaperDirection,
}

impl SelfJoin {
    /// Returns `true` if the match of the entry at index `found` for the entry at index `query` is a candidate.
    #[inline]
    pub fn admits(self, found: usize, query: usize) -> bool {
        match self {
            Self::EarlierIsTruth => found < query,
            Self::CheaperDirection => found != query,
        }
    }

    /// Removes each of the `candidates` whose reverse is kept, and may reorder the others. `describe` gives a
    /// candidate's found index, query index and cost.
    pub fn remove_reversed<T>(
        self,
        candidates: &mut Vec<T>,
        describe: impl Fn(&T) -> (usize, usize, f64),
    ) {
        if self == Self::EarlierIsTruth {
            return;
        }
        let unordered =
            |(found, query, _): (usize, usize, f64)| (found.min(query), found.max(query));
        candidates.sort_unstable_by(|a, b| {
            let (a, b) = (describe(a), describe(b));
            unordered(a).cmp(&unordered(b)).then(a.2.total_cmp(&b.2)).then(a.0.cmp(&b.0))
        });
        candidates.dedup_by_key(|candidate| unordered(describe(candidate)));
    }
}
