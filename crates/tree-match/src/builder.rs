//! The options of a search.

use edit_core::Unit;
use edit_core::engine::{CUTOFF_TOLERANCE, Strings, parallel, widen_cutoff};

use crate::bits::Bits;
use crate::reading::{Reading, View};
use crate::scoring::Sort;
use crate::tree::Graph;
use crate::words::{Letters, Limit, Words};
use crate::{Error, Finder, Overlap, Scoring, reference};

const GROWTH: usize = 64;

#[derive(Clone, Copy, Debug)]
enum Bound {
    Default,
    Cost(f64),
    Threshold(f64),
}

/// Options for a [`Finder`]. Made by [`Finder::builder`].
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
    bound: Bound,
    per_character: f64,
    growth: Option<usize>,
    pub(crate) overlap: Overlap,
    pub(crate) whole_words: bool,
    pub(crate) reading: Reading,
    pub(crate) block: usize,
}

impl FinderBuilder {
    pub(crate) fn new() -> Self {
        Self {
            bound: Bound::Default,
            per_character: 0.0,
            growth: None,
            overlap: Overlap::default(),
            whole_words: false,
            reading: Reading { ignore_case: false, join_lines: true, normalize: false },
            block: 1 << 19,
        }
    }

    /// The most that a match may cost, counted above the word read as itself. It replaces a
    /// [`threshold`](Self::threshold).
    ///
    /// The defaults, for a word of `n` characters, were chosen on scanned books:
    ///
    /// | Scoring | Most that a match may cost |
    /// |---|---|
    /// | Plain edits, cost table | `n / 6`, up to 3 |
    /// | Transducer | 4.6 |
    /// | DVHMM | `2 + n / 2`, up to 10 |
    pub fn max_cost(self, cost: f64) -> Self {
        Self { bound: Bound::Cost(cost), ..self }
    }

    /// A match must be at least this share as likely as the word read as itself. It is the same as
    /// a [`max_cost`](Self::max_cost) of `-ln(share)`.
    pub fn threshold(self, share: f64) -> Self {
        Self { bound: Bound::Threshold(share), ..self }
    }

    /// Raises the bound by so much for each character of a word: a long word is less likely to be
    /// met by chance. The default is 0.
    pub fn cost_per_character(self, cost: f64) -> Self {
        Self { per_character: cost, ..self }
    }

    /// How many characters longer than its word a match may be, which matters when insertions are
    /// nearly free. The default is 64, or the word's length if that is more.
    pub fn max_growth(self, characters: usize) -> Self {
        Self { growth: Some(characters), ..self }
    }

    /// Which of a word's overlapping matches are reported. The default is [`Overlap::Best`].
    pub fn overlap(self, overlap: Overlap) -> Self {
        Self { overlap, ..self }
    }

    /// Whether a match must have no letter or digit next to it. The default is `false`.
    pub fn whole_words(self, whole_words: bool) -> Self {
        Self { whole_words, ..self }
    }

    /// Whether words and text are scored in lower case, so that the costs of capitals go unused. The
    /// default is `false`.
    pub fn ignore_case(mut self, ignore_case: bool) -> Self {
        self.reading.ignore_case = ignore_case;
        self
    }

    /// Whether a line end, with the white space around it, is read as one space, and as nothing
    /// together with a hyphen that stands between two letters. The default is `true`.
    pub fn join_lines(mut self, join_lines: bool) -> Self {
        self.reading.join_lines = join_lines;
        self
    }

    /// Whether words and text are scored in Unicode's composed form, NFC. Ranges are still those of
    /// the text as it was given. The default is `false`.
    pub fn normalize(mut self, normalize: bool) -> Self {
        self.reading.normalize = normalize;
        self
    }

    /// Lets a test put seams everywhere.
    #[doc(hidden)]
    pub fn block_bytes(self, block: usize) -> Self {
        Self { block, ..self }
    }

    fn bound(&self, kind: Sort, length: usize) -> Result<f64, Error> {
        let invalid = |name, value, expected| Err(Error::InvalidOption { name, value, expected });
        let n = length as f64;
        let base = match (self.bound, kind) {
            (Bound::Default, Sort::Edits { .. } | Sort::Table) => (n / 6.0).min(3.0),
            (Bound::Default, Sort::Transducer) => 4.6,
            (Bound::Default, Sort::Dvhmm) => (2.0 + n / 2.0).min(10.0),
            (Bound::Cost(cost), _) if cost >= 0.0 => cost,
            (Bound::Cost(cost), _) => return invalid("max_cost", cost, "0 or more"),
            (Bound::Threshold(share), _) if share > 0.0 && share <= 1.0 => -share.ln(),
            (Bound::Threshold(share), _) => {
                return invalid("threshold", share, "above 0 and at most 1");
            }
        };
        if !(0.0..f64::INFINITY).contains(&self.per_character) {
            return invalid("cost_per_character", self.per_character, "finite, and 0 or more");
        }
        // Kept finite, so that an impossible path stays out.
        Ok((base + self.per_character * n).min(1e300))
    }

    /// Prepares `words`, which may be phrases, to be found under `scoring`.
    pub fn build(
        &self,
        words: impl IntoIterator<Item: AsRef<str>>,
        scoring: &(impl Scoring + ?Sized),
    ) -> Result<Finder, Error> {
        let prices = scoring.prices()?;
        self.bound(prices.kind, 0)?;
        let mut alphabet = prices.metric.symbols().into_owned();
        if alphabet.unit() != Unit::Char {
            return Err(Error::Unsupported("by graphemes or words: score by characters"));
        }
        let given: Vec<String> = words.into_iter().map(|word| word.as_ref().into()).collect();
        let mut symbols = Strings::default();
        for (index, word) in given.iter().enumerate() {
            symbols.push_with(|all| alphabet.intern_into(&View::of(word, self.reading).text, all));
            match (symbols[index].len(), Finder::MAX_WORD) {
                (0, _) => return Err(Error::EmptyWord { index }),
                (length, most) if length > most => {
                    return Err(Error::LongWord { index, length, most });
                }
                _ => {}
            }
        }
        let limit = |index: usize| {
            let word = &symbols[index];
            let perfect = match prices.kind {
                Sort::Edits { .. } => 0.0,
                _ => reference::perfect(&*prices.channel, word),
            };
            if perfect == f64::INFINITY {
                return Err(Error::ImpossibleWord { index, word: given[index].clone() });
            }
            let growth = self.growth.unwrap_or(GROWTH.max(word.len())).min(1 << 20);
            // A match's cost is a difference from `perfect`, whose rounding error it inherits.
            let bound = widen_cutoff(self.bound(prices.kind, word.len())?)
                + CUTOFF_TOLERANCE * perfect.abs();
            Ok(Limit { perfect, bound, longest: word.len() + growth })
        };
        let limits = parallel::map(given.len(), limit).into_iter().collect::<Result<_, _>>()?;
        let words = Words { symbols, limits, letters: Letters::new(alphabet) };
        let (bits, rest) = Bits::new(&words, prices.kind);
        let graph =
            (!rest.is_empty()).then(|| Graph::new(&words, rest, prices.channel.clone()).into());
        Ok(Finder { options: *self, given, words: words.into(), prices, bits: bits.into(), graph })
    }
}
