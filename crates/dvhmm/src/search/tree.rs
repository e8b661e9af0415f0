//! The word tree, with what can follow each prefix.

use std::ops::Range;

use edit_core::Symbol;
use edit_core::engine::{Strings, Trie};
use foldhash::HashMap;

use super::layout::Layout;
use super::outlook::{Explanations, Symbols};
use crate::MAX_LENGTH;
use crate::emissions::Emissions;
use crate::machine::{self, by_width};
use crate::marginal;
use crate::score::{Score, offset_of};

/// The walk has no scaling, so an entry stays out of the tree if it is longer than this, or if the
/// weights of its rests are further than this from 1, in `ln`.
const LONGEST: usize = 200;
const WIDEST_RANGE: f64 = 300.0;

/// One way to cross a depth: in `state`, which has emitted the last `known` symbols of the prefix.
pub(super) struct Crossing {
    pub state: usize,
    pub known: usize,
    /// Unless those are all its symbols, weights at least as great as any that could follow.
    pub envelope: Option<Box<Emissions>>,
}

/// So many of a node's rests fit in its [`Prefix`]: all those of the default topology.
const NEAR: usize = 10;

/// What the walk reads of a node, on one cache line: fetching it is much of the walk's time.
#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Prefix {
    pub children: Range<u32>,
    /// The symbols that come after it.
    pub below: Symbols,
    /// Its number among `Tree::endings`.
    pub ending: u32,
    /// The greatest of `Tree::factors` among the words that end here, rounded up.
    pub own: f32,
    rests: [f32; NEAR],
}

/// The last symbols of some prefixes, as many as a state can emit.
pub(super) struct Ending {
    pub symbols: [Symbol; MAX_LENGTH],
    /// For each length from 1, a number that it shares with the endings that are alike so far back.
    pub suffixes: [u32; MAX_LENGTH],
}

pub(super) struct Tree {
    pub words: Trie,
    /// For each node.
    pub prefixes: Vec<Prefix>,
    pub endings: Vec<Ending>,
    pub layout: Layout,
    /// The machine's number for each state of the layout.
    pub order: Vec<usize>,
    /// In that order, from each state and the start, to each state and the end.
    pub transitions: Vec<f64>,
    /// In order of `known`, and then as in the layout.
    pub crossings: Vec<Crossing>,
    /// For each node, the rests that its `Prefix` has no room for.
    far_rests: Vec<f32>,
    pub explanations: Explanations,
    /// For each entry, `Score::offset`.
    pub offsets: Vec<f64>,
    /// For each entry, its score over its weight, or 0 if the walk is not to find it.
    pub factors: Vec<f64>,
    /// The entries that are not in the tree.
    pub outside: Vec<usize>,
    pub depth: usize,
}

impl Tree {
    pub fn new(score: &Score, entries: &Strings, priors: &[f64]) -> Self {
        let machine = &*score.machine;
        let (layout, order) = Layout::of(machine);
        let crossings = (1..=machine.longest).flat_map(|known| {
            order[layout.at_least(known)].iter().map(move |&state| {
                let s = &machine.states[state];
                let envelope = (s.state.truth > known).then(|| Box::new(s.envelope(known)));
                Crossing { state, known, envelope }
            })
        });
        let all = || order.iter().copied().chain([machine.edge()]);
        let transitions =
            all().flat_map(|from| all().map(move |to| machine.transitions[[from, to]]));
        let short = |&entry: &usize| entries[entry].len() <= LONGEST;
        let (inside, outside): (Vec<usize>, _) = (0..entries.len()).partition(short);
        let mut tree = Self {
            depth: inside.iter().map(|&entry| entries[entry].len()).max().unwrap_or(0),
            words: Trie::new(entries, inside),
            crossings: crossings.collect(),
            transitions: transitions.collect(),
            layout,
            order,
            prefixes: Vec::new(),
            far_rests: Vec::new(),
            explanations: Explanations::new(machine, entries.symbols()),
            endings: Vec::new(),
            offsets: Vec::with_capacity(entries.len()),
            factors: vec![0.0; entries.len()],
            outside,
        };
        tree.gather_symbols();
        tree.number_endings(machine.longest);
        by_width!(machine, weigh_rests(&mut tree, score, entries, priors));
        tree
    }

