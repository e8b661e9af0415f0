//! An alignment as two columns of marked text.

use std::collections::BTreeMap;

use hier_align::{Document, Evaluation, SentenceGroup, Shape, TokenGroup};
use serde::{Deserialize, Serialize};

use crate::visible;

/// A section ends after so many groups of tokens, so that a browser lays out only what is opened.
const SECTION: usize = 2500;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Section {
    /// As HTML, which takes far less memory than their pieces.
    rows: String,
    /// The truth's first words, and the groups of tokens that have something wrong.
    start: String,
    errors: usize,
}

#[derive(Serialize)]
struct Row {
    note: String,
    sides: [Vec<Piece>; 2],
}

#[derive(Default, Serialize)]
struct Piece {
    /// Empty for plain text.
    mark: &'static str,
    /// Runs of text, and whether each is wrong.
    parts: Vec<(String, bool)>,
    tag: String,
}

impl Piece {
    fn push(&mut self, text: &str, wrong: bool) {
        match self.parts.last_mut().filter(|last| last.1 == wrong) {
            Some(last) => last.0 += &visible(text),
            None if text.is_empty() => {}
            None => self.parts.push((visible(text).into(), wrong)),
        }
    }
}

fn mark(page: &Evaluation, group: &TokenGroup) -> &'static str {
    match group.shape {
        Shape::OneToOne if !group.errors.is_empty() => "misread",
        Shape::OneToOne if is_retagged(page, group) => "retagged",
        Shape::OneToOne => "",
        Shape::Deleted => "lost",
        Shape::Inserted => "extra",
        Shape::Split => "split",
        Shape::Merged => "merged",
        _ => "regrouped",
    }
}

fn is_retagged(page: &Evaluation, group: &TokenGroup) -> bool {
    let tags = || {
        [
            &page.truth.tokens()[group.truth.start].tag,
            &page.observed.tokens()[group.observed.start].tag,
        ]
    };
    group.shape == Shape::OneToOne && matches!(tags(), [Some(a), Some(b)] if a != b)
}

fn plain(pieces: &mut Vec<Piece>, text: &str) {
    if !pieces.last().is_some_and(|last| last.mark.is_empty()) {
        pieces.push(Piece::default());
    }
    pieces.last_mut().into_iter().for_each(|piece| piece.push(text, false));
}

fn side(page: &Evaluation, sentences: &SentenceGroup, side: usize) -> Vec<Piece> {
    let document: &Document = [&page.truth, &page.observed][side];
    let later = &document.sentences()[[&sentences.truth, &sentences.observed][side].clone()];
    let gap = |at: usize| match later.iter().position(|sentence| sentence.start == at) {
        Some(0) => "",
        Some(_) => " ‖ ",
        None if document.tokens()[at - 1].range.end == document.tokens()[at].range.start => "",
        None => " ",
    };
    let mut pieces = Vec::new();
    for group in &sentences.tokens {
        let (tokens, mut piece) = (
            [&group.truth, &group.observed][side].clone(),
            Piece { mark: mark(page, group), ..Piece::default() },
        );
        let Some(first) = tokens.clone().next() else { continue };
        plain(&mut pieces, gap(first));
        if piece.mark.is_empty() {
            plain(&mut pieces, &document.tokens()[first].text);
            continue;
        }
        let (mut wrong, mut offset) =
            (group.errors.iter().map(|edit| [&edit.truth, &edit.observed][side]).peekable(), 0);
        for at in tokens {
            piece.push(
                if at == first {
                    ""
                } else if gap(at).len() > 1 {
                    gap(at)
                } else {
                    "·"
                },
                false,
            );
            for c in document.tokens()[at].text.chars() {
                while wrong.next_if(|range| range.end <= offset).is_some() {}
                piece.push(
                    c.encode_utf8(&mut [0; 4]),
                    wrong.peek().is_some_and(|range| range.contains(&offset)),
                );
                offset += c.len_utf8();
            }
        }
        if is_retagged(page, group) {
            piece.tag = visible(document.tokens()[first].tag.as_deref().unwrap_or("")).into();
        }
        pieces.push(piece);
    }
    pieces
}

fn row(page: &Evaluation, group: &SentenceGroup) -> Row {
    let note = match group.shape {
        Shape::OneToOne => String::new(),
        Shape::Deleted => "lost".into(),
        Shape::Inserted => "extra".into(),
        shape => format!("{shape:?} {}→{}", group.truth.len(), group.observed.len()).to_lowercase(),
    };
    Row { note, sides: [0, 1].map(|which| side(page, group, which)) }
}

fn section(page: &Evaluation, groups: &[SentenceGroup]) -> Section {
    let tokens = || groups.iter().flat_map(|group| &group.tokens);
    let words = page.truth.tokens()[tokens().next().map_or(0, |first| first.truth.start)..].iter();
    let rows =
        BTreeMap::from([("rows", Vec::from_iter(groups.iter().map(|group| row(page, group))))]);
    Section {
        rows: super::render("rows.html", include_str!("rows.html"), rows)
            .expect("it takes any rows"),
        start: Vec::from_iter(words.take(8).map(|token| visible(&token.text))).join(" "),
        errors: tokens().filter(|tokens| !mark(page, tokens).is_empty()).count(),
    }
}

pub fn sections(page: &Evaluation) -> Vec<Section> {
    let (mut sections, mut rest) = (Vec::new(), &page.alignment.sentences[..]);
    while !rest.is_empty() {
        let mut size = 0;
        let is_full = |group: &SentenceGroup| {
            size += group.tokens.len();
            size >= SECTION
        };
        let (groups, later) =
            rest.split_at(rest.iter().position(is_full).map_or(rest.len(), |last| last + 1));
        sections.push(section(page, groups));
        rest = later;
    }
    sections
}
