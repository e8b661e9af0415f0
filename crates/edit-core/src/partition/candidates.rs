//! Runs a query through the filters, within a budget of work.
//!
//! In each [group](super::groups), the entries that [share a segment](super::segments) with the query are
//! compared by [signature](super::signatures), and those that remain are [screened](super::screen). Where a
//! group has no table, all its signatures are compared instead.

use std::hint::black_box;
use std::ops::Range;

use fearless_simd::prelude::*;

use super::edit_bound::EditSet;
use super::groups::{Group, LazyTable, fits_bytes, to_byte};
use super::screen::{Outcome, Screen};
use super::segments::{PrefixHashes, probe_work};
use super::signatures::{Bucket, SIGNATURE_WORK, max_flips, signature};
use crate::Symbol;

/// In a call with many queries, about one in this many is assumed to use the same table.
const QUERIES_PER_USE: usize = 16;

/// What to search for in one group.
pub(super) struct GroupSearch<'a> {
    pub group: &'a Group,
    /// The greatest number of edits. It is at least the difference in length.
    pub k: usize,
    /// The work of the pair kernel for one entry.
    pub pair_work: f64,
}

/// A [`GroupSearch`] whose buckets have been found.
struct Probed<'a> {
    search: GroupSearch<'a>,
    /// The positions of its buckets in the list of all the query's buckets.
    buckets: Range<usize>,
    /// The table for want of which the whole group is read.
    missing_table: Option<&'a LazyTable>,
}

/// An entry that has passed the filters.
pub(super) struct Candidate {
    pub entry: usize,
    pub entry_len: usize,
    /// Its exact number of edits from the query, if the screen has found that.
    pub edits: Option<usize>,
}

/// A query prepared for every filter.
pub(super) struct Query<'s> {
    len: usize,
    edit_set: EditSet,
    hashes: PrefixHashes,
    signature: u32,
    screen: &'s Screen,
    /// True if every symbol equals its byte.
    fits_bytes: bool,
    /// The number of queries that are expected to gain from a table as this one does.
    weight: f64,
}

impl<'s> Query<'s> {
    /// Prepares one of a call's `queries`. `screen` must be empty.
    #[inline(always)]
    pub fn new(
        symbols: &[Symbol],
        edit_set: EditSet,
        queries: usize,
        screen: &'s mut Screen,
    ) -> Self {
        let bytes = || symbols.iter().copied().map(to_byte);
        screen.extend(bytes());
        Self {
            len: symbols.len(),
            edit_set,
            hashes: PrefixHashes::new(bytes()),
            signature: signature(bytes()),
            screen,
            fits_bytes: fits_bytes(symbols),
            weight: (queries / QUERIES_PER_USE).max(1) as f64,
        }
    }

    /// Returns, in order, a superset of the entries that `searches` ask for. Returns `None` if finding and
    /// verifying them would take more work than `budget`.
    #[inline(always)]
    pub fn candidates<'a>(
        &self,
        simd: impl Simd,
        searches: impl Iterator<Item = GroupSearch<'a>>,
        mut budget: f64,
    ) -> Option<Vec<Candidate>> {
        // All buckets are found before any is read, so that their cache misses overlap.
        let mut buckets = Vec::with_capacity(24);
        let mut probed = Vec::with_capacity(8);
        probed.extend(searches.map(|search| self.probe(search, &mut buckets)));
        // Safe Rust has no prefetch, so each bucket is touched in a loop that does nothing else.
        black_box(buckets.iter().fold(0, |all, bucket| all ^ bucket.touch()));

        let mut members = Vec::with_capacity(128);
        let mut candidates = Vec::new();
        for Probed { search, buckets: range, missing_table } in probed {
            let GroupSearch { group, k, pair_work } = search;
            let gaps = group.entry_len.abs_diff(self.len);
            let max_flips = max_flips(self.edit_set, k, gaps);
            let screen_work = self.screen.work(group.entry_len);
            let member_work = screen_work.unwrap_or(pair_work);
            let max_members = (budget / member_work) as usize;
            let mut postings = 0;
            members.clear();
            for bucket in &buckets[range] {
                bucket.filter(
                    simd,
                    group.postings.len(),
                    (self.signature, max_flips),
                    &mut members,
                    max_members,
                );
                postings += bucket.places.len();
            }
            let work = postings as f64 * SIGNATURE_WORK + members.len() as f64 * member_work;
            if let Some(table) = missing_table {
                table.credit((work - probe_work(k, gaps)) * self.weight);
            }
            budget -= work;
            if budget < 0.0 || members.len() > max_members {
                return None;
            }
            for &member in &members {
                let entry = group.entry(member);
                let edits = match self.screen.check(group.text(member), self.edit_set, k) {
                    Outcome::TooFar => continue,
                    Outcome::Within(edits) if self.fits_bytes && group.fits_bytes => Some(edits),
                    _ => None,
                };
                candidates.push(Candidate { entry, entry_len: group.entry_len, edits });
                budget -= if screen_work.is_some() { pair_work } else { 0.0 };
                if budget < 0.0 {
                    return None;
                }
            }
        }
        candidates.sort_unstable_by_key(|candidate| candidate.entry);
        candidates.dedup_by_key(|candidate| candidate.entry);
        Some(candidates)
    }

    /// Appends to `buckets` those that hold every entry that `search` asks for.
    #[inline]
    fn probe<'a>(&self, mut search: GroupSearch<'a>, buckets: &mut Vec<Bucket<'a>>) -> Probed<'a> {
        let group = search.group;
        if self.edit_set == EditSet::Indel {
            // An indel distance has the parity of the difference in length.
            search.k -= (search.k - group.entry_len.abs_diff(self.len)) % 2;
        }
        let first = buckets.len();
        let lazy_table = group.table_for(search.k);
        let table = lazy_table.and_then(|lazy| lazy.get(group, self.edit_set));
        if let Some(table) = table {
            table.probe(&self.hashes, search.k, |bucket| buckets.push(bucket));
        } else {
            let places = 0..group.postings.len();
            buckets.push(Bucket { postings: &group.postings, places, tag: 0 });
        }
        let missing_table = lazy_table.filter(|_| table.is_none());
        Probed { search, buckets: first..buckets.len(), missing_table }
    }
}
