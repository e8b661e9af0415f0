//! The similarities, joins and cutoffs of `edit-core`, and the cutoffs of the crates above it.

use constrained_gt::Constrained;
use edit_core::{
    CostTable, Jaro, JaroWinkler, Keep, Levenshtein, Metric, Scaled, TokenSet, TokenSort, Unit,
};
use tree_match::Finder;

use crate::assert_close;

#[test]
fn jaro_and_jaro_winkler() {
    assert_close(Jaro.similarity("Martha", "Marhta"), 17.0 / 18.0);
    assert_close(JaroWinkler.similarity("Martha", "Marhta"), 173.0 / 180.0);
    assert_close(Jaro.distance("Martha", "Marhta").unwrap(), 1.0 / 18.0);
    assert_eq!((Jaro.similarity("", ""), JaroWinkler.similarity("", "")), (1.0, 1.0));
    assert_close(Jaro.similarity([1, 2, 3], [1, 2, 4]), 7.0 / 9.0);
    assert_close(Jaro.by(Unit::Word).distance("the old barn", "the old bam").unwrap(), 2.0 / 9.0);
    let by_words = JaroWinkler.by(Unit::Word);
    assert_close(by_words.distance("the old barn", "the old bam").unwrap(), 8.0 / 45.0);

    let found = JaroWinkler.dictionary(["Martha", "Bertha"]).within("Marhta", Scaled::cutoff(0.9));
    assert_eq!((found.len(), found[0].index), (1, 0));
    assert_close(found[0].cost, 7.0 / 180.0);
}

#[test]
fn token_ratios() {
    assert_close(TokenSort.similarity("Smith John", "John Smyth"), 0.9);
    assert_close(TokenSet.similarity("Smith John", "Dr John Smith"), 1.0);
    assert_close(TokenSort.distance("Smith John", "John Smyth").unwrap(), 0.1);
    let names = ["Ann Jones", "John Smith"];
    assert_eq!(TokenSort.dictionary(names).nearest("Smyth John").unwrap().index, 1);
    assert_eq!(TokenSet.dictionary(names).nearest("Dr Smith John").unwrap().index, 1);
}

#[test]
fn joins_and_near_duplicates() {
    let names = Levenshtein.dictionary(["Smith", "Jones", "Smyth"]);
    let joined = names.search_many(["Jonas", "Brown"], Keep::all().within(1.0));
    assert_eq!((joined[0][0].index, joined[1].len()), (1, 0));

    let pairs = names.near_duplicates(1.0);
    assert_eq!((pairs.len(), pairs[0].left, pairs[0].right, pairs[0].cost), (1, 0, 2, 1.0));
}

#[test]
fn a_matrix_has_infinity_past_its_cutoff() {
    let costs = Levenshtein.dictionary(["cat", "dog"]).matrix_within(["cot"], 1.0, |cost| cost);
    assert_eq!(costs.column(0).to_vec(), [1.0, f64::INFINITY]);
}

#[test]
fn a_cutoff_keeps_a_cost_that_equals_it_up_to_rounding() {
    let costs = CostTable::builder().cost("a", "b", 0.1).build().unwrap();
    assert_close(costs.distance_within("aaa", "bbb", 0.3).unwrap(), 0.3);
    assert_eq!(costs.distance_within("aaa", "bbb", 0.29), None);

    let names = Levenshtein.scaled().dictionary(["Smyth", "Schmidt"]);
    assert_eq!(names.within("Smith", Scaled::cutoff(0.8)).len(), 1);

    let constrained = Constrained::builder(&costs).build().unwrap();
    assert_close(constrained.distance_within("aaa", "bbb", 0.3).unwrap().unwrap(), 0.3);

    let finder = Finder::builder().max_cost(0.3).build(["aaa"], &costs).unwrap();
    assert_close(finder.find("bbb")[0].cost, 0.3);
}
