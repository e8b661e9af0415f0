//! Enumerates the rules and transpositions that end in a cell of the lattice.
//!
//! **Method.** The rule sides that end at each column are looked up once for the pair, and those that
//! end at a row once for that row. A cell tries each combination of the two. Damerau transpositions
//! follow Lowrance and Wagner (1975).
//!
//! **Complexity.** A cell takes one hash lookup for each combination of sides. A Damerau transposition
//! adds a binary search among the symbols in the band, and amortised constant time along the row.
//!
//! **Invariant.** The table's builder has checked Lowrance and Wagner's condition, under which only the
//! last earlier occurrence of each swapped symbol can start an optimal transposition.

use super::band::BandedPair;
use super::row_window::{Row, RowWindow};
use crate::engine::{Costs, Transpositions};
use crate::{EditKind, Symbol};

/// An edit that leads into a cell of the lattice.
#[derive(Clone, Copy, Debug)]
pub(super) struct IncomingEdit {
    pub kind: EditKind,
    /// The number of truth symbols that the edit consumes.
    pub truth_len: usize,
    /// The number of observed symbols that it produces.
    pub observed_len: usize,
    /// The cost of the edit itself, without the discount.
    pub cost: f64,
    /// The cost of the best path that ends with this edit, with the discount.
    pub path_cost: f64,
}

/// The occurrences of rule sides in one pair.
pub(super) struct RuleMatches {
    /// The cost class of each truth symbol.
    truth_classes: Vec<Symbol>,
    /// The length and id of each occurrence of an observed side, ordered by the column where it ends.
    observed_sides: Vec<(usize, u32)>,
    /// The sides that end in column `j` are `observed_sides[offsets[j]..offsets[j + 1]]`.
    offsets: Vec<usize>,
}

impl RuleMatches {
    pub fn new(costs: &Costs, truth: &[Symbol], observed: &[Symbol]) -> Self {
        let observed_classes = costs.classes(observed);
        let mut observed_sides = Vec::new();
        let mut offsets = vec![0];
        for j in 0..=observed.len() {
            observed_sides.extend(costs.rules.observed_sides.suffixes_of(&observed_classes[..j]));
            offsets.push(observed_sides.len());
        }
        Self { truth_classes: costs.classes(truth), observed_sides, offsets }
    }

    /// Returns a cursor at the start of row `i`.
    pub fn row_cursor<'a>(&'a self, pair: &'a BandedPair, i: usize) -> RowCursor<'a> {
        let truth_sides =
            pair.costs.rules.truth_sides.suffixes_of(&self.truth_classes[..i]).collect();
        // A transposition that ends in the band starts no further left than this.
        let scanned = pair.columns(i).start.saturating_sub(2);
        RowCursor { matches: self, pair, i, truth_sides, scanned, last_match: None }
    }
}

/// Enumerates the multi-symbol edits into the cells of row `i`, which must be visited left to right.
pub(super) struct RowCursor<'a> {
    matches: &'a RuleMatches,
    pair: &'a BandedPair<'a>,
    i: usize,
    /// The length and id of each truth side that ends in this row.
    truth_sides: Vec<(usize, u32)>,
    /// The index of the first observed symbol that `last_match` does not yet account for.
    scanned: usize,
    /// The index of the last scanned symbol that equals this row's truth symbol, and the cost of
    /// inserting the scanned symbols after it.
    last_match: Option<(usize, f64)>,
}

impl RowCursor<'_> {
    /// Calls `visit` with each rule and transposition that ends in column `j`. `row_above(k)` must
    /// return row `i - k`, where row `i` itself need only be complete to the left of `j`.
    #[inline]
    pub fn for_each_edit<'r>(
        &mut self,
        j: usize,
        row_above: impl Fn(usize) -> &'r Row,
        window: &RowWindow,
        mut visit: impl FnMut(IncomingEdit),
    ) {
        let &BandedPair { costs, truth, observed, discount, .. } = self.pair;
        // `edit_count` is the number of edits that this one counts as, each of which is discounted.
        let mut visit =
            |kind, lengths: (usize, usize), from: &Row, cost: f64, edit_count: usize| {
                let (truth_len, observed_len) = lengths;
                let path_cost = from.get(j - observed_len) + (cost - discount * edit_count as f64);
                visit(IncomingEdit { kind, truth_len, observed_len, cost, path_cost });
            };
        let RuleMatches { observed_sides, offsets, .. } = self.matches;
        for &(truth_len, from) in &self.truth_sides {
            for &(observed_len, to) in &observed_sides[offsets[j]..offsets[j + 1]] {
                if let Some(cost) = costs.rules.cost_by_ids(from, to) {
                    visit(
                        EditKind::Replace,
                        (truth_len, observed_len),
                        row_above(truth_len),
                        cost,
                        1,
                    );
                }
            }
        }
        let (&[.., before_a, a], &[.., before_b, b]) = (&truth[..self.i], &observed[..j]) else {
            return;
        };
        match costs.transpositions {
            Transpositions::Adjacent(cost) if a != b && (before_a, before_b) == (b, a) => {
                visit(EditKind::Transpose, (2, 2), row_above(2), cost, 1);
            }
            Transpositions::Damerau(cost) if a != b => {
                for (l, &symbol) in (self.scanned..).zip(&observed[self.scanned..j - 1]) {
                    let extend = |(l, insertion_cost)| (l, insertion_cost + costs.insert(symbol));
                    self.last_match =
                        if symbol == a { Some((l, 0.0)) } else { self.last_match.map(extend) };
                }
                self.scanned = j - 1;
                if let Some((l, insertion_cost)) = self.last_match
                    && let Some(last) = window.last_occurrence(b)
                {
                    let (truth_len, observed_len) = (self.i - last.i, j - l);
                    let cost = cost + (last.deletion_cost + insertion_cost);
                    // The swap is one edit, and each symbol between the swapped ones is another.
                    let edit_count = truth_len + observed_len - 3;
                    visit(
                        EditKind::Transpose,
                        (truth_len, observed_len),
                        &last.row,
                        cost,
                        edit_count,
                    );
                }
            }
            _ => {}
        }
    }
}
