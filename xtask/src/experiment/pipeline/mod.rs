//! What OCR errors do to a text pipeline (Lopresti's Tables 1 and 2, and Figures 1 and 2).

mod claims;
mod datasets;
mod diagrams;
mod results;

use anyhow::Result;
use hier_align::Scores;

pub use self::datasets::FILES;
use self::results::{LEVELS, PAPER_RESULTS, Results};
use super::options::Options;
use crate::report::{Report, Table};

fn tables(results: &[Results]) -> Vec<Table> {
    let title = "Error rates in percent: pooled, its 95% interval over pages, and the mean";
    let mut rates =
        Table::new(title, ["Pages", "CER", "From", "To", "Mean CER", "WER", "Unordered WER"]);
    let mut changes = Table::new(
        "Splits and merges",
        ["Pages", "Sentences split", "Merged", "Tokens split", "Merged"],
    );
    for dataset in results {
        let cer = dataset.text.estimate(|scores| scores.characters.rate());
        let pooled = dataset.text.pooled();
        let (from, to) = cer.pooled_interval.unzip();
        let figures =
            [cer.pooled, from, to, cer.mean, pooled.words.rate(), pooled.unordered_words.rate()];
        rates.push(dataset.name, 1, figures.map(|figure| 100.0 * figure.unwrap_or(f64::NAN)));
        let Scores { sentence_changes: sentences, token_changes: tokens, .. } =
            dataset.pipeline_scores();
        changes.push(
            dataset.name,
            0,
            [sentences.splits, sentences.merges, tokens.splits, tokens.merges]
                .map(|count| count as f64),
        );
    }
    let mut tables = vec![rates, changes];
    for (level, name) in LEVELS.into_iter().enumerate() {
        let title = format!("Table {}: {}, pooled", 1 + level / 3, name.to_lowercase());
        let mut table = Table::new(
            title,
            ["Pages", "Precision", "Recall", "F1", "Paper's precision", "Paper's recall"],
        );
        for (number, dataset) in results.iter().enumerate() {
            let Some(ours) = dataset.levels()[level] else { continue };
            table.push(
                dataset.name,
                3,
                [ours.precision(), ours.recall(), ours.f1()].map(|ratio| ratio.unwrap_or(0.0)),
            );
            if let Some(paper) = PAPER_RESULTS.get(number) {
                table.extend_row(3, [paper[2 * level], paper[2 * level + 1]]);
            } else if let Some(row) = table.rows.last_mut() {
                row.extend(["".into(), "".into()]);
            }
        }
        tables.push(table);
    }
    tables
}

pub fn run(options: &Options) -> Result<Report> {
    let mut datasets = if options.full { datasets::moby_dick()? } else { datasets::embedded()? };
    let folder = options.data.as_deref().filter(|folder| folder.join(FILES[0]).exists());
    datasets.extend(folder.map(datasets::real_scans).transpose()?);
    let results = datasets.iter().map(Results::new).collect::<Result<Vec<_>>>()?;
    let mut data: Vec<String> = datasets
        .iter()
        .map(|dataset| format!("{} pages of: {}", dataset.pages.len(), dataset.credit))
        .collect();
    data.dedup();
    let method = "Pages in 12-point Times at 300 dpi are read by gocr: clean, with light toner, with \
                  dark toner, and as a fax. The wear is simulated, with settings that are fitted to the \
                  paper's Table 1. Lingua::EN::Tagger then splits, tokenises and tags both the truth and \
                  the OCR output. Table 1 compares the texts, and Table 2 the tagger's outputs. Real \
                  scans have no tags, and are split by our own tokeniser.";
    let mut report = Report {
        method: method.into(),
        data,
        tables: tables(&results),
        diagrams: diagrams::examples(&results[1].pages, &results[2].pages),
        ..Report::default()
    };
    claims::add_to_report(&results, &mut report);
    if let Some(folder) = folder {
        claims::add_extracted_pairs(folder, &mut report)?;
    }
    Ok(report)
}
