//! Precision and recall at each level of the pipeline, in the paper and on a data set.

use anyhow::Result;
use hier_align::{Agreement, Evaluation, Evaluator, Scores, Summary};

use super::datasets::Dataset;

/// The paper's results for clean, light, dark and fax pages. A row has the precision and the recall
/// at each of [`LEVELS`] in turn.
pub const PAPER_RESULTS: [[f64; 12]; 4] = [
    [0.982, 0.988, 0.843, 0.973, 0.974, 0.996, 0.939, 0.985, 0.975, 0.994, 0.953, 0.975],
    [0.646, 0.747, 0.193, 0.648, 0.589, 0.965, 0.648, 0.906, 0.646, 0.877, 0.307, 0.500],
    [0.411, 0.575, 0.090, 0.686, 0.391, 0.884, 0.321, 0.995, 0.388, 0.691, 0.097, 0.210],
    [0.584, 0.644, 0.201, 0.625, 0.608, 0.890, 0.442, 0.987, 0.494, 0.674, 0.203, 0.303],
];

pub const LEVELS: [&str; 6] =
    ["Symbols", "Punctuation", "White space", "Sentences", "Tokens", "Tags"];
pub const SYMBOLS: usize = 0;
pub const PUNCTUATION: usize = 1;
pub const WHITE_SPACE: usize = 2;
pub const SENTENCES: usize = 3;
pub const TOKENS: usize = 4;
pub const TAGS: usize = 5;

/// The evaluation of one data set.
pub struct Results {
    pub name: &'static str,
    /// The scores of the raw OCR text.
    pub text: Summary,
    /// The evaluation of each page's sentences, tokens and tags.
    pub pages: Vec<Evaluation>,
}

impl Results {
    pub fn new(dataset: &Dataset) -> Result<Self> {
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

    pub fn pipeline_scores(&self) -> Scores {
        self.pages.iter().map(|page| page.scores).sum()
    }

    /// Returns the agreement at each of [`LEVELS`]. Pages without tags have `None` for the last.
    pub fn levels(&self) -> [Option<Agreement>; 6] {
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
