//! The options of a search, their validation, and the construction of a [`Finder`].

use edit_core::Unit;
use edit_core::engine::characters::fold_case;
use edit_core::engine::{CUTOFF_TOLERANCE, Strings, parallel, widen_cutoff};

use crate::bit_parallel::Scanner;
use crate::error::Error;
use crate::finder::{Finder, SearchOptions};
use crate::overlap::Overlap;
use crate::preprocess::{Preprocessing, ProcessedText};
use crate::scoring::{Scoring, ScoringKind, ScoringParts};
use crate::tree::WordTrie;
use crate::viterbi;
use crate::words::{MatchLimits, SymbolMap, Words};

/// The default of [`FinderBuilder::max_growth`] for words of up to this length.
const DEFAULT_MAX_GROWTH: usize = 64;

/// Larger values of [`FinderBuilder::max_growth`] are reduced to this, so that offsets cannot overflow.
const MAX_GROWTH: usize = 1 << 20;

/// Larger cost bounds are reduced to this. A finite bound still excludes impossible matches, which have an
/// infinite cost.
const MAX_COST_BOUND: f64 = 1e300;

/// The form in which the caller gave the cost bound.
#[derive(Clone, Copy, Debug)]
enum CostBound {
    Default,
    MaxCost(f64),
    Threshold(f64),
}

/// Options for a [`Finder`]. [`Finder::builder`] creates it.
///
/// ```
/// use tree_match::{Finder, Osa};
///
/// let options = Finder::builder().max_cost(1.0).whole_words(true).ignore_case(true);
/// let finder = options.build(["form"], &Osa)?;
/// let found = finder.find("From the platform");
/// assert_eq!((found.len(), found[0].range.clone()), (1, 0..4));
/// # Ok::<(), tree_match::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct FinderBuilder {
    bound: CostBound,
    cost_per_character: f64,
    max_growth: Option<usize>,
    search: SearchOptions,
}

impl Finder {
    /// Prepares `words` with the default options.
    ///
    /// With unit costs, the default bound allows no edit in a word of fewer than six characters. See
    /// [`FinderBuilder::max_cost`].
    ///
    /// # Errors
    ///
    /// Fails as [`FinderBuilder::build`] does.
    pub fn new(
        words: impl IntoIterator<Item: AsRef<str>>,
        scoring: &(impl Scoring + ?Sized),
    ) -> Result<Self, Error> {
        Self::builder().build(words, scoring)
    }

    /// Returns a builder with the default options.
    pub fn builder() -> FinderBuilder {
        FinderBuilder {
            bound: CostBound::Default,
            cost_per_character: 0.0,
            max_growth: None,
            search: SearchOptions {
                overlap: Overlap::default(),
                whole_words: false,
                ignore_case: false,
                preprocessing: Preprocessing { join_lines: true, normalize: false },
                block_bytes: 1 << 19,
            },
        }
    }
}

impl FinderBuilder {
    /// Sets the cost bound, which is the maximum [cost](crate::Occurrence::cost) of a match. It
    /// replaces any [`threshold`](Self::threshold).
    ///
    /// The bound is inclusive, and keeps a cost that exceeds it only by floating-point rounding.
    /// For example, a bound of 0.3 keeps three edits of 0.1.
    ///
    /// The defaults, for a word of `n` characters, were chosen on scanned books:
    ///
    /// | Scoring | Default bound |
    /// |---|---|
    /// | Classic distance or cost table | `n / 6`, up to 3 |
    /// | Transducer | 4.6 |
    /// | DVHMM | `2 + n / 2`, up to 10 |
    pub fn max_cost(self, cost: f64) -> Self {
        Self { bound: CostBound::MaxCost(cost), ..self }
    }

    /// Sets the cost bound as a probability ratio: a match must be at least `ratio` times as likely
    /// as an error-free copy of the word. This is the same as a [`max_cost`](Self::max_cost) of
    /// `-ln(ratio)`.
    pub fn threshold(self, ratio: f64) -> Self {
        Self { bound: CostBound::Threshold(ratio), ..self }
    }

