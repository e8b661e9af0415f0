//! One pair under a cost table, in a band that grows until it must hold a cheapest script.

use std::sync::{Arc, LazyLock, OnceLock};

use super::costs::Costs;
use super::floors::{Floors, Fraction, PairFloors};
use super::gain_lanes::Quantum;
use super::lattice::{Band, Lattice};
use super::rules::Swaps;
use super::{CostTable, CostTableBuilder, index};
use crate::engine::{Ends, Index, Kernel, Scan, Strings, within};
use crate::{Script, Symbol};

/// The first band has room for this many insertions, each with its deletion, beyond what the
/// difference in length takes.
const FIRST_SLACK: usize = 32;

/// The kernel of a cost table. Cloning it is cheap.
#[derive(Clone, Debug)]
pub(crate) struct Weighted {
    pub(super) costs: Arc<Costs>,
    pub(super) floors: Floors,
    pub(super) quantum: Quantum,
    transposed: Arc<OnceLock<Costs>>,
}

fn kernel_of(builder: CostTableBuilder) -> Weighted {
    builder.build().expect("unit costs are valid").kernel
}

/// The least slack such that one more insertion and deletion are `too_dear`.
fn least_slack(n: usize, m: usize, too_dear: impl Fn((usize, usize)) -> bool) -> usize {
    let (mut low, mut high) = (0, n.min(m));
    while low < high {
        let slack = low.midpoint(high);
        let Band { insertions, deletions } = Band::new(n, m, slack + 1);
        if too_dear((insertions, deletions)) {
            high = slack;
        } else {
            low = slack + 1;
        }
    }
    low
}

impl Weighted {
    pub fn new(costs: Costs) -> Self {
        let (floors, quantum) = (Floors::new(&costs), Quantum::new(&costs));
        Self { floors, quantum, costs: Arc::new(costs), transposed: Arc::default() }
    }

    /// Full Damerau at unit costs.
    pub fn damerau() -> &'static Self {
        static TABLE: LazyLock<Weighted> =
            LazyLock::new(|| kernel_of(CostTable::builder().damerau_transposition(1.0)));
        &TABLE
    }

    /// Insertions and deletions at unit costs.
    pub fn indel() -> &'static Self {
        static TABLE: LazyLock<Weighted> =
            LazyLock::new(|| kernel_of(CostTable::builder().substitution(f64::INFINITY)));
        &TABLE
    }

    /// A table that has lanes, and the fraction of its distance that this one's is at least.
    pub(super) fn without_swaps(&self) -> (Self, Fraction) {
        let Swaps::Damerau(swap) = self.costs.swaps else {
            return (self.clone(), Fraction::WHOLE);
        };
        let costs = Costs { swaps: Swaps::None, ..Costs::clone(&self.costs) };
        (Self::new(costs), Fraction::left_by_swaps(&self.costs, swap))
    }

    /// The least slack that no script within `cost` goes past.
    pub(super) fn enough_slack(&self, n: usize, m: usize, cost: f64) -> usize {
        least_slack(n, m, |gaps| self.floors.cost(n, gaps) > cost)
    }

    /// A cheapest script, for a pair that is known to be `distance` apart.
    pub fn align_at(&self, truth: &[Symbol], observed: &[Symbol], distance: f64) -> Script {
        let (n, m) = (truth.len(), observed.len());
        let band = Band::new(n, m, self.enough_slack(n, m, distance));
        Lattice::new(&self.costs, truth, observed, band).trace().finish(self.costs.end)
    }

    /// The distance, if it is within `max_cost`, and a band that holds its script (Ukkonen, 1985).
    fn solve(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<(f64, Band)> {
        let (n, m) = (truth.len(), observed.len());
        within(self.floors.cost(n, (m.saturating_sub(n), n.saturating_sub(m))), max_cost)?;
        let own =
            (n.min(m) > 8 * FIRST_SLACK).then(|| PairFloors::new(&self.costs, truth, observed));
        let enough_for = |cost: f64| {
            let past_own = |gaps| own.as_ref().is_some_and(|own| own.cost(gaps) > cost);
            least_slack(n, m, |gaps| self.floors.cost(n, gaps) > cost || past_own(gaps))
        };
        let mut enough = enough_for(max_cost);
        let mut slack = FIRST_SLACK;
        loop {
            if 4 * slack > enough {
                slack = enough;
            }
            let band = Band::new(n, m, slack);
            let cost = Lattice::new(&self.costs, truth, observed, band).cost(max_cost);
            let cost = cost + self.costs.end;
            if slack < enough {
                enough = enough.min(enough_for(cost));
            }
            if slack >= enough {
                return Some((within(cost, max_cost)?, band));
            }
            slack *= 4;
        }
    }
}

impl Kernel for Weighted {
    fn distance(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<f64> {
        Some(self.solve(truth, observed, max_cost)?.0)
    }

    fn align(&self, truth: &[Symbol], observed: &[Symbol]) -> Option<Script> {
        let (_, band) = self.solve(truth, observed, f64::INFINITY)?;
        Some(Lattice::new(&self.costs, truth, observed, band).trace().finish(self.costs.end))
    }

    fn index(&self, entries: &Arc<Strings>) -> Box<dyn Index> {
        index::new(self, entries)
    }
}

impl Scan for Weighted {
    /// The text is the rows, so that memory depends on the pattern alone.
    fn ends(&self, pattern: &[Symbol], text: &[Symbol], free: usize, visit: Ends) {
        let costs = self.transposed.get_or_init(|| self.costs.transposed());
        let band = Band { insertions: pattern.len(), deletions: text.len() };
        Lattice::new(costs, text, pattern, band).last_column(free, visit);
    }

    fn longest(&self, pattern: usize, cost: f64) -> usize {
        pattern.saturating_add(self.floors.most_insertions(cost))
    }
}
