//! The tables, JSON and aligned lines that `noisy eval` prints.

use std::collections::BTreeMap;

use anyhow::Result;
use hier_align::ErrorRate;
use noisy_kit::{GroupScores, PageKind, PooledScores, Statistic};
use noisy_report::labels::{
    AccuracyRow, BOUNDARY_NOTE, accuracy_rows, empty_label, figure_label, name_heading,
};
use noisy_report::{aligned_lines, format_interval};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::output::Cell::{self, Count, Ratio, Text};
use crate::output::{Output, OutputFormat};
use crate::scored_pages::ScoredPages;

/// Returns the substitutions, deletions and insertions.
fn edit_cells(counts: ErrorRate) -> [Cell<'static>; 3] {
    [counts.substitutions, counts.deletions, counts.insertions].map(Count)
}

/// The headings of [`rate_cells`]. A terminal has room only for those of the first array.
const RATE_HEADINGS: [[&str; 12]; 2] = [
    [
        "CER",
        "Errors",
        "Characters",
        "WER",
        "Errors",
        "Words",
        "Word S",
        "D",
        "I",
        "Char. S",
        "D",
        "I",
    ],
    [
        "CER",
        "Character errors",
        "Characters",
        "WER",
        "Word errors",
        "Words",
        "Word substitutions",
        "Word deletions",
        "Word insertions",
        "Character substitutions",
        "Character deletions",
        "Character insertions",
    ],
];

fn rate_headings(out: &Output) -> &'static [&'static str] {
    &RATE_HEADINGS[usize::from(out.format != OutputFormat::Terminal)]
}

/// Returns the cells that the row of a page and that of a group share.
fn rate_cells(characters: ErrorRate, words: ErrorRate) -> Vec<Cell<'static>> {
    let totals =
        |counts: ErrorRate| [Ratio(counts.rate()), Count(counts.errors), Count(counts.truth)];
    [totals(characters), totals(words), edit_cells(words), edit_cells(characters)].concat()
}

pub fn print_pages(out: &mut Output, scored: &ScoredPages) -> Result<()> {
    out.header(&[&[name_heading(scored.kind)], rate_headings(out), &["Note"]].concat())?;
    for page in scored.scores() {
        let rates = rate_cells(page.scores.characters, page.scores.words);
        out.row(&[&[Text(&page.name)], &rates[..], &[Text(empty_label(page))]].concat())?;
    }
    Ok(())
}

pub fn print_groups(out: &mut Output, groups: &[GroupScores], kind: PageKind) -> Result<()> {
    let members = format!("{}s", name_heading(kind));
    out.header(&[&["Group"], rate_headings(out), &[&members, "With an error"]].concat())?;
    for GroupScores { name, characters, words, utterances } in groups {
        let members = [Count(utterances.truth), Ratio(utterances.rate)];
        out.row(&[&[Text(name)], &rate_cells(*characters, *words)[..], &members].concat())?;
    }
    Ok(())
}

pub fn print_alignments(out: &mut Output, scored: &ScoredPages) -> Result<()> {
    for page in scored.pages.iter().filter(|page| page.page.scores.words.errors > 0) {
        out.raw(aligned_lines(page, out.colour).as_bytes())?;
    }
    Ok(())
}

fn print_error_rates(out: &mut Output, scored: &ScoredPages, pooled: &PooledScores) -> Result<()> {
    let has_several = scored.pages.len() > 1;
    let title = if has_several {
        format!("{} {}", scored.pages.len(), scored.kind.plural())
    } else {
        String::new()
    };
    let rate = if has_several { "Pooled" } else { "Rate" };
    let header = [&title, rate, "Errors", "Sub.", "Del.", "Ins.", "Out of", "95% interval", "Mean"];
    let width = if has_several { header.len() } else { header.len() - 2 };
    out.header(&header[..width])?;
    let mut print = |statistic: &Statistic, [errors, total]: [usize; 2], edits: [Cell; 3]| {
        let estimate = statistic.estimate;
        let interval = format_interval(estimate.pooled_interval);
        let start = [Text(figure_label(statistic.figure)), Ratio(estimate.pooled), Count(errors)];
        let end = [Count(total), Text(&interval), Ratio(estimate.mean)];
        out.row(&[start, edits, end].concat()[..width])
    };
    for (statistic, counts) in pooled.error_rates() {
        print(statistic, [counts.errors, counts.truth], edit_cells(counts))?;
    }
    if let Some((statistic, counts)) = pooled.sentence_error_rate() {
        print(statistic, [counts.errors, counts.truth], [Cell::Number(None); 3])?;
    }
    Ok(())
}

