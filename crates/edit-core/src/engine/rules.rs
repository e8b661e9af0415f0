//! The edits of a cost table that involve several symbols: rewrite rules and transpositions.
//!
//! A *rule* turns a string of truth symbols into a string of observed symbols, such as `m` into `rn`.
//! The two strings are its *sides*, and at least one has more than one symbol. Sides are stored as
//! sequences of cost classes, and are interned so that a rule can be looked up by two integers.

use foldhash::{HashMap, HashSet};

use crate::Symbol;

/// Computes a new cost from an edit's cost, its `(truth length, observed length)`, and a flag that is
/// true for a match.
pub(crate) type CostMap<'a> = &'a dyn Fn(f64, (usize, usize), bool) -> f64;

/// The kind of transposition that a table allows, with its cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Transpositions {
    #[default]
    None,
    /// Two adjacent symbols, as in optimal string alignment.
    Adjacent(f64),
    /// Two symbols with any deletions and insertions between them, each of which adds its own cost.
    Damerau(f64),
}

impl Transpositions {
    /// Returns the cost of a transposition of either kind, or infinity if there are none.
    pub fn cost(self) -> f64 {
        match self {
            Self::None => f64::INFINITY,
            Self::Adjacent(cost) | Self::Damerau(cost) => cost,
        }
    }
}

/// The distinct truth sides, or the distinct observed sides, of a table's rules. Their ids start at 1.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sides {
    ids: HashMap<Vec<Symbol>, u32>,
    /// The distinct lengths of the sides, in increasing order.
    pub lengths: Vec<usize>,
}

impl Sides {
    /// Adds `side` if it is new, and returns its id.
    fn insert(&mut self, side: &[Symbol]) -> u32 {
        if let Err(at) = self.lengths.binary_search(&side.len()) {
            self.lengths.insert(at, side.len());
        }
        let next_id = self.ids.len() as u32 + 1;
        *self.ids.entry(side.to_vec()).or_insert(next_id)
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// Returns the id of the side that equals the last `length` of `classes`, if there is one.
    #[inline]
    pub fn suffix_id(&self, classes: &[Symbol], length: usize) -> Option<u32> {
        self.ids.get(&classes[classes.len().checked_sub(length)?..]).copied()
    }

    /// Returns the length and id of each side that is a suffix of `classes`.
    #[inline]
    pub fn suffixes_of(&self, classes: &[Symbol]) -> impl Iterator<Item = (usize, u32)> {
        self.lengths
            .iter()
            .filter_map(move |&length| Some((length, self.suffix_id(classes, length)?)))
    }
}

/// The rules of a table. All have finite costs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rules {
    pub truth_sides: Sides,
    pub observed_sides: Sides,
    /// The cost of each rule, by the ids of its truth side and observed side.
    costs: HashMap<(u32, u32), f64>,
    /// The least cost of a rule for each `(truth length, observed length)`.
    min_cost_by_shape: HashMap<(usize, usize), f64>,
    /// The truth length and observed side id of each rule.
    truth_len_to_side: HashSet<(usize, u32)>,
    /// The observed length and truth side id of each rule, for [`transposed`](Self::transposed).
    observed_len_to_side: HashSet<(usize, u32)>,
}

impl Rules {
    /// Adds a rule, unless its cost is infinite.
    pub fn insert(&mut self, from: &[Symbol], to: &[Symbol], cost: f64) {
        if cost < f64::INFINITY {
            let from_id = self.truth_sides.insert(from);
            let to_id = self.observed_sides.insert(to);
            self.costs.insert((from_id, to_id), cost);
            self.truth_len_to_side.insert((from.len(), to_id));
            self.observed_len_to_side.insert((to.len(), from_id));
            let min_cost = self.min_cost_by_shape.entry((from.len(), to.len())).or_insert(cost);
            *min_cost = cost.min(*min_cost);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.costs.is_empty()
    }

    /// Returns the cost of the rule whose sides have these ids.
    #[inline]
    pub fn cost_by_ids(&self, from: u32, to: u32) -> Option<f64> {
        self.costs.get(&(from, to)).copied()
    }

    /// Returns true if some rule turns `truth_len` symbols into the observed side with the id `to`.
    pub fn has_rule_to(&self, truth_len: usize, to: u32) -> bool {
        self.truth_len_to_side.contains(&(truth_len, to))
    }

    /// Returns the cost of the rule that has these sides.
    pub fn get(&self, from: &[Symbol], to: &[Symbol]) -> Option<f64> {
        self.cost_by_ids(
            self.truth_sides.suffix_id(from, from.len())?,
            self.observed_sides.suffix_id(to, to.len())?,
        )
    }

    /// Returns the least cost of a rule from `from` to a side of `observed_len` symbols, or infinity.
    pub fn min_cost_from(&self, from: &[Symbol], observed_len: usize) -> f64 {
        let Some(from) = self.truth_sides.suffix_id(from, from.len()) else { return f64::INFINITY };
        let sides = self.observed_sides.ids.iter().filter(|(side, _)| side.len() == observed_len);
        sides.filter_map(|(_, &to)| self.cost_by_ids(from, to)).fold(f64::INFINITY, f64::min)
    }

    /// Returns `(truth length, observed length, least cost)` for each pair of lengths that a rule has.
    pub fn shapes(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.min_cost_by_shape.iter().map(|(&(from, to), &cost)| (from, to, cost))
    }

    /// Returns the rules with `map` applied to each cost.
    pub fn mapped(&self, map: CostMap) -> Self {
        let [truth_sides, observed_sides] = [&self.truth_sides, &self.observed_sides]
            .map(|sides| sides.ids.iter().map(|(side, &id)| (id, side)).collect::<HashMap<_, _>>());
        let mut rules = Self::default();
        for ((from, to), &cost) in &self.costs {
            let (from, to) = (truth_sides[from], observed_sides[to]);
            rules.insert(from, to, map(cost, (from.len(), to.len()), false));
        }
        rules
    }

    /// Returns the rules with their two sides exchanged.
    pub fn transposed(&self) -> Self {
        Self {
            truth_len_to_side: self.observed_len_to_side.clone(),
            observed_len_to_side: self.truth_len_to_side.clone(),
            truth_sides: self.observed_sides.clone(),
            observed_sides: self.truth_sides.clone(),
            costs: self.costs.iter().map(|(&(a, b), &cost)| ((b, a), cost)).collect(),
            min_cost_by_shape: self.shapes().map(|(a, b, cost)| ((b, a), cost)).collect(),
        }
    }
}
