//! The list of words that are never changed.

use std::collections::BTreeSet;

use edit_core::engine::characters::{fold_case, is_unspaced_script, is_word_character};
use foldhash::HashSet;

use super::symbols::{Role, Symbols};

/// Words and phrases, case-folded.
#[derive(Clone, Default)]
pub(crate) struct ProtectedWords {
    entries: HashSet<Vec<char>>,
    lengths: BTreeSet<usize>,
}

impl ProtectedWords {
    pub fn insert(&mut self, word: &str) {
        let symbols = Symbols::new(word);
        let folded = Vec::from_iter(symbols.without_layout(1..symbols.len() - 1).map(fold_case));
        if !folded.is_empty() {
            self.lengths.insert(folded.len());
            self.entries.insert(folded);
        }
    }

    /// Marks every occurrence of an entry as a whole word, even if it is hyphenated. The symbols on
    /// either side are kept too, since editing them could join the word to something else.
    pub fn protect(&self, symbols: &mut Symbols) {
        if self.entries.is_empty() {
            return;
        }
        let positions = Vec::from_iter((0..symbols.len()).filter(|&at| !symbols.is_layout(at)));
        let folded = Vec::from_iter(positions.iter().map(|&at| fold_case(symbols.chars[at])));
        let joins = |c: char| is_word_character(c) && !is_unspaced_script(c);
        let is_boundary = |at: usize| !(joins(folded[at - 1]) && joins(folded[at]));
        for start in (1..folded.len()).filter(|&start| is_boundary(start)) {
            for end in self.lengths.range(..folded.len() - start).map(|length| start + length) {
                if !is_boundary(end) || !self.entries.contains(&folded[start..end]) {
                    continue;
                }
                let word = positions[start]..positions[end - 1] + 1;
                for at in word.start - 1..word.end + 1 {
                    if word.contains(&at) && !symbols.ends_line(at) {
                        symbols.roles[at] = Role::Protected;
                    } else if symbols.roles[at] == Role::Editable {
                        symbols.roles[at] = Role::Fixed;
                    }
                }
            }
        }
    }
}
