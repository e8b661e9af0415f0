//! What OCR errors do to a text pipeline (Lopresti's Tables 1 and 2, and Figures 1 and 2).

mod datasets;
mod diagrams;

use anyhow::Result;
use dvhmm::Dvhmm;
use hier_align::{Agreement, Evaluation, Evaluator, Scores, Summary};

use self::datasets::Dataset;
pub use self::datasets::FILES;
use super::correction;
use super::options::Options;
use crate::report::{Finding, Report, Table};

/// The paper's results for clean, light, dark and fax pages. A row has the precision and the recall
/// at each of [`LEVELS`] in turn.
const PAPER_RESULTS: [[f64; 12]; 4] = [
    [0.982, 0.988, 0.843, 0.973, 0.974, 0.996, 0.939, 0.985, 0.975, 0.994, 0.953, 0.975],
    [0.646, 0.747, 0.193, 0.648, 0.589, 0.965, 0.648, 0.906, 0.646, 0.877, 0.307, 0.500],
    [0.411, 0.575, 0.090, 0.686, 0.391, 0.884, 0.321, 0.995, 0.388, 0.691, 0.097, 0.210],
    [0.584, 0.644, 0.201, 0.625, 0.608, 0.890, 0.442, 0.987, 0.494, 0.674, 0.203, 0.303],
];

const LEVELS: [&str; 6] = ["Symbols", "Punctuation", "White space", "Sentences", "Tokens", "Tags"];
const SYMBOLS: usize = 0;
const PUNCTUATION: usize = 1;
const TOKENS: usize = 4;
const TAGS: usize = 5;

/// The evaluation of one data dataset.
struct Results {
    name: &'static str,
    /// The scores of the raw OCR text.
    text: Summary,
    /// The evaluation of each page's sentences, tokens and tags.
    pages: Vec<Evaluation>,
}

impl Results {
    fn new(dataset: &Dataset) -> Result<Self> {
        let evaluator = Evaluator::new();
        let text = Summary::new(
            dataset.pages.iter().map(|[truth, observed]| evaluator.compare(truth, observed).scores),
        );
        let pages = dataset
            .documents
            .iter()
            .cloned()
            .map(|[truth, observed]| evaluator.evaluate_documents(truth, observed));
        Ok(Self { name: dataset.name, text, pages: pages.collect::<Result<_, _>>()? })
    }

    fn pipeline_scores(&self) -> Scores {
        self.pages.iter().map(|page| page.scores).sum()
    }

    /// Returns the agreement at each of [`LEVELS`]. Pages without tags have `None` for the last.
    fn levels(&self) -> [Option<Agreement>; 6] {
        let text = self.text.pooled();
        let pipeline = self.pipeline_scores();
        [
            Some(text.symbols),
            Some(text.punctuation),
            Some(text.white_space),
            Some(pipeline.sentences),
            Some(pipeline.tokens),
            pipeline.tags,
        ]
    }
}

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

fn findings(results: &[Results]) -> Vec<Finding> {
    let f1 = |dataset: &Results, level: usize| {
        dataset.levels()[level].and_then(|counts| counts.f1()).unwrap_or(0.0)
    };
    let rendered = &results[..PAPER_RESULTS.len()];
    let min_f1_gap = |a, b| {
        rendered.iter().map(|dataset| f1(dataset, a) - f1(dataset, b)).fold(f64::MAX, f64::min)
    };
    let gap_finding = |claim: &str, paper: &str, gap: f64| Finding {
        claim: claim.into(),
        paper: paper.into(),
        measured: format!("F1 is lower by {gap:.2} or more"),
        holds: gap > 0.0,
    };
    vec![
        gap_finding(
            "Punctuation has a lower F1 than symbols as a whole, on every kind of page.",
            "Table 1.",
            min_f1_gap(SYMBOLS, PUNCTUATION),
        ),
        gap_finding(
            "Tags have a lower F1 than token boundaries.",
            "Table 2.",
            min_f1_gap(TOKENS, TAGS),
        ),
    ]
}

/// Compares two DVHMMs on the correction experiment's Tesseract test. One is trained on pairs that
/// `hier-align` extracts from the raw pages of the training books, and one on the prepared line pairs.
fn extracted_pairs_finding(folder: &std::path::Path) -> Result<Finding> {
    let pages = datasets::read_book_pages(folder, 'a'..='e')?;
    let dataset = correction::tesseract(folder)?;
    let compared: Vec<_> =
        pages.iter().map(|[truth, observed]| Evaluator::new().compare(truth, observed)).collect();
    let models = [
        Dvhmm::train(compared.iter().flat_map(|page| page.pairs().pairs))?,
        Dvhmm::train(&dataset.train)?,
    ];
    let [extracted, prepared] = models.map(|model| correction::accuracy(model, &dataset));
    Ok(Finding {
        claim: "A model trained on pairs extracted from raw pages is within 2 points of one \
                trained on prepared lines."
            .into(),
        paper: "It trains no model.".into(),
        measured: format!("{extracted:.1}% against {prepared:.1}% of Tesseract's test words"),
        holds: extracted >= prepared - 2.0,
    })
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
    let method = "Pages in 12-point Times at 300 dpi are degraded in four ways and read by gocr. \
                  Lingua::EN::Tagger then splits, tokenises and tags both the truth and the OCR output. \
                  Table 1 compares the texts, and Table 2 the tagger's outputs. Real scans have no \
                  tags, and are split by our own tokeniser.";
    Ok(Report {
        method: method.into(),
        data,
        findings: findings(&results)
            .into_iter()
            .chain(folder.map(extracted_pairs_finding).transpose()?)
            .collect(),
        tables: tables(&results),
        diagrams: diagrams::examples(&results[1].pages, &results[2].pages),
        ..Report::default()
    })
}
