//! Finds the entries of one length that share a segment with the query.
//!
//! **Method.** The partition filter of Pass-Join, with its multi-match-aware choice of substrings (Li,
//! Deng, Wang and Feng, 2011). Each entry is cut at the same positions into more than `k` segments, which
//! are hashed into a table. The prefix and suffix that all the entries share are left out, because they
//! tell none apart. If transpositions are allowed, one symbol is left out between segments, so that no
//! edit can touch two.
//!
//! **Complexity.** One posting for each segment of each entry. A query probes about `k² / 2 + k + 1`
//! buckets, in constant time each.
//!
//! **Invariant.** If an entry is within `k` edits of the query, then some segment `i <= k` is untouched,
//! with at most `i` edits before it and at most `k - i` after it. So the query has that segment, moved by
//! at most `i` positions from the start and at most `k - i` from the end.

use std::ops::{Range, RangeInclusive};

use super::edit_bound::EditSet;
use super::signatures::{Bucket, Postings};

/// The work of finding one bucket and starting to read it.
const PROBE_WORK: f64 = 20.0;

/// The mean number of postings in a bucket. One vector holds them, and fewer buckets stay in the cache.
const LOAD: usize = 4;

/// The base of the polynomial hash: 2⁶⁴ divided by the golden ratio, which is odd.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline]
fn extend_hash(hash: u64, byte: u8) -> u64 {
    hash.wrapping_mul(BASE).wrapping_add(byte.into())
}

/// The hash of each prefix of a query, from which that of any substring follows (Karp and Rabin, 1987).
pub(super) struct PrefixHashes(Vec<u64>);

impl PrefixHashes {
    pub fn new(query: impl ExactSizeIterator<Item = u8>) -> Self {
        let mut hashes = Vec::with_capacity(query.len() + 1);
        let mut hash = 0;
        hashes.push(hash);
        hashes.extend(query.map(|byte| {
            hash = extend_hash(hash, byte);
            hash
        }));
        Self(hashes)
    }
}

/// Returns the offsets by which segment `i` may have moved, if the query is longer by `growth`.
#[inline]
fn shifts(i: usize, k: usize, growth: isize) -> RangeInclusive<isize> {
    let (before, after) = (i as isize, (k - i) as isize);
    (-before).max(growth - after)..=before.min(growth + after)
}

/// Estimates the work of finding the buckets for `k` edits that change the length by `gaps`.
pub(super) fn probe_work(k: usize, gaps: usize) -> f64 {
    ((k * k - gaps * gaps) / 2 + k + 1) as f64 * PROBE_WORK
}

struct Segment {
    positions: Range<usize>,
    /// [`BASE`] to the power of the segment's length.
    power: u64,
}

/// Cuts the part in which `texts` differ into `count` segments. Returns `None` if it is too short.
fn partition<'a>(
    mut texts: impl Iterator<Item = &'a [u8]>,
    count: usize,
    edit_set: EditSet,
) -> Option<Vec<Segment>> {
    let first = texts.next()?;
    let (mut prefix, mut suffix) = (first.len(), first.len());
    for text in texts {
        let pairs = || first.iter().zip(text);
        prefix = pairs().take(prefix).take_while(|(a, b)| a == b).count();
        suffix = pairs().rev().take(suffix).take_while(|(a, b)| a == b).count();
        if prefix + suffix == 0 {
            break;
        }
    }
    let gap = usize::from(matches!(edit_set, EditSet::Osa | EditSet::Damerau));
    let symbols = first.len().checked_sub(prefix + suffix + gap * (count - 1))?;
    let segment = |i: usize| {
        let [start, end] = [i, i + 1].map(|cut| prefix + symbols * cut / count + gap * i);
        Segment { positions: start..end, power: BASE.wrapping_pow((end - start) as u32) }
    };
    (symbols >= count).then(|| (0..count).map(segment).collect())
}

