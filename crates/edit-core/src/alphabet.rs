//! Interning: maps symbols of any type to small integers, and back.

use std::borrow::Borrow;
use std::fmt;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use crate::{AsText, Text, Unit};

/// A symbol's number in an [`Alphabet`]. Numbers start at 0, in order of first appearance.
pub type Symbol = u32;

/// A direct table of the numbers of single ASCII characters. It spares most text any hashing.
#[derive(Clone)]
struct AsciiSymbols([Symbol; 128]);

impl AsciiSymbols {
    const ABSENT: Symbol = Symbol::MAX;
    const EMPTY: Self = Self([Self::ABSENT; 128]);

    /// Returns the table index of `symbol`, if it is a string of one byte.
    #[inline]
    fn ascii_code<S: Text + ?Sized>(symbol: &S) -> Option<usize> {
        match symbol.as_string()?.as_bytes() {
            &[byte] => Some(usize::from(byte & 127)),
            _ => None,
        }
    }

    #[inline]
    fn get(&self, ascii_code: usize) -> Option<Symbol> {
        Some(self.0[ascii_code]).filter(|&symbol| symbol != Self::ABSENT)
    }
}

/// A set of symbols, each with a number.
///
/// ```
/// use edit_core::{Alphabet, Unit};
///
/// let mut words = Alphabet::new(Unit::Word);
/// assert_eq!(words.intern("to be or not to be"), [0, 1, 2, 3, 0, 1]);
/// assert_eq!(words.get("not"), Some(3));
/// assert_eq!(words.symbol(1), Some("be"));
/// ```
pub struct Alphabet<S: Text + ?Sized = str> {
    unit: Unit,
    symbols: IndexSet<S::Owned, RandomState>,
    ascii: AsciiSymbols,
}

impl<S: Text + ?Sized> Alphabet<S> {
    /// Returns an empty alphabet that splits strings into symbols of this `unit`.
    pub fn new(unit: Unit) -> Self {
        let unit = if S::IS_STRING { unit } else { Unit::default() };
        Self { unit, symbols: IndexSet::default(), ascii: AsciiSymbols::EMPTY }
    }

    /// Returns the unit into which strings are split.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// Returns the number of symbols.
    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    /// Returns true if there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    /// Returns the number of `symbol`, if it is in the alphabet.
    pub fn get(&self, symbol: impl AsText<Text = S>) -> Option<Symbol> {
        self.lookup(symbol.as_text())
    }

    /// Returns the symbol that has this number.
    pub fn symbol(&self, number: Symbol) -> Option<&S> {
        self.symbols.get_index(number as usize).map(Borrow::borrow)
    }

