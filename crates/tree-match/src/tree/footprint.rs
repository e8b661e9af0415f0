//! What a walk holds in memory, for the paper's Table 1.

use crate::Finder;
use crate::block::suffix_array;

use super::column::Cell;
use super::walk::Walk;

impl Finder {
    /// The most cells that a search of `text` keeps, and the bytes of those and of both trees.
    #[doc(hidden)]
    pub fn footprint(&self, text: &str) -> Option<(usize, usize)> {
        let (graph, suffixes) = (self.graph.as_ref()?, suffix_array(text));
        let mut walk = Walk::new(graph, &self.words);
        walk.run(text, &suffixes, 0..suffixes.len());
        let cells: usize = walk.columns.iter().map(Vec::capacity).sum();
        Some((
            cells,
            cells * size_of::<Cell>() + graph.bytes() + size_of_val(&suffixes[..]) + text.len(),
        ))
    }
}
