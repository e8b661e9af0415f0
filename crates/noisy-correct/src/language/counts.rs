//! Counts of words and of word bigrams, by their hashes.

use crate::text::{hash_folded, hash_pair, words};

/// A multiset of hashes.
#[derive(Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct CountTable {
    /// Little-endian `u64` values in ascending order. Each is a hash whose low bits are replaced by
    /// its count.
    #[cfg_attr(feature = "serde", serde(with = "serde_bytes"))]
    entries: Vec<u8>,
}

/// The low bits of an entry, which hold its count. Greater counts are capped.
const MAX_COUNT: u64 = (1 << 20) - 1;

/// Returns the part of `hash` that is stored. It is mixed first, so that it depends on all of the bits.
fn fingerprint(hash: u64) -> u64 {
    (hash ^ hash >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) & !MAX_COUNT
}

impl CountTable {
    /// Counts `hashes`. If there are over `max_len` distinct ones, the rarest are dropped.
    pub fn new(hashes: impl IntoIterator<Item = u64>, max_len: usize) -> Self {
        let mut keys = Vec::from_iter(hashes.into_iter().map(fingerprint));
        keys.sort_unstable();
        let runs = keys.chunk_by(|a, b| a == b);
        let mut entries = Vec::from_iter(runs.map(|run| run[0] | MAX_COUNT.min(run.len() as u64)));
        if entries.len() > max_len {
            let mut counts = Vec::from_iter(entries.iter().map(|entry| entry & MAX_COUNT));
            let max_dropped = *counts.select_nth_unstable_by(max_len, |a, b| b.cmp(a)).1;
            entries.retain(|entry| entry & MAX_COUNT > max_dropped);
        }
        Self { entries: entries.into_iter().flat_map(u64::to_le_bytes).collect() }
    }

    /// Returns the number of distinct hashes.
    pub fn len(&self) -> usize {
        self.entries.len() / 8
    }

    pub fn get(&self, hash: u64) -> u32 {
        let key = fingerprint(hash);
        let entries = self.entries.as_chunks().0;
        let index = entries.partition_point(|&entry| u64::from_le_bytes(entry) < key);
        let entry = entries.get(index).map_or(0, |&entry| u64::from_le_bytes(entry));
        if entry & !MAX_COUNT == key { (entry & MAX_COUNT) as u32 } else { 0 }
    }
}

/// The counts of the case-folded words of a text, and of its adjacent pairs of words.
#[derive(Clone, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct WordCounts {
    pub unigrams: CountTable,
    pub bigrams: CountTable,
}

impl WordCounts {
    /// Counts `text`, and keeps at most `max_len` entries in each table.
    pub fn new(text: &[char], max_len: usize) -> Self {
        let hashes = Vec::from_iter(words(text).map(hash_folded));
        let bigrams = hashes.windows(2).map(|pair| hash_pair(pair[0], pair[1]));
        Self {
            bigrams: CountTable::new(bigrams, max_len),
            unigrams: CountTable::new(hashes, max_len),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_budget_drops_the_rarest_hashes() {
        let hashes = [7, 7, 7, 1, 2, 2, 3];
        let counts = |max_len| [7, 2, 1, 9].map(|hash| CountTable::new(hashes, max_len).get(hash));
        assert_eq!(counts(4), [3, 2, 1, 0]);
        assert_eq!(counts(3), [3, 2, 0, 0]);
    }
}
