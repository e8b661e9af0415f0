//! The search words as symbols, and the conditions that a match of each word must meet.

use edit_core::engine::Strings;
use edit_core::engine::characters::fold_case;
use edit_core::{Alphabet, Symbol};

/// The conditions under which a substring of the text is a match of one word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MatchLimits {
    /// The cost of the best alignment of the word with itself. Reported costs are relative to it.
    pub self_cost: f64,
    /// The maximum relative cost of a match. It already includes the tolerance for rounding.
    pub max_cost: f64,
    /// The maximum number of characters in a match.
    pub max_len: usize,
}

impl MatchLimits {
    /// Returns the relative cost of a substring of `length` characters whose best alignment with the
    /// word costs `path_cost`. Returns `None` if the substring is not a match.
    #[inline]
    pub fn match_cost(&self, path_cost: f64, length: usize) -> Option<f64> {
        let cost = path_cost - self.self_cost;
        (cost <= self.max_cost && (1..=self.max_len).contains(&length)).then_some(cost)
    }

    /// Returns the maximum number of edits in a match under unit costs.
    #[inline]
    pub fn max_edits(&self) -> usize {
        self.max_cost as usize
    }
}

/// The preprocessed search words. `symbols` and `limits` are indexed by word.
pub(crate) struct Words {
    pub symbols: Strings,
    pub limits: Vec<MatchLimits>,
    pub symbol_map: SymbolMap,
}

/// The mapping from characters of the text to symbols. Each character that occurs in the scoring or in
/// a word has its own symbol, and all other characters share one extra symbol.
pub(crate) struct SymbolMap {
    alphabet: Alphabet,
    /// If true, a character has the symbol of its lower-case form.
    folds_case: bool,
    /// The symbols of the ASCII characters, cached for speed.
    ascii: [Symbol; 128],
}

impl SymbolMap {
    pub fn new(alphabet: Alphabet, folds_case: bool) -> Self {
        let mut map = Self { alphabet, folds_case, ascii: [0; 128] };
        map.ascii = std::array::from_fn(|byte| map.look_up(char::from(byte as u8)));
        map
    }

    /// Returns the number of symbols, including the one for unknown characters.
    pub fn symbol_count(&self) -> usize {
        self.alphabet.len() + 1
    }

    fn look_up(&self, c: char) -> Symbol {
        let c = if self.folds_case { fold_case(c) } else { c };
        self.alphabet.lookup(c.encode_utf8(&mut [0; 4])).unwrap_or(self.alphabet.len() as Symbol)
    }

    #[inline]
    pub fn symbol_of(&self, c: char) -> Symbol {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.look_up(c))
    }
}
