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
