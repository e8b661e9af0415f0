//! Classes of symbols that a language model does not tell apart.
//!
//! All digits are one class, so no model prefers one number to another. Quotation marks, apostrophes
//! and dashes are folded in the model of the clean text alone, because their forms are a printer's
//! convention. The truth of the pairs decides how likely each form is.

/// The probability of a particular digit, given that a symbol is a digit.
pub(super) const DIGIT_SHARE: f32 = 0.1;

/// Each variant, with the symbol that stands for its class.
const VARIANTS: [(char, char); 12] = [
    ('\'', '\''),
    ('’', '\''),
    ('‘', '\''),
    ('‚', '\''),
    ('"', '"'),
    ('“', '"'),
    ('”', '"'),
    ('„', '"'),
    ('«', '"'),
    ('»', '"'),
    ('—', '—'),
    ('–', '—'),
];

#[inline(always)]
fn variant_index(c: char) -> Option<usize> {
    let may_be_variant = matches!(c, '\'' | '"' | '«' | '»' | '–'..='„');
    may_be_variant.then(|| VARIANTS.iter().position(|&(variant, _)| variant == c))?
}

/// Maps every ASCII digit to `0`.
#[inline(always)]
pub(crate) fn fold_digit(c: char) -> char {
    if c.is_ascii_digit() { '0' } else { c }
}

/// Maps every form of quotation mark, apostrophe and dash to one.
#[inline(always)]
pub(crate) fn fold_variant(c: char) -> char {
    variant_index(c).map_or(c, |index| VARIANTS[index].1)
}

/// The probability of each variant, given its class.
#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct VariantShares(pub [f32; VARIANTS.len()]);

impl VariantShares {
    /// Estimates the shares from `text`, with a pseudo-count of one half.
    pub fn new(text: &[char]) -> Self {
        let mut counts = [0.5; VARIANTS.len()];
        for index in text.iter().copied().filter_map(variant_index) {
            counts[index] += 1.0;
        }
        Self(std::array::from_fn(|index| {
            let in_class = |&other: &usize| VARIANTS[other].1 == VARIANTS[index].1;
            let total: f32 = (0..VARIANTS.len()).filter(in_class).map(|other| counts[other]).sum();
            counts[index] / total
        }))
    }

    /// Returns the class of `c`, and the probability of `c` given that class.
    #[inline(always)]
    pub(super) fn fold(&self, c: char) -> (char, f32) {
        variant_index(c).map_or((c, 1.0), |index| (VARIANTS[index].1, self.0[index]))
    }
}
