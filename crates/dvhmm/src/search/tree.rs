//! The word tree, with what can follow each prefix.

use edit_core::Symbol;
use edit_core::engine::{Strings, WordTree};
use foldhash::HashMap;

use super::outlook::{Explanations, Symbols};
use crate::MAX_LENGTH;
use crate::emissions::Emissions;
use crate::gram;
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
    /// The observed symbols that it emits.
    pub observed: usize,
    /// Unless those are all its symbols, weights at least as great as any that could follow.
    pub envelope: Option<Box<Emissions>>,
}

pub(super) struct Tree {
    pub words: WordTree,
    /// In order of `known`.
    pub crossings: Vec<Crossing>,
    /// For each node and crossing, the most that the rest of a word below can multiply a score by,
    /// rounded up.
    pub rests: Vec<f32>,
    /// For each node, the symbols that come after it.
    pub below: Vec<Symbols>,
    pub explanations: Explanations,
    /// For each node and each length from 1, the number of its last symbols among `grams`.
    pub endings: Vec<u32>,
    pub grams: [Vec<[Symbol; MAX_LENGTH]>; MAX_LENGTH],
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
        let crossings = (1..=machine.longest).flat_map(|known| {
            let able =
                machine.states.iter().enumerate().filter(move |(_, s)| s.state.truth >= known);
            able.map(move |(state, s)| Crossing {
                state,
                known,
                observed: s.state.observed,
                envelope: (s.state.truth > known).then(|| Box::new(s.envelope(known))),
            })
        });
        let short = |&entry: &usize| entries[entry].len() <= LONGEST;
        let (inside, outside): (Vec<usize>, _) = (0..entries.len()).partition(short);
        let mut tree = Self {
            depth: inside.iter().map(|&entry| entries[entry].len()).max().unwrap_or(0),
            words: WordTree::new(entries, inside),
            crossings: crossings.collect(),
            rests: Vec::new(),
            below: Vec::new(),
            explanations: Explanations::new(machine, entries.symbols()),
            endings: Vec::new(),
            grams: Default::default(),
            offsets: Vec::with_capacity(entries.len()),
            factors: vec![0.0; entries.len()],
            outside,
        };
        tree.gather_symbols();
        tree.number_endings(machine.longest);
        by_width!(machine, weigh_rests(&mut tree, score, entries, priors));
        tree
    }

    fn gather_symbols(&mut self) {
        let nodes = &self.words.nodes;
        self.below = vec![0; nodes.len()];
        for (number, node) in nodes.iter().enumerate().rev() {
            let with =
                |child: usize| self.below[child] | self.explanations.bit(nodes[child].symbol);
            self.below[number] = node.children().fold(0, |symbols, child| symbols | with(child));
        }
    }

    fn number_endings(&mut self, longest: usize) {
        let nodes = &self.words.nodes;
        let mut last = vec![[0; MAX_LENGTH]; nodes.len()];
        let mut numbers: [HashMap<[Symbol; MAX_LENGTH], u32>; MAX_LENGTH] = Default::default();
        for (number, node) in nodes.iter().enumerate() {
            let [_, a, b, c] = last[number];
            node.children().for_each(|child| last[child] = [a, b, c, nodes[child].symbol]);
            for (len, (numbers, grams)) in
                (1..=longest).zip(numbers.iter_mut().zip(&mut self.grams))
            {
                let mut ending = [gram::WILD; MAX_LENGTH];
                ending[..len].copy_from_slice(&last[number][MAX_LENGTH - len..]);
                self.endings.push(*numbers.entry(ending).or_insert_with(|| {
                    grams.push(ending);
                    grams.len() as u32 - 1
                }));
            }
        }
    }
}

fn weigh_rests<const N: usize>(tree: &mut Tree, score: &Score, entries: &Strings, priors: &[f64]) {
    let (machine, crossings, mut rests) = (&*score.machine, tree.crossings.len(), Vec::new());
    tree.rests = vec![0.0; tree.words.nodes.len() * crossings];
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
            for (most, crossing) in tree.rests[node * crossings..].iter_mut().zip(&tree.crossings) {
                let unknown = machine.states[crossing.state].state.truth - crossing.known;
                if let Some(rest) = rests.get(depth + unknown) {
                    let factor = if rest.scale == 0 {
                        unscaled
                    } else {
                        (machine::ln(1.0, rest.scale) - handicap).exp()
                    };
                    *most = most.max(((rest.left[crossing.state] * factor) as f32).next_up());
                }
            }
        }
    }
}
