//! Random inputs, and the checks that every metric must pass.

use edit_core::engine::simd::for_each_level;
use edit_core::{AsText, EditKind, Keep, Metric, Script, Text};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

pub type Word = Vec<u32>;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2006),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..ProptestConfig::default()
    }
}

/// Lengths on both sides of every lane count and word size.
const BOUNDARY_LENGTHS: [usize; 17] =
    [0, 1, 2, 15, 16, 17, 31, 32, 33, 63, 64, 65, 128, 129, 255, 256, 257];

pub fn short_word(symbols: u32) -> impl Strategy<Value = Word> {
    vec(0..symbols, 0..12)
}

pub fn boundary_length_word(symbols: u32) -> impl Strategy<Value = Word> {
    select(&BOUNDARY_LENGTHS).prop_flat_map(move |len| vec(0..symbols, len))
}

/// Generates a word and a copy of it with up to `edits` errors: single edits, transpositions and long
/// gaps.
pub fn similar_pair(
    word: impl Strategy<Value = Word>,
    symbols: u32,
    edits: usize,
) -> impl Strategy<Value = (Word, Word)> {
    (word, vec((0..42, any::<usize>(), 0..symbols), 0..=edits)).prop_map(|(truth, edits)| {
        let mut observed = truth.clone();
        for (kind, at, symbol) in edits {
            let at = at % (observed.len() + 1);
            let remaining = observed.len() - at;
            match kind {
                0..8 if remaining > 0 => observed[at] = symbol,
                8..16 if remaining > 0 => _ = observed.remove(at),
                16..24 if remaining > 1 => observed.swap(at, at + 1),
                24..28 if remaining > 1 => {
                    _ = observed.splice(at..at + 2, [observed[at + 1], symbol, observed[at]])
                }
                28..32 if remaining > 2 => {
                    observed.swap(at, at + 2);
                    observed.remove(at + 1);
                }
                32 => _ = observed.drain(at..at + remaining.min(70)),
                33 => _ = observed.splice(at..at, (0..70).map(|k| k * k % (symbol + 1))),
                _ => observed.insert(at, symbol),
            }
        }
        (truth, observed)
    })
}

/// Generates short pairs, unrelated pairs of boundary lengths, and long similar pairs.
pub fn pair(symbols: u32) -> impl Strategy<Value = (Word, Word)> {
    prop_oneof![
        3 => (short_word(symbols), short_word(symbols)),
        2 => (boundary_length_word(symbols), boundary_length_word(symbols)),
        2 => similar_pair(boundary_length_word(symbols), symbols, 8),
        1 => similar_pair(vec(0..symbols, 300..700), symbols, 60),
    ]
}

/// Generates entries, often enough for several batches, and two queries, one of them close to an entry.
pub fn corpus(symbols: u32) -> impl Strategy<Value = (Vec<Word>, Vec<Word>)> {
    let word = || prop_oneof![6 => short_word(symbols), 1 => boundary_length_word(symbols)];
    let close_pair = similar_pair(boundary_length_word(symbols), symbols, 4);
    (vec(word(), 0..100), word(), close_pair).prop_map(|(mut entries, query, (truth, observed))| {
        entries.push(truth);
        (entries, vec![query, observed])
    })
}

/// Checks that `script` covers both words in order, that each edit is what its kind says, and that
/// `edit_cost` agrees with its cost. Returns the total.
pub fn replay(
    script: &Script,
    (truth, observed): (&[u32], &[u32]),
    edit_cost: impl Fn(EditKind, &[u32], &[u32]) -> f64,
) -> f64 {
    let (mut i, mut j) = (0, 0);
    let mut total = 0.0;
    for edit in script.edits() {
        assert_eq!((edit.truth.start, edit.observed.start), (i, j));
        (i, j) = (edit.truth.end, edit.observed.end);
        let (from, to) = (&truth[edit.truth.clone()], &observed[edit.observed.clone()]);
        let is_valid = match edit.kind {
            EditKind::Match => from.len() == 1 && from == to,
            EditKind::Substitute => from.len() == 1 && to.len() == 1 && from != to,
            EditKind::Insert => from.is_empty() && to.len() == 1,
            EditKind::Delete => from.len() == 1 && to.is_empty(),
            EditKind::Transpose => {
                from.len().min(to.len()) > 1
                    && from.first() == to.last()
                    && from.last() == to.first()
            }
            _ => from.len().max(to.len()) > 1,
        };
        assert!(is_valid, "{edit:?} turns {from:?} into {to:?}");
        let cost = edit_cost(edit.kind, from, to);
        assert!((edit.cost - cost).abs() <= 1e-9 * cost, "{edit:?} should cost {cost}");
        total += edit.cost;
    }
    assert_eq!((i, j), (truth.len(), observed.len()));
    assert_eq!((total + script.end_cost()) / script.divisor(), script.cost());
    script.cost()
}

