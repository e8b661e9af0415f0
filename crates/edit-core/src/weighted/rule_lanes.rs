//! Weighted distances from one query to a batch of entries, one entry in each `f64` lane, for tables
//! with rules or adjacent transpositions.
//!
//! **Method.** The recurrence of [`super::reference`], row by row, with costs read from query profiles.
//! The truth side of a rule that ends in each row of each entry is found once, when the dictionary is
//! built. Its id is then looked up like a symbol, in one profile for each length of truth side. A rule
//! or transposition that does not apply in a lane has an infinite cost there.
//!
//! **Complexity.** `O(n (m + r))` vector steps for a batch whose longest entry has `n` symbols, a query
//! of `m` symbols, and `r` [`RuleEnd`]s in the query.
//!
//! **Invariant.** Every cell is an earlier cell plus the cost of one edit, so the result equals that of
//! the pair kernel to the last bit. Costs are not negative, so a batch can be abandoned once more
//! consecutive rows exceed the bound in every lane than any edit can jump over.

use fearless_simd::prelude::*;

use super::lattice::Lattice;
use super::pair::WeightedKernel;
use crate::Symbol;
use crate::engine::{
    Batches, Distinct, FloatProfile, LaneKernel, LaneResults, MAX_LANES, STRIP, Strings,
    Transpositions,
};

/// Dictionary entries prepared for a table with rules or adjacent transpositions.
pub(super) struct RuleLanes<S: Simd> {
    simd: S,
    kernel: WeightedKernel,
    batches: Batches,
    /// For each batch, several arrays in the layout of [`Batches::rows`]. The first holds symbol ranks.
    /// Then, for each length of truth side, one holds the id of the side that ends in each row, or 0.
    profile_keys: Vec<Vec<Vec<u32>>>,
}

/// An observed side that ends at some position of the query, together with a length of truth side that
/// some rule rewrites to it.
struct RuleEnd {
    truth_len: usize,
    observed_len: usize,
    /// The index in [`Query::rule_profiles`] of the profile for `truth_len`.
    profile: usize,
    /// The observed side's column in that profile.
    profile_column: usize,
}

/// The edits that can end in one column of the lattice.
struct Column {
    /// The index of this column's symbol among the query's distinct symbols.
    symbol_index: usize,
    insertion_cost: f64,
    /// The index of the previous column's symbol, if the two symbols can be transposed.
    transposable_with: Option<usize>,
    rule_ends: Vec<RuleEnd>,
}

/// A prepared query and its scratch space.
pub(super) struct Query<S: Simd> {
    /// Column 0 holds deletion costs, and the next `distinct_symbols` columns substitution costs. If
    /// the table has transpositions, as many columns again hold a *mismatch penalty*, which is 0 where
    /// the entry's symbol equals the query's and infinite elsewhere.
    symbol_profile: FloatProfile<S>,
    distinct_symbols: usize,
    /// For each length of truth side, the cost of each rule by truth side and observed side.
    rule_profiles: Vec<FloatProfile<S>>,
    /// Columns 0 to `m`. Column 0 has no symbol, so only deletions and deleting rules end there.
    columns: Vec<Column>,
    /// The most recent rows of the lattice, newest first.
    rows: Vec<Vec<S::f64s>>,
    /// The mismatch penalty of the previous row against each distinct symbol.
    mismatch_above: Vec<S::f64s>,
}

/// The values of [`Query::rule_profiles`], and of [`Column::rule_ends`] for each column.
type PreparedRules<S> = (Vec<FloatProfile<S>>, Vec<Vec<RuleEnd>>);

