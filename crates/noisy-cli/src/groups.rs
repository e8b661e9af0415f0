//! The options that assign each page or utterance to a group, such as its speaker.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use hier_align::{Form, Normalization};
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_io::{Column, DocumentOptions, Format};
use noisy_kit::{GroupScores, Grouping, totals_by_group};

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

fn read_groups(path: &Path, context: &Context) -> Result<HashMap<String, String>> {
    let mut options = DocumentOptions::new();
    options.format = Some(Format::Kaldi);
    let page = context.files.open(path)?.document(&options)?;
    context.warn_all(&page.warnings);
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
    pub fn load(&self, source: &mut PairSource, context: &Context) -> Result<Option<Grouping>> {
        Ok(Some(match (&self.groups, &self.by, source) {
            (Some(path), ..) => Grouping::Table {
                file: Some(path.display().to_string()),
                groups: read_groups(path, context)?,
            },
            (_, None, _) => return Ok(None),
            (_, Some(column), PairSource::Table { group, .. }) => {
                *group = Some(column.clone());
                Grouping::Column
            }
            (_, Some(Column::Name(name)), _) if name == "speaker" => {
                Grouping::Speaker { after_last_colon: false }
            }
            _ => bail!(
                "only a table of --pairs has columns: pass --by speaker, or --groups with a file"
            ),
        }))
    }
}

/// Returns the totals of each group, and warns of groups that may be one.
pub fn group_totals(
    grouping: &Grouping,
    scored: &ScoredPages,
    context: &Context,
) -> Result<Vec<GroupScores>> {
    let groups = totals_by_group(grouping.labels(&scored.pages)?.into_iter().zip(scored.scores()));
    let letters = Normalization::new().form(Form::Nfkc).ignore_case(true).ignore_punctuation(true);
    let mut spellings = HashMap::new();
    for GroupScores { name, .. } in &groups {
        if let Some(other) = spellings.insert(letters.apply(name), name) {
            let problem = "two groups differ only in case or punctuation, and are kept apart";
            context
                .warn(Diagnostic::new(Kind::Grouping, problem).details(format!("{other}, {name}")));
        }
    }
    Ok(groups)
}
