//! The positions in a text at which approximate matches of many words end.
//!
//! **Method.** The bit-parallel simulation of the Levenshtein automaton by Wu and Manber (1992), which
//! extends Shift-And to `k` edits, with an optional term for adjacent transpositions. Words are packed end
//! to end into a vector of 512 bits, with one bit for each symbol. No word crosses a 64-bit lane.
//!
//! **Complexity.** `O(k + 1)` vector operations for each symbol of the text and each automaton.
//!
//! **Invariant.** A bit of row `d` is set if its word, up to and including that symbol, matches a suffix
//! of the text read so far with at most `d` edits. So no match is missed. A shift carries the last bit of
//! one word into the first bit of the next, which is harmless, because every first bit is set after a
//! shift anyway. Only the transposition term can set a bit wrongly. The backward pass in `starts`
//! computes exact distances, and so rejects those false positives.

use edit_core::Symbol;
use fearless_simd::prelude::*;
use fearless_simd::u64x8;

use crate::words::Words;

/// The maximum number of edits for which an automaton is compiled.
pub(super) const MAX_EDITS: usize = 3;

/// The maximum number of symbols in a word, which is the width of a lane.
pub(super) const MAX_WORD_LEN: usize = 64;

const LANES: usize = 8;
const VECTOR_BITS: usize = 64 * LANES;

/// The number of text symbols that the inner loop reads before its buffer of matches is emptied.
const CHUNK_LEN: usize = 128;

/// The positions at which matches of one word may end.
pub(crate) struct MatchEnds {
    pub word: u32,
    /// [`Automaton::scan`] gives the index of each match's last symbol. The scanner converts that to the
    /// byte offset after the symbol.
    pub positions: Vec<u32>,
}

/// One bit for each symbol of the packed words.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Mask([u64; LANES]);

impl Mask {
    fn set(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }
}

/// The tables of as many words as fit in one vector.
pub(super) struct Automaton {
    max_edits: usize,
    /// For each symbol of the alphabet, the bits at which the words have that symbol.
    match_masks: Vec<Mask>,
    /// The bit of each word's first symbol.
    first_bits: Mask,
    /// The bit of each word's last symbol.
    last_bits: Mask,
    /// For each bit in `last_bits`, the index of the word that ends there.
    word_at_bit: Vec<u32>,
}

/// The active states of an automaton. Row `d` holds those that are reached with at most `d` edits.
#[derive(Clone, Copy)]
struct State<S: Simd, const ROWS: usize> {
    rows: [u64x8<S>; ROWS],
    /// For each row, the bits that will be reached if the next text symbol completes a transposition.
    half_transposed: [u64x8<S>; ROWS],
}

impl Automaton {
    /// Packs the words whose indices are in `included` into as many automata as they need.
    pub fn pack(words: &Words, included: &[usize], max_edits: usize) -> Vec<Self> {
        let mut automata = Vec::<Self>::new();
        // The first free bit of the last automaton. The initial value makes the first word start one.
        let mut next_bit = VECTOR_BITS;
        for &word in included {
            let symbols = &words.symbols[word];
            if next_bit % 64 + symbols.len() > 64 {
                next_bit = next_bit.next_multiple_of(64);
            }
            if next_bit == VECTOR_BITS {
                automata.push(Self {
                    max_edits,
                    match_masks: vec![Mask::default(); words.symbol_map.symbol_count()],
                    first_bits: Mask::default(),
                    last_bits: Mask::default(),
                    word_at_bit: vec![0; VECTOR_BITS],
                });
                next_bit = 0;
            }
            let automaton = automata.last_mut().expect("the first word starts an automaton");
            let last_bit = next_bit + symbols.len() - 1;
            for (bit, &symbol) in (next_bit..).zip(symbols) {
                automaton.match_masks[symbol as usize].set(bit);
            }
            automaton.first_bits.set(next_bit);
            automaton.last_bits.set(last_bit);
            automaton.word_at_bit[last_bit] = word as u32;
            next_bit = last_bit + 1;
        }
        automata
    }

    /// Returns, for each word that has any, the indices in `text` of the last symbols of its matches.
    #[inline(always)]
    pub fn scan<S: Simd>(&self, simd: S, transpositions: bool, text: &[Symbol]) -> Vec<MatchEnds> {
        let ends_by_bit = match (self.max_edits, transpositions) {
            (0, _) => self.scan_with_rows::<S, 1, false>(simd, text),
            (1, false) => self.scan_with_rows::<S, 2, false>(simd, text),
            (1, true) => self.scan_with_rows::<S, 2, true>(simd, text),
            (2, false) => self.scan_with_rows::<S, 3, false>(simd, text),
            (2, true) => self.scan_with_rows::<S, 3, true>(simd, text),
            (_, false) => self.scan_with_rows::<S, 4, false>(simd, text),
            (_, true) => self.scan_with_rows::<S, 4, true>(simd, text),
        };
        (self.word_at_bit.iter().zip(ends_by_bit))
            .filter(|(_, positions)| !positions.is_empty())
            .map(|(&word, positions)| MatchEnds { word, positions })
            .collect()
    }

