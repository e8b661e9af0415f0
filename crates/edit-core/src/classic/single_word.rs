//! The unit-cost distance of a pair in which one text has at most 128 symbols.
//!
//! **Method.** Myers' bit-parallel algorithm ([`crate::engine::myers`]) with a whole column in one
//! `u16`, `u64` or `u128`. Match masks come from a vector comparison for an ASCII word, from a direct
//! table for longer ASCII, and otherwise from a hash table.
//!
//! **Complexity.** One step for each symbol of the text that labels the columns. Nothing is allocated.
//!
//! **Invariant.** The top cell of column `j` is `j`, so the distance is the number of columns plus the
//! sum of the last column's vertical differences.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, u8x16};

use crate::engine::myers::{Column, Horizontal, Integer, LEVENSHTEIN, Recurrence};
use crate::engine::simd;

/// The number of bits in the widest word.
const MAX_ROWS: usize = 128;

/// Returns the distance, given the number of rows and the match mask of each column.
#[inline(always)]
pub(crate) fn distance_from_masks<const RECURRENCE: Recurrence, W: Integer>(
    rows: usize,
    match_masks: impl Iterator<Item = W>,
) -> usize {
    let (zero, one) = (W::from(false), W::from(true));
    let mut column = Column::first(zero);
    let mut top_cell = 0;
    for pm in match_masks {
        if RECURRENCE == LEVENSHTEIN {
            column.step_single_word(pm, zero, one);
        } else {
            column.step::<RECURRENCE>(pm, Horizontal::top_row(zero, one));
        }
        top_cell += 1;
    }
    if rows == 0 { top_cell } else { top_cell + column.vp.count(rows) - column.vn.count(rows) }
}

/// Returns the distance, or `None` if a byte of either text is not ASCII. `rows` must fit in `W`.
#[inline(always)]
fn with_ascii_table<const RECURRENCE: Recurrence, W: Integer>(
    rows: &[u8],
    columns: &[u8],
) -> Option<usize> {
    let mut masks = [W::from(false); 128];
    let mut row_bit = W::from(true);
    // The bitwise OR of the bytes read so far, which is ASCII only if they all are.
    let mut all_bytes = 0;
    for &byte in rows {
        let mask = &mut masks[usize::from(byte & 127)];
        *mask = *mask | row_bit;
        row_bit = row_bit.wrapping_add(row_bit);
        all_bytes |= byte;
    }
    if !all_bytes.is_ascii() {
        return None;
    }
    let mask_of = |&byte: &u8| {
        all_bytes |= byte;
        masks[usize::from(byte & 127)]
    };
    let distance = distance_from_masks::<RECURRENCE, W>(rows.len(), columns.iter().map(mask_of));
    all_bytes.is_ascii().then_some(distance)
}

/// Returns the bytes of `text`, of which there are from 4 to 16, followed by zeros. Four loads that may
/// overlap cover every such length without a branch.
#[inline(always)]
fn padded(text: &[u8]) -> [u64; 2] {
    let load = |offset: usize| {
        let start = offset.min(text.len() - 4);
        let bytes = text[start..].first_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes));
        // A load that was moved back starts with bytes that belong to earlier ones.
        u64::from(bytes) >> (8 * (offset - start)).min(32)
    };
    [load(0) | load(4) << 32, load(8) | load(12) << 32]
}

/// Returns the distance, or `None` if a byte of either text is not ASCII. `rows` has from 4 to 16 bytes.
/// One vector comparison gives each match mask, so no table is built.
#[inline(always)]
fn with_comparisons<const RECURRENCE: Recurrence>(
    simd: impl Simd,
    rows: &[u8],
    columns: &[u8],
) -> Option<usize> {
    let [low, high] = padded(rows);
    let bytes = (u128::from(high) << 64 | u128::from(low)).to_le_bytes();
    let vector = u8x16::from_slice(simd, &bytes);
    let mut all_bytes = low | high;
    let mask_of = |&byte: &u8| {
        all_bytes |= u64::from(byte);
        vector.simd_eq(byte).to_bitmask() as u16
    };
    let distance = distance_from_masks::<RECURRENCE, u16>(rows.len(), columns.iter().map(mask_of));
    (all_bytes & u64::from_ne_bytes([0x80; 8]) == 0).then_some(distance)
}

/// Returns the distance if both texts are ASCII and one has at most 128 bytes.
#[inline(always)]
pub(super) fn ascii_distance<const RECURRENCE: Recurrence>(x: &[u8], y: &[u8]) -> Option<usize> {
    if (4..=16).contains(&x.len()) {
        return dispatch!(simd::level(), simd => with_comparisons::<RECURRENCE>(simd, x, y));
    }
    let (short, long) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    // A row is cheaper than a column, so the longer text labels the rows unless it needs a wider word.
    match (short.len(), long.len()) {
        (_, ..=16) => with_ascii_table::<RECURRENCE, u16>(long, short),
        (_, ..=64) => with_ascii_table::<RECURRENCE, u64>(long, short),
        (..=64, _) => with_ascii_table::<RECURRENCE, u64>(short, long),
        (_, ..=MAX_ROWS) => with_ascii_table::<RECURRENCE, u128>(long, short),
        (..=MAX_ROWS, _) => with_ascii_table::<RECURRENCE, u128>(short, long),
        _ => None,
    }
}

/// Returns the distance, with the match masks in an open-addressing hash table.
///
/// A slot whose mask is zero is empty. `SLOTS` is a power of two and at least twice the width of `W`,
/// so the table is at most half full, and the odd probe stride reaches every slot.
fn with_hash_table<const RECURRENCE: Recurrence, W: Integer + PartialEq, const SLOTS: usize>(
    rows: impl Iterator<Item = u32>,
    columns: impl Iterator<Item = u32>,
) -> usize {
    let zero = W::from(false);
    let (mut keys, mut masks) = ([0; SLOTS], [zero; SLOTS]);
    let find_slot = |keys: &[u32; SLOTS], masks: &[W; SLOTS], symbol: u32| {
        let mut slot = symbol as usize % SLOTS;
        while (masks[slot] != zero) & (keys[slot] != symbol) {
            slot = (slot + 37) % SLOTS;
        }
        slot
    };
    let mut row_bit = W::from(true);
    let mut row_count = 0;
    for symbol in rows {
        let slot = find_slot(&keys, &masks, symbol);
        keys[slot] = symbol;
        masks[slot] = masks[slot] | row_bit;
        row_bit = row_bit.wrapping_add(row_bit);
        row_count += 1;
    }
    let mask_of = |symbol| masks[find_slot(&keys, &masks, symbol)];
    distance_from_masks::<RECURRENCE, W>(row_count, columns.map(mask_of))
}

/// Returns the distance between two sequences of any symbols if `row_count`, the length of `rows`, is
/// at most 128.
pub(super) fn distance<const RECURRENCE: Recurrence>(
    row_count: usize,
    rows: impl Iterator<Item = u32>,
    columns: impl Iterator<Item = u32>,
) -> Option<usize> {
    match row_count {
        ..=16 => Some(with_hash_table::<RECURRENCE, u16, 64>(rows, columns)),
        17..=64 => Some(with_hash_table::<RECURRENCE, u64, 128>(rows, columns)),
        65..=MAX_ROWS => Some(with_hash_table::<RECURRENCE, u128, 256>(rows, columns)),
        _ => None,
    }
}