/// A hash table from each segment of some entries of equal length to the entries that have it.
///
/// It stores no keys. Instead both numbers of a posting are XORed with a *tag* from its key's hash. Under
/// a colliding key they decode to random numbers, which are nearly always rejected.
pub(super) struct SegmentTable {
    entry_len: usize,
    segments: Vec<Segment>,
    /// The postings of bucket `b` are at `starts[b]..starts[b + 1]`.
    starts: Vec<u32>,
    postings: Postings,
}

/// Returns the bucket and the tag of segment number `i`, given the hash of its symbols.
#[inline]
fn locate(i: usize, hash: u64, buckets: usize) -> (usize, u32) {
    let mixed = extend_hash(hash, i as u8).wrapping_add(1).wrapping_mul(BASE);
    let mixed = (mixed ^ mixed >> 32).wrapping_mul(BASE);
    ((((mixed >> 32) * buckets as u64) >> 32) as usize, mixed as u32)
}

impl SegmentTable {
    /// Builds the table of `count` segments for `group`, whose `texts` have equal lengths. Returns `None`
    /// if it would not rule out most of them.
    pub fn new<'a>(
        group: &Postings,
        texts: impl Iterator<Item = &'a [u8]> + Clone,
        count: usize,
        edit_set: EditSet,
    ) -> Option<Self> {
        let entry_len = texts.clone().next()?.len();
        let segments = partition(texts.clone(), count, edit_set)?;
        let len = u32::try_from(group.len().checked_mul(count)?).ok()? as usize;
        let buckets = len.div_ceil(LOAD);
        let mut keys = Vec::with_capacity(len);
        for text in texts {
            for (i, segment) in segments.iter().enumerate() {
                let hash = text[segment.positions.clone()].iter().copied().fold(0, extend_hash);
                let (bucket, tag) = locate(i, hash, buckets);
                keys.push((bucket as u32, tag));
            }
        }

        // A counting sort. Each element of `starts` is a size, then an end, and at last a start.
        let mut starts = vec![0_u32; buckets + 1];
        for &(bucket, _) in &keys {
            starts[bucket as usize] += 1;
        }
        // A query that equals a random entry would meet this many postings, on average.
        let squares: u64 = starts.iter().map(|&size| u64::from(size).pow(2)).sum();
        // The table is useless if that is over half the group, beyond the few that share each bucket by chance.
        let max_postings = group.len() / 2 + (LOAD + 3) * count;
        if squares / group.len() as u64 > max_postings as u64 {
            return None;
        }
        let mut end = 0;
        for size in &mut starts {
            end += *size;
            *size = end;
        }
        let mut postings = Postings::new(len);
        for ((member, signature), keys) in group.iter().zip(keys.chunks(count)) {
            for &(bucket, tag) in keys {
                starts[bucket as usize] -= 1;
                postings.set(starts[bucket as usize] as usize, member ^ tag, signature ^ tag);
            }
        }
        Some(Self { entry_len, segments, starts, postings })
    }

    /// Calls `visit` with buckets that hold every entry within `k` edits of the query, which has these
    /// hashes. `k` must be less than the number of segments.
    #[inline]
    pub fn probe<'a>(
        &'a self,
        PrefixHashes(hashes): &PrefixHashes,
        k: usize,
        mut visit: impl FnMut(Bucket<'a>),
    ) {
        let growth = (hashes.len() - 1) as isize - self.entry_len as isize;
        for (i, Segment { positions, power }) in self.segments[..=k].iter().enumerate() {
            for shift in shifts(i, k, growth) {
                let hash_at = |position: usize| hashes.get(position.checked_add_signed(shift)?);
                let Some((before, after)) = hash_at(positions.start).zip(hash_at(positions.end))
                else {
                    continue;
                };
                let hash = after.wrapping_sub(before.wrapping_mul(*power));
                let (bucket, tag) = locate(i, hash, self.starts.len() - 1);
                let places = self.starts[bucket] as usize..self.starts[bucket + 1] as usize;
                visit(Bucket { postings: &self.postings, places, tag });
            }
        }
    }
}
