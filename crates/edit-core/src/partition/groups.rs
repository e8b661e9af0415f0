//! Groups the entries by length, and builds each group's segment tables once they pay for themselves.
//!
//! **Method.** The break-even rule of the ski rental problem. A group starts with signatures alone, which
//! take one pass over its symbols. Each search adds up the work that a table would have saved it, and the
//! table is built when that reaches the work of building it.
//!
//! **Complexity.** The work before a table is built is at most about that of building it.
//!
//! **Invariant.** A table only narrows the candidates, so results do not depend on which tables exist.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::HashMap;

use super::edit_bound::EditSet;
use super::segments::SegmentTable;
use super::signatures::{Postings, signature};
use crate::Symbol;
use crate::engine::Strings;

/// The numbers of segments that a table can have. A search takes the least that is above its number of
/// edits, so that many different cutoffs share a few tables.
const SEGMENT_COUNTS: [usize; 13] = [1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64];

/// The work of adding one posting to a table, apart from hashing its symbols.
const POSTING_WORK: usize = 15;

/// Returns the part of a symbol that the filters see.
#[inline]
pub(super) fn to_byte(symbol: Symbol) -> u8 {
    symbol as u8
}

/// Returns true if [`to_byte`] loses nothing of `symbols`.
#[inline]
pub(super) fn fits_bytes(symbols: &[Symbol]) -> bool {
    symbols.iter().fold(0, |all, &symbol| all | symbol) <= u8::MAX.into()
}

/// The entries of one length. Its *members* are numbered from 0.
pub(super) struct Group {
    pub entry_len: usize,
    /// Every member, in order.
    pub postings: Postings,
    /// The index of each member in the dictionary.
    entries: Vec<u32>,
    /// The members' texts, end to end.
    bytes: Vec<u8>,
    /// True if every symbol of the dictionary equals its byte.
    pub fits_bytes: bool,
    tables: [LazyTable; SEGMENT_COUNTS.len()],
}

/// A segment table that may not be built yet.
pub(super) struct LazyTable {
    segments: usize,
    /// The work that the table would have saved so far.
    savings: AtomicU64,
    /// `Some(None)` if the table turned out not to filter.
    table: OnceLock<Option<Box<SegmentTable>>>,
}

impl LazyTable {
    /// Records that the table would have saved `work`, which may be negative.
    pub fn credit(&self, work: f64) {
        if work >= 1.0 && self.table.get().is_none() {
            self.savings.fetch_add(work.min(u32::MAX.into()) as u64, Ordering::Relaxed);
        }
    }

    /// Returns the table of `group`, and first builds it if its savings have paid for that.
    #[inline]
    pub fn get(&self, group: &Group, edits: EditSet) -> Option<&SegmentTable> {
        if let Some(table) = self.table.get() {
            return table.as_deref();
        }
        let build_work = group.postings.len() * (self.segments * POSTING_WORK + group.entry_len);
        if self.savings.load(Ordering::Relaxed) < build_work as u64 {
            return None;
        }
        let build = || SegmentTable::new(&group.postings, group.texts(), self.segments, edits);
        self.table.get_or_init(|| build().map(Box::new)).as_deref()
    }
}

impl Group {
    /// Returns the groups of `entries`, of which there are at most `u32::MAX`, from the shortest.
    pub fn all(entries: &Strings) -> Vec<Self> {
        let mut by_length: HashMap<usize, (Vec<u32>, Vec<u8>)> = HashMap::default();
        for (entry, text) in (0..).zip(entries.iter()) {
            let (entries, bytes) = by_length.entry(text.len()).or_default();
            entries.push(entry);
            bytes.extend(text.iter().copied().map(to_byte));
        }
        let fits_bytes = fits_bytes(entries.symbols());
        let new = |(entry_len, (entries, bytes))| Self::new(entry_len, entries, bytes, fits_bytes);
        let mut groups: Vec<Self> = by_length.into_iter().map(new).collect();
        groups.sort_unstable_by_key(|group| group.entry_len);
        groups
    }

    fn new(entry_len: usize, entries: Vec<u32>, bytes: Vec<u8>, fits_bytes: bool) -> Self {
        let postings = Postings::new(entries.len());
        let lazy_table =
            |segments| LazyTable { segments, savings: AtomicU64::new(0), table: OnceLock::new() };
        let tables = SEGMENT_COUNTS.map(lazy_table);
        let mut group = Self { entry_len, postings, entries, bytes, fits_bytes, tables };
        for member in 0..group.entries.len() as u32 {
            let signature = signature(group.text(member).iter().copied());
            group.postings.set(member as usize, member, signature);
        }
        group
    }

    /// Returns a member's index in the dictionary.
    #[inline]
    pub fn entry(&self, member: u32) -> usize {
        self.entries[member as usize] as usize
    }

    #[inline]
    pub fn text(&self, member: u32) -> &[u8] {
        &self.bytes[member as usize * self.entry_len..][..self.entry_len]
    }

    fn texts(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.entries.len() as u32).map(|member| self.text(member))
    }

    /// Returns the table for searches within `k` edits, or `None` if those are too many for any.
    #[inline]
    pub fn table_for(&self, k: usize) -> Option<&LazyTable> {
        Some(&self.tables[SEGMENT_COUNTS.iter().position(|&segments| segments > k)?])
    }

    /// Returns the number of tables that have been built and kept.
    #[cfg(test)]
    pub fn built_tables(&self) -> usize {
        self.tables.iter().filter(|lazy| lazy.table.get().is_some_and(Option::is_some)).count()
    }
}
