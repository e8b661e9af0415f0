//! Conversion of a search's list of token groups into the public [`Alignment`].

use std::ops::Range;

use edit_core::{Edit, Text, Unit};

use super::alignment::{Alignment, SentenceGroup, Shape, TokenGroup};
use super::group::GroupSpan;
use super::interned::InternedDocument;
use super::problem::Problem;

/// Returns the byte offset of every symbol boundary in the concatenated text of `tokens`.
fn byte_offsets(document: &InternedDocument, tokens: &Range<usize>, unit: Unit) -> Vec<usize> {
    let mut offsets = vec![0];
    let mut offset = 0;
    for token in &document.document.tokens()[tokens.clone()] {
        for span in Text::spans(&token.text[..], unit) {
            offset += span.len();
            offsets.push(offset);
        }
    }
    offsets
}

/// Returns the character edits of one token group, without matches. Their costs are on the caller's
/// scale, and their ranges are bytes of the concatenated tokens.
fn character_errors(
    problem: &Problem,
    truth_tokens: &Range<usize>,
    observed_tokens: &Range<usize>,
) -> Vec<Edit> {
    let truth = problem.truth.symbols_of(truth_tokens.clone());
    let observed = problem.observed.symbols_of(observed_tokens.clone());
    if truth == observed {
        return Vec::new();
    }
    let Some(script) = problem.costs.kernel().align(truth, observed) else { return Vec::new() };
    let truth_offsets = byte_offsets(&problem.truth, truth_tokens, problem.unit);
    let observed_offsets = byte_offsets(&problem.observed, observed_tokens, problem.unit);
    let errors = script.errors().cloned().map(|mut edit| {
        edit.cost = problem.costs.unscale(edit.cost as i64, edit.truth.len() + edit.observed.len());
        edit.truth = truth_offsets[edit.truth.start]..truth_offsets[edit.truth.end];
        edit.observed = observed_offsets[edit.observed.start]..observed_offsets[edit.observed.end];
        edit
    });
    errors.collect()
}

/// Builds the alignment that consists of `spans`. It is marked as exact if `is_optimal` is set and no
/// sentence group exceeds the limit, which a forced cut of the book method can cause.
pub(super) fn assemble(problem: &Problem, spans: &[GroupSpan], is_optimal: bool) -> Alignment {
    let Problem { truth, observed, costs, max_sentences, .. } = problem;
    // A position is a truth token boundary and an observed token boundary.
    let unscale = |cost, start: [usize; 2], end: [usize; 2]| {
        let truth_len = truth.symbols_of(start[0]..end[0]).len();
        let observed_len = observed.symbols_of(start[1]..end[1]).len();
        costs.unscale(cost, truth_len + observed_len)
    };
    let mut exact = is_optimal;
    let mut sentence_groups = Vec::new();
    let mut position = [0; 2];
    // The start, cost and contents of the current sentence group.
    let mut group_start = [0; 2];
    let mut group_cost = 0;
    let mut token_groups = Vec::new();
    for span in spans {
        let end = [position[0] + span.truth_tokens, position[1] + span.observed_tokens];
        let truth_tokens = position[0]..end[0];
        let observed_tokens = position[1]..end[1];
        token_groups.push(TokenGroup {
            shape: Shape::of(span.truth_tokens, span.observed_tokens),
            cost: unscale(span.cost, position, end),
            errors: character_errors(problem, &truth_tokens, &observed_tokens),
            truth: truth_tokens,
            observed: observed_tokens,
        });
        position = end;
        group_cost += span.cost;

        if truth.is_sentence_boundary(end[0]) && observed.is_sentence_boundary(end[1]) {
            let truth_sentences = truth.sentence_of[group_start[0]]..truth.sentence_of[end[0]];
            let observed_sentences =
                observed.sentence_of[group_start[1]]..observed.sentence_of[end[1]];
            exact &= truth_sentences.len() <= max_sentences.0
                && observed_sentences.len() <= max_sentences.1;
            sentence_groups.push(SentenceGroup {
                shape: Shape::of(truth_sentences.len(), observed_sentences.len()),
                cost: unscale(group_cost, group_start, end),
                tokens: std::mem::take(&mut token_groups),
                truth: truth_sentences,
                observed: observed_sentences,
            });
            group_start = end;
            group_cost = 0;
        }
    }
    let total_cost = spans.iter().map(|span| span.cost).sum();
    Alignment { sentences: sentence_groups, cost: unscale(total_cost, [0; 2], position), exact }
}
