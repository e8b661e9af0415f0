//! The evaluation of one page or utterance.

use edit_core::engine::parallel;
use hier_align::{Confusions, Error, ErrorRate, Evaluation, Evaluator, Scores};
use serde::{Deserialize, Serialize};

use super::aligned_words::AlignedWords;
use super::page_scores::PageScores;
use super::text_pair::{Contents, PageKind, TextPair};
use crate::escape::escape_controls;
use crate::report::{Section, side_by_side_sections};

/// The side-by-side view of a page ends with the piece in which the truth reaches this many bytes.
const MAX_SIDE_BY_SIDE_LEN: usize = 4 << 20;

/// The results of this many pieces of a long page are held at one time.
const PIECES_PER_BATCH: usize = 64;

/// What is wanted of a page besides its error rates.
#[derive(Clone, Copy, Debug, Default)]
pub struct Detail {
    /// The scores of sentences, tokens and tags. `confusions` and `sections` need it.
    pub alignment: bool,
    /// The counts of each distinct error.
    pub confusions: bool,
    /// The side-by-side view of sentences and tokens.
    pub sections: bool,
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
}

impl PageReport {
    /// Returns a heading with the counts of word errors, the [aligned words](AlignedWords::to_lines), and a
    /// blank line.
    pub fn aligned_lines(&self, colour: bool) -> String {
        let ErrorRate { truth, substitutions, deletions, insertions, .. } = self.page.scores.words;
        let name = escape_controls(&self.page.name);
        let lines = self.words.to_lines(colour);
        format!(
            "{name} (words {truth}, S {substitutions}, D {deletions}, I {insertions})\n{lines}\n"
        )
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
    pub warnings: Vec<String>,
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
            let warning = format!(
                "{name}: only error rates are reported, because sentences and tokens could not be aligned: {error}"
            );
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
        let page = &mut result.report.page;
        page.name.clone_from(name);
        page.rates_only = !detail.alignment;
        if page.upper_bounds {
            result.warnings.push(format!(
                "{name}: a text of over 4 MiB is aligned in pieces, so its error rates are upper bounds; \
                 they are rarely above the exact ones, unless a long passage is missing or has moved"
            ));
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
            if detail.sections && truth_len >= MAX_SIDE_BY_SIDE_LEN {
                detail.sections = false;
                let name = &pair.name;
                sum.warnings.push(format!(
                    "{name}: only the start of this long text is shown side by side"
                ));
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
        if detail.sections {
            result.report.sections = side_by_side_sections(evaluation);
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
