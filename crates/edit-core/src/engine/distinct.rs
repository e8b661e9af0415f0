//! Dense renumbering of the symbols of one string.

use foldhash::HashMap;

use crate::Symbol;

/// A string as a list of its distinct symbols and indices into that list. Work that depends only on a
/// symbol can then be done once for each distinct symbol.
#[derive(Debug, Default)]
pub struct Distinct {
    /// Each symbol once, in order of first appearance.
    pub symbols: Vec<Symbol>,
    /// For each position of the string, the index of its symbol in `symbols`.
    pub slots: Vec<u32>,
}

impl Distinct {
    /// Finds the distinct symbols of `string`.
    pub fn new(string: &[Symbol]) -> Self {
        let mut symbols = Vec::new();
        let mut indices = HashMap::default();
        let index_of = |&symbol: &Symbol| {
            *indices.entry(symbol).or_insert_with(|| {
                symbols.push(symbol);
                symbols.len() as u32 - 1
            })
        };
        let slots = string.iter().map(index_of).collect();
        Self { symbols, slots }
    }
}
