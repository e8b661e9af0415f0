//! N-grams of up to four symbols, packed into one integer.

use edit_core::Symbol;

use crate::limits::MAX_SYMBOLS;

/// A packed n-gram, which does not record its own length. Each symbol takes 16 bits and the first is
/// the most significant, so grams of equal length sort lexicographically.
pub(crate) type Gram = u64;

/// A placeholder in a truth side that matches any symbol. The search uses it for symbols not yet read.
pub(crate) const WILDCARD: Symbol = Symbol::MAX;

/// Appends `symbol` to `gram`, and drops the first symbol if there were four already.
///
/// All symbols from [`MAX_SYMBOLS`] upwards, except [`WILDCARD`], share one code, which no model uses.
#[inline(always)]
pub(crate) fn push(gram: Gram, symbol: Symbol) -> Gram {
    let code = if symbol == WILDCARD { 0xffff } else { symbol.min(MAX_SYMBOLS as Symbol) };
    gram << 16 | Gram::from(code)
}

/// Packs `symbols`, or the last four if there are more.
#[inline]
pub(crate) fn pack(symbols: &[Symbol]) -> Gram {
    symbols.iter().copied().fold(0, push)
}

/// Returns the bit mask that selects the last `len` symbols of a gram.
#[inline(always)]
pub(crate) fn suffix_mask(len: usize) -> Gram {
    Gram::MAX.unbounded_shr(64 - 16 * len as u32)
}

/// Returns the last `len` symbols of `gram`, in the order of the text.
pub(crate) fn unpack(gram: Gram, len: usize) -> impl Iterator<Item = Symbol> + Clone {
    (0..len).rev().map(move |from_end| (gram >> (16 * from_end)) as Symbol & 0xffff)
}

/// Returns `pack(&text[..end])` for each `end` from 0 to `text.len()`.
pub(crate) fn rolling(text: &[Symbol]) -> Vec<Gram> {
    let mut grams = Vec::with_capacity(text.len() + 1);
    grams.push(0);
    for &symbol in text {
        grams.push(push(grams[grams.len() - 1], symbol));
    }
    grams
}
