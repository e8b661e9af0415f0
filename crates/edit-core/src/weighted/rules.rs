//! Edits of several symbols at once (Lopresti's equation 3), and transpositions.

use foldhash::{HashMap, HashSet};

use super::costs::NewCost;
use crate::Symbol;

/// Whether two symbols can change places, and at what cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Swaps {
    #[default]
    None,
    Adjacent(f64),
    /// With deletions and insertions between them, each at its own cost.
    Damerau(f64),
}

/// The strings that are one side of some rule, numbered from 1.
#[derive(Clone, Debug, Default)]
pub(super) struct Sides {
    numbers: HashMap<Vec<Symbol>, u32>,
    /// The lengths that they have, shortest first.
    pub lengths: Vec<usize>,
}

impl Sides {
    fn insert(&mut self, side: &[Symbol]) -> u32 {
        if let Err(at) = self.lengths.binary_search(&side.len()) {
            self.lengths.insert(at, side.len());
        }
        let next = self.numbers.len() as u32 + 1;
        *self.numbers.entry(side.to_vec()).or_insert(next)
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// The number of the side that is the last `length` of these classes.
    #[inline]
    pub fn at_end(&self, classes: &[Symbol], length: usize) -> Option<u32> {
        self.numbers.get(&classes[classes.len().checked_sub(length)?..]).copied()
    }

    /// The length and number of each side that these classes end with.
    #[inline]
    pub fn ending(&self, classes: &[Symbol]) -> impl Iterator<Item = (usize, u32)> {
        self.lengths.iter().filter_map(move |&length| Some((length, self.at_end(classes, length)?)))
    }
}

/// The edits that have more than one symbol on a side, by class. None has an infinite cost.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rules {
    pub(super) truths: Sides,
    pub(super) observed: Sides,
    costs: HashMap<(u32, u32), f64>,
    /// The least cost for each pair of lengths.
    cheapest: HashMap<(usize, usize), f64>,
    /// The length of a truth side with the number of an observed one, and the reverse.
    links: [HashSet<(usize, u32)>; 2],
}

impl Rules {
    pub fn insert(&mut self, from: &[Symbol], to: &[Symbol], cost: f64) {
        if cost < f64::INFINITY {
            let sides = (self.truths.insert(from), self.observed.insert(to));
            self.costs.insert(sides, cost);
            self.links[0].insert((from.len(), sides.1));
            self.links[1].insert((to.len(), sides.0));
            let cheapest = self.cheapest.entry((from.len(), to.len())).or_insert(cost);
            *cheapest = cost.min(*cheapest);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.costs.is_empty()
    }

    /// The cost of a rule, by the numbers of its sides.
    #[inline]
    pub fn cost(&self, from: u32, to: u32) -> Option<f64> {
        self.costs.get(&(from, to)).copied()
    }

    /// Whether some rule turns `length` truth symbols into the observed side `to`.
    pub fn leads_to(&self, length: usize, to: u32) -> bool {
        self.links[0].contains(&(length, to))
    }

    /// The cost of a rule, by its classes.
    pub fn get(&self, from: &[Symbol], to: &[Symbol]) -> Option<f64> {
        self.cost(self.truths.at_end(from, from.len())?, self.observed.at_end(to, to.len())?)
    }

    /// The least cost of a rule from these classes to so many observed ones.
    pub fn cheapest_from(&self, from: &[Symbol], observed: usize) -> f64 {
        let Some(from) = self.truths.at_end(from, from.len()) else { return f64::INFINITY };
        let sides = self.observed.numbers.iter().filter(|(side, _)| side.len() == observed);
        sides.filter_map(|(_, &to)| self.cost(from, to)).fold(f64::INFINITY, f64::min)
    }

    /// The lengths of the two sides and the least cost, for each shape that a rule has.
    pub fn shapes(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.cheapest.iter().map(|(&(from, to), &cost)| (from, to, cost))
    }

    pub fn mapped(&self, new: NewCost) -> Self {
        let [truths, observed] = [&self.truths, &self.observed].map(|sides| {
            sides.numbers.iter().map(|(side, &number)| (number, side)).collect::<HashMap<_, _>>()
        });
        let mut rules = Self::default();
        for ((from, to), &cost) in &self.costs {
            let (from, to) = (truths[from], observed[to]);
            rules.insert(from, to, new(cost, (from.len(), to.len()), false));
        }
        rules
    }

    pub fn transposed(&self) -> Self {
        Self {
            links: [self.links[1].clone(), self.links[0].clone()],
            truths: self.observed.clone(),
            observed: self.truths.clone(),
            costs: self.costs.iter().map(|(&(a, b), &cost)| ((b, a), cost)).collect(),
            cheapest: self.shapes().map(|(a, b, cost)| ((b, a), cost)).collect(),
        }
    }
}
