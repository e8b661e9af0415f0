//! Correction of running text, with pairs and without, and the estimate of its quality.

mod baseline;
mod datasets;
mod findings;
mod learning_curve;
mod measures;
mod no_truth;
mod quality;
mod with_pairs;

use anyhow::Result;
use edit_core::engine::parallel;

pub use self::datasets::{Dataset, embedded, external, required_files};
pub use self::measures::{correct_all, errors_removed, outcomes, words_changed};
pub use self::no_truth::with_early_modern_spelling;
use super::options::Options;
use super::progress::Progress;
use crate::report::Report;

const METHOD_DESCRIPTION: &str = "A corrector is trained with its defaults on each set's training pairs \
    and clean text, and corrects the test set in one stream. Errors are counted as by noisy eval, and \
    pooled. Words are folded first: NFKC, lower case, and only letters and digits. The baseline replaces \
    each observed word by the truth that it most often had in training. The best choice is that of a \
    perfect judge among the alternatives of every change with a confidence over 0.1, which bounds what a \
    stronger language model could make of them. With no truth, the corrector learns from the clean text and \
    the observed side of the test set; an embedded set's clean text is then the truth of its training pairs. \
    The learning curve adds pairs to that, spread evenly over the training set. Quality is estimated for \
    each row of a test set, or for about 2,000 characters of its lines.";

pub(super) fn run(options: &Options) -> Result<Report> {
    let mut datasets = datasets::embedded();
    if let Some(folder) = &options.data {
        datasets.extend(datasets::external(folder)?);
    }
    let data = datasets.iter().map(Dataset::describe).collect();
    let mut report = Report { method: METHOD_DESCRIPTION.into(), data, ..Report::default() };
    let progress = Progress::new("running-text", 5);
    let from_pairs = with_pairs::add_to_report(&datasets, &mut report)?;
    progress.advance(1, "with pairs".into());

    let with_prose =
        datasets.iter().zip(&from_pairs).filter(|(dataset, _)| dataset.is_tried_without_truth);
    let (datasets, from_pairs): (Vec<_>, Vec<_>) = with_prose.unzip();
    let correctors = parallel::map(datasets.len(), |index| {
        datasets[index].train_on(&[], &datasets[index].sides().1)
    });
    let correctors = correctors.into_iter().collect::<Result<Vec<_>>>()?;
    no_truth::add_accuracy(&datasets, &correctors, &mut report)?;
    progress.advance(1, "with no truth".into());
    no_truth::add_orthographies(&datasets, &mut report)?;
    no_truth::add_recovery(&datasets, &from_pairs, options.seed, &mut report)?;
    progress.advance(1, "other orthographies".into());

    let both =
        (0..datasets.len()).map(|index| (datasets[index], [&correctors[index], from_pairs[index]]));
    quality::add_to_report(&Vec::from_iter(both), &mut report);
    progress.advance(1, "quality".into());
    let curves =
        datasets.iter().copied().zip(&correctors).filter(|(dataset, _)| dataset.has_learning_curve);
    learning_curve::add_to_report(&Vec::from_iter(curves), &mut report)?;
    progress.advance(1, "learning curves".into());
    Ok(report)
}
