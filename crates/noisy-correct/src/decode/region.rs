//! The decoder's output: the regions of a text that have other readings.

use std::ops::Range;

use crate::channel::EditId;
use crate::language::Context;
use crate::text::{Symbols, dehyphenated};

/// A possible truth of a region.
#[derive(Clone, Debug)]
pub(crate) struct Reading {
    /// The errors to undo, each with its position.
    pub edits: Vec<(usize, EditId)>,
    pub text: Vec<char>,
    /// The cost of the best path with this reading, minus that of the best path of all.
    pub slack: f32,
}

/// A word or a few words, with the readings that differ from what was observed.
pub(crate) struct Region {
    /// The observed symbols. The symbol after them is a separator.
    pub range: Range<usize>,
    /// The state of the language model before the region, on the best path.
    pub context: Context,
    /// The best reading comes first.
    pub readings: Vec<Reading>,
    /// Whether the first reading is on the best path. If not, that path leaves the region unchanged.
    pub is_changed: bool,
    /// The slack of the observed text, or infinity if the search did not reach it.
    pub unchanged_slack: f32,
}

/// Returns the symbols of `segment` on the best path through `regions`, without layout.
pub(crate) fn best_text(symbols: &Symbols, segment: Range<usize>, regions: &[Region]) -> Vec<char> {
    let mut text = Vec::with_capacity(segment.len());
    let mut copied = segment.start;
    for region in regions.iter().filter(|region| region.is_changed) {
        text.extend(symbols.without_layout(copied..region.range.start));
        text.extend(dehyphenated(&region.readings[0].text));
        copied = region.range.end;
    }
    text.extend(symbols.without_layout(copied..segment.end));
    text
}
