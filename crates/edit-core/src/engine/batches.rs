//! Groups dictionary entries into batches, so that a SIMD kernel can score one entry in each lane.
//!
//! Entries are sorted by length, so that a batch needs little padding and a search can reject a whole
//! batch by its lengths. Symbols are renumbered by frequency, so that most batches need only the start
//! of a lookup table.

use std::cmp::Reverse;

use super::strings::Strings;
use crate::Symbol;

/// The number of matrix rows that a lane kernel computes in one sweep of the query. Such a group of
/// rows is a *strip*. Its rows overlap in the processor's pipeline, and the values that pass between
/// them stay in registers.
pub const STRIP: usize = 4;

/// Longer entries are scored one pair at a time, because a band can then skip most of their cells.
pub(crate) const MAX_BATCHED_LEN: usize = 1024;

/// Entries of similar length that are scored together, one in each lane.
#[derive(Debug)]
pub struct Batch {
    /// The index of each lane's entry, shortest first. The last lanes may be unused.
    pub entries: Vec<usize>,
    /// The length of the shortest entry.
    pub shortest: usize,
    /// The length of the longest entry.
    pub longest: usize,
}

impl Batch {
    /// Returns a mask with one bit set for each lane that holds an entry.
    #[inline]
    pub fn lane_mask(&self) -> u64 {
        u64::MAX >> (64 - self.entries.len())
    }

    /// Returns the fewest `(insertions, deletions)` that turn an entry of this batch into a string of
    /// `len` symbols. At least one of the two is 0.
    #[inline]
    pub fn min_gaps(&self, len: usize) -> (usize, usize) {
        (len.saturating_sub(self.longest), self.shortest.saturating_sub(len))
    }
}

/// All the entries of a dictionary in batches, with their symbols ranked by frequency.
///
/// Rank 0 is padding, and rank 1 is the most frequent symbol. Kernels look costs up by rank, so a rare
/// symbol slows only the batches that contain it.
#[derive(Debug)]
pub struct Batches {
    /// The batches, in order of increasing length.
    pub batches: Vec<Batch>,
    /// The indices of the entries that are too long for any batch.
    pub long: Vec<usize>,
    /// The symbols of rank 1, 2 and so on.
    pub ranked: Vec<Symbol>,
    /// The rank of each symbol.
    ranks: Vec<u32>,
    /// The number of lanes in a batch.
    lanes: usize,
}

impl Batches {
    /// Groups `entries` into batches of `lanes` entries.
    pub fn new(entries: &Strings, lanes: usize) -> Self {
        let (mut order, long): (Vec<usize>, Vec<usize>) =
            (0..entries.len()).partition(|&entry| entries[entry].len() <= MAX_BATCHED_LEN);
        // Entries of equal length are sorted by a hash of their prefix, four bits for each symbol. Those
        // with a common prefix then share a batch, and a search can abandon them together.
        let prefix_key = |entry: &[Symbol]| {
            entry.iter().take(12).fold(0, |key, &s| key << 4 | u64::from(s & 15))
        };
        order.sort_by_cached_key(|&entry| {
            (entries[entry].len() as u64) << 48 | prefix_key(&entries[entry])
        });
        let batch = |group: &[usize]| Batch {
            entries: group.to_vec(),
            shortest: entries[group[0]].len(),
            longest: entries[group[group.len() - 1]].len(),
        };

        let alphabet_size = entries.symbols().iter().max().map_or(0, |&last| last + 1);
        let mut counts = vec![0_usize; alphabet_size as usize];
        for &symbol in entries.symbols() {
            counts[symbol as usize] += 1;
        }
        let mut ranked: Vec<Symbol> =
            (0..alphabet_size).filter(|&s| counts[s as usize] > 0).collect();
        ranked.sort_by_key(|&symbol| Reverse(counts[symbol as usize]));
        let mut ranks = vec![0; counts.len()];
        for (rank, &symbol) in (1..).zip(&ranked) {
            ranks[symbol as usize] = rank;
        }

        Self { batches: order.chunks(lanes).map(batch).collect(), long, ranked, ranks, lanes }
    }

    /// Returns the rank of `symbol`, or 0 if no entry contains it.
    #[inline]
    pub fn rank(&self, symbol: Symbol) -> u32 {
        self.ranks.get(symbol as usize).copied().unwrap_or(0)
    }

    /// Returns the ranks of a batch's symbols, at index `row * lanes + lane`. Entries are padded at the
    /// front with rank 0, so that they all end in the last row of a whole number of strips.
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

    /// Returns the indices of the batches, in order of how far their lengths are from `len`. Good
    /// matches then tend to come early, and their cost prunes later batches.
    pub(super) fn by_length_difference(&self, len: usize) -> impl Iterator<Item = usize> {
        // The batches in `last_shorter..next_longer` have been visited.
        let mut next_longer = self.batches.partition_point(|batch| batch.longest < len);
        let mut last_shorter = next_longer;
        std::iter::from_fn(move || {
            let longer_by =
                self.batches.get(next_longer).map(|batch| batch.shortest.saturating_sub(len));
            let shorter_by =
                last_shorter.checked_sub(1).map(|batch| len - self.batches[batch].longest);
            if longer_by.is_some_and(|longer_by| {
                shorter_by.is_none_or(|shorter_by| longer_by <= shorter_by)
            }) {
                next_longer += 1;
                Some(next_longer - 1)
            } else {
                last_shorter = last_shorter.checked_sub(1)?;
                Some(last_shorter)
            }
        })
    }
}