/// Returns a cutoff that is below `cost` by a little more than the tolerance for rounding.
pub fn just_below(cost: f64) -> f64 {
    (cost * (1.0 - 2e-10)).next_down()
}

/// Checks that the distance equals `expected` to the last bit, and that a cutoff keeps or drops it but
/// never changes it.
pub fn check_distance<S: Text + ?Sized>(
    metric: &impl Metric<S>,
    (x, y): (&S, &S),
    expected: Option<f64>,
) {
    assert_eq!(metric.distance(x, y), expected);
    let Some(cost) = expected else {
        return assert_eq!(metric.distance_within(x, y, f64::MAX), None);
    };
    for max_cost in [cost * (1.0 - 1e-12), cost, cost + 0.5, cost + 1.0, 3.0 * cost, f64::MAX] {
        assert_eq!(metric.distance_within(x, y, max_cost), expected, "within {max_cost}");
    }
    for max_cost in [just_below(cost), just_below(cost) - 1.0, cost / 2.0 - 0.1, -1.0, f64::NAN] {
        assert_eq!(metric.distance_within(x, y, max_cost), None, "within {max_cost}");
    }
}

/// Checks that the matrix and every kind of search agree with a linear scan by `oracle`, at each SIMD
/// level.
pub fn check_dictionary<T: AsText>(
    metric: &impl Metric<T::Text>,
    (entries, queries): (&[T], &[T]),
    oracle: impl Fn(&T::Text, &T::Text) -> Option<f64>,
) {
    let columns: Vec<Vec<Option<f64>>> = queries
        .iter()
        .map(|y| entries.iter().map(|x| oracle(x.as_text(), y.as_text())).collect())
        .collect();
    for_each_level(|| {
        let dictionary = metric.dictionary(entries);
        let matrix = dictionary.matrix(queries);
        assert_eq!(matrix.dim(), (entries.len(), queries.len()));
        for ((query, column), found) in queries.iter().zip(&columns).zip(matrix.columns()) {
            let expected: Vec<f64> = column.iter().map(|c| c.unwrap_or(f64::INFINITY)).collect();
            assert_eq!(found.to_vec(), expected);

            let mut ranking: Vec<(usize, f64)> =
                column.iter().enumerate().filter_map(|(at, cost)| Some((at, (*cost)?))).collect();
            ranking.sort_by(|a, b| a.1.total_cmp(&b.1));
            let tercile_cost = ranking.get(ranking.len() / 3).map_or(1.0, |&(_, cost)| cost);
            let cut = dictionary.matrix_within([query], tercile_cost, |cost| cost);
            let cut_off = |&cost: &f64| match cost <= tercile_cost * (1.0 + 1e-10) {
                true => cost,
                false => f64::INFINITY,
            };
            assert_eq!(cut.column(0).to_vec(), Vec::from_iter(expected.iter().map(cut_off)));

            let all = (usize::MAX, f64::INFINITY);
            for (count, max_cost) in
                [(1, all.1), (5, all.1), (3, tercile_cost), (all.0, tercile_cost), all]
            {
                let found = dictionary.search(query, Keep::all().best(count).within(max_cost));
                let found: Vec<_> = found.iter().map(|hit| (hit.index, hit.cost)).collect();
                // A cost that equals the cutoff but for rounding is kept.
                let is_within = |hit: &(usize, f64)| hit.1 <= max_cost * (1.0 + 1e-10);
                let kept = ranking.iter().copied().filter(is_within).take(count);
                assert_eq!(found, kept.collect::<Vec<_>>(), "best {count} within {max_cost}");
            }
        }
    });
}
