//! A corpus of weighted training pairs, stored as interned symbols.

use std::fmt;
use std::ops::Range;

use edit_core::engine::Strings;
use edit_core::{Alphabet, AsText, Symbol, Text, Unit};

use crate::error::{Error, MAX_WEIGHT};

/// A training example: `(truth, observed)`, `(truth, observed, weight)`, or a reference to one.
pub trait Pair {
    /// `str` or `[T]`.
    type Text: Text + ?Sized;

    /// Returns the truth, the observed text, and the weight (the number of occurrences).
    fn parts(&self) -> (&Self::Text, &Self::Text, f64);
}

impl<A: AsText, B: AsText<Text = A::Text>> Pair for (A, B) {
    type Text = A::Text;

    fn parts(&self) -> (&A::Text, &A::Text, f64) {
        (self.0.as_text(), self.1.as_text(), 1.0)
    }
}

impl<A: AsText, B: AsText<Text = A::Text>> Pair for (A, B, f64) {
    type Text = A::Text;

    fn parts(&self) -> (&A::Text, &A::Text, f64) {
        (self.0.as_text(), self.1.as_text(), self.2)
    }
}

impl<P: Pair> Pair for &P {
    type Text = P::Text;

    fn parts(&self) -> (&P::Text, &P::Text, f64) {
        (**self).parts()
    }
}

/// The pairs of a [`Corpus`] as sequences of symbol numbers, independent of the type of text.
#[derive(Clone, Debug, Default)]
pub struct Pairs {
    truths: Strings,
    observed: Strings,
    weights: Vec<f64>,
}

impl Pairs {
    pub(crate) fn len(&self) -> usize {
        self.weights.len()
    }

    /// Splits the pair indices into consecutive ranges, the units of parallel work in an E-step.
    ///
    /// Every range but the last covers at least `cells` cells of dynamic-programming tables,
    /// counting a small overhead for each pair. The split depends only on the pairs, so the number
    /// of threads cannot change the order of floating-point sums.
    pub fn tasks(&self, cells: usize) -> impl Iterator<Item = Range<usize>> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let start = next;
            let mut size = 0_usize;
            while next < self.len() && size < cells {
                let (truth, observed, _) = self.get(next);
                size = size.saturating_add((truth.len() + 4).saturating_mul(observed.len() + 4));
                next += 1;
            }
            (next > start).then_some(start..next)
        })
    }

    /// Returns the truth, the observed text and the weight of the pair at `index`.
    ///
    /// # Panics
    ///
    /// Panics if `index` is not less than the number of pairs.
    pub fn get(&self, index: usize) -> (&[Symbol], &[Symbol], f64) {
        (&self.truths[index], &self.observed[index], self.weights[index])
    }
}

/// Weighted pairs of a truth and its observed text.
///
/// A corpus takes four bytes a symbol and does not borrow, so pairs can be streamed into it.
///
/// ```
/// use transducer_em::{Corpus, Unit};
///
/// let mut corpus = Corpus::new(Unit::Word);
/// corpus.push(("their house", "there house"))?;
/// corpus.push(("to be", "two be", 3.0))?; // counts three times
/// assert_eq!((corpus.len(), corpus.alphabet().len()), (2, 6));
/// # Ok::<(), transducer_em::Error>(())
/// ```
pub struct Corpus<S: Text + ?Sized = str> {
    alphabet: Alphabet<S>,
    /// The interned pairs, for the E-steps of other crates in this workspace.
    #[doc(hidden)]
    pub pairs: Pairs,
}

impl<S: Text + ?Sized> Corpus<S> {
    /// Creates an empty corpus that splits strings into symbols of the given `unit`.
    pub fn new(unit: Unit) -> Self {
        Self { alphabet: Alphabet::new(unit), pairs: Pairs::default() }
    }

    /// Creates a corpus of the given pairs, with strings split into characters.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidWeight`] if a weight is negative, NaN or above 1e100.
    pub fn from_pairs(pairs: impl IntoIterator<Item: Pair<Text = S>>) -> Result<Self, Error> {
        let mut corpus = Self::new(Unit::Char);
        for pair in pairs {
            corpus.push(pair)?;
        }
        Ok(corpus)
    }

    /// Adds a pair.
    ///
    /// A weight is a number of occurrences, on the same scale as the pseudo-counts of smoothing. Do
    /// not normalise the weights to a sum of 1: the pseudo-counts would outweigh the data.
    ///
    /// # Errors
    ///
    /// Returns [`Error::InvalidWeight`] if the weight is negative, NaN or above 1e100.
    pub fn push(&mut self, pair: impl Pair<Text = S>) -> Result<(), Error> {
        let (truth, observed, weight) = pair.parts();
        if !(0.0..=MAX_WEIGHT).contains(&weight) {
            return Err(Error::InvalidWeight { index: self.len(), weight });
        }
        // A pair of weight 0 is stored as two empty texts, so that its symbols stay out of the
        // alphabet.
        let [truth, observed] =
            [truth, observed].map(|text| if weight == 0.0 { &text[0..0] } else { text });
        self.pairs.truths.push_with(|symbols| self.alphabet.intern_into(truth, symbols));
        self.pairs.observed.push_with(|symbols| self.alphabet.intern_into(observed, symbols));
        self.pairs.weights.push(weight);
        Ok(())
    }

    /// Returns the number of pairs.
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Returns `true` if the corpus has no pairs.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the alphabet, which holds the symbols of both the truths and the observed texts.
    pub fn alphabet(&self) -> &Alphabet<S> {
        &self.alphabet
    }
}

impl<S: Text + ?Sized> Clone for Corpus<S> {
    fn clone(&self) -> Self {
        Self { alphabet: self.alphabet.clone(), pairs: self.pairs.clone() }
    }
}

impl<S: Text + ?Sized> fmt::Debug for Corpus<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Corpus")
            .field("len", &self.len())
            .field("alphabet", &self.alphabet)
            .finish()
    }
}
