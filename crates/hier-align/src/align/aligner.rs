//! The options of an alignment, their validation, and the choice of algorithm.

use edit_core::{Alphabet, CostTable, Unit};

use super::alignment::Alignment;
use super::assemble::assemble;
use super::costs::IntegerCosts;
use super::group::GroupLimit;
use super::interned::{InternedDocument, MAX_TOKEN_LEN};
use super::problem::Problem;
use super::{book, exact, reference};
use crate::document::Document;
use crate::error::Error;

/// [`Method::Auto`] tries the exact search if neither document has more symbols than this.
const MAX_AUTO_EXACT_SYMBOLS: usize = 6000;

/// The algorithm that finds the alignment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Uses [`Exact`](Self::Exact) if the tokens of each document have at most 6,000 characters.
    /// Uses [`Book`](Self::Book) for longer documents, and if the exact method fails.
    #[default]
    Auto,
    /// Finds the optimum. Time and memory grow with the product of the two lengths.
    Exact,
    /// Handles documents of any length, by cutting them at anchors (shared sentence boundaries
    /// within matching text) and aligning each segment exactly. Where there is no anchor, it cuts
    /// inside a sentence group, which may then exceed the [limit](Aligner::sentences).
    Book,
}

/// Aligns sentences, tokens and characters together.
///
/// A group pairs consecutive truth units with consecutive observed units. A token group costs the
/// edit distance between its two sides, each concatenated without separators, and a sentence group
/// costs the sum of its token groups. A split or a merge therefore has no cost of its own. Among
/// alignments of equal cost, the aligner takes the one with the fewest sentences in splits, merges
/// and regroupings, and then the one with the fewest such tokens.
///
/// ```
/// use hier_align::{Aligner, Document, Shape};
///
/// let [truth, observed] = ["the crowds there", "the crowds th re"].map(Document::from_text);
/// let alignment = Aligner::new().align(&truth, &observed)?;
/// let last = alignment.tokens().last().unwrap();
/// assert_eq!((last.shape, last.observed.clone(), last.cost), (Shape::Split, 2..4, 1.0));
/// # Ok::<(), hier_align::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Aligner {
    max_sentences: GroupLimit,
    max_tokens: GroupLimit,
    pub(crate) max_characters: GroupLimit,
    costs: Option<CostTable>,
    match_reward: f64,
    method: Method,
    unit: Unit,
}

impl Default for Aligner {
    fn default() -> Self {
        Self {
            max_sentences: (8, 16),
            max_tokens: (4, 6),
            max_characters: (3, 3),
            costs: None,
            match_reward: 0.0,
            method: Method::Auto,
            unit: Unit::Grapheme,
        }
    }
}

impl Aligner {
    /// The maximum number of characters in a token.
    pub const MAX_TOKEN: usize = MAX_TOKEN_LEN;

    /// Creates an aligner with the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the maximum number of truth and observed sentences in a group. The default, 8 and 16,
    /// suits heavy noise.
    pub fn sentences(self, truth: usize, observed: usize) -> Self {
        Self { max_sentences: (truth, observed), ..self }
    }

    /// Sets the maximum number of truth and observed tokens in a group, each up to 255. The default
    /// is 4 and 6.
    pub fn tokens(self, truth: usize, observed: usize) -> Self {
        Self { max_tokens: (truth, observed), ..self }
    }

    /// Sets the maximum number of truth and observed characters in one edit. Longer edits in the
    /// table of [`costs`](Self::costs) are ignored, and longer runs of errors are not counted as
    /// one [confusion](crate::Confusions::characters). The default is 3 and 3.
    pub fn characters(self, truth: usize, observed: usize) -> Self {
        Self { max_characters: (truth, observed), ..self }
    }

    /// Sets the costs of character edits, which are otherwise all 1. Costs are rounded to
    /// millionths, and a cost over 10,000 forbids its edit. The table's unit replaces
    /// [`unit`](Self::unit).
    pub fn costs(self, costs: CostTable) -> Self {
        Self { costs: Some(costs), ..self }
    }

