//! The side-by-side view of an alignment: the truth and the observed text, with errors highlighted.
//!
//! An alignment is a list of sentence groups, each of which pairs some true sentences with some
//! observed ones and consists of token groups that do the same for tokens. Each sentence group
//! becomes a table row, and each token group with an error becomes a highlighted span.

use std::collections::BTreeMap;

use hier_align::{Document, Evaluation, SentenceGroup, Shape, TokenGroup};
use noisy_kit::Section;
use serde::Serialize;

use crate::escape::escape_controls;
use crate::template::render;

/// A section ends with the row in which it reaches this many token groups. A browser lays out only
/// the sections that are expanded, which keeps the report of a whole book responsive.
const TOKEN_GROUPS_PER_SECTION: usize = 2500;

/// The number of tokens that are quoted in a section's heading.
const PREVIEW_TOKENS: usize = 8;

/// Separates two sentences in the same table cell.
const SENTENCE_SEPARATOR: &str = " ‖ ";

/// Separates two tokens of the same token group, such as the halves of a split word.
const TOKEN_SEPARATOR: &str = "·";

/// A column of the view.
#[derive(Clone, Copy)]
enum Side {
    Truth,
    Observed,
}

impl Side {
    fn select<T>(self, truth: T, observed: T) -> T {
        match self {
            Self::Truth => truth,
            Self::Observed => observed,
        }
    }
}

/// The table row of one sentence group.
#[derive(Serialize)]
struct Row {
    /// What happened to the sentences, such as `split 1→2`. It is empty for a one-to-one pair.
    note: String,
    /// The truth's cell and the observed text's cell.
    cells: [Vec<Span>; 2],
}

/// Either one highlighted token group, or the plain text between two of them.
#[derive(Default, Serialize)]
struct Span {
    /// The CSS class, which names the kind of error. It is empty for plain text.
    class: &'static str,
    /// The text, as runs of characters that are all errors (`true`) or all correct (`false`).
    runs: Vec<(String, bool)>,
    /// The token's tag if the two sides disagree about it, and otherwise empty.
    tag: String,
}

impl Span {
    fn push(&mut self, text: &str, is_error: bool) {
        match self.runs.last_mut() {
            Some((run, run_is_error)) if *run_is_error == is_error => {
                *run += &escape_controls(text)
            }
            _ if text.is_empty() => {}
            _ => self.runs.push((escape_controls(text).into(), is_error)),
        }
    }
}

/// Returns the CSS class of a token group, which is empty if the group has no error.
fn error_class(page: &Evaluation, group: &TokenGroup) -> &'static str {
    match group.shape {
        Shape::OneToOne if !group.errors.is_empty() => "misread",
        Shape::OneToOne if tags_differ(page, group) => "retagged",
        Shape::OneToOne => "",
        Shape::Deleted => "lost",
        Shape::Inserted => "extra",
        Shape::Split => "split",
        Shape::Merged => "merged",
        _ => "regrouped",
    }
}

/// Returns true if `group` is a one-to-one pair of tokens that both have tags, and different ones.
fn tags_differ(page: &Evaluation, group: &TokenGroup) -> bool {
    if group.shape != Shape::OneToOne {
        return false;
    }
    let truth = &page.truth.tokens()[group.truth.start].tag;
    let observed = &page.observed.tokens()[group.observed.start].tag;
    truth.is_some() && observed.is_some() && truth != observed
}

/// Appends text that is not highlighted, and extends the last span if that is plain text too.
fn push_plain(spans: &mut Vec<Span>, text: &str) {
    if !spans.last().is_some_and(|last| last.class.is_empty()) {
        spans.push(Span::default());
    }
    if let Some(last) = spans.last_mut() {
        last.push(text, false);
    }
}

/// Returns the contents of the table cell for one side of a sentence group.
fn cell(page: &Evaluation, sentence_group: &SentenceGroup, side: Side) -> Vec<Span> {
    let document: &Document = side.select(&page.truth, &page.observed);
    let tokens = document.tokens();
    let sentences =
        &document.sentences()[side.select(&sentence_group.truth, &sentence_group.observed).clone()];
    let separator_before =
        |token: usize| match sentences.iter().position(|sentence| sentence.start == token) {
            Some(0) => "",
            Some(_) => SENTENCE_SEPARATOR,
            None if tokens[token - 1].range.end == tokens[token].range.start => "",
            None => " ",
        };
    let mut spans = Vec::new();
    for group in &sentence_group.tokens {
        let indices = side.select(&group.truth, &group.observed).clone();
        if indices.is_empty() {
            continue;
        }
        let first = indices.start;
        push_plain(&mut spans, separator_before(first));
        let class = error_class(page, group);
        if class.is_empty() {
            push_plain(&mut spans, &tokens[first].text);
            continue;
        }
        let mut span = Span { class, ..Span::default() };
        // The errors are sorted byte ranges in the concatenation of the group's tokens.
        let mut errors =
            group.errors.iter().map(|edit| side.select(&edit.truth, &edit.observed)).peekable();
        let mut offset = 0;
        for index in indices {
            if index != first {
                let starts_sentence = separator_before(index) == SENTENCE_SEPARATOR;
                span.push(
                    if starts_sentence { SENTENCE_SEPARATOR } else { TOKEN_SEPARATOR },
                    false,
                );
            }
            for c in tokens[index].text.chars() {
                while errors.next_if(|range| range.end <= offset).is_some() {}
                let is_error = errors.peek().is_some_and(|range| range.contains(&offset));
                span.push(c.encode_utf8(&mut [0; 4]), is_error);
                offset += c.len_utf8();
            }
        }
        if tags_differ(page, group) {
            span.tag = escape_controls(tokens[first].tag.as_deref().unwrap_or("")).into();
        }
        spans.push(span);
    }
    spans
}

fn row(page: &Evaluation, group: &SentenceGroup) -> Row {
    let note = match group.shape {
        Shape::OneToOne => String::new(),
        Shape::Deleted => "lost".into(),
        Shape::Inserted => "extra".into(),
        shape => format!("{shape:?} {}→{}", group.truth.len(), group.observed.len()).to_lowercase(),
    };
    Row { note, cells: [Side::Truth, Side::Observed].map(|side| cell(page, group, side)) }
}

fn section(page: &Evaluation, groups: &[SentenceGroup]) -> Section {
    let token_groups = || groups.iter().flat_map(|group| &group.tokens);
    let first_token = token_groups().next().map_or(0, |group| group.truth.start);
    let preview = page.truth.tokens()[first_token..].iter().take(PREVIEW_TOKENS);
    let rows = Vec::from_iter(groups.iter().map(|group| row(page, group)));
    let context = BTreeMap::from([("rows", rows)]);
    Section {
        rows: render("side_by_side.html", context).expect("the built-in template accepts any rows"),
        start: Vec::from_iter(preview.map(|token| escape_controls(&token.text))).join(" "),
        errors: token_groups().filter(|group| !error_class(page, group).is_empty()).count(),
    }
}

/// Renders the side-by-side view of a page, split into sections.
pub fn side_by_side_sections(page: &Evaluation) -> Vec<Section> {
    let groups = &page.alignment.sentences;
    let mut sections = Vec::new();
    let mut start = 0;
    let mut token_groups = 0;
    for (index, group) in groups.iter().enumerate() {
        token_groups += group.tokens.len();
        if token_groups >= TOKEN_GROUPS_PER_SECTION || index + 1 == groups.len() {
            sections.push(section(page, &groups[start..=index]));
            start = index + 1;
            token_groups = 0;
        }
    }
    sections
}
