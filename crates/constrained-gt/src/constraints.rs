//! Constraints on the edit counts of a script, and their restriction to the lengths of a pair.
//!
//! **Method.** Theorems 1 and 2 of Oommen and Loke. Take a script for a truth of `n` and an
//! observed text of `m` symbols, with `i` insertions, `e` deletions, `s` aligned pairs and `t`
//! transpositions. Then `i + s + 2t = m` and `e + s + 2t = n`, so each constraint narrows the
//! others.
//!
//! **Complexity.** Restriction works on intervals, and does not depend on the lengths unless
//! aligned pairs are constrained. Then it visits every feasible number of transpositions.
//!
//! **Invariant.** Restriction removes only counts that no script for those lengths can have while
//! it meets the other constraints.

use std::fmt;

use crate::count_set::CountSet;
use crate::edit_counts::EditCounts;

/// A kind of edit whose count can be limited.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Counted {
    /// An observed symbol that is not in the truth.
    Insertion,
    /// A truth symbol that is not observed.
    Deletion,
    /// An exchange of two adjacent symbols, either of which may also be substituted.
    Transposition,
    /// A truth symbol paired with an observed one, equal or not, outside a transposition.
    AlignedPair,
    /// An aligned pair whose symbols differ.
    Substitution,
}

impl fmt::Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Insertion => "insertions",
            Self::Deletion => "deletions",
            Self::Transposition => "transpositions",
            Self::AlignedPair => "aligned pairs",
            Self::Substitution => "substitutions",
        })
    }
}

/// The reason why a pair has no distance.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Infeasible {
    /// No script for texts of these lengths can meet the constraints, whatever their symbols.
    #[non_exhaustive]
    Counts {
        /// The first constraint that cannot be met, in the order of [`Counted`].
        operation: Counted,
        /// The counts that are feasible given the lengths and the earlier constraints.
        possible: CountSet,
        /// The counts that the constraint allows.
        allowed: CountSet,
    },
    /// The lengths are feasible, but every script with allowed counts needs an edit of infinite
    /// cost, or has a number of substitutions that is not allowed.
    Symbols,
}

impl fmt::Display for Infeasible {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self::Counts { operation, possible, allowed } = self else {
            return f.write_str(
                "the counts fit the lengths, but every such script has a forbidden edit or a \
                 number of substitutions that is not allowed",
            );
        };
        let other_limits =
            if *operation == Counted::Insertion { "" } else { " and the other limits" };
        write!(
            f,
            "{operation} are limited to {allowed}, but these lengths{other_limits} need {possible}"
        )
    }
}

/// The allowed numbers of edits of each kind in a script. Every kind is unconstrained by default.
///
/// ```
/// use constrained_gt::{Constrained, Constraints, CostTable};
///
/// // With no substitution allowed, a changed letter is a deletion and an insertion.
/// let limits = Constraints::new().substitutions(0).insertions(..=2);
/// let metric = Constrained::builder(&CostTable::builder().build()?).constraints(limits).build()?;
/// assert_eq!(metric.distance("cat", "cot")?, Some(2.0));
/// assert_eq!(metric.distance("cat", "dog")?, None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[must_use]
pub struct Constraints {
    insertions: CountSet,
    deletions: CountSet,
    transpositions: CountSet,
    aligned_pairs: CountSet,
    substitutions: CountSet,
}

impl Default for Constraints {
    fn default() -> Self {
        Self::new()
    }
}

impl Constraints {
    /// Returns constraints that allow every script.
    pub fn new() -> Self {
        let [insertions, deletions, transpositions, aligned_pairs, substitutions] =
            [..; 5].map(CountSet::from);
        Self { insertions, deletions, transpositions, aligned_pairs, substitutions }
    }

    /// Sets the allowed numbers of insertions: observed symbols that are not in the truth.
    pub fn insertions(self, counts: impl Into<CountSet>) -> Self {
        Self { insertions: counts.into(), ..self }
    }

    /// Sets the allowed numbers of deletions: truth symbols that are not observed.
    pub fn deletions(self, counts: impl Into<CountSet>) -> Self {
        Self { deletions: counts.into(), ..self }
    }

    /// Sets the allowed numbers of transpositions. A script has none unless the metric has a
    /// transposition cost.
    pub fn transpositions(self, counts: impl Into<CountSet>) -> Self {
        Self { transpositions: counts.into(), ..self }
    }

