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

/// Over a, b, c, and é, which no table here knows.
pub fn text(most: usize) -> impl Strategy<Value = String> + use<> {
    string_regex(&format!("[aabbcé]{{0,{most}}}")).unwrap()
}

pub fn table() -> impl Strategy<Value = CostTable> {
    let whole = (0..5).prop_map(f64::from).boxed();
    let odd = prop_oneof![8 => 0.0..3.0, 1 => Just(f64::INFINITY), 1 => Just(1e200)].boxed();
    let costs = select(vec![whole, (2.0..7.0).boxed(), odd]).prop_flat_map(|cost| vec(cost, 25));
    (costs, any::<bool>()).prop_map(|(cells, free_matches)| {
        let (mut letters, mut cells) =
            (Alphabet::default(), Array2::from_shape_vec((5, 5), cells).unwrap());
        letters.intern("abc");
        (0..4).filter(|_| free_matches).for_each(|at| cells[[at, at]] = 0.0);
        CostTable::from_array(letters, &cells, 0.0).unwrap()
    })
}

fn counts(most: usize) -> impl Strategy<Value = CountSet> {
    prop_oneof![
        8 => Just((..).into()),
        1 => (0..most).prop_map(|first| (first..).into()),
        1 => (0..most).prop_map(|last| (..=last).into()),
        1 => (0..most, 0..4_usize).prop_map(|(first, more)| (first..=first + more).into()),
        1 => vec(0..most, 1..5).prop_map(CountSet::from_iter),
        1 => (0..most, 0..most).prop_map(|(one, first)| CountSet::from(one).or(first..)),
    ]
}

pub fn constraints(most: usize) -> impl Strategy<Value = Constraints> {
    [most / 2, most, most / 3, most, most / 2].map(|most| counts(most + 1)).prop_map(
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
pub enum Swap {
    None,
    Formula(f64, f64),
    Function,
}

/// Depends on all four symbols, and on their order.
fn by_symbols([a, b]: [&str; 2], [c, d]: [&str; 2]) -> f64 {
    let mixed =
        [a, b, c, d].concat().chars().fold(0, |sum, symbol| (3 * sum + u32::from(symbol)) % 11);
    if mixed == 0 { f64::INFINITY } else { f64::from(mixed) / 4.0 }
}

#[derive(Clone, Debug)]
pub struct Setting {
    pub table: CostTable,
    pub swap: Swap,
    pub constraints: Constraints,
}

pub fn setting(most: usize) -> impl Strategy<Value = Setting> {
    let swaps = [
        Swap::None,
        Swap::Formula(1.0, 4.0),
        Swap::Formula(0.3, 0.6),
        Swap::Formula(2.0, 0.0),
        Swap::Function,
    ];
    (table(), select(swaps.to_vec()), constraints(most))
        .prop_map(|(table, swap, constraints)| Setting { table, swap, constraints })
}

impl Setting {
    pub fn builder(&self) -> ConstrainedBuilder {
        let builder = Constrained::builder(&self.table).constraints(self.constraints.clone());
        match self.swap {
            Swap::None => builder,
            Swap::Formula(base, weight) => builder.transposition_cost(base, weight),
            Swap::Function => builder.transposition_fn(by_symbols),
        }
    }

    /// The cost of one edit, infinite if there is no such edit.
    pub fn price(&self, from: &str, to: &str) -> f64 {
        let single = |from, to| self.table.cost(from, to).unwrap_or(f64::INFINITY);
        let symbols = [from, to].map(|text| text.split_inclusive(|_| true).collect::<Vec<_>>());
        match (&symbols[0][..], &symbols[1][..], self.swap) {
            (&[a, b], &[c, d], Swap::Function) => by_symbols([a, b], [c, d]),
            (&[a, b], &[c, d], Swap::Formula(base, weight)) => match single(a, d) + single(b, c) {
                f64::INFINITY => f64::INFINITY,
                misread => base + weight * misread,
            },
            _ => single(from, to),
        }
    }
}
