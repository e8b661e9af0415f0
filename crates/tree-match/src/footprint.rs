//! A measurement of the suffix tree search's memory, for comparison with Table 1 of Takasu (2006).

use crate::finder::Finder;
use crate::tree::{Cell, Traversal, suffix_array};

impl Finder {
    /// Searches `text`, and returns the number of table cells allocated and the total size in bytes of
    /// those cells, the word trie, the suffix array and the text. Returns `None` if no word uses the
    /// suffix tree search.
    #[doc(hidden)]
    pub fn footprint(&self, text: &str) -> Option<(usize, usize)> {
        let trie = self.trie.as_ref()?;
        let suffixes = suffix_array(text);
        let mut traversal = Traversal::new(trie, &self.words);
        traversal.run(text, &suffixes, 0..suffixes.len());
        let cells = traversal.allocated_cells();
        let bytes =
            cells * size_of::<Cell>() + trie.bytes() + size_of_val(&suffixes[..]) + text.len();
        Some((cells, bytes))
    }
}
