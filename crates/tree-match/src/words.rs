//! The words as symbols, and what a match of each may cost.

use edit_core::engine::Strings;
use edit_core::{Alphabet, Symbol};

/// What makes a stretch a match of one word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    /// The cost of the word read as itself.
    pub perfect: f64,
    /// How much more a match may cost.
    pub bound: f64,
    /// The most characters in a match.
    pub longest: usize,
}

impl Limit {
    /// The cost to report for a path over so many characters, if it is a match.
    #[inline]
    pub fn admits(&self, path: f64, length: usize) -> Option<f64> {
        let cost = path - self.perfect;
        (cost <= self.bound && (1..=self.longest).contains(&length)).then_some(cost)
    }
}

pub(crate) struct Words {
    pub symbols: Strings,
    pub limits: Vec<Limit>,
    pub letters: Letters,
}

/// The numbers of the characters that the scoring or a word has. All others share the next number.
pub(crate) struct Letters {
    alphabet: Alphabet,
    ascii: [Symbol; 128],
}

impl Letters {
    pub fn new(alphabet: Alphabet) -> Self {
        let mut letters = Self { alphabet, ascii: [0; 128] };
        letters.ascii = std::array::from_fn(|byte| letters.look_up(char::from(byte as u8)));
        letters
    }

    pub fn count(&self) -> usize {
        self.alphabet.len() + 1
    }

    fn look_up(&self, c: char) -> Symbol {
        self.alphabet.lookup(c.encode_utf8(&mut [0; 4])).unwrap_or(self.alphabet.len() as Symbol)
    }

    #[inline]
    pub fn of(&self, c: char) -> Symbol {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.look_up(c))
    }
}
