//! Moves the annotations that Transkribus keeps in PAGE's `custom` attribute along with their text.
//!
//! The attribute is a list such as `readingOrder {index:0;} person {offset:4; length:5;}`. Offsets and lengths
//! count UTF-16 code units.

use std::ops::Range;

use super::alignment::Alignment;
use super::patches::range_in;

/// Returns the place in `annotation` and the value of its numeric property `name`.
fn property(annotation: &str, name: &str) -> Option<(Range<usize>, usize)> {
    let mut items = annotation.split(['{', ';', '}']).filter_map(|item| item.split_once(':'));
    let value = items.find(|(key, _)| key.trim() == name)?.1.trim();
    Some((range_in(annotation, value), value.parse().ok()?))
}

/// Converts an offset in UTF-16 code units to bytes, if it is between two characters of `text` or at its end.
fn byte_offset(text: &str, units: usize) -> Option<usize> {
    let mut passed = 0;
    let mut characters = text.char_indices().chain([(text.len(), ' ')]);
    let (offset, _) = characters.find(|(_, c)| {
        passed += c.len_utf16();
        passed - c.len_utf16() == units
    })?;
    Some(offset)
}

fn move_annotation(
    annotation: &str,
    old: &str,
    new: &str,
    alignment: &Alignment,
) -> Option<String> {
    let (offset_place, offset) = property(annotation, "offset")?;
    let (length_place, length) = property(annotation, "length")?;
    let old = byte_offset(old, offset)?..byte_offset(old, offset.checked_add(length)?)?;
    // Letters that are inserted at either end belong to the annotated word, unless they include a space.
    let has_space = |at| new[alignment.before(at)..alignment.after(at)].contains(' ');
    let start =
        if has_space(old.start) { alignment.after(old.start) } else { alignment.before(old.start) };
    let end = if has_space(old.end) { alignment.before(old.end) } else { alignment.after(old.end) };
    let mut values = [(offset_place, &new[..start]), (length_place, &new[start..end.max(start)])];
    values.sort_by_key(|(place, _)| std::cmp::Reverse(place.start));
    let mut moved = annotation.to_owned();
    for (place, text) in values {
        moved.replace_range(place, &text.encode_utf16().count().to_string());
    }
    Some(moved)
}

/// Returns `custom` with each annotation of the text `old` moved to the same words in `new`.
pub(super) fn move_annotations(custom: &str, old: &str, new: &str) -> String {
    let alignment = Alignment::new(old, new);
    let moved = |annotation: &str| {
        move_annotation(annotation, old, new, &alignment).unwrap_or(annotation.into())
    };
    custom.split_inclusive('}').map(moved).collect()
}
