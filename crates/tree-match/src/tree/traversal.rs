//! The depth-first traversal of the text's suffix tree, for the [search](super).
//!
//! The tree is never built. A node is the interval of the suffix array whose suffixes start with the
//! node's substring, and its children are the subintervals that share the next character.

use std::ops::Range;

use edit_core::Symbol;
use edit_core::engine::parallel;

use super::column::{Cell, ColumnBuilder};
use super::word_trie::WordTrie;
use crate::words::Words;

/// The maximum number of suffixes in one parallel task.
const SUFFIXES_PER_TASK: usize = 1 << 20;

/// Returns the suffix array of `text`, restricted to the suffixes that start at a character boundary.
pub(crate) fn suffix_array(text: &str) -> Vec<u32> {
    let mut suffixes = suffix::SuffixTable::new(text).into_parts().1.into_owned();
    suffixes.retain(|&start| text.is_char_boundary(start as usize));
    suffixes
}

/// A substring that matches a word. It occurs at the start of every suffix in an interval.
pub(crate) struct IntervalMatch {
    pub word: u32,
    /// A range of indices into the suffix array.
    pub interval: Range<u32>,
    /// The length of the substring in bytes.
    pub byte_len: u32,
    pub cost: f64,
}

/// A suffix tree node on the traversal's stack.
struct Frame {
    /// The part of the node's suffix array interval whose children have not been visited yet.
    interval: Range<usize>,
    /// The length of the node's substring in bytes.
    byte_len: usize,
}

/// The state of one traversal.
pub(crate) struct Traversal<'a> {
    trie: &'a WordTrie,
    words: &'a Words,
    builder: ColumnBuilder<'a>,
    /// The symbols of the current node's substring. Their number is the node's depth.
    substring: Vec<Symbol>,
    /// The columns of the current node and its ancestors, each split by how many observed symbols its
    /// cells emit next. The cells at `depth` that emit `n` are at `depth * max_observed_len + n - 1`.
    columns: Vec<Vec<Cell>>,
    /// The maximum number of observed symbols that any state emits.
    max_observed_len: usize,
    matches: Vec<IntervalMatch>,
}

impl<'a> Traversal<'a> {
    pub fn new(trie: &'a WordTrie, words: &'a Words) -> Self {
        let observed_lengths = trie.emission_lengths.iter().map(|lengths| lengths.1);
        Self {
            trie,
            words,
            builder: ColumnBuilder::new(trie),
            substring: Vec::new(),
            columns: Vec::new(),
            max_observed_len: observed_lengths.fold(1, usize::max),
            matches: Vec::new(),
        }
    }

    /// Returns the number of cells for which the stored columns have allocated memory.
    pub fn allocated_cells(&self) -> usize {
        self.columns.iter().map(Vec::capacity).sum()
    }

    /// Computes the column of the current substring, whose node is `frame`, and records its matches.
    /// Returns `true` if a longer substring below that node can still match.
    fn compute_column(&mut self, frame: &Frame) -> bool {
        let trie = self.trie;
        let depth = self.substring.len();
        let max_observed_len = self.max_observed_len;
        self.builder.cells.clear();
        if depth == 0 {
            let start_state = trie.emission_lengths.len();
            self.builder.relax_transitions(0, start_state, 0.0);
        }
        // An emission of `len` observed symbols leads here from the column `len` levels up.
        for len in 1..=max_observed_len.min(depth) {
            for &cell in &self.columns[(depth - len) * max_observed_len + len - 1] {
                self.builder.relax_emissions(cell, &self.substring[depth - len..]);
            }
        }
        self.builder.relax_deletions();

        self.columns.resize_with(self.columns.len().max((depth + 1) * max_observed_len), Vec::new);
        let column = &mut self.columns[depth * max_observed_len..][..max_observed_len];
        for cells in column.iter_mut() {
            cells.clear();
        }
        for &cell in &self.builder.cells {
            match trie.emission_lengths.get(cell.state as usize) {
                // A deletion has already been expanded within this column.
                Some((_, 0)) => {}
                Some((_, observed_len)) => column[observed_len - 1].push(cell),
                // The path has entered the end state, so it completes the words at its node.
                None => {
                    for &word in trie.prefixes.words(&trie.prefixes.nodes[cell.node as usize]) {
                        if let Some(cost) = self.words.limits[word].match_cost(cell.cost, depth) {
                            self.matches.push(IntervalMatch {
                                word: word as u32,
                                interval: frame.interval.start as u32..frame.interval.end as u32,
                                byte_len: frame.byte_len as u32,
                                cost,
                            });
                        }
                    }
                }
            }
        }
        // A cell that is `levels_up` above this node reaches below it by emitting more symbols than that.
        let reaches_below = |levels_up: usize| {
            self.columns[(depth - levels_up) * max_observed_len..][levels_up..max_observed_len]
                .iter()
                .any(|cells| !cells.is_empty())
        };
        depth < trie.max_occurrence_len && (0..max_observed_len.min(depth + 1)).any(reaches_below)
    }

    /// Returns the matches that are prefixes of the suffixes in `suffixes[interval]`.
    pub fn run(
        &mut self,
        text: &str,
        suffixes: &[u32],
        interval: Range<usize>,
    ) -> Vec<IntervalMatch> {
        let mut stack = vec![Frame { interval, byte_len: 0 }];
        self.compute_column(&stack[0]);
        while let Some(frame) = stack.last_mut() {
            let unvisited = &suffixes[frame.interval.clone()];
            let byte_len = frame.byte_len;
            // The character after the node's substring, or `None` for a suffix that ends there.
            let next_char = |&suffix: &u32| text[suffix as usize + byte_len..].chars().next();
            let Some(child_char) = unvisited.first().map(next_char) else {
                stack.pop();
                self.substring.pop();
                continue;
            };
            // Most children have few suffixes, so exponential search finds the end of the child's
            // interval faster than a binary search of the whole interval would.
            let mut probe = 1;
            while unvisited.get(probe).is_some_and(|suffix| next_char(suffix) == child_char) {
                probe *= 4;
            }
            let known_in_child = probe / 4 + 1;
            let child_len = known_in_child
                + unvisited[known_in_child..probe.min(unvisited.len())]
                    .partition_point(|suffix| next_char(suffix) == child_char);
            let interval = frame.interval.start..frame.interval.start + child_len;
            frame.interval.start = interval.end;
            if let Some(c) = child_char {
                let child = Frame { interval, byte_len: byte_len + c.len_utf8() };
                self.substring.push(self.words.symbol_map.symbol_of(c));
                if self.compute_column(&child) {
                    stack.push(child);
                } else {
                    self.substring.pop();
                }
            }
        }
        std::mem::take(&mut self.matches)
    }
}

/// Returns the matches that start at one of `suffixes`, which are offsets in `text` in suffix array order.
pub(crate) fn search(
    trie: &WordTrie,
    words: &Words,
    text: &str,
    suffixes: &[u32],
) -> Vec<IntervalMatch> {
    let matches_by_task = parallel::map(suffixes.len().div_ceil(SUFFIXES_PER_TASK), |task| {
        let start = task * SUFFIXES_PER_TASK;
        let end = suffixes.len().min(start + SUFFIXES_PER_TASK);
        Traversal::new(trie, words).run(text, suffixes, start..end)
    });
    matches_by_task.into_iter().flatten().collect()
}