    /// Sets the amount that is subtracted from the cost for each matching character. The default is
    /// 0.
    pub fn match_reward(self, reward: f64) -> Self {
        Self { match_reward: reward, ..self }
    }

    /// Sets the algorithm. The default is [`Method::Auto`].
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets what counts as a character: [`Unit::Grapheme`], the default, or [`Unit::Char`].
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Validates the options, and interns both documents.
    fn problem<'a>(
        &self,
        truth: &'a Document,
        observed: &'a Document,
    ) -> Result<Problem<'a>, Error> {
        let mut alphabet = match &self.costs {
            Some(costs) => costs.alphabet().clone(),
            None => Alphabet::new(self.unit),
        };
        let require = |is_valid: bool, name, expected| {
            if is_valid { Ok(()) } else { Err(Error::InvalidOption { name, expected }) }
        };
        let in_range = |(k, l): GroupLimit, max| k.min(l) >= 1 && k.max(l) <= max;
        require(in_range(self.max_sentences, usize::MAX), "the limit on sentences", "1 or more")?;
        require(in_range(self.max_tokens, 255), "the limit on tokens", "from 1 to 255")?;
        require(in_range(self.max_characters, usize::MAX), "the limit on characters", "1 or more")?;
        require((0.0..=1e4).contains(&self.match_reward), "match_reward", "from 0 to 10,000")?;
        require(alphabet.unit() != Unit::Word, "the unit", "characters or graphemes")?;
        Ok(Problem {
            truth: InternedDocument::new("truth", truth, &mut alphabet)?,
            observed: InternedDocument::new("observed", observed, &mut alphabet)?,
            unit: alphabet.unit(),
            costs: IntegerCosts::new(self.costs.as_ref(), self.match_reward, self.max_characters),
            max_sentences: self.max_sentences,
            max_tokens: self.max_tokens,
        })
    }

    /// Aligns two documents. Their tokens are compared as they are, without normalisation.
    ///
    /// # Errors
    ///
    /// - [`Error::InvalidOption`] if a limit is 0, a limit on tokens is over 255, the match reward is
    ///   not from 0 to 10,000, or the unit is [`Unit::Word`].
    /// - [`Error::LongToken`] if a token has more than [`MAX_TOKEN`](Self::MAX_TOKEN) characters.
    /// - [`Error::TooLarge`] if a table of the exact search would take more than 400 MiB.
    /// - [`Error::Infeasible`] if the costs forbid every alignment of the documents, or of one segment
    ///   under the book method.
    pub fn align(&self, truth: &Document, observed: &Document) -> Result<Alignment, Error> {
        let problem = self.problem(truth, observed)?;
        let longer_len = problem.truth.symbols.len().max(problem.observed.symbols.len());
        let align_exactly = || {
            let truth_tokens = 0..problem.truth.token_count();
            let observed_tokens = 0..problem.observed.token_count();
            exact::align(&problem, truth_tokens, observed_tokens).map(|spans| (spans, true))
        };
        let (spans, is_optimal) = match self.method {
            Method::Exact => align_exactly(),
            Method::Auto if longer_len <= MAX_AUTO_EXACT_SYMBOLS => {
                align_exactly().or_else(|_| book::align(&problem))
            }
            _ => book::align(&problem),
        }?;
        Ok(assemble(&problem, &spans, is_optimal))
    }

    /// Returns the optimum by the paper's three nested dynamic programs, as an oracle for tests. It
    /// takes billions of steps for a page.
    ///
    /// # Errors
    ///
    /// Fails as [`align`](Self::align) does, except that it has no memory limit.
    #[doc(hidden)]
    pub fn reference_align(
        &self,
        truth: &Document,
        observed: &Document,
    ) -> Result<Alignment, Error> {
        let problem = self.problem(truth, observed)?;
        let spans = reference::align(&problem).ok_or(Error::Infeasible)?;
        Ok(assemble(&problem, &spans, true))
    }
}
