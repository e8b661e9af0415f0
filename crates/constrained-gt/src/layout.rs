//! The dimensions of the lattice for one pair of lengths: which edit counts it tracks, and how far.
//!
//! **Method.** Oommen and Loke index their table by the numbers of insertions, deletions, aligned
//! pairs and transpositions. We use an equivalent index: a cell `(row, column)` of the ordinary
//! edit distance matrix, and a [`State`] of three counters. The longer text labels the rows. A
//! *horizontal indel* consumes a symbol of the shorter text only, and a *vertical indel* a symbol
//! of the longer text only. A complete script has `rows - columns` more vertical than horizontal
//! indels, so only the horizontal ones are counted.
//!
//! **Complexity.** The number of states is the product of the sizes of the three counters. An
//! unconstrained count has a counter of size 1.
//!
//! **Invariant.** A counter merges two counts only if the constraints treat them alike, whatever
//! edits follow. The final state therefore decides whether a script is allowed.

use std::collections::BTreeMap;

use crate::constraints::{Constraints, Counted};
use crate::count_set::CountSet;

/// For one query length, the layout for each feasible entry length.
pub(crate) type Layouts = BTreeMap<usize, Layout>;

/// The range of one edit counter in a [`State`], from 0 to `max`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Counter {
    pub max: usize,
    /// If true, the value `max` means "`max` or more". If false, a script whose count would exceed
    /// `max` is discarded.
    pub saturating: bool,
}

impl Counter {
    /// Returns the counter for the `allowed` counts, given that no count above `max_possible` can
    /// occur. Unless `exact` is true, it saturates at a count from which all larger ones are
    /// allowed.
    fn new(allowed: &CountSet, max_possible: usize, exact: bool) -> Self {
        match allowed.last_interval() {
            (first, last) if last >= max_possible && !exact && first < max_possible => {
                Self { max: first, saturating: true }
            }
            (_, last) => Self { max: last.min(max_possible), saturating: false },
        }
    }

    /// Returns the number of values that the counter can take.
    pub fn len(self) -> usize {
        self.max + 1
    }

    /// Returns the values from which one more edit takes the counter to `count`.
    pub fn predecessors(self, count: usize) -> impl Iterator<Item = usize> {
        let saturated = (self.saturating && count == self.max).then_some(count);
        count.checked_sub(1).into_iter().chain(saturated)
    }
}

/// The counter values of a partial script: `[horizontal indels, substitutions, transpositions]`.
pub(crate) type State = [usize; 3];

/// The dimensions and counters of the lattice for one pair of lengths.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// True if the observed text is the longer one. Horizontal indels are then deletions; otherwise
    /// they are insertions.
    pub observed_is_rows: bool,
    /// The length of the longer text.
    pub rows: usize,
    /// The length of the shorter text.
    pub columns: usize,
    pub horizontal: Counter,
    pub substitutions: Counter,
    pub transpositions: Counter,
    /// The maximum number of horizontal indels in an allowed script. It sets the width of the band.
    pub max_horizontal: usize,
    /// The constraints, restricted to the two lengths.
    pub constraints: Constraints,
    /// True if aligned pairs are constrained. Their number is derived from the horizontal indels
    /// and the transpositions, so neither of those counters may saturate.
    pairs_constrained: bool,
}

impl Layout {
    /// Returns the layout for a truth of `n` and an observed text of `m` symbols. `constraints`
    /// must have been restricted to those lengths. If `exact` is true, the counters of horizontal
    /// indels and transpositions do not saturate.
    pub fn new(constraints: Constraints, n: usize, m: usize, exact: bool) -> Self {
        let observed_is_rows = m > n;
        let rows = n.max(m);
        let columns = n.min(m);
        let horizontal = constraints.allowed(if observed_is_rows {
            Counted::Deletion
        } else {
            Counted::Insertion
        });
        let [transpositions, pairs, substitutions] =
            [Counted::Transposition, Counted::AlignedPair, Counted::Substitution]
                .map(|op| constraints.allowed(op));
        let pairs_constrained =
            !pairs.covers(0, columns - horizontal.smallest() - 2 * transpositions.smallest());
        // The columns that the required aligned pairs leave for horizontal indels and
        // transpositions.
        let spare_columns = columns - pairs.smallest();
        let max_horizontal =
            horizontal.largest().min(spare_columns.saturating_sub(2 * transpositions.smallest()));
        Self {
            horizontal: Counter::new(
                horizontal,
                spare_columns.saturating_sub(2 * transpositions.smallest()),
                exact || pairs_constrained,
            ),
            substitutions: Counter::new(substitutions, pairs.largest().max(1), false),
            transpositions: Counter::new(
                transpositions,
                spare_columns.saturating_sub(horizontal.smallest()) / 2,
                exact || pairs_constrained,
            ),
            observed_is_rows,
            rows,
            columns,
            max_horizontal,
            constraints,
            pairs_constrained,
        }
    }

    pub fn state_count(&self) -> usize {
        self.horizontal
            .len()
            .saturating_mul(self.substitutions.len())
            .saturating_mul(self.transpositions.len())
    }

    /// Returns the index of a state, in row-major order of its three counters.
    #[inline(always)]
    pub fn state_index(&self, [horizontal, substitutions, transpositions]: State) -> usize {
        (horizontal * self.substitutions.len() + substitutions) * self.transpositions.len()
            + transpositions
    }

    pub fn allowed_horizontal(&self) -> &CountSet {
        self.constraints.allowed(if self.observed_is_rows {
            Counted::Deletion
        } else {
            Counted::Insertion
        })
    }

    /// Returns the states in which a complete script meets the constraints.
    pub fn accepting_states(&self) -> impl Iterator<Item = State> {
        let counts = |operation, counter: Counter| {
            self.constraints
                .allowed(operation)
                .iter()
                .take_while(move |&count| count <= counter.max)
        };
        let horizontal = self
            .allowed_horizontal()
            .iter()
            .take_while(|&horizontal| horizontal <= self.horizontal.max);
        let count_pairs = horizontal.flat_map(move |horizontal| {
            counts(Counted::Transposition, self.transpositions)
                .map(move |transpositions| (horizontal, transpositions))
        });
        let with_allowed_pairs = count_pairs.filter(|&(horizontal, transpositions)| {
            let pairs = self.columns.checked_sub(horizontal + 2 * transpositions);
            !self.pairs_constrained
                || pairs.is_some_and(|s| self.constraints.allowed(Counted::AlignedPair).contains(s))
        });
        with_allowed_pairs.flat_map(move |(horizontal, transpositions)| {
            counts(Counted::Substitution, self.substitutions)
                .map(move |substitutions| [horizontal, substitutions, transpositions])
        })
    }
}
