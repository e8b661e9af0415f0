//! Totals of the pages or utterances that share a label, such as their speaker.

use std::collections::BTreeMap;

use hier_align::ErrorRate;
use serde::Serialize;

use super::page_scores::PageScores;
use super::pooled::UtteranceCounts;

/// The summed counts of one group.
#[derive(Clone, Debug, Default, Serialize)]
pub struct GroupScores {
    /// The label that the members share.
    pub name: String,
    /// The character errors.
    pub characters: ErrorRate,
    /// The word errors.
    pub words: ErrorRate,
    /// The number of members, and of those with a word error.
    pub utterances: UtteranceCounts,
}

/// Returns the speaker of an utterance by sclite's convention: its id up to the first `-`, or else the first `_`.
pub fn speaker_of(id: &str) -> Option<&str> {
    Some(id.split_once('-').or_else(|| id.split_once('_'))?.0)
}

/// Sums the `(label, page)` pairs by label, and sorts the groups by it.
pub fn totals_by_group<'a>(
    pages: impl Iterator<Item = (&'a str, &'a PageScores)>,
) -> Vec<GroupScores> {
    let mut groups: BTreeMap<&str, GroupScores> = BTreeMap::new();
    for (label, page) in pages {
        let group = groups.entry(label).or_default();
        group.characters += page.scores.characters;
        group.words += page.scores.words;
        group.utterances.add(page);
    }
    groups.into_iter().map(|(name, group)| GroupScores { name: name.into(), ..group }).collect()
}
