//! Training pairs, interned once.

use std::fmt;
use std::ops::Range;

use edit_core::engine::Strings;
use edit_core::{Alphabet, AsText, Symbol, Text, Unit};

use crate::Error;
use crate::error::LARGEST_WEIGHT;

/// A training example: `(truth, observed)`, `(truth, observed, weight)`, or a reference to one.
pub trait Pair {
    /// `str` or `[T]`.
    type Text: Text + ?Sized;

    /// The truth, the observed text, and how many times the pair counts.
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

/// Interned pairs.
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

    /// Cuts the pairs into runs of at least `cells` cells. They depend on the pairs alone, so
    /// threads cannot change how their results are rounded.
    pub fn tasks(&self, cells: usize) -> impl Iterator<Item = Range<usize>> {
        let mut next = 0;
        std::iter::from_fn(move || {
            let (start, mut size) = (next, 0_usize);
            while next < self.len() && size < cells {
                let (truth, observed, _) = self.get(next);
                size = size.saturating_add((truth.len() + 4).saturating_mul(observed.len() + 4));
                next += 1;
            }
            (next > start).then_some(start..next)
        })
    }

    /// The truth, the observed text and the weight.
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
    #[doc(hidden)]
    pub pairs: Pairs,
}

impl<S: Text + ?Sized> Corpus<S> {
    /// An empty corpus that cuts strings into `unit`s.
    pub fn new(unit: Unit) -> Self {
        Self { alphabet: Alphabet::new(unit), pairs: Pairs::default() }
    }

    /// A corpus of these pairs, with strings cut into characters.
    pub fn from_pairs(pairs: impl IntoIterator<Item: Pair<Text = S>>) -> Result<Self, Error> {
        let mut corpus = Self::new(Unit::Char);
        pairs.into_iter().try_for_each(|pair| corpus.push(pair))?;
        Ok(corpus)
    }

    /// Adds a pair, unless its weight is negative, NaN or above 1e100.
    ///
    /// A weight is a number of occurrences. Weights that add up to 1 would drown in the smoothing.
    pub fn push(&mut self, pair: impl Pair<Text = S>) -> Result<(), Error> {
        let (truth, observed, weight) = pair.parts();
        if !(0.0..=LARGEST_WEIGHT).contains(&weight) {
            return Err(Error::InvalidWeight { index: self.len(), weight });
        }
        // A pair that does not count must not add its symbols to the model either.
        let [truth, observed] =
            [truth, observed].map(|text| if weight == 0.0 { &text[0..0] } else { text });
        self.pairs.truths.push_with(|symbols| self.alphabet.intern_into(truth, symbols));
        self.pairs.observed.push_with(|symbols| self.alphabet.intern_into(observed, symbols));
        self.pairs.weights.push(weight);
        Ok(())
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Whether there is no pair.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The symbols of both sides.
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
