//! Many interned strings in one allocation.

use std::ops::Index;

use crate::Symbol;

/// A list of interned strings, stored end to end.
#[derive(Clone, Debug, Default)]
pub struct Strings {
    symbols: Vec<Symbol>,
    /// For each string, the index in `symbols` just past its end.
    ends: Vec<usize>,
}

impl Strings {
    /// Adds the string that `write` appends to its argument.
    pub fn push_with(&mut self, write: impl FnOnce(&mut Vec<Symbol>)) {
        write(&mut self.symbols);
        self.ends.push(self.symbols.len());
    }

    /// Returns the number of strings.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Returns true if there are no strings.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Returns the symbols of all the strings, concatenated.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// Returns the strings sorted by length and then by their first symbols, with each one's index in this
    /// list. Strings that are close in that order tend to read the same parts of an index.
    pub(crate) fn sorted(&self) -> (Self, Vec<usize>) {
        let key = |string: &[Symbol]| {
            let prefix = string.iter().take(6).fold(0, |key, &s| key << 8 | u64::from(s as u8));
            (string.len() as u64) << 48 | prefix
        };
        let mut keyed: Vec<(u64, usize)> = self.iter().map(key).zip(0..).collect();
        keyed.sort_unstable_by_key(|&(key, _)| key);
        let order: Vec<usize> = keyed.iter().map(|&(_, index)| index).collect();
        let mut sorted = Self {
            symbols: Vec::with_capacity(self.symbols.len()),
            ends: Vec::with_capacity(self.len()),
        };
        for &index in &order {
            sorted.push_with(|symbols| symbols.extend(&self[index]));
        }
        (sorted, order)
    }

    /// Iterates over the strings in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Symbol]> {
        (0..self.len()).map(|index| &self[index])
    }
}

impl Index<usize> for Strings {
    type Output = [Symbol];

    #[inline]
    fn index(&self, index: usize) -> &[Symbol] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.symbols[start..self.ends[index]]
    }
}
