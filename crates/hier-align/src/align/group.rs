//! Groups of units, and the objective that an alignment minimises.

/// The maximum number of truth units and of observed units in one group.
pub(super) type GroupLimit = (usize, usize);

/// One token group, given by its size and cost.
///
/// A list of these determines a whole alignment, because a sentence group ends wherever a token group
/// ends on a sentence boundary of both documents.
#[derive(Clone, Copy, Debug)]
pub(super) struct GroupSpan {
    pub truth_tokens: usize,
    pub observed_tokens: usize,
    pub cost: i64,
}

/// The value that an alignment minimises. The fields are compared lexicographically, so the last two
/// only break ties.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Objective {
    /// The edit cost, in the units of [`IntegerCosts`](super::costs::IntegerCosts).
    pub cost: i64,
    /// The number of sentences that are in a split, a merge or a regrouping.
    pub regrouped_sentences: u32,
    /// The number of tokens that are in a split, a merge or a regrouping.
    pub regrouped_tokens: u32,
}

/// Returns the number of units in a group of `truth` and `observed` units if it is a split, a merge or
/// a regrouping. Returns 0 for a one-to-one pair, an insertion or a deletion.
pub(super) fn regrouped_units(truth: usize, observed: usize) -> u32 {
    if truth > 0 && observed > 0 && truth + observed > 2 { (truth + observed) as u32 } else { 0 }
}