    /// Sets the allowed numbers of matches plus substitutions, outside transpositions. This is `s`
    /// in the paper.
    pub fn aligned_pairs(self, counts: impl Into<CountSet>) -> Self {
        Self { aligned_pairs: counts.into(), ..self }
    }

    /// Sets the allowed numbers of symbols that are observed as a different symbol. Substitutions
    /// inside a transposition are not counted.
    pub fn substitutions(self, counts: impl Into<CountSet>) -> Self {
        Self { substitutions: counts.into(), ..self }
    }

    /// Returns the allowed counts for one kind of edit.
    pub fn allowed(&self, operation: Counted) -> &CountSet {
        match operation {
            Counted::Insertion => &self.insertions,
            Counted::Deletion => &self.deletions,
            Counted::Transposition => &self.transpositions,
            Counted::AlignedPair => &self.aligned_pairs,
            Counted::Substitution => &self.substitutions,
        }
    }

    /// Returns `true` if a script with these counts meets every constraint.
    pub fn allow(&self, counts: &EditCounts) -> bool {
        self.insertions.contains(counts.insertions)
            && self.deletions.contains(counts.deletions)
            && self.transpositions.contains(counts.transpositions)
            && self.aligned_pairs.contains(counts.matches + counts.substitutions)
            && self.substitutions.contains(counts.substitutions)
    }

    /// Returns the feasible numbers of insertions for texts of `truth` and `observed` symbols and a
    /// script with exactly `transpositions` transpositions (Theorem 2 of the paper).
    ///
    /// The constraint on substitutions is ignored, because it depends on the symbols.
    #[doc(hidden)]
    pub fn reduce(&self, truth: usize, observed: usize, transpositions: usize) -> CountSet {
        if transpositions > truth.min(observed) / 2 {
            return CountSet::from_intervals([]);
        }
        let constraints = self.clone().substitutions(..);
        let constraints =
            constraints.transpositions(self.transpositions.intersection(&transpositions.into()));
        let Ok(restricted) = constraints.restrict_to_lengths(truth, observed, true, false) else {
            return CountSet::from_intervals([]);
        };
        let implied_insertions =
            restricted.aligned_pairs.subtracted_from(observed - 2 * transpositions);
        restricted.insertions.intersection(&CountSet::from_intervals(implied_insertions))
    }

    /// Restricts the constraints to a truth of `n` and an observed text of `m` symbols.
    ///
    /// In the order of [`Counted`], each set is intersected with the counts that the lengths and
    /// the earlier sets make possible. An empty intersection is an error, unless `nearest` is true;
    /// then the possible counts closest to the allowed ones are used.
    pub(crate) fn restrict_to_lengths(
        &self,
        n: usize,
        m: usize,
        has_transpositions: bool,
        nearest: bool,
    ) -> Result<Self, Infeasible> {
        let narrow = |operation, possible: CountSet| {
            let allowed = self.allowed(operation);
            let mut feasible = possible.intersection(allowed);
            if feasible.is_empty() && nearest {
                feasible = possible.nearest_to(allowed);
            }
            match feasible.is_empty() {
                true => Err(Infeasible::Counts { operation, possible, allowed: allowed.clone() }),
                false => Ok(feasible),
            }
        };
        // Theorem 1: i + s + 2t = m, and e + s + 2t = n.
        let insertions = narrow(Counted::Insertion, (m.saturating_sub(n)..=m).into())?;
        let deletions = narrow(Counted::Deletion, insertions.shifted(n, m))?;
        let insertions = deletions.shifted(m, n);
        let max_transpositions =
            if has_transpositions { (m - insertions.smallest()) / 2 } else { 0 };
        let transpositions = narrow(Counted::Transposition, (..=max_transpositions).into())?;
        let max_pairs = m - insertions.smallest() - 2 * transpositions.smallest();
        let aligned_pairs = match self.aligned_pairs.covers(0, max_pairs) {
            true => (..=max_pairs).into(),
            false => {
                let intervals =
                    transpositions.iter().flat_map(|t| insertions.subtracted_from(m - 2 * t));
                narrow(Counted::AlignedPair, CountSet::from_intervals(intervals))?
            }
        };
        let substitutions = narrow(Counted::Substitution, (..=aligned_pairs.largest()).into())?;
        Ok(Self { insertions, deletions, transpositions, aligned_pairs, substitutions })
    }
}
