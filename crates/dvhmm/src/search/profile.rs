//! One query's emissions against the endings of the tree's prefixes, each made when first needed.

use edit_core::Symbol;

use super::cells::{Cells, LANES};
use super::tree::Tree;
use crate::MAX_LENGTH;
use crate::emissions::{Emissions, Observed};
use crate::machine::Machine;

/// When the rows made take more vectors than this (64 MB), they are dropped and made again.
const MOST_VECTORS: usize = 1 << 20;

const UNMADE: usize = usize::MAX;

pub(super) struct Profile<'a> {
    machine: &'a Machine,
    tree: &'a Tree,
    query: &'a Observed<'a>,
    /// For each length of ending, where the rows of each start in `weights`.
    places: [Vec<usize>; MAX_LENGTH],
    /// For an ending, a row for each crossing that knows so many symbols.
    pub weights: Vec<Cells>,
    scratch: Vec<f64>,
}

impl<'a> Profile<'a> {
    pub fn new(machine: &'a Machine, tree: &'a Tree, query: &'a Observed) -> Self {
        let places = std::array::from_fn(|len| vec![UNMADE; tree.grams[len].len()]);
        let scratch = vec![0.0; query.grams.len().next_multiple_of(LANES)];
        Self { machine, tree, query, places, weights: Vec::new(), scratch }
    }

    /// The weight of `from` for each column in which its emission can *start*.
    pub fn row(&mut self, emissions: &Emissions, from: &[Symbol]) -> &[f64] {
        let ends = emissions.state.observed..self.query.grams.len();
        self.scratch.fill(0.0);
        if !ends.is_empty() {
            emissions.weights(from, self.query, ends, &mut self.scratch);
        }
        &self.scratch
    }

    /// For each length of `node`'s ending up to `depth`, where its rows start.
    #[inline(always)]
    pub fn places(&mut self, node: usize, depth: usize) -> [usize; MAX_LENGTH] {
        if self.weights.len() > MOST_VECTORS {
            self.weights.clear();
            self.places.iter_mut().for_each(|places| places.fill(UNMADE));
        }
        let (longest, mut places) = (self.machine.longest, [0; MAX_LENGTH]);
        let endings = &self.tree.endings[node * longest..][..longest.min(depth)];
        for (len, (place, &ending)) in places.iter_mut().zip(endings).enumerate() {
            *place = match self.places[len][ending as usize] {
                UNMADE => self.make(len, ending as usize),
                place => place,
            };
        }
        places
    }

    #[inline(never)]
    fn make(&mut self, len: usize, ending: usize) -> usize {
        let (Self { machine, tree, .. }, place) = (&*self, self.weights.len());
        let (machine, tree) = (*machine, *tree);
        for crossing in tree.crossings.iter().filter(|crossing| crossing.known == len + 1) {
            let emissions = crossing.envelope.as_deref().unwrap_or(&machine.states[crossing.state]);
            self.row(emissions, &tree.grams[len][ending][..emissions.state.truth]);
            self.weights.extend(self.scratch.as_chunks().0.iter().copied().map(Cells));
        }
        self.places[len][ending] = place;
        place
    }
}
