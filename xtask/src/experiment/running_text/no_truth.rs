//! Training with no truth: the corrector sees only clean text and the observed side of the test set.

use anyhow::Result;
use dvhmm::Dvhmm;
use edit_core::engine::parallel;
use noisy_correct::Corrector;

use super::datasets::{Dataset, NO_TRUTH_CHECKS};
use super::findings::finding;
use super::measures::{correct_all, errors_removed, words_changed};
use crate::report::{Cell, Figure, Report, Table};

/// The greatest percentage of a correct text's words that may be changed.
const MAX_WORDS_CHANGED: f64 = 0.3;

/// The number of a known model's commonest errors that are looked for.
const KNOWN_ERRORS: usize = 10;

/// They are looked for among this many of the errors that are learned.
const LEARNED_ERRORS: usize = 15;

/// Returns `text` with a long s wherever a letter follows an s.
fn with_long_s(text: &str) -> String {
    let following = text.chars().skip(1).chain([' ']);
    text.chars()
        .zip(following)
        .map(|(c, next)| if c == 's' && next.is_alphabetic() { 'ſ' } else { c })
        .collect()
}

/// Returns `text` with each umlaut written as a small e above its vowel.
fn with_combining_e(text: &str) -> String {
    text.replace('ä', "a\u{364}").replace('ö', "o\u{364}").replace('ü', "u\u{364}")
}

/// Returns `text` with the u, v and final ie of the 16th century. These are all letters of the clean text.
pub fn with_early_modern_spelling(text: &str) -> String {
    text.replace('v', "u").replace(" u", " v").replace("y ", "ie ")
}

/// Returns the percentage of words that are changed if `truths` are taken for noisy text.
fn harm(truths: &[&str], clean_text: &Dataset) -> Result<f64> {
    Ok(words_changed(&clean_text.train_on(&[], truths)?, truths))
}

/// Adds the table of the errors that `correctors` remove, which were trained on `datasets` with no truth.
pub fn add_accuracy(
    datasets: &[&Dataset],
    correctors: &[Corrector],
    report: &mut Report,
) -> Result<()> {
    let mut table = Table::new(
        "With no truth, percent",
        [
            "Set",
            "Character errors removed",
            "Folded word errors removed",
            "Words changed if the text is right",
        ],
    );
    let harms =
        parallel::map(datasets.len(), |index| harm(&datasets[index].sides().0, datasets[index]));
    let harms = harms.into_iter().collect::<Result<Vec<f64>>>()?;
    let mut all_removed = Vec::new();
    for ((dataset, corrector), &harm) in datasets.iter().zip(correctors).zip(&harms) {
        let (truths, observed) = dataset.sides();
        let removed = errors_removed(&truths, &observed, &correct_all(corrector, &observed).0);
        table.push(dataset.name, 1, removed);
        table.extend_row(2, [harm]);
        all_removed.extend(removed);
        let figures = [
            ("character errors removed", removed[0]),
            ("word errors removed", removed[1]),
            ("words of the truth changed", harm),
        ];
        let named = |(figure, value)| {
            Figure::new(format!("{}, with no truth: {figure}", dataset.name), value)
        };
        report.figures.extend(figures.map(named));
    }
    report.tables.push(table);
    report.findings.extend([
        finding(
            "With no truth, it removes both character errors and folded word errors, on every set.",
            all_removed,
            "%",
            |removed| removed > 0.0,
        ),
        finding(
            "Given a test set's truth as its noisy text, it changes at most 0.3% of the words.",
            harms,
            "%",
            |changed| changed <= MAX_WORDS_CHANGED,
        ),
    ]);
    Ok(())
}

