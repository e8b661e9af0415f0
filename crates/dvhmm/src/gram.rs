//! Up to four symbols in one integer.

use edit_core::Symbol;

use crate::MAX_SYMBOLS;

/// Sixteen bits a symbol, with the first highest, so grams of one length sort alphabetically.
pub(crate) type Gram = u64;

/// In a truth side, stands for any symbol.
pub(crate) const WILD: Symbol = Symbol::MAX;

/// `gram` with one more symbol at its end, and its first dropped if it had four. Symbols that no
/// model can have share one number, which is in no table.
#[inline(always)]
pub(crate) fn push(gram: Gram, symbol: Symbol) -> Gram {
    gram << 16 | Gram::from(if symbol == WILD { 0xffff } else { symbol.min(MAX_SYMBOLS as Symbol) })
}

#[inline]
pub(crate) fn pack(symbols: &[Symbol]) -> Gram {
    symbols.iter().copied().fold(0, push)
}

/// What keeps the last `len` symbols of a gram.
#[inline(always)]
pub(crate) fn mask(len: usize) -> Gram {
    Gram::MAX.unbounded_shr(64 - 16 * len as u32)
}

pub(crate) fn unpack(gram: Gram, len: usize) -> impl Iterator<Item = Symbol> + Clone {
    (0..len).rev().map(move |from_end| (gram >> (16 * from_end)) as Symbol & 0xffff)
}

/// For each prefix of `text`, its last four symbols.
pub(crate) fn rolling(text: &[Symbol]) -> Vec<Gram> {
    let mut grams = Vec::with_capacity(text.len() + 1);
    grams.push(0);
    for &symbol in text {
        grams.push(push(grams[grams.len() - 1], symbol));
    }
    grams
}
