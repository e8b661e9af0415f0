//! The group of each page or utterance, such as its speaker, and the totals of each group.

use std::collections::{BTreeMap, HashMap};

use hier_align::ErrorRate;
use noisy_io::diagnostic::{Diagnostic, Kind, Setting};
use serde::Serialize;

use super::page::PageReport;
use super::page_scores::PageScores;
use super::pooled::UtteranceCounts;
use crate::error::Result;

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
pub(super) fn speaker_of(id: &str) -> Option<&str> {
    Some(id.split_once('-').or_else(|| id.split_once('_'))?.0)
}

/// Where the group of a page comes from.
#[derive(Clone, Debug)]
pub enum Grouping {
    /// A column of the table of pairs.
    Column,
    /// The speaker that its id names.
    Speaker {
        /// If true, only what follows the last colon of the id is read, so that the speaker of `a:b-1` is `b`.
        after_last_colon: bool,
    },
    /// A table that gives the group for the page's name, or else for its id.
    Table {
        /// The name of the table's file, if it has one.
        file: Option<String>,
        /// The group for each name or id.
        groups: HashMap<String, String>,
    },
}

impl Grouping {
    /// Returns the group of each of `pages`.
    ///
    /// # Errors
    ///
    /// Fails if a page has none.
    pub fn labels<'a>(&'a self, pages: &'a [PageReport]) -> Result<Vec<&'a str>> {
        pages
            .iter()
            .map(|page| self.label(page).ok_or_else(|| self.no_group(page).into()))
            .collect()
    }

    fn label<'a>(&'a self, page: &'a PageReport) -> Option<&'a str> {
        match self {
            Self::Column => page.group.as_deref(),
            Self::Speaker { after_last_colon: false } => speaker_of(page.id()),
            Self::Speaker { after_last_colon: true } => speaker_of(page.id().rsplit(':').next()?),
            Self::Table { groups, .. } => {
                groups.get(&page.page.name).or_else(|| groups.get(page.id())).map(String::as_str)
            }
        }
    }

    fn no_group(&self, page: &PageReport) -> Diagnostic {
        let id = page.id();
        let unlisted = Diagnostic::new(Kind::Grouping, format!("{id} has no group"));
        match self {
            Self::Speaker { .. } => {
                let problem = format!("the id {id} has no - or _ after a speaker");
                Diagnostic::new(Kind::Grouping, problem).remedy(Setting::GroupTable)
            }
            Self::Table { file: Some(file), .. } => unlisted.at(file),
            _ => unlisted,
        }
    }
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
