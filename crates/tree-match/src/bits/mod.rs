//! A few plain edits need no index: the words lie end to end in vectors of bits, and each vector
//! passes over the text once. That finds where matches end, and a short pass back finds their starts.

mod scan;
mod starts;

use edit_core::engine::{parallel, simd};
use fearless_simd::{Level, dispatch};

use self::scan::Group;
use crate::scoring::Sort;
use crate::words::Words;

/// With more edits, longer words or larger tables than these, the tree is walked.
const MOST_EDITS: usize = 3;
const LONGEST: usize = 64;
const MOST_BYTES: usize = 64 << 20;

/// The places where matches of a word may end.
pub(crate) struct Ends {
    pub word: u32,
    pub places: Vec<u32>,
}

pub(crate) struct Bits {
    level: Level,
    swaps: bool,
    groups: Vec<Group>,
    /// The most characters in a match.
    pub longest: usize,
}

fn edits(words: &Words, word: usize) -> usize {
    words.limits[word].bound as usize
}

impl Bits {
    /// Takes the words that it can, and returns the others.
    pub fn new(words: &Words, kind: Sort) -> (Self, Vec<usize>) {
        // A vector has 512 bits, and a byte of tables for each eight of those and each symbol.
        let small =
            words.symbols.symbols().len().saturating_mul(words.letters.count()) / 8 <= MOST_BYTES;
        let (mut taken, rest): (Vec<usize>, _) = (0..words.limits.len()).partition(|&word| {
            matches!(kind, Sort::Edits { .. })
                && small
                && edits(words, word) <= MOST_EDITS
                && words.symbols[word].len() <= LONGEST
        });
        taken.sort_by_key(|&word| edits(words, word));
        let alike = taken.chunk_by(|&a, &b| edits(words, a) == edits(words, b));
        let groups =
            alike.flat_map(|alike| Group::pack(words, alike, edits(words, alike[0]))).collect();
        let longest = taken
            .iter()
            .map(|&word| words.symbols[word].len() + edits(words, word))
            .max()
            .unwrap_or(0);
        (
            Self {
                level: simd::level(),
                swaps: kind == Sort::Edits { swaps: true },
                groups,
                longest,
            },
            rest,
        )
    }

    /// By word.
    pub fn ends(&self, words: &Words, text: &str) -> Vec<Ends> {
        if self.groups.is_empty() {
            return Vec::new();
        }
        let (symbols, places): (Vec<u32>, Vec<u32>) = text
            .char_indices()
            .map(|(at, c)| (words.letters.of(c), (at + c.len_utf8()) as u32))
            .unzip();
        let found = parallel::map(self.groups.len(), |group| {
            let mut ends =
                dispatch!(self.level, simd => self.groups[group].scan(simd, self.swaps, &symbols));
            ends.iter_mut()
                .flat_map(|ends| &mut ends.places)
                .for_each(|at| *at = places[*at as usize]);
            ends
        });
        let mut ends = Vec::from_iter(found.into_iter().flatten());
        ends.sort_by_key(|end| end.word);
        ends
    }
}
