//! How the errors removed grow with the amount of truth, when the noisy text is learned from too.

use anyhow::Result;
use edit_core::engine::parallel;
use noisy_correct::Corrector;

use super::datasets::{Dataset, PAGE_CHARACTERS, Pair};
use super::measures::{correct_all, errors_removed};
use crate::report::{Plot, Report, Series, Table};

/// The numbers of pages of pairs that are tried, as far as a set has them.
const PAGES: [usize; 4] = [1, 4, 16, 64];

/// Returns about `characters` characters of `pairs`, in rows that are spread evenly over them.
fn spread(pairs: &[Pair], characters: usize) -> Vec<Pair> {
    let total = truth_characters(pairs);
    let rows = (characters * pairs.len() + total / 2) / total;
    (0..rows.max(1))
        .map(|row| pairs[(2 * row + 1) * pairs.len() / (2 * rows.max(1))].clone())
        .collect()
}

fn truth_characters(pairs: &[Pair]) -> usize {
    pairs.iter().map(|(truth, _)| truth.chars().count()).sum()
}

/// Adds a curve for each data set. Each comes with its corrector that was trained with no truth.
pub fn add_to_report(datasets: &[(&Dataset, &Corrector)], report: &mut Report) -> Result<()> {
    let mut table = Table::new(
        "Errors removed, by the amount of truth",
        ["Set", "Pairs", "Pages", "Character errors removed, percent"],
    );
    let mut series = Vec::new();
    for &(dataset, without_truth) in datasets {
        let (truths, observed) = dataset.sides();
        let removed = |corrector: &Corrector| {
            errors_removed(&truths, &observed, &correct_all(corrector, &observed).0)[0]
        };
        let sizes = PAGES.map(|pages| pages * PAGE_CHARACTERS);
        let sizes =
            &sizes[..sizes.partition_point(|&size| size <= truth_characters(&dataset.train))];
        let points = parallel::map(sizes.len(), |index| {
            let pairs = spread(&dataset.train, sizes[index]);
            let pages = truth_characters(&pairs) as f64 / PAGE_CHARACTERS as f64;
            Ok((pairs.len(), pages, removed(&dataset.train_on(&pairs, &observed)?)))
        });
        let points: Vec<_> = [Ok((0, 0.0, removed(without_truth)))]
            .into_iter()
            .chain(points)
            .collect::<Result<_>>()?;
        for &(pairs, pages, removed) in &points {
            table.push(dataset.name, 0, [pairs as f64]);
            table.extend_row(1, [pages, removed]);
        }
        series.push(Series::of_points(
            dataset.name,
            points.iter().map(|&(_, pages, removed)| (pages, removed)),
        ));
    }
    report.tables.push(table);
    report.plots.push(Plot {
        title: "Errors removed against the amount of truth".into(),
        x: "Pairs, in pages of 2,000 characters",
        y: "Character errors removed, percent",
        series,
        ..Plot::default()
    });
    Ok(())
}
