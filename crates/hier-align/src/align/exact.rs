//! The optimal hierarchical alignment of a range of truth tokens with a range of observed tokens.
//!
//! A *token group* pairs `k` consecutive truth tokens with `l` observed ones, and a *sentence group* does
//! the same for sentences, with at most `max_sentences` on each side.
//!
//! **Method.** Lopresti's (2005) three nested dynamic programs are flattened into one, whose cell
//! `(i, j)` stands for the first `i` truth tokens and the first `j` observed tokens. A path is
//! a sequence of token groups. Whenever a path reaches a sentence boundary of both
//! documents, its current sentence group ends, since ending it there is never worse than continuing it.
//! To enforce the limit on sentences, a path therefore only records where its current sentence group
//! began. A cell keeps a Pareto set of paths, since a costlier one may have begun that group later.
//!
//! A path is pruned when its cost plus a lower bound on the remaining cost exceeds a budget, as in
//! iterative-deepening A* (Korf, 1985). The first budget is the lower bound for the whole problem.
//! After each failed pass, the slack above that bound is roughly tripled.
//!
//! **Complexity.** For `n` and `m` tokens and token groups of up to `K` and `L`, a pass evaluates at most
//! `O(n m K L)` groups. On similar texts only the cells near an optimal path survive, and building
//! [`SuffixDistances`] is the only quadratic work. The number of passes is logarithmic in the gap
//! between the optimum and its lower bound.
//!
//! **Invariant.** The lower bound never overestimates, so a pass prunes no prefix of an alignment whose
//! cost is within the budget. The first pass that reaches the last cell has therefore considered every
//! alignment of minimum cost, and breaks ties by [`Objective`](super::group::Objective): the fewest
//! sentences, and then the fewest tokens, in splits, merges and many-to-many groups.

use std::ops::Range;

use super::group::{GroupSpan, regrouped_units};
use super::group_distances::GroupDistances;
use super::interned::InternedDocument;
use super::lower_bound::SuffixDistances;
use super::paths::{Path, PathId, PathTable};
use super::problem::Problem;
use crate::error::Error;

/// The memory limit. It applies separately to the table of lower bounds and to the paths.
const MAX_BYTES: usize = 400 << 20;

/// Returns the token groups of the optimal alignment of two token ranges. The ends of both ranges
/// count as sentence boundaries.
///
/// Fails with [`Error::TooLarge`] beyond [`MAX_BYTES`], and with [`Error::Infeasible`] if the costs
/// forbid every alignment.
pub(super) fn align(
    problem: &Problem,
    truth_tokens: Range<usize>,
    observed_tokens: Range<usize>,
) -> Result<Vec<GroupSpan>, Error> {
    let truth = problem.truth.symbols_of(truth_tokens.clone());
    let observed = problem.observed.symbols_of(observed_tokens.clone());
    if SuffixDistances::bytes_needed(truth_tokens.len(), observed.len()) > MAX_BYTES {
        return Err(Error::TooLarge);
    }
    let token_lengths =
        truth_tokens.clone().map(|token| problem.truth.symbols_of(token..token + 1).len());
    let mut search = Search {
        problem,
        truth: Segment::new(&problem.truth, &truth_tokens),
        observed: Segment::new(&problem.observed, &observed_tokens),
        suffix_distances: SuffixDistances::new(truth, token_lengths, observed),
        group_distances: GroupDistances::default(),
        paths: PathTable::new(problem.max_tokens.0, observed_tokens.len() + 1),
    };
    let lower_bound = search.remaining_cost_bound(0, 0);
    let mut slack = 0;
    loop {
        if let Some(best) = search.run_pass(lower_bound + slack)? {
            return Ok(search.paths.trace_back(best));
        }
        if slack > problem.costs.max_alignment_cost(truth.len() + observed.len()) {
            return Err(Error::Infeasible);
        }
        slack = 3 * slack + 3 * problem.costs.scale();
    }
}

