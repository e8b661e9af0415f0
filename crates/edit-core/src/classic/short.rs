//! A pair in which one text fits in a machine word. Nothing is allocated.

use crate::engine::myers::{Column, Horizontal, Integer, Recurrence};

/// The longest text that can be the rows.
const LONGEST: usize = 128;

#[inline(always)]
fn run<const RECURRENCE: Recurrence, W: Integer>(
    rows: usize,
    columns: impl Iterator<Item = W>,
) -> usize {
    let (zero, one) = (W::from(false), W::from(true));
    let (mut column, mut top) = (Column::first(zero), 0);
    for matched in columns {
        column.step::<RECURRENCE>(matched, Horizontal::top_row(zero, one));
        top += 1;
    }
    if rows == 0 { top } else { top + column.vp.count(rows) - column.vn.count(rows) }
}

/// `None` unless both are ASCII.
#[inline(always)]
fn by_table<const RECURRENCE: Recurrence, W: Integer>(
    rows: &[u8],
    columns: &[u8],
) -> Option<usize> {
    let (mut table, mut bit, mut seen) = ([W::from(false); 128], W::from(true), 0);
    for &byte in rows {
        let matched = &mut table[usize::from(byte & 127)];
        (*matched, bit, seen) = (*matched | bit, bit.wrapping_add(bit), seen | byte);
    }
    if !seen.is_ascii() {
        return None;
    }
    let matched = |&byte: &u8| {
        seen |= byte;
        table[usize::from(byte & 127)]
    };
    let distance = run::<RECURRENCE, W>(rows.len(), columns.iter().map(matched));
    seen.is_ascii().then_some(distance)
}

/// The distance, if both texts are ASCII and one is short enough.
#[inline(always)]
pub(super) fn ascii<const RECURRENCE: Recurrence>(x: &[u8], y: &[u8]) -> Option<usize> {
    let (short, long) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    // The longer text makes the better rows, unless it needs a wider word.
    match (short.len(), long.len()) {
        (_, ..=16) => by_table::<RECURRENCE, u16>(long, short),
        (_, ..=64) => by_table::<RECURRENCE, u64>(long, short),
        (..=64, _) => by_table::<RECURRENCE, u64>(short, long),
        (_, ..=LONGEST) => by_table::<RECURRENCE, u128>(long, short),
        (..=LONGEST, _) => by_table::<RECURRENCE, u128>(short, long),
        _ => None,
    }
}

/// An open-addressed table, in which a slot with no rows is free. It is never over half full.
fn by_hash<const RECURRENCE: Recurrence, W: Integer + PartialEq, const SLOTS: usize>(
    rows: impl Iterator<Item = u32>,
    columns: impl Iterator<Item = u32>,
) -> usize {
    let (zero, mut bit, mut height) = (W::from(false), W::from(true), 0);
    let (mut symbols, mut table) = ([0; SLOTS], [zero; SLOTS]);
    let slot = |symbols: &[u32; SLOTS], table: &[W; SLOTS], symbol: u32| {
        let mut slot = symbol as usize % SLOTS;
        while (table[slot] != zero) & (symbols[slot] != symbol) {
            slot = (slot + 37) % SLOTS;
        }
        slot
    };
    for symbol in rows {
        let slot = slot(&symbols, &table, symbol);
        (symbols[slot], table[slot]) = (symbol, table[slot] | bit);
        (bit, height) = (bit.wrapping_add(bit), height + 1);
    }
    run::<RECURRENCE, W>(height, columns.map(|symbol| table[slot(&symbols, &table, symbol)]))
}

/// The distance between any symbols, if `height`, the number of `rows`, is small enough.
pub(super) fn symbols<const RECURRENCE: Recurrence>(
    height: usize,
    rows: impl Iterator<Item = u32>,
    columns: impl Iterator<Item = u32>,
) -> Option<usize> {
    match height {
        ..=16 => Some(by_hash::<RECURRENCE, u16, 64>(rows, columns)),
        17..=64 => Some(by_hash::<RECURRENCE, u64, 128>(rows, columns)),
        65..=LONGEST => Some(by_hash::<RECURRENCE, u128, 256>(rows, columns)),
        _ => None,
    }
}
