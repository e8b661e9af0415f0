//! The text by which a join matches a row.

use std::borrow::Cow;

use noisy_io::nfc;

/// Which characters are trimmed from the cells of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trimming {
    /// Unicode's white space.
    WhiteSpace,
    /// Also the information separators U+001C to U+001F, which Python's `str.strip` removes.
    WhiteSpaceAndSeparators,
}

impl Trimming {
    fn trim(self, cell: &str) -> &str {
        match self {
            Self::WhiteSpace => cell.trim(),
            Self::WhiteSpaceAndSeparators => {
                cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\x1c'..='\x1f'))
            }
        }
    }

    /// Returns `true` if trimming leaves nothing of `key`. A row with such a key matches no other.
    pub fn is_blank(self, key: &str) -> bool {
        self.trim(key).is_empty()
    }
}

/// Returns the key of a row: those of its key `cells` that are not blank, trimmed and joined by spaces, in NFC.
pub fn join_key<'a>(cells: impl IntoIterator<Item = &'a str>, trimming: Trimming) -> Cow<'a, str> {
    let mut parts =
        cells.into_iter().map(|cell| trimming.trim(cell)).filter(|cell| !cell.is_empty());
    let mut key = Cow::from(parts.next().unwrap_or(""));
    for part in parts {
        key.to_mut().extend([" ", part]);
    }
    if key.is_ascii() { key } else { nfc(key).into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_trimmed_joined_and_composed() {
        let cells = ["", " Jose\u{301}\u{a0}", "\t", "12\x1f"];
        assert_eq!(join_key(cells, Trimming::WhiteSpace), "José 12\x1f");
        assert_eq!(join_key(cells, Trimming::WhiteSpaceAndSeparators), "José 12");
        assert_eq!(join_key([" ", ""], Trimming::WhiteSpace), "");
    }
}