/// The range of one document's tokens that is being aligned. Each vector has one entry for each token
/// boundary, counted from the start of the segment.
struct Segment {
    /// The index in the document of the segment's first token.
    first_token: usize,
    /// The number of symbols between the boundary and the end of the segment.
    remaining_symbols: Vec<usize>,
    /// The number of sentences that have a token between the start of the segment and the boundary.
    started_sentences: Vec<u32>,
    /// `true` at sentence boundaries and at both ends of the segment.
    is_sentence_boundary: Vec<bool>,
}

impl Segment {
    fn new(document: &InternedDocument, tokens: &Range<usize>) -> Self {
        let Range { start, end } = *tokens;
        let InternedDocument { token_starts, sentence_of, .. } = document;
        let started_sentences = |boundary: usize| {
            if boundary == start { 0 } else { sentence_of[boundary - 1] + 1 - sentence_of[start] }
        };
        let is_sentence_boundary = |boundary: usize| {
            boundary == start || boundary == end || document.is_sentence_boundary(boundary)
        };
        Self {
            first_token: start,
            remaining_symbols: (start..=end)
                .map(|boundary| token_starts[end] - token_starts[boundary])
                .collect(),
            started_sentences: (start..=end)
                .map(|boundary| started_sentences(boundary) as u32)
                .collect(),
            is_sentence_boundary: (start..=end).map(is_sentence_boundary).collect(),
        }
    }

    fn token_count(&self) -> usize {
        self.remaining_symbols.len() - 1
    }

    /// Returns the indices in the document of the `count` tokens that follow `boundary`.
    #[inline]
    fn tokens_after(&self, boundary: usize, count: usize) -> Range<usize> {
        self.first_token + boundary..self.first_token + boundary + count
    }

    /// Returns the number of symbols in the `count` tokens that follow `boundary`.
    #[inline]
    fn symbol_count(&self, boundary: usize, count: usize) -> usize {
        self.remaining_symbols[boundary] - self.remaining_symbols[boundary + count]
    }
}

/// The state of one search. In its methods `(i, j)` is a cell, and `(k, l)` is the number of truth
/// tokens and observed tokens in a group that starts there.
struct Search<'a> {
    problem: &'a Problem<'a>,
    truth: Segment,
    observed: Segment,
    suffix_distances: SuffixDistances,
    /// The costs of the groups that start at the current cell. It is filled only under unit costs.
    group_distances: GroupDistances,
    paths: PathTable,
}

