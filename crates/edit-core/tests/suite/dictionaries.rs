//! The guarantees of a dictionary that hold under any metric.

use edit_core::{CostTable, Dictionary, Keep, Metric};

use crate::support::{Word, check_dictionary};

#[test]
fn empty_requests_give_empty_answers() {
    let none: [&str; 0] = [];
    let table = CostTable::default();
    assert_eq!(table.dictionary(none).nearest("a"), None);
    assert_eq!(table.matrix(none, ["a"]).dim(), (0, 1));
    assert_eq!(table.matrix(["a"], none).dim(), (1, 0));
    assert_eq!(table.dictionary(["a"]).best("a", 0), []);
    assert_eq!(table.dictionary(["a"]).within("a", f64::NAN), []);
}

#[test]
fn entries_are_the_truths_and_label_the_matrix_rows() {
    let table = CostTable::builder().deletion(0.25).build().unwrap();
    let matrix = table.matrix(["ab", "abcd"], ["a", "abc", ""]);
    assert_eq!(matrix, edit_core::ndarray::array![[0.25, 1.0, 0.5], [0.75, 0.25, 1.0]]);
}

#[test]
fn entries_too_long_for_lanes_are_still_found() {
    let long = |len: u32| (0..len).map(|n| n * n % 5).collect::<Word>();
    let entries = [long(3), long(1024), long(1025), long(1100)];
    let table = CostTable::builder().substitution(0.7).build().unwrap();
    check_dictionary(&table, (&entries, &[long(1090)]), |x, y| table.reference_distance(x, y));
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let word = |seed: u32| (0..90).map(|n| (n * n + seed % 997 * n) % 13).collect::<Word>();
    let entries: Vec<Word> = (0..3000).map(word).collect();
    let dictionary = CostTable::builder().insertion(0.9).build().unwrap().dictionary(&entries);
    let search = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let many = || dictionary.search_many(&entries[..4], Keep::all().best(7));
        pool.install(|| (dictionary.best(&entries[3], 7), many()))
    };
    let (one, many) = search(1);
    assert_eq!(one.iter().map(|hit| hit.index).collect::<Vec<_>>(), [3, 16, 29, 42, 55, 68, 81]);
    assert_eq!(one, many[3]);
    assert_eq!(search(3), (one, many));
}

#[test]
fn a_metric_can_be_chosen_at_run_time_and_shared() {
    fn assert_send_sync(_: &(impl Send + Sync)) {}
    let metric: Box<dyn Metric> = Box::new(CostTable::default());
    let dictionary: Dictionary = metric.dictionary(["one", "two"]);
    assert_send_sync(&dictionary);
    assert_eq!(dictionary.nearest("tw0").map(|hit| hit.index), Some(1));
}

#[test]
fn near_duplicates_take_the_earlier_entry_as_the_truth() {
    let table = CostTable::builder().deletion(0.25).build().unwrap();
    let dictionary = table.dictionary(["ab", "abc", "a", "", "ab"]);
    assert_eq!(
        Vec::from_iter(
            dictionary.near_duplicates(0.25).iter().map(|pair| (pair.left, pair.right, pair.cost))
        ),
        [(0, 2, 0.25), (0, 4, 0.0), (1, 4, 0.25), (2, 3, 0.25)]
    );
    assert_eq!(dictionary.near_duplicates(f64::INFINITY).len(), 10);
    assert_eq!(dictionary.near_duplicates(f64::NAN), []);
}

#[test]
fn a_matrix_is_cut_off_alike_whether_the_cutoff_keeps_few_pairs_or_many() {
    let word = |seed: u32| (0..seed % 7 + 3).map(|n| (n * n + seed / 7 * n) % 5).collect::<Word>();
    let words: Vec<Word> = (0..100).map(word).collect();
    let dictionary = CostTable::builder().insertion(0.7).build().unwrap().dictionary(&words);
    let whole = dictionary.matrix(&words[..40]);
    for max_cost in [f64::NAN, 0.0, 0.7, 4.0, f64::INFINITY] {
        let expected =
            whole.mapv(|cost| if cost <= max_cost { cost as f32 } else { f32::INFINITY });
        assert_eq!(dictionary.matrix_within(&words[..40], max_cost, |cost| cost as f32), expected);
    }
}
