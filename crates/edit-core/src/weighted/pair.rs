//! One pair under a cost table, in a band that grows until it must hold a cheapest script.

use std::sync::Arc;

use super::costs::{Costs, Floors};
use super::gain_lanes::Quantum;
use super::index;
use super::lattice::{Band, Lattice};
use crate::engine::{Index, Kernel, Strings, within};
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
}

impl Weighted {
    pub fn new(costs: Costs) -> Self {
        Self { floors: Floors::new(&costs), quantum: Quantum::new(&costs), costs: Arc::new(costs) }
    }

    /// The distance, if it is within `max_cost`, and a band that holds its script (Ukkonen, 1985).
    fn solve(&self, truth: &[Symbol], observed: &[Symbol], max_cost: f64) -> Option<(f64, Band)> {
        let (n, m) = (truth.len(), observed.len());
        let gaps = |slack: usize| (m.saturating_sub(n) + slack, n.saturating_sub(m) + slack);
        within(self.floors.cost(n, gaps(0)), max_cost)?;
        // The least slack that no script within `cost` goes past.
        let enough_for = |cost: f64| {
            let (mut low, mut high) = (0, n.min(m));
            while low < high {
                let slack = low.midpoint(high);
                if self.floors.cost(n, gaps(slack + 1)) > cost {
                    high = slack;
                } else {
                    low = slack + 1;
                }
            }
            low
        };

        let mut enough = enough_for(max_cost);
        let mut slack = FIRST_SLACK;
        loop {
            if 4 * slack > enough {
                slack = enough;
            }
            let (insertions, deletions) = gaps(slack);
            let band = Band { insertions, deletions };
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