    /// Iterates over the symbols in order of their numbers.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &S> {
        self.symbols.iter().map(Borrow::borrow)
    }

    /// Splits `text` into symbols and returns their numbers. New symbols are added to the alphabet.
    pub fn intern(&mut self, text: impl AsText<Text = S>) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        self.intern_into(text.as_text(), &mut symbols);
        symbols
    }

    /// Returns the text of these symbols, or `None` if a number is not in the alphabet. Words are
    /// joined with one space.
    pub fn decode(&self, symbols: &[Symbol]) -> Option<S::Owned> {
        let pieces: Option<Vec<&S>> = symbols.iter().map(|&s| self.symbol(s)).collect();
        Some(S::from_symbols(pieces?.into_iter(), self.unit))
    }

    /// Does what [`intern`](Self::intern) does, and appends the numbers to `symbols`.
    #[doc(hidden)]
    pub fn intern_into(&mut self, text: &S, symbols: &mut Vec<Symbol>) {
        if !self.append_known_ascii(text, symbols) {
            symbols.extend(text.spans(self.unit).map(|span| self.insert(&text[span])));
        }
    }

    /// Appends the numbers of `text` and returns true, if it is split into characters that are all ASCII
    /// and in the alphabet. This is the usual case, and takes a loop without branches.
    #[inline]
    pub(crate) fn append_known_ascii(&self, text: &S, symbols: &mut Vec<Symbol>) -> bool {
        let Some(text) = text.as_string().filter(|text| self.unit == Unit::Char && text.is_ascii())
        else {
            return false;
        };
        let start = symbols.len();
        let mut all_known = true;
        symbols.extend(text.bytes().map(|byte| {
            let symbol = self.ascii.0[usize::from(byte & 127)];
            all_known &= symbol != AsciiSymbols::ABSENT;
            symbol
        }));
        if !all_known {
            symbols.truncate(start);
        }
        all_known
    }

    /// Returns the number of `symbol`, which is taken as one symbol, and adds it if it is new.
    #[doc(hidden)]
    #[inline]
    pub fn insert(&mut self, symbol: &S) -> Symbol {
        self.lookup(symbol).unwrap_or_else(|| {
            let number = self.symbols.insert_full(symbol.to_owned()).0 as Symbol;
            if let Some(ascii_code) = AsciiSymbols::ascii_code(symbol) {
                self.ascii.0[ascii_code] = number;
            }
            number
        })
    }

    /// Returns the number of `symbol`, if it is in the alphabet.
    #[doc(hidden)]
    #[inline]
    pub fn lookup(&self, symbol: &S) -> Option<Symbol> {
        match AsciiSymbols::ascii_code(symbol) {
            Some(ascii_code) => self.ascii.get(ascii_code),
            None => self.symbols.get_index_of(symbol).map(|number| number as Symbol),
        }
    }

    /// Converts texts to symbol numbers without changing the alphabet. Unknown symbols get numbers from
    /// `self.len()` up, consistently across the texts, so that they still match themselves.
    #[doc(hidden)]
    pub fn encode<const N: usize>(&self, texts: [&S; N]) -> [Vec<Symbol>; N] {
        let mut next = self.len() as Symbol;
        let mut next_unused = || {
            next += 1;
            next - 1
        };
        let mut ascii = self.ascii.clone();
        let mut unknown = HashMap::default();
        texts.map(|text| {
            let bytes = text.as_string().map_or(0, str::len);
            let mut symbols = Vec::with_capacity(if self.unit == Unit::Word { 0 } else { bytes });
            symbols.extend(text.spans(self.unit).map(|span| {
                let symbol = &text[span];
                match AsciiSymbols::ascii_code(symbol) {
                    Some(ascii_code) => ascii.get(ascii_code).unwrap_or_else(|| {
                        ascii.0[ascii_code] = next_unused();
                        ascii.0[ascii_code]
                    }),
                    None => self
                        .lookup(symbol)
                        .unwrap_or_else(|| *unknown.entry(symbol).or_insert_with(&mut next_unused)),
                }
            }));
            symbols
        })
    }

    /// Formats symbols for an error message: a string in quotes, and tokens by their numbers.
    #[doc(hidden)]
    pub fn describe(&self, symbols: &[Symbol]) -> String {
        let text = self.decode(symbols);
        match text.as_ref().and_then(|text| text.borrow().as_string()) {
            Some(text) => format!("{text:?}"),
            None => format!("the symbols numbered {symbols:?}"),
        }
    }
}

impl<S: Text + ?Sized> Default for Alphabet<S> {
    fn default() -> Self {
        Self::new(Unit::default())
    }
}

impl<S: Text + ?Sized> Clone for Alphabet<S> {
    fn clone(&self) -> Self {
        Self { unit: self.unit, symbols: self.symbols.clone(), ascii: self.ascii.clone() }
    }
}

/// Alphabets are equal when they give the same numbers to the same symbols.
impl<S: Text + ?Sized> PartialEq for Alphabet<S> {
    fn eq(&self, other: &Self) -> bool {
        self.unit == other.unit && self.iter().eq(other.iter())
    }
}

impl<S: Text + ?Sized> fmt::Debug for Alphabet<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Alphabet").field("unit", &self.unit).field("len", &self.len()).finish()
    }
}
