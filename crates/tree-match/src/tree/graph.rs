//! The word tree with each state's steps through it, and the least that finishing can cost.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use edit_core::Symbol;
use edit_core::engine::{ROUNDING_MARGIN, Trie};
use foldhash::HashMap;

use crate::channel::Channel;
use crate::words::Words;

/// Emissions of one observed symbol are tabulated in an alphabet of up to this size.
const MOST_TABULATED: usize = 512;

/// A state with a truth side.
struct Side {
    state: usize,
    from: Vec<Symbol>,
    /// The cost of `from` as itself in a state of one symbol a side, and the least of any other.
    kept: f64,
    least: f64,
    by_symbol: OnceLock<Vec<f64>>,
}

/// One state's way from a node to `target`.
#[derive(Clone, Copy)]
pub(super) struct Step {
    /// The least that this step and the rest cost, less what the word may cost. A symbol read as
    /// itself is not counted.
    pub outlook: f64,
    pub target: u32,
    pub side: u32,
}

pub(crate) struct Graph {
    channel: Arc<dyn Channel>,
    pub(super) tree: Trie,
    pub(super) shapes: Vec<(usize, usize)>,
    /// In rows of `width`: one place for each state, and one for the start or the end.
    pub(super) transitions: Vec<f64>,
    pub(super) width: usize,
    /// By node: as a step's outlook, when about to enter each state, and when it has been left.
    pub(super) entering: Vec<f64>,
    pub(super) left: Vec<f64>,
    /// By node and state, with the best outlook first.
    ways: Vec<Range<u32>>,
    steps: Vec<Step>,
    sides: Vec<Side>,
    /// By state and symbol: the cost of reading it as itself.
    kept: Vec<f64>,
    symbols: usize,
    /// The most characters in a match.
    pub longest: usize,
}

impl Graph {
    pub fn new(words: &Words, chosen: Vec<usize>, channel: Arc<dyn Channel>) -> Self {
        let longest = chosen.iter().map(|&word| words.limits[word].longest).max().unwrap_or(0);
        let (tree, shapes) = (Trie::new(&words.symbols, chosen), channel.shapes().to_vec());
        let (width, symbols) = (shapes.len() + 1, words.letters.count());
        let cells = tree.nodes.len() * width;
        let mut graph = Self {
            transitions: (0..width * width)
                .map(|at| channel.transition(at / width, at % width))
                .collect(),
            entering: vec![f64::INFINITY; cells],
            left: vec![f64::INFINITY; cells],
            ways: vec![0..0; cells],
            steps: Vec::new(),
            sides: Vec::new(),
            kept: vec![f64::INFINITY; width * symbols],
            channel,
            tree,
            shapes,
            width,
            symbols,
            longest,
        };
        let mut numbers = vec![HashMap::default(); width];
        (0..graph.tree.nodes.len()).rev().for_each(|node| graph.add(node, words, &mut numbers));
        graph
    }

    fn side(
        &mut self,
        state: usize,
        from: &[Symbol],
        numbers: &mut HashMap<Vec<Symbol>, u32>,
    ) -> u32 {
        if let Some(&number) = numbers.get(from) {
            return number;
        }
        let (mut kept, mut least) = (f64::INFINITY, self.channel.cheapest_error(state, from));
        match self.shapes[state] {
            (1, 1) => {
                kept = self.channel.emission(state, from, from);
                self.kept[state * self.symbols + from[0] as usize] = kept;
            }
            (i, j) if i == j => least = least.min(self.channel.emission(state, from, from)),
            _ => {}
        }
        numbers.insert(from.into(), self.sides.len() as u32);
        self.sides.push(Side { state, from: from.into(), kept, least, by_symbol: OnceLock::new() });
        self.sides.len() as u32 - 1
    }

