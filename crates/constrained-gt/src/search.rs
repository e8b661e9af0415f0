//! The best entries for one query, with as few of them scored in full as can be.
//!
//! Each step is dearer than the one before, and sees only what that one leaves:
//!
//! 1. An entry's length says how many symbols it must lose.
//! 2. A coarse screen, which keeps no counts, gives each entry of a batch a lower bound.
//! 3. A batch with several entries left is screened again, with the counts.
//! 4. What is left goes to the exact kernel, which gives up once it is past the bound.

use std::collections::BTreeMap;
use std::sync::{Arc, RwLock};

use edit_core::Symbol;
use edit_core::engine::{Hits, Shard, Strings};

use crate::Error;
use crate::lattice::Lattice;
use crate::metric::Rules;
use crate::pair::{Pair, Swap};
use crate::plan::Plan;
use crate::screen::{self, Floors, Screen};

/// Counts are worth a second screen from this many entries left in a batch.
const WORTH_COUNTING: usize = 3;

/// Plans are kept for so many lengths of query.
const MOST_KEPT: usize = 256;

/// A transposition's cost, before the entry is known.
#[derive(Clone, Copy)]
pub(crate) enum SwapByEntry<'a> {
    None,
    Formula {
        base: f64,
        weight: f64,
    },
    /// By the entry's two symbols, and the place in the query.
    Function(&'a dyn Fn([Symbol; 2], usize) -> f64),
}

/// For one length of query, the plan for each feasible length of entry.
pub(crate) type Plans = BTreeMap<usize, Plan>;

pub(crate) struct Entries {
    pub strings: Strings,
    rules: Rules,
    lengths: Vec<usize>,
    screen: Box<dyn Screen>,
    plans: RwLock<BTreeMap<usize, Arc<Plans>>>,
}

impl Entries {
    pub fn new(strings: Strings, rules: Rules) -> Self {
        let mut lengths: Vec<usize> = strings.iter().map(<[Symbol]>::len).collect();
        lengths.sort_unstable();
        lengths.dedup();
        let screen = screen::new(&strings, &rules.costs);
        Self { strings, rules, lengths, screen, plans: RwLock::default() }
    }

    fn plans(&self, m: usize) -> Result<Arc<Plans>, Error> {
        if let Some(plans) = self.plans.read().ok().and_then(|kept| kept.get(&m).cloned()) {
            return Ok(plans);
        }
        let plans: Plans =
            self.lengths.iter().filter_map(|&n| Some((n, self.rules.plan(n, m)?))).collect();
        plans.iter().try_for_each(|(&n, plan)| self.rules.check_memory(n, m, plan.bytes(false)))?;
        let plans = Arc::new(plans);
        if let Some(mut kept) = self.plans.write().ok().filter(|kept| kept.len() < MOST_KEPT) {
            kept.insert(m, Arc::clone(&plans));
        }
        Ok(plans)
    }

    pub fn search(
        &self,
        query: &[Symbol],
        swap: SwapByEntry,
        shard: Shard,
        hits: &mut Hits,
    ) -> Result<(), Error> {
        let plans = self.plans(query.len())?;
        let settle = |entry: usize, hits: &mut Hits| {
            let truth = &self.strings[entry];
            let Some(plan) = plans.get(&truth.len()) else {
                return Ok(());
            };
            let by_place;
            let swap = match swap {
                SwapByEntry::None => Swap::None,
                SwapByEntry::Formula { base, weight } => Swap::Formula { base, weight },
                SwapByEntry::Function(function) => {
                    by_place = move |i: usize, j: usize| function([truth[i], truth[i + 1]], j);
                    Swap::Function(&by_place)
                }
            };
            let pair = Pair::new(&self.rules.costs, truth, query, swap);
            hits.offer(entry, Lattice::new(&pair, plan).cost(hits.bound()));
            pair.checked(())
        };
        let batches = self.screen.batches();
        let Some(mut screen) = self.screen.prepare(query, swap, &plans) else {
            return shard.select(0..self.strings.len()).try_for_each(|entry| settle(entry, hits));
        };

        // The best entry so far is settled at once, so that its cost rules later batches out.
        let (mut open, mut record): (Vec<(f64, usize, Floors)>, f64) = (Vec::new(), f64::INFINITY);
        for number in shard.select(0..batches.batches.len()) {
            let Some(mut floors) = screen.floors(number, hits.bound(), false) else {
                continue;
            };
            let (lane, lowest) = lowest(&floors, batches.batches[number].entries.len());
            if lowest < record && lowest <= hits.bound() {
                (record, floors[lane]) = (lowest, f64::NAN);
                settle(batches.batches[number].entries[lane], hits)?;
            }
            open.extend((lowest <= hits.bound()).then_some((lowest, number, floors)));
        }

        open.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, number, mut floors) in open {
            let entries = &batches.batches[number].entries;
            let left = floors[..entries.len()].iter().filter(|&&floor| floor <= hits.bound());
            if left.count() >= WORTH_COUNTING && hits.bound() < f64::INFINITY {
                let Some(counted) = screen.floors(number, hits.bound(), true) else {
                    continue;
                };
                floors
                    .iter_mut()
                    .zip(counted)
                    .filter(|(old, new)| **old < *new)
                    .for_each(|(old, new)| *old = new);
            }
            let mut left: Vec<(f64, usize)> =
                floors.into_iter().zip(entries.iter().copied()).collect();
            left.retain(|&(floor, _)| floor <= hits.bound());
            left.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (floor, entry) in left {
                if floor <= hits.bound() {
                    settle(entry, hits)?;
                }
            }
        }
        shard.select(batches.long.iter().copied()).try_for_each(|entry| settle(entry, hits))
    }
}

/// The lane with the lowest floor, among the first `lanes`. A settled lane's floor becomes NaN,
/// which is within no bound.
fn lowest(floors: &Floors, lanes: usize) -> (usize, f64) {
    let lower = |best: (usize, f64), (lane, &floor): (usize, &f64)| {
        if floor < best.1 { (lane, floor) } else { best }
    };
    floors[..lanes].iter().enumerate().fold((0, f64::INFINITY), lower)
}
