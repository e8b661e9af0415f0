//! The index against scoring every pair. These tests are inside the crate so that they can tell whether
//! the index answered, and which tables it built.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{EditBound, PartitionIndex};
use crate::classic::ClassicKernel;
use crate::engine::{Hits, Index, Kernel, Strings, simd};
use crate::{Classic, CostTable, CostTableBuilder, Keep, Match, Symbol};

/// The number of queries that are announced. With it, every table that saves work is built at its second use.
const MANY_QUERIES: usize = 1 << 40;

type Word = Vec<Symbol>;

struct Random(TestRng);

impl Random {
    fn new() -> Self {
        Self(TestRng::deterministic_rng(RngAlgorithm::XorShift))
    }

    fn below(&mut self, limit: usize) -> usize {
        self.0.next_u32() as usize % limit
    }

    fn word(&mut self, len: usize, symbols: usize) -> Word {
        (0..len).map(|_| self.below(symbols) as Symbol).collect()
    }

    /// Returns `word` after up to four edits of any kind, which may be next to each other.
    fn edited(&mut self, word: &[Symbol], symbols: usize) -> Word {
        let mut word = word.to_vec();
        for _ in 0..self.below(5) {
            let at = self.below(word.len() + 1);
            let symbol = self.below(symbols + 1) as Symbol;
            match (self.below(7), word.len() - at) {
                (0, 1..) => word[at] = symbol,
                (1, 1..) => _ = word.remove(at),
                (2 | 3, 2..) => word.swap(at, at + 1),
                (4, 2..) => _ = word.splice(at..at + 2, [word[at + 1], symbol, word[at]]),
                (5, 3..) => _ = word.splice(at..at + 3, [word[at + 2], word[at]]),
                _ => word.insert(at, symbol),
            }
        }
        word
    }

    /// Returns `count` words of `len` or `len + 1` symbols after a shared prefix. A third of them are
    /// followed by an edited copy or a duplicate.
    fn list(&mut self, count: usize, (prefix, len, symbols): (usize, usize, usize)) -> Vec<Word> {
        let prefix = self.word(prefix, symbols);
        let mut words = Vec::new();
        while words.len() < count {
            let len = len + self.below(2);
            let word = [prefix.clone(), self.word(len, symbols)].concat();
            if self.below(3) == 0 {
                words.push(self.edited(&word, symbols));
            }
            words.push(word);
        }
        words
    }
}

fn index<K: EditBound>(kernel: K, words: &[Word]) -> PartitionIndex<K> {
    let mut entries = Strings::default();
    for word in words {
        entries.push_with(|symbols| symbols.extend(word));
    }
    let no_scan = |_: &K, _, _: &_| unreachable!("a look-up never builds the scan");
    PartitionIndex::new(kernel, simd::level(), &Arc::new(entries), no_scan)
}

fn built_tables(index: &PartitionIndex<impl EditBound>) -> usize {
    index.groups().iter().map(|group| group.built_tables()).sum()
}

fn look_up(index: &impl Index, query: &[Symbol], keep: Keep, queries: usize) -> Option<Vec<Match>> {
    let mut hits = Hits::new(keep);
    index.look_up(query, queries, &mut hits).then(|| hits.into_sorted())
}

/// The `(shared prefix, length, alphabet size)` of each list. They include words too short to cut, symbols
/// beyond a byte, and queries too long for the screen.
const SHAPES: [(usize, usize, usize); 7] =
    [(0, 3, 12), (0, 7, 6), (0, 13, 3), (0, 12, 700), (0, 40, 4), (0, 63, 26), (70, 10, 8)];