impl<S: Simd> RuleLanes<S> {
    pub fn new(simd: S, kernel: &WeightedKernel, entries: &Strings) -> Self {
        let batches = Batches::new(entries, S::f64s::LEN);
        let sides = &kernel.costs.rules.truth_sides;
        let profile_keys = batches.batches.iter().map(|batch| {
            let mut keys = vec![batches.rows(batch, entries)];
            let height = keys[0].len() / S::f64s::LEN;
            keys.resize(1 + sides.lengths.len(), vec![0; keys[0].len()]);
            for (lane, &entry) in batch.entries.iter().enumerate() {
                let classes = kernel.costs.classes(&entries[entry]);
                for (side_ids, &length) in keys[1..].iter_mut().zip(&sides.lengths) {
                    for (row, end) in (0..height).rev().zip((1..=classes.len()).rev()) {
                        let id = sides.suffix_id(&classes[..end], length).unwrap_or(0);
                        side_ids[row * S::f64s::LEN + lane] = id;
                    }
                }
            }
            keys
        });
        Self { simd, kernel: kernel.clone(), profile_keys: profile_keys.collect(), batches }
    }

    /// Returns each lane's distance, or `None` as soon as all are certain to exceed `bound`.
    #[inline(always)]
    fn distances(
        &self,
        query: &mut Query<S>,
        top_row: &[f64],
        keys: &[Vec<u32>],
        bound: f64,
    ) -> Option<S::f64s> {
        let Query {
            symbol_profile,
            distinct_symbols,
            rule_profiles,
            columns,
            rows,
            mismatch_above,
        } = query;
        let splat = |value| S::f64s::splat(self.simd, value);
        let infinity = splat(f64::INFINITY);
        let costs = &self.kernel.costs;
        let transposition = match costs.transpositions {
            Transpositions::Adjacent(cost) => cost,
            _ => f64::INFINITY,
        };
        for (cell, &cost) in rows[0].iter_mut().zip(top_row) {
            *cell = splat(cost);
        }
        mismatch_above.fill(infinity);
        let mut rows_over_bound = 0;
        for strip_start in (0..keys[0].len()).step_by(STRIP * S::f64s::LEN) {
            let symbol_costs = symbol_profile.load(&keys[0][strip_start..]);
            for (profile, side_ids) in rule_profiles.iter_mut().zip(&keys[1..]) {
                profile.load(&side_ids[strip_start..]);
            }
            let (substitute, mismatch) = symbol_costs[1..].split_at(*distinct_symbols);
            for row in 0..STRIP {
                rows.rotate_right(1);
                let (mut diagonal, mut left) = (infinity, infinity);
                let mut row_min = infinity;
                for (j, column) in columns.iter().enumerate() {
                    let above = rows[1][j];
                    let mut best = above + symbol_costs[0][row];
                    if j > 0 {
                        best = best.min(diagonal + substitute[column.symbol_index][row]);
                    }
                    if let Some(previous) = column.transposable_with {
                        let penalty = mismatch[previous][row] + mismatch_above[column.symbol_index];
                        best = best.min(rows[2][j - 2] + (penalty + transposition));
                    }
                    for rule in &column.rule_ends {
                        let cost = rule_profiles[rule.profile].loaded()[rule.profile_column][row];
                        best = best.min(rows[rule.truth_len][j - rule.observed_len] + cost);
                    }
                    diagonal = above;
                    left = best.min(left + column.insertion_cost);
                    rows[0][j] = left;
                    row_min = row_min.min(left);
                }
                for (above, current) in mismatch_above.iter_mut().zip(mismatch) {
                    *above = current[row];
                }
                rows_over_bound =
                    if row_min.simd_gt(bound).all_true() { rows_over_bound + 1 } else { 0 };
                if rows_over_bound >= rows.len() - 1 {
                    return None;
                }
            }
        }
        Some(rows[0][columns.len() - 1] + costs.end)
    }

