//! Dictionary search, compared with scoring every entry.

use constrained_gt::edit_core::engine::simd::for_each_level;
use constrained_gt::{ConfusionMatrix, Constrained, Constraints, Keep, Noise};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::*;

fn check(metric: &Constrained, entries: &[String], query: &str) {
    let costs = entries.iter().map(|entry| metric.distance(entry, query).unwrap());
    let mut ranking: Vec<(usize, f64)> =
        costs.enumerate().filter_map(|(at, c)| Some((at, c?))).collect();
    ranking.sort_by(|a, b| a.1.total_cmp(&b.1));
    let lowest_quintile = ranking.get(ranking.len() / 5).map_or(1.0, |hit| hit.1);
    let no_cutoff = f64::INFINITY;
    for_each_level(|| {
        let dictionary = metric.dictionary(entries);
        for (count, max_cost) in [(1, no_cutoff), (6, no_cutoff), (usize::MAX, lowest_quintile)] {
            let found = dictionary.search(query, Keep::all().best(count).within(max_cost)).unwrap();
            let kept = ranking.iter().copied().filter(|hit| hit.1 <= max_cost).take(count);
            assert_eq!(
                found.iter().map(|hit| (hit.index, hit.cost)).collect::<Vec<_>>(),
                kept.collect::<Vec<_>>()
            );
        }
    });
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn a_search_gives_what_scoring_each_entry_gives(
        setting in setting(10), nearest: bool, entries in vec(text(22), 0..150), query in text(14),
    ) {
        check(&setting.builder().nearest_feasible(nearest).build().unwrap(), &entries, &query);
    }
}

fn lines(count: usize) -> Vec<String> {
    let letter = |n: usize| char::from(b"eeetttaaoinshrdlu"[n * n % 1_000_003 % 17]);
    (0..count)
        .map(|line| (0..40 + line % 41).map(|n| letter(1000 + 97 * line + n)).collect())
        .collect()
}

fn paper_metric() -> Constrained {
    let builder =
        Constrained::builder(&ConfusionMatrix::qwerty().costs(1.3).unwrap()).nearest_feasible(true);
    let constraints = Constraints::new().insertions(1..=3).transpositions(4..=6);
    builder.transposition_cost(1.0, 4.0).constraints(constraints).build().unwrap()
}

#[test]
fn lower_bounds_lose_no_entry_under_the_papers_noise() {
    let mut lines = lines(300);
    let mut noise = Noise::new(&ConfusionMatrix::qwerty(), 1);
    lines.push(lines[..20].concat());
    for line in lines.iter().step_by(31) {
        check(&paper_metric(), &lines, &noise.sample(line).observed);
    }
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    let lines = lines(9000);
    let query = Noise::new(&ConfusionMatrix::qwerty(), 2)
        .lost(0.2, 3.0)
        .unwrap()
        .sample(&lines[77])
        .observed;
    let dictionary = paper_metric().dictionary(&lines);
    let search = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| dictionary.best(&query, 3).unwrap())
    };
    assert_eq!(search(1)[0].index, 77);
    assert_eq!(search(1), search(3));
    assert_eq!(dictionary.search_many([&query], Keep::all().best(3)).unwrap(), [search(1)]);
}