/// Prints the totals for a terminal: the groups, a table of error rates, and one of precision, recall and F1.
pub fn print_summary(
    out: &mut Output,
    scored: &ScoredPages,
    groups: Option<&[GroupScores]>,
) -> Result<()> {
    if let Some(groups) = groups {
        print_groups(out, groups, scored.kind)?;
        out.raw(b"\n")?;
    }
    let pooled = PooledScores::new(scored.scores(), scored.kind);
    print_error_rates(out, scored, &pooled)?;
    let mut empty_counts: BTreeMap<&str, usize> = BTreeMap::new();
    for page in scored.scores().filter(|page| page.empty_side().is_some()) {
        *empty_counts.entry(empty_label(page)).or_default() += 1;
    }
    for (label, count) in empty_counts {
        out.raw(
            format!("{}s marked \"{label}\": {count}\n", name_heading(scored.kind)).as_bytes(),
        )?;
    }
    if pooled.rates_only {
        return Ok(());
    }
    out.raw(b"\n")?;
    out.header(&["", "Precision", "Recall", "F1", ""])?;
    for AccuracyRow { label, counts, changes } in accuracy_rows(&pooled) {
        let changes = changes.map_or(String::new(), |changes| {
            format!("{} split, {} merged", changes.splits, changes.merges)
        });
        let [precision, recall, f1] = [counts.precision(), counts.recall(), counts.f1()].map(Ratio);
        out.row(&[Text(label), precision, recall, f1, Text(&changes)])?;
    }
    Ok(out.raw((BOUNDARY_NOTE.join("\n") + "\n").as_bytes())?)
}

/// Prints the totals for TSV and CSV, with one name and one value in each row.
pub fn print_name_value_rows(out: &mut Output, scored: &ScoredPages) -> Result<()> {
    let pooled = PooledScores::without_intervals(scored.scores(), scored.kind);
    out.header(&["Figure", "Value"])?;
    for statistic in &pooled.statistics {
        out.row(&[Text(statistic.figure.name()), Ratio(statistic.estimate.pooled)])?;
    }
    for (level, fields) in pooled.to_json().as_object().into_iter().flatten() {
        for (field, value) in fields.as_object().into_iter().flatten() {
            out.row(&[Text(&format!("{level}.{field}")), Ratio(value.as_f64())])?;
        }
    }
    Ok(())
}

/// Serialises the pages one at a time, because a tree of JSON values takes many times the memory of its text.
struct PageList<'a>(&'a ScoredPages);

impl Serialize for PageList<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.page_json())
    }
}

pub fn print_json(
    out: &mut Output,
    scored: &ScoredPages,
    groups: Option<&[GroupScores]>,
    with_pages: bool,
) -> Result<()> {
    #[derive(Serialize)]
    struct Run<'a> {
        #[serde(flatten)]
        totals: Value,
        #[serde(flatten)]
        pages: BTreeMap<&'a str, PageList<'a>>,
    }
    let mut totals = PooledScores::new(scored.scores(), scored.kind).to_json();
    scored.add_skipped(&mut totals);
    if let Some(groups) = groups {
        totals["groups"] = json!(groups);
    }
    let field = if scored.files.is_empty() { with_pages.then_some("pages") } else { Some("files") };
    let pages = BTreeMap::from_iter(field.map(|field| (field, PageList(scored))));
    Ok(out.json(&Run { totals, pages })?)
}