    /// Scans `text` with up to `ROWS - 1` edits. Returns, for each bit, the indices in `text` at which the
    /// word that ends at that bit matched.
    #[inline(always)]
    fn scan_with_rows<S: Simd, const ROWS: usize, const TRANSPOSITIONS: bool>(
        &self,
        simd: S,
        text: &[Symbol],
    ) -> Vec<Vec<u32>> {
        let first_bits = u64x8::load_array_ref(simd, &self.first_bits.0);
        let zero = u64x8::splat(simd, 0);
        let mut state = State { rows: [zero; ROWS], half_transposed: [zero; ROWS] };
        // Before any text, `d` deletions reach the first `d` symbols. Here and below, adding a vector to
        // itself shifts each lane by one bit.
        for d in 1..ROWS {
            state.rows[d] = (state.rows[d - 1] + state.rows[d - 1]) | first_bits;
        }
        let mut ends_by_bit = vec![Vec::new(); VECTOR_BITS];
        let mut buffer = [(Mask::default(), 0); CHUNK_LEN];
        for (chunk_start, chunk) in (0..).step_by(CHUNK_LEN).zip(text.chunks(CHUNK_LEN)) {
            let count = self.scan_chunk::<S, ROWS, TRANSPOSITIONS>(
                simd,
                &mut state,
                (chunk_start, chunk),
                &mut buffer,
            );
            record_matches(&buffer[..count], &mut ends_by_bit);
        }
        ends_by_bit
    }

    /// Advances `state` over one chunk of the text. For each symbol at which any word matches, writes the
    /// last bits of the matching words and the symbol's index to `buffer`. Returns the number of entries.
    ///
    /// It is never inlined, so that its loop contains no calls and the rows stay in registers.
    #[inline(never)]
    fn scan_chunk<S: Simd, const ROWS: usize, const TRANSPOSITIONS: bool>(
        &self,
        simd: S,
        state: &mut State<S, ROWS>,
        (chunk_start, chunk): (u32, &[Symbol]),
        buffer: &mut [(Mask, u32); CHUNK_LEN],
    ) -> usize {
        simd.vectorize(
            #[inline(always)]
            || {
                let [first_bits, last_bits] = [&self.first_bits, &self.last_bits].map(
                    #[inline(always)]
                    |mask| u64x8::load_array_ref(simd, &mask.0),
                );
                let State { mut rows, mut half_transposed } = *state;
                let zero = u64x8::splat(simd, 0);
                let match_masks = &self.match_masks[..];
                let mut count = 0;
                // Each row advanced by one symbol of its words, with a new match started in every word.
                let mut shifted = rows.map(
                    #[inline(always)]
                    |row| (row + row) | first_bits,
                );
                for (position, &symbol) in (chunk_start..).zip(chunk) {
                    let match_mask = u64x8::load_array_ref(simd, &match_masks[symbol as usize].0);
                    // The bits that one more edit reaches from row `d - 1`.
                    let mut by_edit = zero;
                    // The value of `shifted[d - 1]` before this text symbol.
                    let mut old_shifted = zero;
                    for d in 0..ROWS {
                        let mut row = (shifted[d] & match_mask) | by_edit;
                        if TRANSPOSITIONS && d > 0 {
                            // A transposition reads the second symbol of a pair, and then the first.
                            row |= half_transposed[d] & (match_mask + match_mask);
                            half_transposed[d] = (old_shifted + old_shifted) & match_mask;
                        }
                        old_shifted = shifted[d];
                        shifted[d] = (row + row) | first_bits;
                        // The three terms are an insertion, a substitution and a deletion.
                        by_edit = rows[d] | old_shifted | shifted[d];
                        rows[d] = row;
                    }
                    // The entry is always written, and kept only if a word matched. A branch here would
                    // often be mispredicted.
                    let matched = rows[ROWS - 1] & last_bits;
                    buffer[count % CHUNK_LEN] = (Mask(matched.to_array()), position);
                    count += usize::from(!matched.simd_eq(0).all_true());
                }
                *state = State { rows, half_transposed };
                count
            },
        )
    }
}

/// Appends the text position of each entry of `buffer` to the list of every bit that is set in its mask.
#[inline(always)]
fn record_matches(buffer: &[(Mask, u32)], ends_by_bit: &mut [Vec<u32>]) {
    for (matched, position) in buffer {
        let mut nonzero_lanes =
            (0..LANES).fold(0_u32, |lanes, lane| lanes | u32::from(matched.0[lane] != 0) << lane);
        while nonzero_lanes != 0 {
            let lane = nonzero_lanes.trailing_zeros() as usize;
            let mut bits = matched.0[lane];
            while bits != 0 {
                ends_by_bit[64 * lane + bits.trailing_zeros() as usize].push(*position);
                bits &= bits - 1;
            }
            nonzero_lanes &= nonzero_lanes - 1;
        }
    }
}
