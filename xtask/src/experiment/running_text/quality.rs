//! How well the estimate of quality ranks passages, and how far it is from their error rates.

use std::collections::HashSet;

use edit_core::engine::parallel;
use noisy_correct::Corrector;

use super::datasets::{Dataset, PAGE_CHARACTERS, Pair};
use super::findings::finding;
use super::measures::scores;
use crate::report::{Figure, Report, Table};

/// A set needs this many passages for its correlation to be checked.
const MIN_PASSAGES: usize = 30;

/// Rows that are shorter than this on average are lines, and are joined into pages.
const MAX_LINE_CHARACTERS: usize = 200;

fn passages(rows: &[Pair]) -> Vec<Pair> {
    let row_len = rows.iter().map(|(truth, _)| truth.chars().count()).sum::<usize>() / rows.len();
    let rows_in_passage =
        if row_len < MAX_LINE_CHARACTERS { PAGE_CHARACTERS / row_len.max(1) } else { 1 };
    let join = |rows: &[Pair]| {
        rows.iter().map(|(truth, observed)| (format!("{truth}\n"), format!("{observed}\n"))).unzip()
    };
    rows.chunks(rows_in_passage).map(join).collect()
}

/// Returns the rank of each value. Equal values share their mean rank.
fn ranks(values: &[f64]) -> Vec<f64> {
    let rank = |value: &f64| {
        let count =
            |test: fn(&f64, &f64) -> bool| values.iter().filter(|other| test(other, value)).count();
        (count(f64::lt) + count(f64::le)) as f64 / 2.0
    };
    values.iter().map(rank).collect()
}

/// Returns Spearman's rank correlation.
fn rank_correlation(a: &[f64], b: &[f64]) -> f64 {
    let mean = a.len() as f64 / 2.0;
    let [a, b] = [a, b].map(ranks);
    let covariance =
        |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - mean) * (b - mean)).sum::<f64>();
    covariance(&a, &b) / (covariance(&a, &a) * covariance(&b, &b)).sqrt()
}

fn lower_case_words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// Returns the simple baseline: the share of each passage's words that the clean text lacks.
fn unknown_word_rates(dataset: &Dataset, passages: &[Pair]) -> Vec<f64> {
    let texts = dataset.clean_text_without_pairs();
    let known: HashSet<String> = texts.iter().flat_map(|text| lower_case_words(text)).collect();
    let rate = |(_, observed): &Pair| {
        let unknown = lower_case_words(observed).filter(|word| !known.contains(word));
        unknown.count() as f64 / lower_case_words(observed).count().max(1) as f64
    };
    passages.iter().map(rate).collect()
}

/// Each data set comes with its corrector that was trained with no truth, and with the one from its pairs.
pub fn add_to_report(datasets: &[(&Dataset, [&Corrector; 2])], report: &mut Report) {
    let mut table = Table::new(
        "Estimated against true character error rates of passages",
        [
            "Set",
            "Passages",
            "Mean rate, percent",
            "Rank correlation: unknown words",
            "With no truth",
            "With pairs",
            "Mean distance in points: with no truth",
            "With pairs",
        ],
    );
    let mut leads = Vec::new();
    for (dataset, correctors) in datasets {
        let passages = passages(&dataset.test);
        let rate = |(truth, observed): &Pair| {
            scores(&[truth], &[observed]).characters.rate().unwrap_or(0.0)
        };
        let rates = Vec::from_iter(passages.iter().map(rate));
        let estimates = correctors.map(|corrector| {
            parallel::map(passages.len(), |index| {
                corrector.quality(&passages[index].1).cer().unwrap_or(1.0)
            })
        });
        let mean_percent =
            |values: Vec<f64>| 100.0 * values.iter().sum::<f64>() / values.len() as f64;
        let baseline = rank_correlation(&rates, &unknown_word_rates(dataset, &passages));
        let correlations =
            estimates.each_ref().map(|estimates| rank_correlation(&rates, estimates));
        table.push(dataset.name, 0, [passages.len() as f64]);
        table
            .extend_row(2, [mean_percent(rates.clone()), baseline].into_iter().chain(correlations));
        table.extend_row(
            2,
            estimates.map(|estimates| {
                mean_percent(
                    estimates
                        .iter()
                        .zip(&rates)
                        .map(|(estimate, rate)| (estimate - rate).abs())
                        .collect(),
                )
            }),
        );
        if passages.len() >= MIN_PASSAGES {
            leads.push(correlations[1] - baseline);
            for (model, correlation) in
                ["with no truth", "with pairs"].into_iter().zip(correlations)
            {
                let name = format!("{}, {model}: rank correlation of quality", dataset.name);
                report.figures.push(Figure::new(name, correlation));
            }
        }
    }
    report.tables.push(table);
    if !leads.is_empty() {
        let claim = "With pairs, the estimate of quality ranks passages better than their share of unknown words does.";
        report.findings.push(finding(claim, leads, " more correlation", |lead| lead > 0.0));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rank_correlation_shares_tied_ranks() {
        assert_eq!(rank_correlation(&[1.0, 5.0, 9.0], &[0.3, 0.2, 0.1]), -1.0);
        let tied = rank_correlation(&[1.0, 2.0, 3.0, 4.0], &[1.0, 1.0, 2.0, 3.0]);
        assert!((tied - 0.9f64.sqrt()).abs() < 1e-12);
    }
}