/// Checks every answer of the index against the pair kernel, and that the index gave most of them.
fn check<K: EditBound + Clone>(kernel: &K, cutoffs: impl Fn(usize) -> [f64; 4]) {
    let mut random = Random::new();
    let (mut asked, mut answered, mut tables) = (0, 0, 0);
    for shape @ (prefix, len, symbols) in SHAPES {
        let mut words = random.list(if prefix + len < 20 { 1000 } else { 200 }, shape);
        words.extend([vec![], vec![], vec![0]]);
        let mut indexes = Vec::new();
        simd::for_each_level(|| indexes.push(index(kernel.clone(), &words)));
        let cutoffs = cutoffs(prefix + len);
        for number in 0..20 {
            let source = if number == 19 { words.len() - 2 } else { random.below(words.len()) };
            let query = random.edited(&words[source], symbols);
            let cost = |word: &Word| kernel.distance(word, &query, f64::INFINITY);
            let costs: Vec<Option<f64>> = words.iter().map(cost).collect();
            let all = cutoffs.map(|cutoff| Keep::all().within(cutoff));
            for keep in all.into_iter().chain([all[2].best(1), all[3].best(3), Keep::all().best(1)])
            {
                let [expected, mut after_miss] = [(); 2].map(|()| Hits::new(keep));
                let scan = |mut hits: Hits| {
                    for (entry, cost) in costs.iter().enumerate() {
                        hits.offer(entry, cost.unwrap_or(f64::INFINITY));
                    }
                    hits.into_sorted()
                };
                let expected = scan(expected);
                for index in &indexes {
                    asked += 1;
                    if let Some(found) = look_up(index, &query, keep, MANY_QUERIES) {
                        answered += 1;
                        assert_eq!(found, expected, "{query:?} {keep:?}");
                    }
                }
                // A look-up that gives up may tighten the bound, but must lose nothing by that.
                if !indexes[0].look_up(&query, 1, &mut after_miss) {
                    assert_eq!(scan(after_miss), expected, "{query:?} {keep:?}");
                }
            }
        }
        tables += usize::from(built_tables(&indexes[0]) > 0);
    }
    assert!(2 * answered > asked, "the index answered {answered} of {asked} searches");
    assert!(tables >= SHAPES.len() - 1, "only {tables} lists got tables");
}

#[test]
fn unit_costs_equal_the_scan() {
    use Classic::*;
    for classic in [Levenshtein, Osa, Damerau, Indel, Lcs, Hamming] {
        check(&ClassicKernel { classic, scaled: false }, |_| [0.0, 1.0, 2.0, 3.0]);
    }
}

#[test]
fn cutoffs_on_similarity_equal_the_scan() {
    use Classic::*;
    for classic in [Levenshtein, Osa, Indel, Lcs] {
        let cutoffs = |len| [0.5, 1.0, 2.0, 3.0].map(|edits| edits / len as f64);
        check(&ClassicKernel { classic, scaled: true }, cutoffs);
    }
}

#[test]
fn cost_tables_equal_the_scan() {
    let plain = || CostTable::<[u32]>::builder().cost([0], [1], 0.7).cost([2], [0; 0], 0.8);
    let tables: [CostTableBuilder<[u32]>; 3] = [
        plain(),
        plain().cost([0], [1, 2], 1.4).osa_transposition(0.7),
        plain().damerau_transposition(1.0),
    ];
    for table in tables {
        check(&table.build().unwrap().kernel, |_| [0.0, 0.7, 1.5, 2.1]);
    }
}

#[test]
fn many_segments_serve_long_strings() {
    let mut random = Random::new();
    let words = random.list(400, (0, 300, 4));
    let kernel = ClassicKernel { classic: Classic::Osa, scaled: false };
    let index = index(kernel, &words);
    for (source, word) in words.iter().enumerate().take(30) {
        let query = (0..4).fold(word.clone(), |word, _| random.edited(&word, 4));
        let cost = kernel.distance(word, &query, f64::INFINITY).unwrap();
        // Each attempt that gives up pays for another group's table.
        let attempt = |_| look_up(&index, &query, Keep::all().within(cost), MANY_QUERIES);
        let found = (0..10).find_map(attempt).expect("the index answers in the end");
        assert!(found.contains(&Match { index: source, cost }), "{source}");
    }
}

const LEVENSHTEIN: ClassicKernel = ClassicKernel { classic: Classic::Levenshtein, scaled: false };

#[test]
fn tables_are_built_only_once_the_work_pays_for_them() {
    let words = Random::new().list(5000, (0, 9, 26));
    let search = |index: &PartitionIndex<_>, word: &Word, queries| {
        assert!(!look_up(index, word, Keep::all().within(1.0), queries).unwrap().is_empty());
    };
    let one_by_one = index(LEVENSHTEIN, &words);
    for (number, word) in words[..2000].iter().enumerate() {
        search(&one_by_one, word, 1);
        assert!(number > 20 || built_tables(&one_by_one) == 0);
    }
    assert!(built_tables(&one_by_one) > 0);

    let together = index(LEVENSHTEIN, &words);
    for word in &words[..5] {
        search(&together, word, words.len());
    }
    assert!(built_tables(&together) > 0);
}

#[test]
fn a_list_that_no_table_can_filter_gets_none_and_is_left_to_the_scan() {
    let mut words = vec![Random::new().word(50, 26); 3000];
    words.push(words[0].iter().rev().copied().collect());
    let index = index(LEVENSHTEIN, &words);
    for _ in 0..3 {
        assert_eq!(look_up(&index, &words[0], Keep::all().within(2.0), MANY_QUERIES), None);
    }
    assert_eq!(built_tables(&index), 0);
}
