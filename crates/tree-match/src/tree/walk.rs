//! Going down the suffix tree, whose nodes are intervals of the suffix array.

use std::ops::Range;

use edit_core::Symbol;
use edit_core::engine::parallel;

use super::Graph;
use super::column::{Cell, Filler};
use crate::words::Words;

/// One thread takes up to so many suffixes at a time.
const SHARE: usize = 1 << 20;

/// A match at the start of each of some suffixes.
pub(crate) struct Hit {
    pub word: u32,
    pub suffixes: Range<u32>,
    pub bytes: u32,
    pub cost: f64,
}

/// A node on the current path.
struct Frame {
    /// The suffixes whose branches are still to be taken.
    suffixes: Range<usize>,
    bytes: usize,
}

pub(super) struct Walk<'a> {
    graph: &'a Graph,
    words: &'a Words,
    filler: Filler<'a>,
    /// The symbols of the current path.
    path: Vec<Symbol>,
    /// For each depth, the cells whose state emits one observed symbol, two, and so on.
    pub columns: Vec<Vec<Cell>>,
    widest: usize,
    hits: Vec<Hit>,
}

impl<'a> Walk<'a> {
    pub fn new(graph: &'a Graph, words: &'a Words) -> Self {
        let (filler, widest) =
            (Filler::new(graph), graph.shapes.iter().fold(1, |most, shape| shape.1.max(most)));
        Self {
            graph,
            words,
            filler,
            path: Vec::new(),
            columns: Vec::new(),
            widest,
            hits: Vec::new(),
        }
    }

    /// Fills the column at the end of the path. Returns whether anything lower can match.
    fn fill(&mut self, frame: &Frame) -> bool {
        let (graph, depth, widest) = (self.graph, self.path.len(), self.widest);
        self.filler.cells.clear();
        if depth == 0 {
            self.filler.arrive(0, graph.shapes.len(), 0.0);
        }
        for back in 1..=widest.min(depth) {
            for &cell in &self.columns[(depth - back) * widest + back - 1] {
                self.filler.emit(cell, &self.path[depth - back..]);
            }
        }
        self.filler.delete();

        self.columns.resize_with(self.columns.len().max((depth + 1) * widest), Vec::new);
        let column = &mut self.columns[depth * widest..][..widest];
        column.iter_mut().for_each(Vec::clear);
        for &cell in &self.filler.cells {
            match graph.shapes.get(cell.state as usize) {
                Some((_, 0)) => {}
                Some((_, observed)) => column[observed - 1].push(cell),
                None => {
                    for &word in graph.tree.words(&graph.tree.nodes[cell.node as usize]) {
                        if let Some(cost) = self.words.limits[word].admits(cell.cost, depth) {
                            let suffixes = frame.suffixes.start as u32..frame.suffixes.end as u32;
                            self.hits.push(Hit {
                                word: word as u32,
                                suffixes,
                                bytes: frame.bytes as u32,
                                cost,
                            });
                        }
                    }
                }
            }
        }
        let reaches_lower = |back: usize| {
            self.columns[(depth - back) * widest..][back..widest]
                .iter()
                .any(|cells| !cells.is_empty())
        };
        depth < graph.longest && (0..widest.min(depth + 1)).any(reaches_lower)
    }

    pub fn run(&mut self, text: &str, suffixes: &[u32], share: Range<usize>) -> Vec<Hit> {
        let mut frames = vec![Frame { suffixes: share, bytes: 0 }];
        self.fill(&frames[0]);
        while let Some(frame) = frames.last_mut() {
            let (open, bytes) = (&suffixes[frame.suffixes.clone()], frame.bytes);
            let next = |&suffix: &u32| text[suffix as usize + bytes..].chars().next();
            let Some(branch) = open.first().map(next) else {
                frames.pop();
                self.path.pop();
                continue;
            };
            // Most branches are narrow, so the search widens from the first suffix.
            let mut reach = 1;
            while open.get(reach).is_some_and(|suffix| next(suffix) == branch) {
                reach *= 4;
            }
            let known = reach / 4 + 1;
            let count = known
                + open[known..reach.min(open.len())]
                    .partition_point(|suffix| next(suffix) == branch);
            let suffixes = frame.suffixes.start..frame.suffixes.start + count;
            frame.suffixes.start = suffixes.end;
            if let Some(c) = branch {
                let below = Frame { suffixes, bytes: bytes + c.len_utf8() };
                self.path.push(self.words.letters.of(c));
                if self.fill(&below) { frames.push(below) } else { _ = self.path.pop() }
            }
        }
        std::mem::take(&mut self.hits)
    }
}

/// The matches that start one of the sorted `suffixes` of `text`.
pub(crate) fn walk(graph: &Graph, words: &Words, text: &str, suffixes: &[u32]) -> Vec<Hit> {
    let shares = parallel::map(suffixes.len().div_ceil(SHARE), |number| {
        Walk::new(graph, words).run(
            text,
            suffixes,
            number * SHARE..suffixes.len().min((number + 1) * SHARE),
        )
    });
    shares.into_iter().flatten().collect()
}
