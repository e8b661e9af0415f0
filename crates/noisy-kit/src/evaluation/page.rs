//! The evaluation of one page or utterance.

use edit_core::engine::parallel;
use hier_align::{Confusions, Error, Evaluation, Evaluator, Scores};
use noisy_io::diagnostic::{Diagnostic, Kind};
use serde::{Deserialize, Serialize};

use super::aligned_words::AlignedWords;
use super::page_scores::PageScores;
use super::text_pair::{Contents, PageKind, TextPair};

/// The side-by-side view of a page ends with the piece in which the truth reaches this many bytes.
const MAX_SIDE_BY_SIDE_LEN: usize = 4 << 20;

/// The results of this many pieces of a long page are held at one time.
const PIECES_PER_BATCH: usize = 64;

/// A part of a page's side-by-side view. It is kept rendered, because that takes far less memory than the alignment.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Section {
    /// The rows of the view.
    pub rows: String,
    /// The first few tokens of the truth, for a heading.
    pub start: String,
    /// The number of groups of tokens that have an error.
    pub errors: usize,
}

/// Renders the side-by-side view of an alignment.
pub type RenderSections = fn(&Evaluation) -> Vec<Section>;

/// What is wanted of a page besides its error rates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Detail {
    /// The scores of sentences, tokens and tags. `confusions` and `sections` need it.
    pub alignment: bool,
    /// The counts of each distinct error.
    pub confusions: bool,
    /// The side-by-side view of sentences and tokens, as this function renders it.
    pub sections: Option<RenderSections>,
    /// The alignment by words.
    pub words: bool,
}

/// The scores of a page, and what is kept of its text for a report. Release 0.1.0 pickled the first two fields
/// as an array, so their order is fixed.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct PageReport {
    /// The scores.
    pub page: PageScores,
    /// The side-by-side view, if it was asked for.
    pub sections: Vec<Section>,
    /// The alignment by words, if it was asked for.
    #[serde(default)]
    pub words: AlignedWords,
    /// Whether it is a whole file or an utterance.
    #[serde(default)]
    pub kind: PageKind,
    /// The id of an utterance whose name also has that of its file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    /// The group that its table gives it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) group: Option<String>,
}

impl PageReport {
    /// Returns the id of an utterance, or the name of a page.
    pub fn id(&self) -> &str {
        self.id.as_ref().unwrap_or(&self.page.name)
    }
}

/// The result for one page.
#[derive(Debug, Default)]
pub struct PageEvaluation {
    /// The scores and the views of the text.
    pub report: PageReport,
    /// The counts of each distinct error, if they were asked for.
    pub confusions: Confusions,
    /// Warnings for the user.
    pub warnings: Vec<Diagnostic>,
}

impl PageEvaluation {
    /// Evaluates a page. If its sentences and tokens cannot be aligned, its character and word error
    /// rates are still computed.
    pub fn new(pair: &TextPair, evaluator: &Evaluator, detail: Detail) -> Self {
        let name = &pair.name;
        let needs_pieces = detail.words || (detail.alignment && !has_tokens(pair));
        let pieces = if needs_pieces { pair.pieces() } else { Vec::new() };
        let aligned = detail.alignment.then(|| Self::align(pair, &pieces, evaluator, detail));
        let has_alignment = matches!(aligned, Some(Ok(_)));
        let mut result = aligned.transpose().map(Option::unwrap_or_default).unwrap_or_else(|error| {
            let problem = format!("only error rates are reported, because sentences and tokens could not be aligned: {error}");
            let warning = Diagnostic::new(Kind::PartialOutput, problem).at(name);
            Self { warnings: vec![warning], ..Self::default() }
        });
        if !has_alignment && detail.words {
            for (truth, observed) in &pieces {
                result.report.words.push(&evaluator.compare(truth, observed));
            }
        }
        if !has_alignment || (pieces.len() > 1 && !has_tokens(pair)) {
            result.count_errors(pair, evaluator);
        }
        result.report.kind = pair.kind;
        result.report.id.clone_from(&pair.id);
        result.report.group.clone_from(&pair.group);
        let page = &mut result.report.page;
        page.name.clone_from(name);
        page.rates_only = !detail.alignment;
        if page.upper_bounds {
            let problem = "a text of over 4 MiB is aligned in pieces, so its error rates are upper bounds; \
                           they are rarely above the exact ones, unless a long passage is missing or has moved";
            result.warnings.push(Diagnostic::new(Kind::UnreliableFigure, problem).at(name));
        }
        result
    }

