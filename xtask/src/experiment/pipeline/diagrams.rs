//! Example alignments for the report, after Lopresti's Figures 1 and 2.

use hier_align::{Document, Evaluation, SentenceGroup, Shape};

use crate::report::{Diagram, Link};

fn diagram(title: &str, page: &Evaluation, group: &SentenceGroup) -> Diagram {
    let describe = |document: &Document, tokens: std::ops::Range<usize>| {
        let token = |index: usize| {
            let token = &document.tokens()[index];
            let ends_sentence =
                document.sentences().iter().any(|sentence| sentence.end == index + 1);
            (token.text.clone(), token.tag.clone().unwrap_or_default(), ends_sentence)
        };
        tokens.map(token).collect::<Vec<_>>()
    };
    let links = group.tokens.iter().map(|tokens| {
        let truth = describe(&page.truth, tokens.truth.clone());
        let observed = describe(&page.observed, tokens.observed.clone());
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

/// Returns diagrams of a short sentence with a split token from the `light` pages, and of a long
/// sentence that was split in two from the `dark` pages. One that has no example is left out.
pub fn examples(light: &[Evaluation], dark: &[Evaluation]) -> Vec<Diagram> {
    let first_matching = |title, pages: &[Evaluation], is_wanted: fn(&SentenceGroup) -> bool| {
        pages.iter().find_map(|page| {
            Some(diagram(
                title,
                page,
                page.alignment.sentences.iter().find(|group| is_wanted(group))?,
            ))
        })
    };
    let simple = first_matching(
        "Figure 1: a straightforward alignment, from a light page",
        light,
        |group| {
            (7..16).contains(&group.tokens.len())
                && group.tokens.iter().any(|tokens| tokens.shape == Shape::Split)
        },
    );
    let hard =
        first_matching("Figure 2: a challenging alignment, from a dark page", dark, |group| {
            (20..45).contains(&group.tokens.len()) && group.shape == Shape::Split
        });
    simple.into_iter().chain(hard).collect()
}
