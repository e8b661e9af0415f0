//! A text prepared for many searches.

use std::fmt;

use crate::block::suffix_array;
use crate::reading::{Reading, View};
use crate::tape::{Cursor, Tape};
use crate::{Error, Finder, Occurrence};

/// A text with its suffix array, which takes about six bytes for each of its own. Made by
/// [`Finder::index`].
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
    reading: Reading,
    view: View,
    suffixes: Vec<u32>,
}

impl TextIndex {
    /// The text.
    pub fn text(&self) -> &str {
        &self.source
    }
}

impl Finder {
    /// Indexes `text` for any finder with the same `ignore_case`, `join_lines` and `normalize`.
    pub fn index(&self, text: impl Into<String>) -> Result<TextIndex, Error> {
        let (source, reading) = (text.into(), self.options.reading);
        // Normalising can triple a text, and places are kept in 32 bits.
        if source.len() > 1 << 30 {
            return Err(Error::LongText { bytes: source.len() });
        }
        let view = View::of(&source, reading);
        Ok(TextIndex { suffixes: suffix_array(&view.text), source, reading, view })
    }

    /// What [`find`](Self::find) gives for the text of `index`.
    pub fn find_in<'a>(&'a self, index: &'a TextIndex) -> Result<Vec<Occurrence<'a>>, Error> {
        let TextIndex { source, reading, view, suffixes } = index;
        if *reading != self.options.reading {
            return Err(Error::OtherIndex);
        }
        let block = self.search(&view.text, 0..view.text.len(), Some(suffixes));
        let found = self.settle(view, &[block], usize::MAX, &mut Vec::new());
        Ok(Tape { source, base: 0, view }
            .occurrences(found, &self.given, Some(source), &mut Cursor::default())
            .collect())
    }
}

impl fmt::Debug for TextIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextIndex").field("bytes", &self.source.len()).finish_non_exhaustive()
    }
}
