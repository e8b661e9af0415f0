//! Memoisation of the language model's steps, for callers that take the same ones many times.

use super::mixture::{Context, Mixture};

/// The number of slots is 2 to this power, which fits in the processor's first-level cache.
const SLOT_BITS: u32 = 10;

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Option<(Context, char)>,
    cost: f32,
    next: Context,
}

/// A language model with a direct-mapped cache of its latest steps.
pub(crate) struct Memoised<'a> {
    language: Mixture<'a>,
    slots: Vec<Slot>,
}

impl<'a> Memoised<'a> {
    pub fn new(language: Mixture<'a>) -> Self {
        Self { language, slots: vec![Slot::default(); 1 << SLOT_BITS] }
    }

    /// Does what [`Mixture::advance`] does.
    #[inline(always)]
    pub fn advance(&mut self, context: &mut Context, symbol: char) -> f32 {
        let mix = |hash: u32, &state: &u32| (hash ^ state).wrapping_mul(0x9e37_79b9);
        let hash = context.iter().fold(mix(0, &symbol.into()), mix);
        let slot = &mut self.slots[(hash >> (u32::BITS - SLOT_BITS)) as usize];
        let key = Some((*context, symbol));
        if slot.key != key {
            let mut next = *context;
            *slot = Slot { key, cost: self.language.advance(&mut next, symbol), next };
        }
        *context = slot.next;
        slot.cost
    }
}
