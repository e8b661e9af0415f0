//! One query's emissions against the endings of the tree's prefixes, each made when first needed.

use super::tree::Tree;
use crate::MAX_LENGTH;
use crate::emissions::{Emissions, Observed};
use crate::machine::Machine;

pub(super) const LANES: usize = 8;

/// When the rows made take more than this, they are dropped and made again as needed.
const MOST_WEIGHTS: usize = 1 << 23;

const UNMADE: usize = usize::MAX;

pub(super) struct Profile<'a> {
    machine: &'a Machine,
    tree: &'a Tree,
    query: &'a Observed<'a>,
    /// The length of a row: a whole number of vectors.
    pub width: usize,
    /// For each length of ending, where the rows of each start in `weights`.
    places: [Vec<usize>; MAX_LENGTH],
    /// Rows by the column in which the emission *starts*: for an ending, one for each crossing that
    /// knows so many symbols.
    pub weights: Vec<f64>,
}

/// Writes the weight of `from` for each column in which its emission can start.
pub(super) fn fill(
    emissions: &Emissions,
    from: &[edit_core::Symbol],
    query: &Observed,
    row: &mut [f64],
) {
    if emissions.state.observed < query.grams.len() {
        emissions.weights(from, query, emissions.state.observed..query.grams.len(), row);
    }
}

impl<'a> Profile<'a> {
    pub fn new(machine: &'a Machine, tree: &'a Tree, query: &'a Observed) -> Self {
        let places = std::array::from_fn(|len| vec![UNMADE; tree.grams[len].len()]);
        Self {
            machine,
            tree,
            query,
            width: query.grams.len().next_multiple_of(LANES),
            places,
            weights: Vec::new(),
        }
    }

    /// For each length of `node`'s ending up to `depth`, where its rows start.
    #[inline(always)]
    pub fn places(&mut self, node: usize, depth: usize) -> [usize; MAX_LENGTH] {
        if self.weights.len() > MOST_WEIGHTS {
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
        let (place, symbols) = (self.weights.len(), &self.tree.grams[len][ending]);
        for crossing in self.tree.crossings.iter().filter(|crossing| crossing.known == len + 1) {
            let emissions =
                crossing.envelope.as_ref().unwrap_or(&self.machine.states[crossing.state]);
            let start = self.weights.len();
            self.weights.resize(start + self.width, 0.0);
            fill(
                emissions,
                &symbols[..emissions.state.truth],
                self.query,
                &mut self.weights[start..],
            );
        }
        self.places[len][ending] = place;
        place
    }
}
