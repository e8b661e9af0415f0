//! The scores of pages, one by one and together.

use hier_align::{Document, Error, Estimate, Evaluation, Evaluator, Scores, Summary};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PageScores {
    pub name: String,
    #[serde(flatten)]
    pub scores: Scores,
    /// Whether the alignment of sentences and tokens is proven optimal. The error rates always are.
    pub exact: bool,
}

impl PageScores {
    pub fn without_levels(&self, reason: &Error) -> String {
        format!("{} has error rates, but no sentences or tokens: {reason}", self.name)
    }
}

/// A page, with its alignment or the reason why it has only error rates.
pub struct Scored {
    pub page: PageScores,
    pub evaluation: Result<Evaluation, Error>,
}

impl Scored {
    pub fn new(name: String, evaluator: &Evaluator, truth: Document, observed: Document) -> Self {
        let texts = [&truth, &observed].map(|document| document.text().to_owned());
        let evaluation = evaluator.evaluate_documents(truth, observed);
        let (scores, exact) = match &evaluation {
            Ok(found) => (found.scores, found.alignment.exact),
            Err(_) => (evaluator.compare(&texts[0], &texts[1]).scores, false),
        };
        Self { page: PageScores { name, scores, exact }, evaluation }
    }
}

/// One figure over all the pages.
#[derive(Clone, Debug, Serialize)]
pub struct Figure {
    pub name: &'static str,
    #[serde(skip)]
    pub title: &'static str,
    #[serde(flatten)]
    pub estimate: Estimate,
}

#[derive(Clone, Debug, Serialize)]
pub struct Totals {
    #[serde(flatten)]
    pub scores: Scores,
    pub exact: bool,
    pub figures: Vec<Figure>,
}

type Ratio = fn(&Scores) -> Option<f64>;

const FIGURES: [(&str, &str, Ratio); 6] = [
    ("cer", "Character error rate", |scores| scores.characters.rate()),
    ("wer", "Word error rate", |scores| scores.words.rate()),
    ("unordered_wer", "Order-free word error rate", |scores| scores.unordered_words.rate()),
    ("sentence_f1", "F1 of sentences", |scores| scores.sentences.f1()),
    ("token_f1", "F1 of tokens", |scores| scores.tokens.f1()),
    ("tag_f1", "F1 of tags", |scores| scores.tags?.f1()),
];

impl Totals {
    pub fn of<'a>(pages: impl Iterator<Item = &'a PageScores> + Clone) -> Self {
        let summary = Summary::new(pages.clone().map(|page| page.scores));
        let (scores, exact) = (summary.pooled(), pages.into_iter().all(|page| page.exact));
        let figures = FIGURES[..5 + usize::from(scores.tags.is_some())].iter();
        Self {
            scores,
            exact,
            figures: figures
                .map(|&(name, title, ratio)| Figure {
                    name,
                    title,
                    estimate: summary.estimate(ratio),
                })
                .collect(),
        }
    }

    /// The error rates, in the order of the first figures.
    pub fn rates(&self) -> [hier_align::ErrorRate; 3] {
        [self.scores.characters, self.scores.words, self.scores.unordered_words]
    }

    /// Each level that has a precision and a recall, with its changes if it can have any.
    pub fn levels(
        &self,
    ) -> Vec<(&'static str, hier_align::Agreement, Option<hier_align::Changes>)> {
        let scores = &self.scores;
        let mut levels = vec![
            ("Symbols", scores.symbols, None),
            ("Punctuation", scores.punctuation, None),
            ("White space", scores.white_space, None),
            ("Sentences", scores.sentences, Some(scores.sentence_changes)),
            ("Tokens", scores.tokens, Some(scores.token_changes)),
        ];
        levels.extend(scores.tags.map(|tags| ("Tags", tags, None)));
        levels
    }
}