    /// Replaces the scores of characters and words with those of the uncut texts.
    fn count_errors(&mut self, pair: &TextPair, evaluator: &Evaluator) {
        let parts = pair.parts();
        let rates = parallel::map(parts.len(), |at| evaluator.rates(parts[at].0, parts[at].1));
        let page = &mut self.report.page;
        page.upper_bounds = rates.iter().any(|rates| rates.upper_bounds);
        let mut scores: Scores = rates.iter().map(|rates| rates.scores).sum();
        scores.sentences = page.scores.sentences;
        scores.tokens = page.scores.tokens;
        scores.sentence_changes = page.scores.sentence_changes;
        scores.token_changes = page.scores.token_changes;
        page.scores = scores;
    }

    /// Aligns the sentences and tokens, piece by piece unless a side has its own.
    fn align(
        pair: &TextPair,
        pieces: &[(&str, &str)],
        evaluator: &Evaluator,
        mut detail: Detail,
    ) -> Result<Self, Error> {
        if has_tokens(pair) || pieces.len() == 1 {
            let [truth, observed] = [&pair.truth, &pair.observed].map(Contents::to_document);
            return Ok(Self::of_piece(&evaluator.evaluate_documents(truth, observed)?, detail));
        }
        let mut sum = Self::default();
        let mut is_exact = true;
        let mut cost = 0.0;
        let mut truth_len = 0;
        for batch in pieces.chunks(PIECES_PER_BATCH) {
            if detail.sections.is_some() && truth_len >= MAX_SIDE_BY_SIDE_LEN {
                detail.sections = None;
                let problem = "only the start of this long text is shown side by side";
                sum.warnings.push(Diagnostic::new(Kind::PartialOutput, problem).at(&pair.name));
            }
            let results = parallel::map(batch.len(), |at| {
                let evaluation = evaluator.evaluate(batch[at].0, batch[at].1)?;
                Ok((Self::of_piece(&evaluation, detail), evaluation.alignment.cost))
            });
            for result in results {
                let (Self { report, confusions, .. }, piece_cost) = result?;
                is_exact &= report.page.exact;
                cost += piece_cost;
                sum.report.page.scores += report.page.scores;
                sum.report.sections.extend(report.sections);
                sum.report.words.0.extend(report.words.0);
                sum.confusions += confusions;
            }
            truth_len += batch.iter().map(|(truth, _)| truth.len()).sum::<usize>();
        }
        // An alignment through cuts is proven optimal only if it costs nothing.
        sum.report.page.exact = is_exact && (cost == 0.0 || pieces.len() == pair.parts().len());
        Ok(sum)
    }

    /// Keeps what `detail` asks for of an evaluation, which is large.
    fn of_piece(evaluation: &Evaluation, detail: Detail) -> Self {
        let mut result = Self::default();
        result.report.page.scores = evaluation.scores;
        result.report.page.exact = evaluation.alignment.exact;
        if detail.confusions {
            result.confusions = evaluation.confusions();
        }
        if let Some(render) = detail.sections {
            result.report.sections = render(evaluation);
        }
        if detail.words {
            result.report.words.push(&evaluation.comparison);
        }
        result
    }
}

fn has_tokens(pair: &TextPair) -> bool {
    [&pair.truth, &pair.observed].iter().any(|side| matches!(side, Contents::Tokens(_)))
}
