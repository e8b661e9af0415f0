//! Which lanes serve a cost table's dictionary.

use std::sync::{Arc, LazyLock};

use fearless_simd::{Level, dispatch};

use super::float_lanes::FloatLanes;
use super::gain_lanes::GainLanes;
use super::pair::Weighted;
use super::rule_lanes::RuleLanes;
use super::rules::Swaps;
use crate::Symbol;
use crate::engine::{Bounded, Hits, Index, LaneIndex, Shard, Strings, simd};

type Lazy = LazyLock<Box<dyn Index>, Box<dyn FnOnce() -> Box<dyn Index> + Send>>;

/// For a table that bytes cannot hold exactly. A search screens in byte lanes and settles the few
/// survivors; a matrix needs every cost, so it runs in `f64` lanes. Each is prepared on first use.
struct Screened {
    bytes: Lazy,
    floats: Lazy,
}

impl Index for Screened {
    fn search(&self, query: &[Symbol], shard: Shard, hits: &mut Hits) {
        self.bytes.search(query, shard, hits);
    }

    fn costs(&self, query: &[Symbol], costs: &mut [f64]) {
        self.floats.costs(query, costs);
    }
}

fn bytes(level: Level, table: Weighted, entries: &Arc<Strings>) -> Box<dyn Index> {
    dispatch!(level, simd => LaneIndex::boxed(GainLanes::new(simd, &table, entries), table, entries))
}

fn floats(level: Level, table: Weighted, entries: &Arc<Strings>) -> Box<dyn Index> {
    dispatch!(level, simd => LaneIndex::boxed(FloatLanes::new(simd, &table, entries), table, entries))
}

pub(super) fn new(table: &Weighted, entries: &Arc<Strings>) -> Box<dyn Index> {
    let level = simd::level();
    if let Swaps::Damerau(_) = table.costs.swaps {
        let (screen, fraction) = table.without_swaps();
        let (pairs, screen, entries) = (table.clone(), new(&screen, entries), Arc::clone(entries));
        let floor = move |cost, _, _| fraction.of(cost);
        return Box::new(Bounded { pairs, entries, screen, floor });
    }
    if !table.costs.is_plain() {
        return dispatch!(level, simd => {
            LaneIndex::boxed(RuleLanes::new(simd, table, entries), table.clone(), entries)
        });
    }
    if table.quantum.exact {
        return bytes(level, table.clone(), entries);
    }
    let lazy = |build: fn(Level, Weighted, &Arc<Strings>) -> Box<dyn Index>| {
        let (table, entries) = (table.clone(), Arc::clone(entries));
        Lazy::new(Box::new(move || build(level, table, &entries)))
    };
    Box::new(Screened { bytes: lazy(bytes), floats: lazy(floats) })
}