impl Search<'_> {
    /// Returns a lower bound on the cost of aligning the tokens that follow cell `(i, j)`.
    fn remaining_cost_bound(&self, i: usize, j: usize) -> i64 {
        let truth_tokens = self.truth.token_count() - i;
        let edits = self.suffix_distances.get(truth_tokens, self.observed.remaining_symbols[j]);
        self.problem.costs.min_cost_per_edit * edits
    }

    /// Returns `true` if costs are unit costs and truth token `i` equals observed token `j`.
    ///
    /// The search skips larger groups that start or end with such a pair. Removing a common prefix or
    /// suffix does not change a Levenshtein distance, so making the pair a group of its own costs the
    /// same and puts fewer tokens in splits, merges or many-to-many groups.
    #[inline]
    fn is_unit_cost_match(&self, i: usize, j: usize) -> bool {
        let truth = self.problem.truth.symbols_of(self.truth.tokens_after(i, 1));
        let observed = self.problem.observed.symbols_of(self.observed.tokens_after(j, 1));
        // Comparing the first symbols rejects most pairs without a call to compare slices.
        truth[0] == observed[0] && truth == observed && self.problem.costs.is_unit()
    }

    /// Appends a group of `(k, l)` tokens to each path of cell `(i, j)`, and stores the results that
    /// stay within the budget and the limit on sentences. `cell` holds the paths, best first.
    #[inline]
    fn extend_paths(
        &mut self,
        cell: &[(PathId, Path)],
        (i, j): (usize, usize),
        (k, l): (usize, usize),
        budget: i64,
    ) {
        let Problem { truth, observed, costs, max_sentences, .. } = self.problem;
        let truth_len = self.truth.symbol_count(i, k);
        let observed_len = self.observed.symbol_count(j, l);
        let max_path_cost = budget - self.remaining_cost_bound(i + k, j + l);
        let max_group_cost = max_path_cost - cell[0].1.objective.cost;
        // A group needs at least as many edits as its two sides differ in length.
        if costs.min_cost_per_edit * truth_len.abs_diff(observed_len) as i64 > max_group_cost {
            return;
        }
        // The table is indexed by truth symbols and observed tokens.
        let group_cost = self.group_distances.get(truth_len, l).or_else(|| {
            costs.distance(
                truth.symbols_of(self.truth.tokens_after(i, k)),
                observed.symbols_of(self.observed.tokens_after(j, l)),
                max_group_cost,
            )
        });
        let Some(group_cost) = group_cost else { return };

        let started_sentences =
            [self.truth.started_sentences[i + k], self.observed.started_sentences[j + l]];
        let ends_sentence_group =
            self.truth.is_sentence_boundary[i + k] && self.observed.is_sentence_boundary[j + l];
        for &(predecessor, mut path) in cell {
            if path.objective.cost + group_cost > max_path_cost {
                break;
            }
            // The size of the current sentence group, including the new tokens.
            let [truth_sentences, observed_sentences] = [0, 1]
                .map(|side| (started_sentences[side] - path.completed_sentences[side]) as usize);
            if truth_sentences > max_sentences.0 || observed_sentences > max_sentences.1 {
                continue;
            }
            path.objective.cost += group_cost;
            path.objective.regrouped_tokens += regrouped_units(k, l);
            if ends_sentence_group {
                path.completed_sentences = started_sentences;
                path.objective.regrouped_sentences +=
                    regrouped_units(truth_sentences, observed_sentences);
            }
            let last_group = [k as u8, l as u8];
            self.paths.insert((i + k, j + l), Path { predecessor, last_group, ..path });
        }
    }

    /// Fills the table row by row, and returns the best complete path that costs at most `budget`.
    fn run_pass(&mut self, budget: i64) -> Result<Option<Path>, Error> {
        let Problem { truth, observed, costs, max_tokens, .. } = self.problem;
        let n = self.truth.token_count();
        let m = self.observed.token_count();
        let mut cell = Vec::new();
        self.paths.restart();
        for i in 0..=n {
            let slot = self.paths.slot_of_row(i);
            let max_k = max_tokens.0.min(n - i);
            self.group_distances.set_truth(truth.symbols_of(self.truth.tokens_after(i, max_k)));
            while let Some(j) = self.paths.take_next_cell(slot, &mut cell) {
                let Some(&(_, best)) = cell.first() else { continue };
                if (i, j) == (n, m) {
                    return Ok(Some(best));
                }
                let starts_with_match = i < n && j < m && self.is_unit_cost_match(i, j);
                let (max_k, max_l) =
                    if starts_with_match { (1, 1) } else { (max_k, max_tokens.1.min(m - j)) };
                if costs.is_unit() {
                    let tokens = self.observed.tokens_after(j, max_l);
                    self.group_distances.set_observed(observed, tokens);
                }
                // Delete one token, or insert one.
                for (k, l) in [(1, 0), (0, 1)] {
                    if k <= max_k && l <= max_l {
                        self.extend_paths(&cell, (i, j), (k, l), budget);
                    }
                }
                for k in 1..=max_k {
                    for l in 1..=max_l {
                        if (k, l) == (1, 1) || !self.is_unit_cost_match(i + k - 1, j + l - 1) {
                            self.extend_paths(&cell, (i, j), (k, l), budget);
                        }
                    }
                }
            }
            if self.paths.bytes() > MAX_BYTES {
                return Err(Error::TooLarge);
            }
        }
        Ok(None)
    }
}
