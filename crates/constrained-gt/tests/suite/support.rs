//! Random metrics and texts.

use constrained_gt::edit_core::Alphabet;
use constrained_gt::edit_core::ndarray::Array2;
use constrained_gt::{Constrained, ConstrainedBuilder, Constraints, CostTable, CountSet};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::string::string_regex;
use proptest::test_runner::RngSeed;

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1994);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 300,
        ..ProptestConfig::default()
    }
}

/// Generates text over a, b, c and é. The é is outside the alphabet of every generated table.
pub fn text(limit: usize) -> impl Strategy<Value = String> + use<> {
    string_regex(&format!("[aabbcé]{{0,{limit}}}")).unwrap()
}

pub fn table() -> impl Strategy<Value = CostTable> {
    let integers = (0..5).prop_map(f64::from).boxed();
    let extremes = prop_oneof![8 => 0.0..3.0, 1 => Just(f64::INFINITY), 1 => Just(1e200)].boxed();
    let costs =
        select(vec![integers, (2.0..7.0).boxed(), extremes]).prop_flat_map(|cost| vec(cost, 25));
    (costs, any::<bool>()).prop_map(|(cells, free_matches)| {
        let mut cells = Array2::from_shape_vec((5, 5), cells).unwrap();
        let mut letters = Alphabet::default();
        letters.intern("abc");
        if free_matches {
            for at in 0..4 {
                cells[[at, at]] = 0.0;
            }
        }
        CostTable::from_array(letters, &cells, 0.0).unwrap()
    })
}

fn counts(limit: usize) -> impl Strategy<Value = CountSet> {
    prop_oneof![
        8 => Just((..).into()),
        1 => (0..limit).prop_map(|first| (first..).into()),
        1 => (0..limit).prop_map(|last| (..=last).into()),
        1 => (0..limit, 0..4_usize).prop_map(|(first, more)| (first..=first + more).into()),
        1 => vec(0..limit, 1..5).prop_map(CountSet::from_iter),
        1 => (0..limit, 0..limit).prop_map(|(one, first)| CountSet::from(one).or(first..)),
    ]
}

pub fn constraints(limit: usize) -> impl Strategy<Value = Constraints> {
    [limit / 2, limit, limit / 3, limit, limit / 2].map(|limit| counts(limit + 1)).prop_map(
        |[i, e, t, s, c]| {
            Constraints::new()
                .insertions(i)
                .deletions(e)
                .transpositions(t)
                .aligned_pairs(s)
                .substitutions(c)
        },
    )
}

#[derive(Clone, Copy, Debug)]
pub enum Transposition {
    None,
    Formula(f64, f64),
    Function,
}

/// An arbitrary transposition cost that depends on all four symbols and on their order.
fn by_symbols([a, b]: [&str; 2], [c, d]: [&str; 2]) -> f64 {
    let mixed =
        [a, b, c, d].concat().chars().fold(0, |sum, symbol| (3 * sum + u32::from(symbol)) % 11);
    if mixed == 0 { f64::INFINITY } else { f64::from(mixed) / 4.0 }
}

#[derive(Clone, Debug)]
pub struct Setting {
    pub table: CostTable,
    pub transposition: Transposition,
    pub constraints: Constraints,
}

pub fn setting(limit: usize) -> impl Strategy<Value = Setting> {
    let transpositions = [
        Transposition::None,
        Transposition::Formula(1.0, 4.0),
        Transposition::Formula(0.3, 0.6),
        Transposition::Formula(2.0, 0.0),
        Transposition::Function,
    ];
    (table(), select(transpositions.to_vec()), constraints(limit)).prop_map(
        |(table, transposition, constraints)| Setting { table, transposition, constraints },
    )
}

impl Setting {
    pub fn builder(&self) -> ConstrainedBuilder {
        let builder = Constrained::builder(&self.table).constraints(self.constraints.clone());
        match self.transposition {
            Transposition::None => builder,
            Transposition::Formula(base, weight) => builder.transposition_cost(base, weight),
            Transposition::Function => builder.transposition_fn(by_symbols),
        }
    }

    /// Returns the cost of the edit `from → to`, or infinity if there is no such edit.
    pub fn edit_cost(&self, from: &str, to: &str) -> f64 {
        let single = |from, to| self.table.cost(from, to).unwrap_or(f64::INFINITY);
        let symbols = [from, to].map(|text| text.split_inclusive(|_| true).collect::<Vec<_>>());
        match (&symbols[0][..], &symbols[1][..], self.transposition) {
            (&[a, b], &[c, d], Transposition::Function) => by_symbols([a, b], [c, d]),
            (&[a, b], &[c, d], Transposition::Formula(base, weight)) => {
                match single(a, d) + single(b, c) {
                    f64::INFINITY => f64::INFINITY,
                    substitutions => base + weight * substitutions,
                }
            }
            _ => single(from, to),
        }
    }
}
