//! The optimal hierarchical alignment, computed naively as a test oracle.
//!
//! **Method.** The three nested dynamic programs of Lopresti (2005), equations 1 to 7. The program over
//! sentences calls the program over tokens for every sentence group, and that calls the program over
//! characters for every token group.
//!
//! **Complexity.** The product of the three programs' costs, which is billions of steps for a page.
//!
//! **Invariant.** Nothing is pruned: every cell of every table holds the optimum for its two prefixes.

use std::ops::Range;

use edit_core::Symbol;

use super::group::{GroupLimit, GroupSpan, Objective, regrouped_units};
use super::interned::InternedDocument;
use super::problem::Problem;

/// The truth units and the observed units of one group.
type Group = [Range<usize>; 2];

/// Returns the best partition of `n` truth units and `m` observed units into groups (equations 4 and
/// 6). `group_objective` scores one group, and returns `None` if the group is impossible.
fn best_grouping(
    (n, m): (usize, usize),
    limit: GroupLimit,
    group_objective: impl Fn(Range<usize>, Range<usize>) -> Option<Objective>,
) -> Option<(Objective, Vec<Group>)> {
    // Each cell holds the best objective for its prefixes, and the size of their last group.
    let mut table = vec![vec![None; m + 1]; n + 1];
    table[0][0] = Some((Objective::default(), (0, 0)));
    for (i, j) in (0..=n).flat_map(|i| (0..=m).map(move |j| (i, j))) {
        let sizes = (1..=limit.0).flat_map(|k| (1..=limit.1).map(move |l| (k, l)));
        for (k, l) in sizes.chain([(1, 0), (0, 1)]).filter(|&(k, l)| k <= i && l <= j) {
            let group = group_objective(i - k..i, j - l..j);
            if let Some(((prefix, _), group)) = table[i - k][j - l].zip(group) {
                let total = Objective {
                    cost: prefix.cost + group.cost,
                    regrouped_sentences: prefix.regrouped_sentences + group.regrouped_sentences,
                    regrouped_tokens: prefix.regrouped_tokens + group.regrouped_tokens,
                };
                if table[i][j].is_none_or(|(best, _)| total < best) {
                    table[i][j] = Some((total, (k, l)));
                }
            }
        }
    }
    let mut groups = Vec::new();
    let (mut i, mut j) = (n, m);
    while i + j > 0 {
        let (_, (k, l)) = table[i][j]?;
        groups.push([i - k..i, j - l..j]);
        (i, j) = (i - k, j - l);
    }
    groups.reverse();
    Some((table[n][m]?.0, groups))
}

/// Returns the unit-cost edit distance (equations 1 and 2).
fn levenshtein(truth: &[Symbol], observed: &[Symbol]) -> i64 {
    let mut row: Vec<i64> = (0..=observed.len() as i64).collect();
    for a in truth {
        let mut diagonal = row[0];
        row[0] += 1;
        for (j, b) in observed.iter().enumerate() {
            let best = (diagonal + i64::from(a != b)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[observed.len()]
}

/// Returns the cost of one token group: the paper's `dist1` of its two sides (equation 5).
fn token_group_cost(problem: &Problem, truth: Range<usize>, observed: Range<usize>) -> Option<i64> {
    let truth = problem.truth.symbols_of(truth);
    let observed = problem.observed.symbols_of(observed);
    if problem.costs.is_unit() {
        Some(levenshtein(truth, observed))
    } else {
        problem.costs.distance(truth, observed, i64::MAX)
    }
}

/// Returns the tokens of a range of sentences.
fn tokens_of(document: &InternedDocument, sentences: &Range<usize>) -> Range<usize> {
    let first_token = |sentence| document.sentence_of.partition_point(|&other| other < sentence);
    first_token(sentences.start)..first_token(sentences.end)
}

/// Returns the best token alignment within one sentence group: the paper's `dist2` (equation 7).
fn align_sentence_group(
    problem: &Problem,
    truth_sentences: Range<usize>,
    observed_sentences: Range<usize>,
) -> Option<(Objective, Vec<GroupSpan>)> {
    let truth_tokens = tokens_of(&problem.truth, &truth_sentences);
    let observed_tokens = tokens_of(&problem.observed, &observed_sentences);
    // The ranges of a token group count from the start of the sentence group.
    let span = |truth: Range<usize>, observed: Range<usize>| {
        let cost = token_group_cost(
            problem,
            truth_tokens.start + truth.start..truth_tokens.start + truth.end,
            observed_tokens.start + observed.start..observed_tokens.start + observed.end,
        )?;
        Some(GroupSpan { truth_tokens: truth.len(), observed_tokens: observed.len(), cost })
    };
    let token_counts = (truth_tokens.len(), observed_tokens.len());
    let (objective, groups) =
        best_grouping(token_counts, problem.max_tokens, |truth, observed| {
            let regrouped_tokens = regrouped_units(truth.len(), observed.len());
            Some(Objective {
                cost: span(truth, observed)?.cost,
                regrouped_sentences: 0,
                regrouped_tokens,
            })
        })?;
    let spans = groups.into_iter().map(|[truth, observed]| span(truth, observed));
    let regrouped_sentences = regrouped_units(truth_sentences.len(), observed_sentences.len());
    Some((Objective { regrouped_sentences, ..objective }, spans.collect::<Option<_>>()?))
}

/// Returns the token groups of the optimal alignment, or `None` if the costs forbid every alignment.
pub(super) fn align(problem: &Problem) -> Option<Vec<GroupSpan>> {
    let sentence_counts =
        (problem.truth.document.sentences().len(), problem.observed.document.sentences().len());
    let (_, groups) = best_grouping(sentence_counts, problem.max_sentences, |truth, observed| {
        Some(align_sentence_group(problem, truth, observed)?.0)
    })?;
    let mut spans = Vec::new();
    for [truth, observed] in groups {
        spans.extend(align_sentence_group(problem, truth, observed)?.1);
    }
    Some(spans)
}
