//! Alignments to show.

use hier_align::{Document, Evaluation, SentenceGroup, Shape};

use crate::report::{Diagram, Link};

fn diagram(title: &str, page: &Evaluation, group: &SentenceGroup) -> Diagram {
    let side = |document: &Document, tokens: std::ops::Range<usize>| {
        let token = |at: usize| {
            let (token, last) = (
                &document.tokens()[at],
                document.sentences().iter().any(|sentence| sentence.end == at + 1),
            );
            (token.text.clone(), token.tag.clone().unwrap_or_default(), last)
        };
        tokens.map(token).collect::<Vec<_>>()
    };
    let links = group.tokens.iter().map(|tokens| {
        let (truth, observed) = (
            side(&page.truth, tokens.truth.clone()),
            side(&page.observed, tokens.observed.clone()),
        );
        let note = match tokens.shape {
            Shape::OneToOne if truth[0].1 != observed[0].1 => "retagged".into(),
            Shape::OneToOne if tokens.cost > 0.0 => "misread".into(),
            Shape::OneToOne => String::new(),
            shape => format!("{shape:?}").to_lowercase(),
        };
        Link { truth, observed, note }
    });
    Diagram { title: title.into(), links: links.collect() }
}

/// A short sentence with a split token, and a long one that broke.
pub fn both(light: &[Evaluation], dark: &[Evaluation]) -> Vec<Diagram> {
    let first = |title, pages: &[Evaluation], suits: fn(&SentenceGroup) -> bool| {
        pages.iter().find_map(|page| {
            Some(diagram(title, page, page.alignment.sentences.iter().find(|group| suits(group))?))
        })
    };
    let simple =
        first("Figure 1: a straightforward alignment, from a light page", light, |group| {
            (7..16).contains(&group.tokens.len())
                && group.tokens.iter().any(|tokens| tokens.shape == Shape::Split)
        });
    let hard = first("Figure 2: a challenging alignment, from a dark page", dark, |group| {
        (20..45).contains(&group.tokens.len()) && group.shape == Shape::Split
    });
    simple.into_iter().chain(hard).collect()
}
