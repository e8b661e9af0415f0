//! The costs of characters (equations 1 to 3), as whole numbers so that equal sums tie.

use edit_core::engine::Kernel;
use edit_core::{CostTable, Levenshtein, Metric, Symbol};

use super::Limit;

/// A table's costs are counted in millionths.
const SCALE: f64 = 1e6;

/// A dearer edit is forbidden, so that no sum overflows.
const DEAREST: f64 = 1e4;

pub(super) struct Prices {
    /// `None` for unit costs.
    table: Option<CostTable>,
    /// Half of the reward, as a whole number. Each symbol is charged it, which makes a match free
    /// and adds the same to every alignment.
    surcharge: f64,
    /// No script costs less than this times the Levenshtein distance.
    pub per_edit: i64,
}

impl Prices {
    pub fn new(table: Option<&CostTable>, reward: f64, limit: Limit) -> Self {
        if table.is_none() && reward == 0.0 {
            return Self { table: None, surcharge: 0.0, per_edit: 1 };
        }
        let surcharge = (reward * SCALE / 2.0).round();
        let table = table.cloned().unwrap_or_else(CostTable::default).map_costs(
            &|cost, (from, to), kept| {
                let charged = if kept { 0 } else { from + to };
                let allowed = from <= limit.0 && to <= limit.1 && cost <= DEAREST;
                if allowed {
                    (cost * SCALE).round() + surcharge * charged as f64
                } else {
                    f64::INFINITY
                }
            },
        );
        Self {
            per_edit: table.costs().least_per_edit().min(DEAREST * SCALE) as i64,
            table: Some(table),
            surcharge,
        }
    }

    pub fn is_unit(&self) -> bool {
        self.table.is_none()
    }

    /// What stands for a cost of 1.
    pub fn one(&self) -> i64 {
        if self.is_unit() { 1 } else { SCALE as i64 }
    }

    /// No alignment of so many symbols costs more.
    pub fn dearest(&self, symbols: usize) -> i64 {
        (2.0 * DEAREST * SCALE * symbols as f64) as i64
    }

    pub fn kernel(&self) -> &dyn Kernel {
        self.table.as_ref().map_or(Metric::<str>::kernel(&Levenshtein), Metric::kernel)
    }

    #[inline]
    pub fn distance(&self, truth: &[Symbol], observed: &[Symbol], most: i64) -> Option<i64> {
        self.kernel().distance(truth, observed, most as f64).map(|cost| cost as i64)
    }

    /// The caller's cost, for so many symbols on the two sides together.
    pub fn shown(&self, cost: i64, symbols: usize) -> f64 {
        (cost as f64 - self.surcharge * symbols as f64) / self.one() as f64
    }
}