    /// Adds `cost` to a word's bound for each of its characters. A long word can tolerate more
    /// errors, because it is less likely to match by chance. The default is 0.
    pub fn cost_per_character(self, cost: f64) -> Self {
        Self { cost_per_character: cost, ..self }
    }

    /// Sets how many characters longer than its word a match may be. This matters when insertions
    /// are nearly free. The default is 64 or the word's length, whichever is greater.
    pub fn max_growth(self, characters: usize) -> Self {
        Self { max_growth: Some(characters), ..self }
    }

    /// Sets which overlapping matches of a word are reported. The default is [`Overlap::Best`].
    pub fn overlap(mut self, overlap: Overlap) -> Self {
        self.search.overlap = overlap;
        self
    }

    /// If `true`, a match must not be directly preceded or followed by a letter or digit. The
    /// default is `false`.
    pub fn whole_words(mut self, whole_words: bool) -> Self {
        self.search.whole_words = whole_words;
        self
    }

    /// If `true`, the words and the text are converted to lower case before scoring. Under a cost
    /// table or a model they are also scored as they are, and the lower cost counts, so no match is lost.
    /// That takes up to twice as long. The default is `false`.
    pub fn ignore_case(mut self, ignore_case: bool) -> Self {
        self.search.ignore_case = ignore_case;
        self
    }

    /// If `true`, a run of white space counts as one space, and a word that is hyphenated at the end of a
    /// line is joined. A line break between two characters of a script without spaces, such as Chinese,
    /// counts as nothing. The default is `true`.
    pub fn join_lines(mut self, join_lines: bool) -> Self {
        self.search.preprocessing.join_lines = join_lines;
        self
    }

    /// If `true`, the words and the text are normalised to Unicode NFC before scoring. Ranges still
    /// refer to the text as it was given. The default is `false`.
    pub fn normalize(mut self, normalize: bool) -> Self {
        self.search.preprocessing.normalize = normalize;
        self
    }

    /// Sets the block size, so that tests can put block boundaries inside short texts.
    #[doc(hidden)]
    pub fn block_bytes(mut self, bytes: usize) -> Self {
        self.search.block_bytes = bytes;
        self
    }

    /// Validates the options of the cost bound, and returns the bound for a word of `length` characters.
    fn cost_bound(&self, kind: ScoringKind, length: usize) -> Result<f64, Error> {
        let invalid = |name, value, expected| Err(Error::InvalidOption { name, value, expected });
        let n = length as f64;
        let base = match self.bound {
            CostBound::Default => match kind {
                ScoringKind::UnitCosts { .. } | ScoringKind::Table => (n / 6.0).min(3.0),
                ScoringKind::Transducer => 4.6,
                ScoringKind::Dvhmm => (2.0 + n / 2.0).min(10.0),
            },
            CostBound::MaxCost(cost) if cost >= 0.0 => cost,
            CostBound::MaxCost(cost) => return invalid("max_cost", cost, "0 or more"),
            // The ratio's relative rounding error becomes an absolute error of its logarithm. Near a
            // ratio of 1, that error is larger than the relative tolerance that is added later.
            CostBound::Threshold(ratio) if ratio > 0.0 && ratio <= 1.0 => f64::EPSILON - ratio.ln(),
            CostBound::Threshold(ratio) => {
                return invalid("threshold", ratio, "above 0 and at most 1");
            }
        };
        if !(0.0..f64::INFINITY).contains(&self.cost_per_character) {
            return invalid("cost_per_character", self.cost_per_character, "finite, and 0 or more");
        }
        Ok((base + self.cost_per_character * n).min(MAX_COST_BOUND))
    }

