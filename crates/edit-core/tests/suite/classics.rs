//! The distances that count edits, against their textbook recurrences.

use std::collections::{HashMap, VecDeque};

use edit_core::engine::simd::for_each_level;
use edit_core::{
    Classic, Damerau, EditKind, Hamming, Indel, Lcs, Levenshtein, Metric, Osa, Scaled, Unit,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::*;

pub const ALL: &[Classic] = &[Levenshtein, Osa, Damerau, Indel, Lcs, Hamming];

fn check_pair(classic: Classic, (x, y): (&[u32], &[u32])) {
    let expected = classic.reference_distance(x, y);
    let edit_cost = |kind, from: &[u32], to: &[u32]| match (kind, classic) {
        (EditKind::Match, _) => 0.0,
        (EditKind::Insert, Lcs) => f64::from(x.len() < y.len()),
        (EditKind::Delete, Lcs) => f64::from(x.len() >= y.len()),
        (EditKind::Insert | EditKind::Delete, Levenshtein | Osa | Damerau | Indel) => 1.0,
        (EditKind::Substitute, Levenshtein | Osa | Damerau | Hamming) => 1.0,
        (EditKind::Transpose, Osa) if from.len() + to.len() == 4 => 1.0,
        (EditKind::Transpose, Damerau) => (from.len() + to.len() - 3) as f64,
        _ => panic!("{classic:?} has no {kind:?}"),
    };
    for_each_level(|| {
        check_distance(&classic, (x, y), expected);
        assert_eq!(classic.align(x, y).map(|script| replay(&script, (x, y), edit_cost)), expected);
    });

    let scaled = expected.map(|count| scale(classic, count, x, y));
    check_distance(&classic.scaled(), (x, y), scaled);
    assert_eq!(classic.scaled().align(x, y).map(|script| script.cost()), scaled);
    assert!((classic.similarity(x, y) + scaled.unwrap_or(1.0) - 1.0).abs() < 1e-15);
}

fn scale(classic: Classic, count: f64, x: &[u32], y: &[u32]) -> f64 {
    let max_distance = if classic == Indel { x.len() + y.len() } else { x.len().max(y.len()) };
    count / max_distance.max(1) as f64
}

fn alphabet_sizes() -> impl Strategy<Value = u32> {
    select(&[2, 3, 8, 40, 300, 5000][..])
}

/// Generates pairs in which long blocks are deleted, inserted or replaced, so that the band must move
/// and grow.
fn long_pair(symbols: u32) -> impl Strategy<Value = (Word, Word)> {
    let blocks = vec((any::<usize>(), 0..700_usize, vec(0..symbols, 0..700)), 0..3);
    (similar_pair(vec(0..symbols, 600..2600), symbols, 300), blocks).prop_map(
        |((x, mut y), blocks)| {
            for (at, deleted, inserted) in blocks {
                let at = at % (y.len() + 1);
                y.splice(at..y.len().min(at + deleted), inserted);
            }
            (x, y)
        },
    )
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn distances_cutoffs_and_scripts_equal_the_reference(
        classic in select(ALL), (x, y) in alphabet_sizes().prop_flat_map(pair),
    ) {
        check_pair(classic, (&x, &y));
    }

    /// Strings have their own fast paths: comparisons or a direct table for ASCII, or else a hash table.
    #[test]
    fn strings_have_the_same_distances_as_token_slices(
        (x, y) in alphabet_sizes().prop_flat_map(pair),
        (first, stride) in select(&[(0, 1), (100, 1), (0x430, 1), (0x10000, 64)][..]),
    ) {
        let text = |word: &Word| -> String {
            word.iter().map(|symbol| char::from_u32(first + symbol * stride).unwrap()).collect()
        };
        let (a, b) = (text(&x), text(&y));
        let count = |classic: Classic| classic.distance(&x, &y).map(|cost| cost as usize);
        prop_assert_eq!(Some(edit_core::levenshtein(&a, &b)), count(Levenshtein));
        prop_assert_eq!(Some(edit_core::osa(&a, &b)), count(Osa));
        prop_assert_eq!(Some(edit_core::damerau(&a, &b)), count(Damerau));
        prop_assert_eq!(Some(edit_core::indel(&a, &b)), count(Indel));
        prop_assert_eq!(Some(x.len().max(y.len()) - edit_core::lcs(&a, &b)), count(Lcs));
        prop_assert_eq!(edit_core::hamming(&a, &b), count(Hamming));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn long_pairs_equal_the_reference(
        classic in select(&[Levenshtein, Osa, Indel][..]),
        (x, y) in select(&[2, 4, 26, 5000][..]).prop_flat_map(long_pair),
    ) {
        check_pair(classic, (&x, &y));
    }

    #[test]
    fn dictionaries_equal_the_reference(
        classic in select(ALL), (entries, queries) in alphabet_sizes().prop_flat_map(corpus),
    ) {
        let corpus = (&entries[..], &queries[..]);
        check_dictionary(&classic, corpus, |x, y| classic.reference_distance(x, y));
        check_dictionary(&classic.scaled(), corpus, |x, y| Some(scale(classic, classic.distance(x, y)?, x, y)));
    }
}

/// Checks the definition itself, by breadth-first search over edits that are applied one after another.
#[test]
fn damerau_is_the_shortest_sequence_of_edits() {
    for truth in [vec![0, 1, 2, 0], vec![0, 1, 2, 3, 1], vec![2, 2, 1]] {
        let mut seen = HashMap::from([(truth.clone(), 0)]);
        let mut queue = VecDeque::from([truth.clone()]);
        while let Some(word) = queue.pop_front() {
            let edits = seen[&word];
            assert_eq!(edit_core::damerau(&truth, &word), edits, "{truth:?} {word:?}");
            for at in 0..=word.len() {
                let (head, tail) = word.split_at(at);
                let mut next: Vec<Word> = (0..4).map(|new| [head, &[new], tail].concat()).collect();
                if let [a, rest @ ..] = tail {
                    next.extend((0..4).map(|new| [head, &[new], rest].concat()));
                    next.push([head, rest].concat());
                    next.extend(
                        rest.split_first().map(|(b, rest)| [head, &[*b, *a], rest].concat()),
                    );
                }
                for word in next.into_iter().filter(|word| word.len() <= 6) {
                    seen.entry(word.clone()).or_insert_with(|| {
                        queue.push_back(word);
                        edits + 1
                    });
                }
            }
        }
    }
}

#[test]
fn a_transposition_across_a_word_or_strip_boundary_is_one_edit() {
    let x: Word = (0..1100).collect();
    for at in [15, 63, 127, 447, 511, 959].into_iter().flat_map(|at| at - 1..=at + 1) {
        let mut y = x.clone();
        y.swap(at, at + 1);
        (y[0], y[1099]) = (5000, 5001);
        check_distance(&Osa, (&x[..], &y[..]), Some(3.0));
        assert_eq!(Osa.align(&x, &y).unwrap().edits()[at].kind, EditKind::Transpose);
        assert_eq!(Osa.matrix([&x[..1000]], [&y[..1000]])[[0, 0]], 2.0);
    }
}

#[test]
fn distances_too_large_for_a_lane_are_still_exact() {
    let entries: Vec<Word> = [0, 254, 255, 256, 1024].map(|len| vec![1; len]).into();
    for &classic in ALL {
        let queries = [vec![2; 255], vec![], vec![1; 300]];
        check_dictionary(&classic, (&entries, &queries), |x, y| classic.reference_distance(x, y));
        let huge = classic.matrix([[1, 2]], [vec![3; 70_000]])[[0, 0]];
        assert_eq!(
            huge,
            classic.reference_distance([1, 2], vec![3; 70_000]).unwrap_or(f64::INFINITY)
        );
    }
}

/// The pair is long enough for the traceback to need more than one level of checkpoints.
#[test]
fn the_script_of_long_dissimilar_texts_is_valid() {
    let text =
        |seed: u64| (0..120_000).map(|n: u64| (n * n * seed % 1_000_003 % 26) as u32).collect();
    let (x, y): (Word, Word) = (text(7), text(11));
    let edit_cost = |kind, _: &[u32], _: &[u32]| f64::from(kind != EditKind::Match);
    let cost = replay(&Levenshtein.align(&x, &y).unwrap(), (&x, &y), edit_cost);
    assert_eq!(cost, edit_core::levenshtein(&y, &x) as f64);
}

#[test]
fn a_similarity_cutoff_keeps_the_pairs_that_equal_it() {
    for (len, edits) in (1..=60).flat_map(|len| (0..len).map(move |edits| (len, edits))) {
        let (truth, observed) = ("a".repeat(len), "a".repeat(len - edits));
        let similarity = Levenshtein.similarity(&truth, &observed);
        assert_eq!(similarity, (len - edits) as f64 / len as f64);
        let entries = [truth.clone(), truth + "a"];
        let found =
            Levenshtein.scaled().dictionary(entries).within(observed, Scaled::cutoff(similarity));
        assert_eq!(found.iter().map(|hit| hit.index).collect::<Vec<_>>(), [0]);
    }
    assert_eq!(Levenshtein.similarity("", ""), 1.0);
    assert_eq!(Hamming.similarity("a", "ab"), 0.0);
}

#[test]
fn a_unit_changes_what_is_counted() {
    let (truth, observed) = ("cafe\u{301} au lait", "cafa au  lait");
    assert_eq!(edit_core::levenshtein(truth, observed), 3);
    assert_eq!(edit_core::levenshtein(truth.as_bytes(), observed.as_bytes()), 4);
    assert_eq!(Levenshtein.by(Unit::Grapheme).distance(truth, observed), Some(2.0));
    assert_eq!(Levenshtein.by(Unit::Word).scaled().distance(truth, observed), Some(1.0 / 3.0));
    assert_eq!(Levenshtein.by(Unit::Word).similarity(truth, observed), 2.0 / 3.0);
}