    /// The most that the rest of a word below `node` can multiply a crossing's weight by, rounded up.
    #[inline(always)]
    pub fn rest(&self, node: usize, crossing: usize) -> f32 {
        match crossing.checked_sub(NEAR) {
            None => self.prefixes[node].rests[crossing],
            Some(far) => self.far_rests[node * (self.crossings.len() - NEAR) + far],
        }
    }

    fn raise_rest(&mut self, node: usize, crossing: usize, to: f64) {
        let rest = match crossing.checked_sub(NEAR) {
            None => &mut self.prefixes[node].rests[crossing],
            Some(far) => &mut self.far_rests[node * (self.crossings.len() - NEAR) + far],
        };
        *rest = rest.max((to as f32).next_up());
    }

    fn gather_symbols(&mut self) {
        let nodes = &self.words.nodes;
        self.prefixes = vec![Prefix::default(); nodes.len()];
        for (number, node) in nodes.iter().enumerate().rev() {
            let with = |child: usize| {
                self.prefixes[child].below | self.explanations.bit(nodes[child].symbol)
            };
            let children = node.children();
            self.prefixes[number].below =
                children.clone().fold(0, |symbols, child| symbols | with(child));
            self.prefixes[number].children = children.start as u32..children.end as u32;
        }
    }

    /// A prefix that is shorter than `longest` is padded in front. No path emits the padding.
    fn number_endings(&mut self, longest: usize) {
        let nodes = &self.words.nodes;
        let mut last = vec![[0; MAX_LENGTH]; nodes.len()];
        let mut numbers: [HashMap<&[Symbol], u32>; MAX_LENGTH + 1] = Default::default();
        for (number, node) in nodes.iter().enumerate() {
            let [_, a, b, c] = last[number];
            node.children().for_each(|child| last[child] = [a, b, c, nodes[child].symbol]);
        }
        for (prefix, symbols) in self.prefixes.iter_mut().zip(&last) {
            let mut number = |len: usize| {
                let next = numbers[len].len() as u32;
                *numbers[len].entry(&symbols[MAX_LENGTH - len..]).or_insert(next)
            };
            prefix.ending = number(longest);
            if prefix.ending as usize == self.endings.len() {
                let suffixes = std::array::from_fn(|len| number(longest.min(len + 1)));
                self.endings.push(Ending { symbols: *symbols, suffixes });
            }
        }
    }
}

fn weigh_rests<const N: usize>(tree: &mut Tree, score: &Score, entries: &Strings, priors: &[f64]) {
    let (machine, crossings, mut rests) = (&*score.machine, tree.crossings.len(), Vec::new());
    tree.far_rests = vec![0.0; tree.prefixes.len() * crossings.saturating_sub(NEAR)];
    for (entry, word) in entries.iter().enumerate() {
        let ln_weight = marginal::rests::<N>(machine, word, &mut rests);
        let offset = if score.given_truth { offset_of(ln_weight) } else { 0.0 };
        let handicap = offset + priors.get(entry).unwrap_or(&0.0);
        tree.offsets.push(offset);
        if word.len() > LONGEST || handicap == f64::INFINITY {
            continue;
        }
        let in_range = |scale| machine::ln(1.0, scale).abs() < WIDEST_RANGE;
        if handicap.abs() > WIDEST_RANGE || !rests.iter().all(|rest| in_range(rest.scale)) {
            tree.outside.push(entry);
            continue;
        }
        let (mut node, unscaled) = (0, (-handicap).exp());
        tree.factors[entry] = unscaled;
        for (depth, &symbol) in (1..).zip(word) {
            node = tree.words.child(node, symbol).expect("the word is in the tree");
            for crossing in 0..crossings {
                let Crossing { state, known, .. } = tree.crossings[crossing];
                let unknown = machine.states[state].state.truth - known;
                if let Some(rest) = rests.get(depth + unknown) {
                    let factor = if rest.scale == 0 {
                        unscaled
                    } else {
                        (machine::ln(1.0, rest.scale) - handicap).exp()
                    };
                    tree.raise_rest(node, crossing, rest.left[state] * factor);
                }
            }
        }
        let own = &mut tree.prefixes[node].own;
        *own = own.max((unscaled as f32).next_up());
    }
}
