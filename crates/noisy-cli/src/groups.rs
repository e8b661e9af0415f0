//! The options that assign each page or utterance to a group, such as its speaker.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use hier_align::{Form, Normalization};
use noisy_io::{Column, DocumentOptions, Format};
use noisy_kit::{GroupScores, speaker_of, totals_by_group};

use crate::context::Context;
use crate::scored_pages::ScoredPages;
use crate::text_pairs::PairSource;

#[derive(Debug, clap::Args)]
pub struct GroupArgs {
    /// Group by this column of --pairs, and print the totals of each group. For utterances with ids, "speaker" is
    /// the id up to its first - or _
    #[arg(long, value_name = "COLUMN")]
    by: Option<Column>,
    /// Group as this file says, and print the totals of each group. A line of FILE has an id or a page, then its group, as in
    /// Kaldi's utt2spk
    #[arg(long, value_name = "FILE", conflicts_with = "by")]
    groups: Option<PathBuf>,
}

/// Where the group of a page comes from.
pub enum Grouping<'a> {
    /// A column of the table of pairs.
    Column,
    /// The start of its id.
    Speaker,
    /// A file, which has been read into a map from names to groups.
    File(&'a Path, HashMap<String, String>),
}

fn read_groups(path: &Path, context: &Context) -> Result<HashMap<String, String>> {
    let mut options = DocumentOptions::new();
    options.format = Some(Format::Kaldi);
    let page = context.files.open(path)?.document(&options)?;
    context.warn_all(&page.notes);
    let mut groups = HashMap::new();
    for row in page.utterances().unwrap_or_default() {
        let (file, line, id) = (path.display(), row.line, &row.id);
        ensure!(!row.text.is_empty(), "{file}:{line}: expected a name, white space and a group");
        let other = groups.insert(id.clone(), row.text.clone()).filter(|other| *other != row.text);
        ensure!(other.is_none(), "{file}:{line}: {id} has a second group: keep one");
    }
    Ok(groups)
}

impl GroupArgs {
    pub fn path(&self) -> Option<&Path> {
        self.groups.as_deref()
    }

    /// Returns the grouping that the user asked for, and makes `source` read its column.
    pub fn load(&self, source: &mut PairSource, context: &Context) -> Result<Option<Grouping<'_>>> {
        Ok(Some(match (&self.groups, &self.by, source) {
            (Some(path), ..) => Grouping::File(path, read_groups(path, context)?),
            (_, None, _) => return Ok(None),
            (_, Some(column), PairSource::Table { group, .. }) => {
                *group = Some(column.clone());
                Grouping::Column
            }
            (_, Some(Column::Name(name)), _) if name == "speaker" => Grouping::Speaker,
            _ => bail!(
                "only a table of --pairs has columns: pass --by speaker, or --groups with a file"
            ),
        }))
    }
}

impl Grouping<'_> {
    /// Returns the group of each page.
    pub fn labels<'a>(&'a self, scored: &'a ScoredPages) -> Result<Vec<&'a str>> {
        let mut labels = Vec::new();
        for (index, page) in scored.scores().enumerate() {
            let name = scored.id(index);
            let label = match self {
                Self::Column => &scored.groups[index],
                Self::Speaker => speaker_of(name).ok_or_else(|| {
                    anyhow!(
                        "the id {name} has no - or _ after a speaker: pass --groups with a file"
                    )
                })?,
                Self::File(path, groups) => groups
                    .get(&page.name)
                    .or(groups.get(name))
                    .ok_or_else(|| anyhow!("{}: {name} has no group", path.display()))?,
            };
            labels.push(label);
        }
        Ok(labels)
    }

    pub fn totals(&self, scored: &ScoredPages, context: &Context) -> Result<Vec<GroupScores>> {
        let groups = totals_by_group(self.labels(scored)?.into_iter().zip(scored.scores()));
        let mut spellings = HashMap::new();
        for GroupScores { name, .. } in &groups {
            let letters =
                Normalization::new().form(Form::Nfkc).ignore_case(true).ignore_punctuation(true);
            if let Some(other) = spellings.insert(letters.apply(name), name) {
                context.warn(format!("two groups differ only in case or punctuation, and are kept apart ({other}, {name})"));
            }
        }
        Ok(groups)
    }
}
