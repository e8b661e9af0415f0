//! Cuts a text into blocks of about equal size, for work that is done a part at a time.

/// Splits `text` into blocks. Each ends at the first character boundary at or after `min_bytes` of its bytes, or
/// at the end of the text. No block is empty.
pub fn blocks(mut text: &str, min_bytes: usize) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let end = (min_bytes.max(1)..text.len()).find(|&end| text.is_char_boundary(end));
        let block;
        (block, text) = text.split_at(end.unwrap_or(text.len()));
        (!block.is_empty()).then_some(block)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_is_extended_to_the_end_of_a_character() {
        assert_eq!(Vec::from_iter(blocks("a港bcd", 2)), ["a港", "bc", "d"]);
        assert_eq!(Vec::from_iter(blocks("ab", 0)), ["a", "b"]);
        assert_eq!(blocks("", 2).count(), 0);
    }
}
