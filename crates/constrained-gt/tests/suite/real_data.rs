//! The tables that the paper prints, which are not part of the repository.

use std::fs;

use constrained_gt::edit_core::ndarray::Array2;
use constrained_gt::edit_core::{Alphabet, Metric};
use constrained_gt::{ConfusionMatrix, Constrained, Constraints};

fn rows(name: &str) -> Vec<Vec<String>> {
    let path = format!("{}/../../../shared/data/oommen-loke/{name}", env!("CARGO_MANIFEST_DIR"));
    fs::read_to_string(path)
        .unwrap()
        .lines()
        .map(|row| row.split('\t').map(String::from).collect())
        .collect()
}

#[test]
#[ignore = "reads ../shared/data"]
fn the_papers_strings_are_recognised_with_the_costs_of_its_matrix() {
    let table = rows("confusion.tsv");
    let mut letters = Alphabet::default();
    letters.intern(table[0].concat());
    let matrix = Array2::from_shape_fn((26, 26), |(a, b)| {
        table[a + 1][b + 1].parse::<f64>().unwrap() / 1000.0
    });
    let confusions = ConfusionMatrix::new(letters, matrix, 0.05).unwrap();
    assert_eq!(format!("{:.1}", confusions.insertion_weight()), "1.3");
    let costs = confusions.costs(1.3).unwrap();
    for row in rows("costs.tsv") {
        assert!(
            (costs.cost(&row[0], &row[1]).unwrap() - row[2].parse::<f64>().unwrap()).abs() < 1e-6,
            "{row:?}"
        );
    }

    let (lines, pairs) = (rows("dictionary.txt").concat(), rows("noisy.tsv"));
    let constraints = Constraints::new().insertions(1..=3).transpositions(4..=6);
    let builder =
        Constrained::builder(&costs).transposition_cost(1.0, 4.0).constraints(constraints);
    let (constrained, plain) =
        (builder.build().unwrap().dictionary(&lines), costs.dictionary(&lines));
    let right = |winner: &dyn Fn(&str) -> usize| {
        pairs.iter().filter(|pair| lines[winner(&pair[1])] == pair[0]).count()
    };
    assert_eq!(right(&|query| plain.nearest(query).unwrap().index), 31);
    assert!(right(&|query| constrained.nearest(query).unwrap().unwrap().index) >= 46);
}
