//! Rules out entries whose symbols differ too much from the query's, whatever their order.
//!
//! **Method.** A count filter (Jokinen, Tarhio and Ukkonen, 1996) on one word. Symbols are divided into
//! 32 classes, and a text's *signature* has the parity of its count of each. Unlike a set of symbols,
//! parities do not saturate on long texts, and a common prefix cancels out.
//!
//! **Complexity.** One XOR and one population count for each SIMD vector of entries.
//!
//! **Invariant.** An insertion or a deletion flips one bit of the signature, a substitution at most two,
//! and a transposition none.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::edit_bound::EditSet;

/// The work of comparing one signature.
pub(super) const SIGNATURE_WORK: f64 = 0.2;

/// The number of signatures in the widest vector. That many more follow the last one, so that a whole vector
/// can be loaded from any position.
const PADDING: usize = 16;

pub(super) fn signature(text: impl Iterator<Item = u8>) -> u32 {
    text.fold(0, |signature, byte| signature ^ 1 << (byte % 32))
}

/// Returns the number of bits that `edits` edits can flip, if they change the length by `gaps`.
pub(super) fn max_flips(edit_set: EditSet, edits: usize, gaps: usize) -> u32 {
    let flips = if edit_set == EditSet::Indel { edits } else { 2 * edits - gaps };
    flips.min(u32::BITS as usize) as u32
}

/// A list of the members of a group, with their signatures.
pub(super) struct Postings {
    members: Vec<u32>,
    signatures: Vec<u32>,
}

impl Postings {
    /// Returns a list of `len` places, which are to be [`set`](Self::set).
    pub fn new(len: usize) -> Self {
        Self { members: vec![0; len], signatures: vec![0; len + PADDING] }
    }

    #[inline]
    pub fn set(&mut self, place: usize, member: u32, signature: u32) {
        self.members[place] = member;
        self.signatures[place] = signature;
    }

    /// Iterates over each member and its signature.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (u32, u32)> {
        self.members.iter().copied().zip(self.signatures.iter().copied())
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }
}

/// Some consecutive postings.
pub(super) struct Bucket<'a> {
    pub postings: &'a Postings,
    pub places: Range<usize>,
    /// The number with which the members and signatures that are sought have been XORed.
    pub tag: u32,
}

impl Bucket<'_> {
    /// Reads the start of the bucket, to bring it into the cache. The result has no meaning.
    #[inline(always)]
    pub fn touch(&self) -> u32 {
        let Postings { members, signatures } = self.postings;
        signatures[self.places.start] ^ members.get(self.places.start).unwrap_or(&0)
    }

    /// Appends to `found` the members, of a group of `group_len`, whose signatures differ from `signature`
    /// by at most `max_flips` bits. It may stop once there are more than `max_found`.
    #[inline(always)]
    pub fn filter<S: Simd>(
        &self,
        simd: S,
        group_len: usize,
        (signature, max_flips): (u32, u32),
        found: &mut Vec<u32>,
        max_found: usize,
    ) {
        let Postings { members, signatures } = self.postings;
        let Range { mut start, end } = self.places;
        while start < end {
            let lanes = S::u32s::from_slice(simd, &signatures[start..start + S::u32s::LEN]);
            let mut close =
                (lanes ^ (signature ^ self.tag)).count_ones().simd_le(max_flips).to_bitmask();
            if close != 0 {
                close &= (1 << (end - start).min(S::u32s::LEN)) - 1;
                while close != 0 {
                    let member = members[start + close.trailing_zeros() as usize] ^ self.tag;
                    if (member as usize) < group_len {
                        found.push(member);
                    }
                    close &= close - 1;
                }
                if found.len() > max_found {
                    return;
                }
            }
            start += S::u32s::LEN;
        }
    }
}
