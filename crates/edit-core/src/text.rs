//! The types that can be compared, and how they are split into symbols.

use std::borrow::Cow;
use std::hash::Hash;
use std::ops::{Index, Range};

use unicode_segmentation::UnicodeSegmentation;

/// What counts as one symbol of a string.
///
/// A slice is always split into its elements, whatever the unit: pass `text.as_bytes()` to compare
/// bytes. No unit applies Unicode normalisation, so bring both texts to the same form first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Unit {
    /// A Unicode code point.
    #[default]
    Char,
    /// An extended grapheme cluster: a letter with its accents, or a whole emoji.
    Grapheme,
    /// A run of characters between white space. The white space itself is not compared.
    Word,
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl<T> Sealed for [T] {}
}

/// A sequence of symbols: `str`, or a slice of any `Hash + Eq + Clone` tokens.
pub trait Text:
    AsText<Text = Self>
    + ToOwned<Owned: Clone + Hash + Eq>
    + Hash
    + Eq
    + Index<Range<usize>, Output = Self>
    + sealed::Sealed
{
    /// True for `str`, the only text to which a [`Unit`] applies.
    #[doc(hidden)]
    const IS_STRING: bool;

    /// Iterates over the offsets of each symbol, in order.
    #[doc(hidden)]
    fn spans(&self, unit: Unit) -> impl Iterator<Item = Range<usize>>;

    /// Returns the number of characters or tokens.
    #[doc(hidden)]
    fn count_symbols(&self) -> usize;

    /// Returns the text as a string if it is one, for fast paths and error messages.
    #[doc(hidden)]
    fn as_string(&self) -> Option<&str>;

    /// Concatenates symbols into a text. Words are joined with one space.
    #[doc(hidden)]
    fn from_symbols<'a>(symbols: impl Iterator<Item = &'a Self>, unit: Unit) -> Self::Owned
    where
        Self: 'a;
}

/// An iterator over the byte ranges of a string's symbols.
enum SymbolSpans<'a> {
    Chars(std::str::CharIndices<'a>),
    Graphemes(unicode_segmentation::GraphemeIndices<'a>),
    Words(&'a str, std::str::SplitWhitespace<'a>),
}

impl Iterator for SymbolSpans<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let (start, len) = match self {
            Self::Chars(chars) => chars.next().map(|(start, c)| (start, c.len_utf8())),
            Self::Graphemes(graphemes) => graphemes.next().map(|(start, g)| (start, g.len())),
            Self::Words(text, words) => {
                words.next().map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word.len()))
            }
        }?;
        Some(start..start + len)
    }
}

impl Text for str {
    const IS_STRING: bool = true;

    #[inline]
    fn spans(&self, unit: Unit) -> impl Iterator<Item = Range<usize>> {
        match unit {
            Unit::Char => SymbolSpans::Chars(self.char_indices()),
            Unit::Grapheme => SymbolSpans::Graphemes(self.grapheme_indices(true)),
            Unit::Word => SymbolSpans::Words(self, self.split_whitespace()),
        }
    }

    fn count_symbols(&self) -> usize {
        self.chars().count()
    }

    #[inline]
    fn as_string(&self) -> Option<&str> {
        Some(self)
    }

    fn from_symbols<'a>(symbols: impl Iterator<Item = &'a Self>, unit: Unit) -> String {
        match unit {
            Unit::Word => symbols.collect::<Vec<_>>().join(" "),
            Unit::Char | Unit::Grapheme => symbols.collect(),
        }
    }
}

impl<T: Hash + Eq + Clone> Text for [T] {
    const IS_STRING: bool = false;

    fn spans(&self, _: Unit) -> impl Iterator<Item = Range<usize>> {
        (0..self.len()).map(|start| start..start + 1)
    }

    fn count_symbols(&self) -> usize {
        self.len()
    }

    fn as_string(&self) -> Option<&str> {
        None
    }

    fn from_symbols<'a>(symbols: impl Iterator<Item = &'a Self>, _: Unit) -> Vec<T>
    where
        T: 'a,
    {
        symbols.flatten().cloned().collect()
    }
}

/// Anything that holds a [`Text`]: `&str`, `String`, `&[T]`, `Vec<T>`, arrays and so on.
///
/// Unlike `AsRef`, each type has one target, so calls need no type annotations.
pub trait AsText {
    /// The borrowed form of the text: `str` or `[T]`.
    type Text: Text + ?Sized;

    /// Borrows the text.
    fn as_text(&self) -> &Self::Text;
}

macro_rules! as_text {
    ($([$($generics:tt)*] $holder:ty => $text:ty;)*) => {$(
        impl<$($generics)*> AsText for $holder {
            type Text = $text;

            #[inline]
            fn as_text(&self) -> &$text {
                self
            }
        }
    )*};
}

as_text! {
    [] str => str;
    [] String => str;
    [T: Hash + Eq + Clone] [T] => [T];
    [T: Hash + Eq + Clone] Vec<T> => [T];
    [T: Hash + Eq + Clone, const N: usize] [T; N] => [T];
    [S: Text + ?Sized] Box<S> => S;
    [S: Text + ?Sized] std::rc::Rc<S> => S;
    [S: Text + ?Sized] std::sync::Arc<S> => S;
    [S: Text + ?Sized] Cow<'_, S> => S;
}

impl<A: AsText + ?Sized> AsText for &A {
    type Text = A::Text;

    #[inline]
    fn as_text(&self) -> &A::Text {
        (**self).as_text()
    }
}
