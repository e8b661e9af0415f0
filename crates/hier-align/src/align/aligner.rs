//! The options of an alignment.

use edit_core::{Alphabet, CostTable, Unit};

use super::{Limit, Prices, Problem, Side};
use crate::{Alignment, Document, Error};

/// Documents of up to so many symbols are pages.
const PAGE: usize = 6000;

/// How the alignment is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// [`Exact`](Self::Exact) up to 6,000 characters a side, and [`Book`](Self::Book) beyond.
    #[default]
    Auto,
    /// The optimum. Time and memory grow with the product of the two lengths.
    Exact,
    /// The optimum between anchors, at any length. Where it finds no anchor it cuts inside a group
    /// of sentences, which may then be larger than the limit.
    Book,
}

/// Aligns sentences, tokens and characters together.
///
/// A group of sentences costs what its tokens do, and a group of tokens what their characters do
/// when joined. So a split or a merge is free. Of equally cheap alignments, that with fewer sentences
/// inside splits and merges is taken, and then that with fewer such tokens.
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
    sentences: Limit,
    tokens: Limit,
    pub(crate) characters: Limit,
    costs: Option<CostTable>,
    reward: f64,
    method: Method,
    unit: Unit,
}

impl Default for Aligner {
    fn default() -> Self {
        Self {
            sentences: (8, 16),
            tokens: (4, 6),
            characters: (3, 3),
            costs: None,
            reward: 0.0,
            method: Method::Auto,
            unit: Unit::Grapheme,
        }
    }
}

impl Aligner {
    /// The most characters in a token.
    pub const MAX_TOKEN: usize = 20_000;

    /// With the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The most sentences of each side in a group. The default, 8 and 16, suits heavy noise.
    pub fn sentences(self, truth: usize, observed: usize) -> Self {
        Self { sentences: (truth, observed), ..self }
    }

    /// The most tokens of each side in a group, up to 255. The default is 4 and 6.
    pub fn tokens(self, truth: usize, observed: usize) -> Self {
        Self { tokens: (truth, observed), ..self }
    }

    /// The most characters of each side in an edit of the [`costs`](Self::costs), or in a confusion
    /// that is counted. The default is 3 and 3.
    pub fn characters(self, truth: usize, observed: usize) -> Self {
        Self { characters: (truth, observed), ..self }
    }

    /// The costs of characters, in place of 1 for each edit. They are rounded to millionths, and one
    /// over 10,000 forbids its edit. The table's unit replaces [`unit`](Self::unit).
    pub fn costs(self, costs: CostTable) -> Self {
        Self { costs: Some(costs), ..self }
    }

    /// What is taken off the cost for each character that is read correctly. The default is 0.
    pub fn match_reward(self, reward: f64) -> Self {
        Self { reward, ..self }
    }

    /// The default is [`Method::Auto`].
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// What counts as a character: [`Unit::Grapheme`], the default, or [`Unit::Char`].
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    fn problem<'a>(
        &self,
        truth: &'a Document,
        observed: &'a Document,
    ) -> Result<(Problem<'a>, Unit), Error> {
        let mut alphabet = self
            .costs
            .as_ref()
            .map_or_else(|| Alphabet::new(self.unit), |costs| costs.alphabet().clone());
        let within = |(k, l): Limit, most| k.min(l) >= 1 && k.max(l) <= most;
        let checks = [
            (within(self.sentences, usize::MAX), "the limit on sentences", "1 or more"),
            (within(self.tokens, 255), "the limit on tokens", "from 1 to 255"),
            (within(self.characters, usize::MAX), "the limit on characters", "1 or more"),
            ((0.0..=1e4).contains(&self.reward), "match_reward", "from 0 to 10,000"),
            (alphabet.unit() != Unit::Word, "the unit", "characters or graphemes"),
        ];
        if let Some(&(_, name, expected)) = checks.iter().find(|check| !check.0) {
            return Err(Error::InvalidOption { name, expected });
        }
        let problem = Problem {
            truth: Side::new("truth", truth, &mut alphabet)?,
            observed: Side::new("observed", observed, &mut alphabet)?,
            prices: Prices::new(self.costs.as_ref(), self.reward, self.characters),
            sentences: self.sentences,
            tokens: self.tokens,
        };
        Ok((problem, alphabet.unit()))
    }

    /// Aligns the tokens as they are, with no normalisation.
    pub fn align(&self, truth: &Document, observed: &Document) -> Result<Alignment, Error> {
        let (problem, unit) = self.problem(truth, observed)?;
        let page = problem.truth.symbols.len().max(problem.observed.symbols.len()) <= PAGE;
        let whole = || {
            problem
                .search(0..problem.truth.len(), 0..problem.observed.len())
                .map(|steps| (steps, true))
        };
        let (steps, exact) = match self.method {
            Method::Exact => whole(),
            Method::Auto if page => whole().or_else(|_| problem.book()),
            _ => problem.book(),
        }?;
        Ok(problem.tree(&steps, exact, unit))
    }

    /// The optimum by the three nested programs as they are printed: billions of steps for a page,
    /// and plain enough to check the fast paths against.
    #[doc(hidden)]
    pub fn reference_align(
        &self,
        truth: &Document,
        observed: &Document,
    ) -> Result<Alignment, Error> {
        let (problem, unit) = self.problem(truth, observed)?;
        Ok(problem.tree(&problem.reference().ok_or(Error::Infeasible)?, true, unit))
    }
}
