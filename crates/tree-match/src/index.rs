//! An index of one text, which several finders can search.

use std::fmt;

use crate::error::Error;
use crate::finder::Finder;
use crate::occurrence::{LineCursor, Occurrence, SourceWindow};
use crate::preprocess::{Preprocessing, ProcessedText};
use crate::tree::suffix_array;

/// The maximum size of an indexed text. Offsets have 32 bits, and normalisation can triple the size.
const MAX_TEXT_BYTES: usize = 1 << 30;

/// A text with its suffix array. It takes about six bytes of memory for each byte of the text.
/// [`Finder::index`] creates it.
///
/// ```
/// use tree_match::{CostTable, Finder};
///
/// let costs = CostTable::builder().cost("m", "rn", 0.5).build()?;
/// let (ships, ports) = (Finder::new(["steamer"], &costs)?, Finder::new(["Bremen"], &costs)?);
/// let index = ships.index("a stearner from Brernen")?;
/// assert_eq!(ships.find_in(&index)?[0].text, "stearner");
/// assert_eq!(ports.find_in(&index)?[0].text, "Brernen");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct TextIndex {
    source: String,
    preprocessing: Preprocessing,
    processed: ProcessedText,
    /// The suffix array of the processed text.
    suffixes: Vec<u32>,
}

impl TextIndex {
    /// Returns the text as it was given.
    pub fn text(&self) -> &str {
        &self.source
    }
}

impl Finder {
    /// Indexes `text`. Any finder with the same `join_lines` and `normalize` options can search
    /// the index.
    ///
    /// # Errors
    ///
    /// Returns [`Error::LongText`] if `text` is larger than 1 GiB.
    pub fn index(&self, text: impl Into<String>) -> Result<TextIndex, Error> {
        let source = text.into();
        if source.len() > MAX_TEXT_BYTES {
            return Err(Error::LongText { bytes: source.len() });
        }
        let preprocessing = self.options.preprocessing;
        let processed = ProcessedText::new(&source, preprocessing);
        Ok(TextIndex { suffixes: suffix_array(&processed.text), source, preprocessing, processed })
    }

    /// Returns the same occurrences as [`find`](Self::find) on the text of `index`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OtherIndex`] if the index was made with different `join_lines` or
    /// `normalize` options.
    pub fn find_in<'a>(&'a self, index: &'a TextIndex) -> Result<Vec<Occurrence<'a>>, Error> {
        let TextIndex { source, preprocessing, processed, suffixes } = index;
        if *preprocessing != self.options.preprocessing {
            return Err(Error::OtherIndex);
        }
        let block = self.search_block(&processed.text, 0..processed.text.len(), Some(suffixes));
        let matches = self.select_matches(processed, &[block], usize::MAX, &mut Vec::new());
        Ok(SourceWindow { source, offset: 0, processed }
            .occurrences(matches, &self.original_words, Some(source), &mut LineCursor::default())
            .collect())
    }
}

impl fmt::Debug for TextIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextIndex").field("bytes", &self.source.len()).finish_non_exhaustive()
    }
}
