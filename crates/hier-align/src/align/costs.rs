//! Character edit costs (Lopresti's equations 1 to 3) in fixed-point form.
//!
//! Costs are integers so that sums that are mathematically equal compare as equal, whatever the order
//! of addition. The tie-breaking rules depend on that.
//!
//! A reward for matches would be a negative cost, which pruning cannot handle. It is removed by adding
//! half of the reward for every symbol of either document. A match covers two symbols and so becomes
//! free, and every alignment grows by the same constant, so the optimum does not move.

use edit_core::engine::Kernel;
use edit_core::{CostTable, Levenshtein, Metric, Symbol};

use super::group::GroupLimit;

/// The fixed-point scale: a table's costs are counted in millionths.
const SCALE: f64 = 1e6;

/// An edit that costs more than this is forbidden, so that no sum overflows.
const MAX_EDIT_COST: f64 = 1e4;

/// Non-negative integer costs for character edits.
pub(super) struct IntegerCosts {
    /// The scaled table, or `None` for unit costs, which are not scaled.
    table: Option<CostTable>,
    /// The scaled amount that is added for each symbol: half of the match reward.
    offset_per_symbol: f64,
    /// No edit script costs less than this times the Levenshtein distance of its two strings.
    pub min_cost_per_edit: i64,
}

impl IntegerCosts {
    /// Scales `table`, and forbids its edits that have more symbols than `max_edit_len` allows.
    pub fn new(table: Option<&CostTable>, match_reward: f64, max_edit_len: GroupLimit) -> Self {
        if table.is_none() && match_reward == 0.0 {
            return Self { table: None, offset_per_symbol: 0.0, min_cost_per_edit: 1 };
        }
        let offset_per_symbol = (match_reward * SCALE / 2.0).round();
        let table = table.cloned().unwrap_or_else(CostTable::default).map_costs(
            &|cost, (truth_len, observed_len), is_match| {
                // For a match, the offset of its symbols and the reward cancel.
                let offset_symbols = if is_match { 0 } else { truth_len + observed_len };
                let fits = truth_len <= max_edit_len.0 && observed_len <= max_edit_len.1;
                if fits && cost <= MAX_EDIT_COST {
                    (cost * SCALE).round() + offset_per_symbol * offset_symbols as f64
                } else {
                    f64::INFINITY
                }
            },
        );
        Self {
            min_cost_per_edit: table.costs().least_per_edit().min(MAX_EDIT_COST * SCALE) as i64,
            table: Some(table),
            offset_per_symbol,
        }
    }

    /// Returns `true` if every edit costs 1 and every match 0.
    pub fn is_unit(&self) -> bool {
        self.table.is_none()
    }

    /// Returns the integer that represents a cost of 1.
    pub fn scale(&self) -> i64 {
        if self.is_unit() { 1 } else { SCALE as i64 }
    }

    /// Returns an upper bound on the cost of any alignment of documents with `symbols` symbols in all.
    pub fn max_alignment_cost(&self, symbols: usize) -> i64 {
        (2.0 * MAX_EDIT_COST * SCALE * symbols as f64) as i64
    }

    pub fn kernel(&self) -> &dyn Kernel {
        self.table.as_ref().map_or(Metric::<str>::kernel(&Levenshtein), Metric::kernel)
    }

    /// Returns the edit distance, or `None` if it is infinite or exceeds `max_cost`.
    #[inline]
    pub fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: i64) -> Option<i64> {
        self.kernel().distance(truth, observed, max_cost as f64).map(|cost| cost as i64)
    }

    /// Converts an integer cost back to the caller's scale, with the match reward subtracted.
    /// `symbols` is the number of truth and observed symbols that the cost covers.
    pub fn unscale(&self, cost: i64, symbols: usize) -> f64 {
        (cost as f64 - self.offset_per_symbol * symbols as f64) / self.scale() as f64
    }
}