    /// Finds the rules that can end at each position of `query`, and tabulates their costs. Returns
    /// `None` if a profile would be too large.
    fn prepare_rules(&self, query: &[Symbol]) -> Option<PreparedRules<S>> {
        let rules = &self.kernel.costs.rules;
        let classes = self.kernel.costs.classes(query);
        let mut rule_ends: Vec<Vec<RuleEnd>> = (0..=query.len()).map(|_| Vec::new()).collect();
        let mut profiles = Vec::new();
        for (profile, &truth_len) in rules.truth_sides.lengths.iter().enumerate() {
            // The observed side of each column of this profile.
            let mut side_ids = indexmap::IndexSet::<u32, foldhash::fast::RandomState>::default();
            for (j, ends) in rule_ends.iter_mut().enumerate() {
                for (observed_len, id) in rules.observed_sides.suffixes_of(&classes[..j]) {
                    if rules.has_rule_to(truth_len, id) {
                        let profile_column = side_ids.insert_full(id).0;
                        ends.push(RuleEnd { truth_len, observed_len, profile, profile_column });
                    }
                }
            }
            let cost = |from: usize, column: usize| {
                rules.cost_by_ids(from as u32, side_ids[column]).unwrap_or(f64::INFINITY)
            };
            let keys = rules.truth_sides.len() + 1;
            profiles.push(FloatProfile::by_rank(self.simd, keys, side_ids.len(), cost)?);
        }
        Some((profiles, rule_ends))
    }
}

impl<S: Simd> LaneKernel for RuleLanes<S> {
    /// The prepared query, and row 0 of its lattice.
    type Query<'a> = (Query<S>, Vec<f64>);

    fn batches(&self) -> &Batches {
        &self.batches
    }

    fn prepare(&self, query: &[Symbol]) -> Option<Self::Query<'_>> {
        let costs = &self.kernel.costs;
        let Distinct { symbols, slots: symbol_indices } = Distinct::new(query);
        let has_transpositions = costs.transpositions != Transpositions::None;
        // Padding can only be deleted, at no cost, so a padding row repeats the row above it.
        let cost = |truth, column: usize| match (truth, column.checked_sub(1)) {
            (None, None) => 0.0,
            (Some(a), None) => costs.delete(a),
            (Some(a), Some(index)) if index < symbols.len() => costs.substitute(a, symbols[index]),
            (Some(a), Some(index)) if a == symbols[index - symbols.len()] => 0.0,
            _ => f64::INFINITY,
        };
        let mismatch_columns = if has_transpositions { symbols.len() } else { 0 };
        let profile_columns = 1 + symbols.len() + mismatch_columns;
        let symbol_profile = FloatProfile::new(self.simd, &self.batches, profile_columns, cost)?;
        let (rule_profiles, rule_ends) = self.prepare_rules(query)?;

        let column = |(j, rule_ends): (usize, Vec<RuleEnd>)| Column {
            symbol_index: symbol_indices[..j].last().map_or(0, |&index| index as usize),
            insertion_cost: query[..j].last().map_or(0.0, |&b| costs.insert(b)),
            transposable_with: match symbol_indices[..j] {
                [.., previous, last] if has_transpositions && previous != last => {
                    Some(previous as usize)
                }
                _ => None,
            },
            rule_ends,
        };
        let columns: Vec<Column> = rule_ends.into_iter().enumerate().map(column).collect();
        let infinity = S::f64s::splat(self.simd, f64::INFINITY);
        let prepared = Query {
            symbol_profile,
            distinct_symbols: symbols.len(),
            rule_profiles,
            rows: vec![vec![infinity; columns.len()]; costs.lookback_rows() + 1],
            columns,
            mismatch_above: vec![infinity; mismatch_columns],
        };
        Some((prepared, Lattice::top_row(costs, query)))
    }

    fn score(
        &self,
        (query, top_row): &mut Self::Query<'_>,
        batch_index: usize,
        bound: f64,
        costs: &mut [f64; MAX_LANES],
    ) -> LaneResults {
        let batch = &self.batches.batches[batch_index];
        let min_gaps = batch.min_gaps(top_row.len() - 1);
        if self.kernel.length_bound.min_cost(batch.shortest, min_gaps) > bound {
            return LaneResults::default();
        }
        let distances = self.simd.vectorize(
            #[inline(always)]
            || self.distances(query, top_row, &self.profile_keys[batch_index], bound),
        );
        let Some(distances) = distances else {
            return LaneResults::default();
        };
        distances.store_slice(&mut costs[..S::f64s::LEN]);
        LaneResults { exact: u64::MAX, needs_verification: 0 }
    }
}