/// Adds the table of what becomes of right text that is unlike the clean text.
pub fn add_orthographies(datasets: &[&Dataset], report: &mut Report) -> Result<()> {
    let find = |name: &str| datasets.iter().copied().find(|dataset| dataset.name == name);
    let english = find(NO_TRUTH_CHECKS.english);
    let embedded = datasets[0];
    type Rewrite = fn(&str) -> String;
    let mut cases: Vec<(&str, &Dataset, Rewrite, &Dataset)> = Vec::new();
    for dataset in [embedded].into_iter().chain(english) {
        cases.push(("long s", dataset, with_long_s, dataset));
        cases.push(("u, v and ie as in 1600", dataset, with_early_modern_spelling, dataset));
    }
    let embedded_cases = cases.iter().filter(|case| case.1.name == embedded.name).count();
    if let Some(german) = find(NO_TRUTH_CHECKS.german) {
        cases.push(("e above the vowel for umlauts", german, with_combining_e, german));
        cases.push(("English clean text", german, str::to_owned, english.unwrap_or(embedded)));
    }
    let harms = parallel::map(cases.len(), |index| {
        let (_, dataset, rewrite, clean_text) = cases[index];
        let rewritten = Vec::from_iter(dataset.sides().0.into_iter().map(rewrite));
        harm(&Vec::from_iter(rewritten.iter().map(String::as_str)), clean_text)
    });
    let harms = harms.into_iter().collect::<Result<Vec<f64>>>()?;
    let mut table = Table::new(
        "Right text that is unlike the clean text, as the noisy text",
        ["Text", "Words changed, percent"],
    );
    for ((name, dataset, ..), &harm) in cases.iter().zip(&harms) {
        let name = format!("{}, with {name}", dataset.name);
        table.push(&*name, 2, [harm]);
        report.figures.push(Figure::new(name + ": words of the truth changed", harm));
    }
    report.tables.push(table);
    let safety = |clean_text: &str, harms: &[f64]| {
        let claim = format!(
            "With {clean_text} as its clean text, it changes at most 0.3% of the words of a correct \
             text in another orthography or language."
        );
        finding(&claim, harms.iter().copied(), "%", |changed| changed <= MAX_WORDS_CHANGED)
    };
    let (with_few_pages, with_novels) = harms.split_at(embedded_cases);
    report.known_failures.push(safety("a few pages", with_few_pages));
    if !with_novels.is_empty() {
        report.findings.push(safety("novels", with_novels));
    }
    Ok(())
}

/// Returns the commonest errors of `known` that are not recovered from the test set's truth, once `known` has
/// corrupted it.
fn missed_errors(dataset: &Dataset, known: &Dvhmm, seed: u64) -> Result<Vec<String>> {
    let mut sampler = known.sampler(seed);
    let corrupted =
        Vec::from_iter(dataset.sides().0.into_iter().filter_map(|truth| sampler.sample(truth)));
    let learned = dataset.train_on(&[], &Vec::from_iter(corrupted.iter().map(String::as_str)))?;
    let commonest = |model: &Dvhmm, count: usize| {
        let errors = model.errors().into_iter().take(count);
        Vec::from_iter(errors.map(|error| format!("{:?} as {:?}", error.from, error.to)))
    };
    let recovered = commonest(learned.channel(), LEARNED_ERRORS);
    Ok(commonest(known, KNOWN_ERRORS)
        .into_iter()
        .filter(|error| !recovered.contains(error))
        .collect())
}

/// Adds the table of how far a known model is recovered. The known models are those of `from_pairs`.
pub fn add_recovery(
    datasets: &[&Dataset],
    from_pairs: &[&Corrector],
    seed: u64,
    report: &mut Report,
) -> Result<()> {
    let mut table = Table::new(
        "The 10 commonest errors of a known model, among the first 15 that are learned with no truth",
        ["Model and text", "Recovered", "Missed"],
    );
    let missed = parallel::map(datasets.len(), |index| {
        missed_errors(datasets[index], from_pairs[index].channel(), seed)
    });
    for (dataset, missed) in datasets.iter().zip(missed) {
        let missed = missed?;
        let recovered = KNOWN_ERRORS - missed.len();
        let name = format!("{}, with no truth: known errors recovered", dataset.name);
        report.figures.push(Figure::new(name, recovered as f64));
        table.rows.push(vec![dataset.name.into(), recovered.into(), Cell::Text(missed.join(", "))]);
    }
    report.tables.push(table);
    Ok(())
}
