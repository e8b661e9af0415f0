//! Many interned strings in one allocation.

use std::ops::Index;

use crate::Symbol;

/// A list of interned strings.
#[derive(Clone, Debug, Default)]
pub struct Strings {
    symbols: Vec<Symbol>,
    ends: Vec<usize>,
}

impl Strings {
    /// Adds the string that `write` appends to its argument.
    pub fn push_with(&mut self, write: impl FnOnce(&mut Vec<Symbol>)) {
        write(&mut self.symbols);
        self.ends.push(self.symbols.len());
    }

    /// The number of strings.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no string.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The symbols of all the strings, end to end.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// The strings in order.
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