    /// Shows `visit` each node that is `depth` below `node`, with the symbols on the way.
    fn below(
        tree: &Trie,
        node: usize,
        depth: usize,
        way: &mut Vec<Symbol>,
        visit: &mut impl FnMut(usize, &[Symbol]),
    ) {
        if depth == 0 {
            return visit(node, way);
        }
        for child in tree.nodes[node].children() {
            way.push(tree.nodes[child].symbol);
            Self::below(tree, child, depth - 1, way, visit);
            way.pop();
        }
    }

    /// The nodes below must have been added.
    fn add(&mut self, node: usize, words: &Words, numbers: &mut [HashMap<Vec<Symbol>, u32>]) {
        let (width, row) = (self.width, node * self.width);
        for &word in self.tree.words(&self.tree.nodes[node]) {
            let limit = words.limits[word];
            let most = limit.perfect
                + limit.bound
                + ROUNDING_MARGIN * (1.0 + limit.perfect.abs() + limit.bound);
            self.entering[row + width - 1] = self.entering[row + width - 1].min(-most);
        }
        let (mut targets, mut sides, mut inserting) = (Vec::new(), Vec::new(), Vec::new());
        for (state, numbers) in numbers[..width - 1].iter_mut().enumerate() {
            let (depth, first) = (self.shapes[state].0, self.steps.len());
            Self::below(&self.tree, node, depth, &mut Vec::new(), &mut |target, from| {
                targets.push(target);
                sides.extend_from_slice(from);
            });
            for (at, target) in targets.drain(..).enumerate() {
                let side = self.side(state, &sides[at * depth..][..depth], numbers);
                let (Side { kept, least, .. }, rest) =
                    (&self.sides[side as usize], self.left[target * width + state]);
                self.entering[row + state] =
                    self.entering[row + state].min(kept.min(*least) + rest);
                if *least < f64::INFINITY {
                    inserting.extend((depth == 0).then_some((state, self.steps.len(), *least)));
                    self.steps.push(Step { outlook: least + rest, target: target as u32, side });
                }
            }
            sides.clear();
            self.steps[first..].sort_unstable_by(|a, b| a.outlook.total_cmp(&b.outlook));
            self.ways[row + state] = first as u32..self.steps.len() as u32;
        }
        // Insertions stay at the node. No cycle of them has a negative cost, so this settles.
        for _ in 0..=inserting.len() {
            for &(state, step, least) in &inserting {
                self.steps[step].outlook = least + self.left[row + state];
                self.entering[row + state] = self.steps[step].outlook;
            }
            for (left, onward) in
                self.left[row..][..width].iter_mut().zip(self.transitions.chunks(width))
            {
                *left = onward
                    .iter()
                    .zip(&self.entering[row..])
                    .map(|(a, b)| a + b)
                    .fold(f64::INFINITY, f64::min);
            }
        }
    }

    /// Those of its large parts, and of a walk's list of places.
    pub(super) fn bytes(&self) -> usize {
        let by_cell = 2 * size_of::<f64>() + size_of::<Range<u32>>() + size_of::<u32>();
        let tables = self
            .sides
            .iter()
            .filter_map(|side| side.by_symbol.get())
            .map(|row| size_of_val(&row[..]));
        size_of_val(&self.tree.nodes[..])
            + size_of_val(&self.steps[..])
            + by_cell * self.ways.len()
            + tables.sum::<usize>()
    }

    #[inline]
    pub(super) fn steps(&self, cell: usize) -> &[Step] {
        &self.steps[self.ways[cell].start as usize..self.ways[cell].end as usize]
    }

    #[inline]
    pub(super) fn kept(&self, state: usize, symbol: Symbol) -> f64 {
        self.kept[state * self.symbols + symbol as usize]
    }

    #[inline]
    pub(super) fn emission(&self, side: u32, to: &[Symbol]) -> f64 {
        let side = &self.sides[side as usize];
        let cost = |to: &[Symbol]| self.channel.emission(side.state, &side.from, to);
        match *to {
            [] => side.least,
            [to] if self.symbols <= MOST_TABULATED => side
                .by_symbol
                .get_or_init(|| (0..self.symbols as Symbol).map(|to| cost(&[to])).collect())
                [to as usize],
            _ => cost(to),
        }
    }
}
