//! Finds an *anchor*: a pair of places at which two texts correspond.
//!
//! **Method.** Seeding with k-mers, as in genome alignment. A k-mer is 24 consecutive letters or digits, in
//! folded case and without the other characters. The k-mers of a short *probe* of the truth are looked up by
//! a rolling hash in a window of both texts. One that occurs once in each is a *seed*. The anchor is the middle
//! of a seed whose diagonal agrees with those of most other seeds, or a place in the equal text after it.
//!
//! **Complexity.** Linear in the length of the window, with memory for the probe alone.
//!
//! **Invariant.** Both texts have the same 12 letters before an anchor, but for a collision of 64-bit
//! hashes. A wrong anchor would only make an alignment cost more than the optimum.

use edit_core::engine::characters::fold_case;
use foldhash::HashMap;

use super::CutRule;

/// The number of letters in a k-mer.
const K: usize = 24;

/// The base of the polynomial rolling hash, which is odd and has well-mixed bits.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

/// The length of the probe in bytes.
const PROBE_LEN: usize = 4 << 10;

/// Seeds agree if their diagonals are at most this many bytes apart.
const DIAGONAL_TOLERANCE: usize = 256;

/// The agreeing seeds must span this many bytes, which a running head or a stock phrase does not.
const MIN_SEED_SPAN: usize = 256;

/// The number of characters after a seed that are tried, if no seed suits a cut.
const MAX_EXTENSION_LEN: usize = 100;

/// The number of bits in the filter that rejects most k-mers before the hash table is asked.
const FILTER_BITS: u32 = 18;

/// Calls `visit` with the hash of each k-mer of `text`, and the byte offset of its middle letter.
fn for_each_kmer(text: &str, mut visit: impl FnMut(u64, usize)) {
    const RING: usize = K.next_power_of_two();
    let oldest_weight = BASE.wrapping_pow(K as u32);
    let mut ring = [(0_u64, 0); RING];
    let mut hash = 0_u64;
    let letters = text.char_indices().filter(|(_, c)| c.is_alphanumeric());
    for (count, (offset, letter)) in letters.enumerate() {
        let letter = u64::from(fold_case(letter));
        let oldest = ring[(count + RING - K) % RING].0;
        hash = hash.wrapping_add(letter).wrapping_sub(oldest.wrapping_mul(oldest_weight));
        hash = hash.wrapping_mul(BASE);
        ring[count % RING] = (letter, offset);
        if count + 1 >= K {
            visit(hash, ring[(count + 1 - K / 2) % RING].1);
        }
    }
}

/// Returns the last character boundary of `text` that is not after byte `at`.
pub(super) fn floor_boundary(text: &str, at: usize) -> usize {
    (0..=at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// A k-mer of the probe.
struct Kmer {
    /// Its first offset in the probe, and the offset in the observed text that is nearest to that.
    offsets: [usize; 2],
    /// Its number of occurrences in each window.
    counts: [usize; 2],
}

/// Returns the k-mers of a probe that occur in both texts, in the order of the truth. The probe starts at byte
/// `distance` of the truth, or is its end. The windows are twice as long as `distance`.
fn shared_kmers(texts: [&str; 2], distance: usize) -> Vec<Kmer> {
    let truth = texts[0];
    let start = floor_boundary(truth, distance.min(truth.len().saturating_sub(PROBE_LEN)));
    let mut kmers = HashMap::default();
    let mut filter = vec![0_u64; 1 << (FILTER_BITS - 6)];
    let filter_bit = |hash: u64| (hash >> (64 - FILTER_BITS)) as usize;
    for_each_kmer(&truth[start..floor_boundary(truth, start + PROBE_LEN)], |hash, offset| {
        kmers.entry(hash).or_insert(Kmer { offsets: [start + offset, usize::MAX], counts: [0; 2] });
        filter[filter_bit(hash) / 64] |= 1 << (filter_bit(hash) % 64);
    });
    for (side, text) in texts.into_iter().enumerate() {
        for_each_kmer(&text[..floor_boundary(text, 2 * distance)], |hash, offset| {
            if filter[filter_bit(hash) / 64] >> (filter_bit(hash) % 64) & 1 == 1
                && let Some(Kmer { offsets, counts }) = kmers.get_mut(&hash)
            {
                counts[side] += 1;
                if side == 1 && offset.abs_diff(offsets[0]) < offsets[1].abs_diff(offsets[0]) {
                    offsets[1] = offset;
                }
            }
        });
    }
    let mut shared = Vec::from_iter(kmers.into_values().filter(|kmer| kmer.counts[1] > 0));
    shared.sort_unstable_by_key(|kmer| kmer.offsets);
    shared
}

/// Returns the offsets of the `seeds` that are near their median diagonal.
fn agreeing<'a>(seeds: impl Iterator<Item = &'a Kmer>) -> Vec<[usize; 2]> {
    let diagonal = |offsets: &[usize; 2]| offsets[1] as isize - offsets[0] as isize;
    let mut seeds = Vec::from_iter(seeds.map(|seed| seed.offsets));
    let mut diagonals = Vec::from_iter(seeds.iter().map(diagonal));
    diagonals.sort_unstable();
    if let Some(&median) = diagonals.get(diagonals.len() / 2) {
        seeds.retain(|offsets| diagonal(offsets).abs_diff(median) <= DIAGONAL_TOLERANCE);
    }
    seeds
}

/// Returns an anchor about `distance` bytes into the truth, at which one of `rules` allows a cut in both texts.
/// The first rule is preferred.
pub(super) fn find_anchor(
    texts: [&str; 2],
    distance: usize,
    rules: [CutRule; 2],
) -> Option<[usize; 2]> {
    let kmers = shared_kmers(texts, distance);
    let mut seeds = agreeing(kmers.iter().filter(|kmer| kmer.counts == [1, 1]));
    let span = seeds.last().zip(seeds.first()).map_or(0, |(last, first)| last[0] - first[0]);
    if span < MIN_SEED_SPAN {
        // A text that repeats itself has no unique k-mers. If they recur so often that they fill the window,
        // the nearest occurrence is taken, unless it is a whole period away.
        let occurrences: usize = kmers.iter().map(|kmer| kmer.counts[0].min(kmer.counts[1])).sum();
        if occurrences < distance / 4 {
            return None;
        }
        let is_in_phase =
            |kmer: &&Kmer| kmer.offsets[0].abs_diff(kmer.offsets[1]) * kmer.counts[0] < distance;
        seeds = agreeing(kmers.iter().filter(is_in_phase));
    }
    // The texts also correspond for as long as they stay equal after a seed.
    let equal_after = |&[i, j]: &[usize; 2]| {
        let pairs = texts[0][i..].char_indices().zip(texts[1][j..].chars()).take(MAX_EXTENSION_LEN);
        pairs.take_while(|((_, a), b)| a == b).map(move |((offset, _), _)| [i + offset, j + offset])
    };
    rules.into_iter().find_map(|rule| {
        let is_allowed =
            |offsets: &[usize; 2]| rule(texts[0], offsets[0]) && rule(texts[1], offsets[1]);
        let mut extended = seeds.iter().step_by(K).flat_map(equal_after);
        seeds.iter().copied().find(is_allowed).or_else(|| extended.find(is_allowed))
    })
}