    /// Prepares `words`, which may also be phrases, to be searched for under `scoring`.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] if the scoring's symbols are not characters, if it has full Damerau
    ///   transpositions, or if it is the LCS distance.
    /// - [`Error::InvalidOption`] if `max_cost` is negative or NaN, if `threshold` is not above 0 and at
    ///   most 1, or if `cost_per_character` is negative or not finite.
    /// - [`Error::EmptyWord`] or [`Error::LongWord`] if a word has no characters, or more than
    ///   [`Finder::MAX_WORD`].
    /// - [`Error::ImpossibleWord`] if the scoring allows no alignment of a word with itself.
    pub fn build(
        &self,
        words: impl IntoIterator<Item: AsRef<str>>,
        scoring: &(impl Scoring + ?Sized),
    ) -> Result<Finder, Error> {
        let scoring = scoring.parts()?;
        // This reports an invalid bound even if there are no words.
        self.cost_bound(scoring.kind, 0)?;
        if scoring.metric.symbols().unit() != Unit::Char {
            return Err(Error::Unsupported("by graphemes or words: score by characters"));
        }
        let original_words: Vec<String> =
            words.into_iter().map(|word| word.as_ref().into()).collect();
        let words = self.prepare_words(&original_words, &scoring, self.search.ignore_case)?;
        if let Some(index) =
            words.limits.iter().position(|limits| limits.self_cost == f64::INFINITY)
        {
            return Err(Error::ImpossibleWord { index, word: original_words[index].clone() });
        }
        let (scanner, trie_words) = Scanner::new(&words, scoring.kind);
        let trie = (!trie_words.is_empty())
            .then(|| WordTrie::new(&words, trie_words, scoring.model.clone()).into());

        let mut case_sensitive = None;
        if self.search.ignore_case && !matches!(scoring.kind, ScoringKind::UnitCosts { .. }) {
            let words = self.prepare_words(&original_words, &scoring, false)?;
            let is_possible = |&index: &usize| words.limits[index].self_cost.is_finite();
            let possible = Vec::from_iter((0..original_words.len()).filter(is_possible));
            if !possible.is_empty() {
                let trie = WordTrie::new(&words, possible, scoring.model.clone());
                case_sensitive = Some((words, trie).into());
            }
        }
        Ok(Finder {
            options: self.search,
            original_words,
            words: words.into(),
            scoring,
            scanner: scanner.into(),
            trie,
            case_sensitive,
        })
    }

    /// Converts `words` to symbols, in lower case if `folds_case` is true, and computes their limits.
    fn prepare_words(
        &self,
        words: &[String],
        scoring: &ScoringParts,
        folds_case: bool,
    ) -> Result<Words, Error> {
        let mut alphabet = scoring.metric.symbols().into_owned();
        let mut symbols = Strings::default();
        for (index, word) in words.iter().enumerate() {
            let mut text = ProcessedText::new(word, self.search.preprocessing).text;
            if folds_case {
                text = text.chars().map(fold_case).collect();
            }
            symbols.push_with(|buffer| alphabet.intern_into(&text, buffer));
            let length = symbols[index].len();
            if length == 0 {
                return Err(Error::EmptyWord { index });
            } else if length > Finder::MAX_WORD {
                return Err(Error::LongWord { index, length, most: Finder::MAX_WORD });
            }
        }

        let limits_of_word = |index: usize| {
            let word = &symbols[index];
            let self_cost = match scoring.kind {
                ScoringKind::UnitCosts { .. } => 0.0,
                _ => viterbi::self_cost(&*scoring.model, word),
            };
            // A match's cost is a difference from `self_cost`, so its rounding error grows with that.
            let max_cost = widen_cutoff(self.cost_bound(scoring.kind, word.len())?)
                + CUTOFF_TOLERANCE * self_cost.abs();
            let max_growth = self.max_growth.unwrap_or(DEFAULT_MAX_GROWTH.max(word.len()));
            Ok(MatchLimits {
                self_cost,
                max_cost,
                max_len: word.len() + max_growth.min(MAX_GROWTH),
            })
        };
        let limits =
            parallel::map(words.len(), limits_of_word).into_iter().collect::<Result<_, _>>()?;
        Ok(Words { symbols, limits, symbol_map: SymbolMap::new(alphabet, folds_case) })
    }
}
