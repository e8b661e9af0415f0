//! Dictionary entries grouped so that each takes one lane of a vector.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::Strings;
use crate::Symbol;

/// Kernels take this many rows in one sweep of the query. The rows overlap in the processor's
/// pipeline, and what passes between them stays in registers.
pub const STRIP: usize = 4;

/// Longer entries are scored one at a time, where a band can skip most of their cells.
const LONGEST_IN_LANES: usize = 1024;

/// Entries of about the same length, one a lane.
#[derive(Debug)]
pub struct Batch {
    /// The index of each lane's entry, shortest first. The last lanes may be unused.
    pub entries: Vec<usize>,
    /// The length of the shortest entry.
    pub shortest: usize,
    /// The length of the longest.
    pub longest: usize,
}

impl Batch {
    /// A bit for each lane in use.
    #[inline]
    pub fn lanes(&self) -> u64 {
        u64::MAX >> (64 - self.entries.len())
    }

    /// The fewest insertions and deletions that any entry needs to become `len` symbols long.
    #[inline]
    pub fn gaps(&self, len: usize) -> (usize, usize) {
        (len.saturating_sub(self.longest), self.shortest.saturating_sub(len))
    }
}

/// All the entries, in batches by length, with their symbols ranked by frequency.
///
/// Rank 0 is padding, and rank 1 the commonest symbol. Kernels look costs up by rank, so that a
/// rare symbol slows only the batches that hold it.
#[derive(Debug)]
pub struct Batches {
    /// Shortest first.
    pub batches: Vec<Batch>,
    /// The entries that are in no batch.
    pub long: Vec<usize>,
    /// The symbols of rank 1, 2 and so on.
    pub ranked: Vec<Symbol>,
    ranks: Vec<u32>,
    lanes: usize,
}

impl Batches {
    /// Groups `entries` by `lanes`.
    pub fn new(entries: &Strings, lanes: usize) -> Self {
        let (mut order, long): (Vec<usize>, Vec<usize>) =
            (0..entries.len()).partition(|&entry| entries[entry].len() <= LONGEST_IN_LANES);
        // Entries that start alike share a batch, so that a search can give them up together.
        let start = |entry: &[Symbol]| {
            entry.iter().take(12).fold(0, |key, &s| key << 4 | u64::from(s & 15))
        };
        order.sort_by_cached_key(|&entry| {
            (entries[entry].len() as u64) << 48 | start(&entries[entry])
        });
        let batch = |group: &[usize]| Batch {
            entries: group.to_vec(),
            shortest: entries[group[0]].len(),
            longest: entries[group[group.len() - 1]].len(),
        };

        let symbols = entries.symbols().iter().max().map_or(0, |&last| last + 1);
        let mut counts = vec![0_usize; symbols as usize];
        entries.symbols().iter().for_each(|&symbol| counts[symbol as usize] += 1);
        let mut ranked: Vec<Symbol> = (0..symbols).filter(|&s| counts[s as usize] > 0).collect();
        ranked.sort_by_key(|&symbol| Reverse(counts[symbol as usize]));
        let mut ranks = vec![0; counts.len()];
        (1..).zip(&ranked).for_each(|(rank, &symbol)| ranks[symbol as usize] = rank);

        Self { batches: order.chunks(lanes).map(batch).collect(), long, ranked, ranks, lanes }
    }

    /// The rank of `symbol`, or 0 if no entry has it.
    #[inline]
    pub fn rank(&self, symbol: Symbol) -> u32 {
        self.ranks.get(symbol as usize).copied().unwrap_or(0)
    }

    /// The ranks of a batch's symbols, a row of lanes for each position. Entries are padded in
    /// front, so that all end together, after a whole number of strips.
    pub fn rows(&self, batch: &Batch, entries: &Strings) -> Vec<u32> {
        let height = batch.longest.next_multiple_of(STRIP);
        let mut rows = vec![0; height * self.lanes];
        for (lane, &entry) in batch.entries.iter().enumerate() {
            for (row, &symbol) in (0..height).rev().zip(entries[entry].iter().rev()) {
                rows[row * self.lanes + lane] = self.rank(symbol);
            }
        }
        rows
    }

    /// The numbers of the batches, from those nearest to `len` outward. Good matches then come
    /// early, and their cost rules later batches out.
    pub(super) fn outward(&self, len: usize) -> impl Iterator<Item = usize> {
        let mut up = self.batches.partition_point(|batch| batch.longest < len);
        let mut down = up;
        std::iter::from_fn(move || {
            let above = self.batches.get(up).map(|batch| batch.shortest.saturating_sub(len));
            let below = down.checked_sub(1).map(|batch| len - self.batches[batch].longest);
            if above.is_some_and(|above| below.is_none_or(|below| above <= below)) {
                up += 1;
                Some(up - 1)
            } else {
                down = down.checked_sub(1)?;
                Some(down)
            }
        })
    }
}

/// A string as its distinct symbols, so that what depends on the symbol alone is computed once.
#[derive(Debug, Default)]
pub struct Distinct {
    /// Each symbol once, in order of first appearance.
    pub symbols: Vec<Symbol>,
    /// For each position of the string, where its symbol is in `symbols`.
    pub slots: Vec<u32>,
}

impl Distinct {
    /// Finds the distinct symbols of `string`.
    pub fn new(string: &[Symbol]) -> Self {
        let mut symbols = Vec::new();
        let mut seen = HashMap::default();
        let slot = |&symbol: &Symbol| {
            *seen.entry(symbol).or_insert_with(|| {
                symbols.push(symbol);
                symbols.len() as u32 - 1
            })
        };
        let slots = string.iter().map(slot).collect();
        Self { symbols, slots }
    }
}
