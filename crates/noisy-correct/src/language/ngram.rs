//! A character n-gram model in backoff form, stored as a trie with suffix links.
//!
//! **Method.** Each node is an n-gram. It holds the probability of its last symbol given the others, and
//! its backoff weight as a context. A [`State`] is the longest suffix of the text so far that is a node
//! with children. If that node has no child for the next symbol, the search multiplies by the backoff
//! weight and follows the suffix link, as in an Aho–Corasick automaton.
//!
//! **Complexity.** A symbol takes at most one search of a node's children for each order.
//!
//! **Invariant.** A suffix link points to a lower index, so the search ends at the root. Two texts with
//! the same state give every continuation the same probability.

use std::ops::Range;

/// The index of a node that has children, or 0 for the root.
pub(crate) type State = u32;

/// The greatest order that a model may have.
pub(crate) const MAX_ORDER: usize = 12;

/// The probability of any one symbol under the uniform distribution that the root backs off to.
pub(super) const UNIFORM_PROBABILITY: f32 = 1e-3;

const NODE_BYTES: usize = 16;

/// The number of tags that are compared at once.
const SCAN_LEN: usize = 16;

/// Among more children than this, binary search is faster than a scan.
const MAX_SCANNED_CHILDREN: usize = 256;

/// The low bits of an `f32` that a stored probability omits. That leaves 11 bits of precision, and a
/// range from 1 down to 2⁻³².
const DROPPED_BITS: u32 = 12;

fn quantize(probability: f32) -> u16 {
    let below_one = 1f32.to_bits().saturating_sub(probability.to_bits());
    ((below_one + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS).min(u16::MAX.into()) as u16
}

#[inline(always)]
fn dequantize(quantized: u16) -> f32 {
    f32::from_bits(1f32.to_bits() - (u32::from(quantized) << DROPPED_BITS))
}

/// One n-gram. Nodes are in breadth-first order, and siblings are sorted by symbol.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The children end where those of the next node start.
    pub first_child: u32,
    /// The longest proper suffix that has children.
    pub suffix: State,
    pub symbol: u32,
    /// The length of the n-gram.
    pub depth: u8,
    pub probability: f32,
    pub backoff: f32,
}

impl Node {
    fn to_bytes(self) -> [u8; NODE_BYTES] {
        let weights =
            u32::from(quantize(self.probability)) | u32::from(quantize(self.backoff)) << 16;
        let fields =
            [self.first_child, self.suffix, self.symbol | u32::from(self.depth) << 24, weights];
        *fields.map(u32::to_le_bytes).as_flattened().first_chunk().expect("four fields fill a node")
    }

    #[inline(always)]
    fn from_bytes(bytes: &[u8; NODE_BYTES]) -> Self {
        let field = |index: usize| u32::from_le_bytes(bytes.as_chunks().0[index]);
        Self {
            first_child: field(0),
            suffix: field(1),
            symbol: field(2) & 0xff_ffff,
            depth: (field(2) >> 24) as u8,
            probability: dequantize(field(3) as u16),
            backoff: dequantize((field(3) >> 16) as u16),
        }
    }
}

/// The nodes, followed by a sentinel that ends the last one's children. They are kept in the bytes of the
/// model file, so that loading does not convert them.
#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct NgramModel {
    #[cfg_attr(feature = "serde", serde(with = "serde_bytes"))]
    bytes: Vec<u8>,
    /// The low byte of each node's symbol, and then [`SCAN_LEN`] bytes of padding. Scanning these takes one
    /// cache miss, where a binary search of the nodes takes several.
    #[cfg_attr(feature = "serde", serde(with = "serde_bytes"))]
    tags: Vec<u8>,
}

impl NgramModel {
    pub(super) fn from_nodes(nodes: &[Node]) -> Self {
        let sentinel = Node { first_child: nodes.len() as u32, ..nodes[0] };
        let mut bytes = Vec::with_capacity((nodes.len() + 1) * NODE_BYTES);
        for node in nodes.iter().chain([&sentinel]) {
            bytes.extend_from_slice(&node.to_bytes());
        }
        let tags = nodes.iter().map(|node| node.symbol as u8).chain([0; SCAN_LEN]).collect();
        Self { bytes, tags }
    }

    #[inline(always)]
    fn nodes(&self) -> &[[u8; NODE_BYTES]] {
        self.bytes.as_chunks().0
    }

    #[inline(always)]
    fn node(&self, index: u32) -> Node {
        Node::from_bytes(&self.nodes()[index as usize])
    }

    /// Returns the number of n-grams.
    pub fn len(&self) -> usize {
        self.nodes().len() - 2
    }

    /// Returns the model, or `None` if it was learned from no text.
    pub fn if_trained(&self) -> Option<&Self> {
        (self.len() > 0).then_some(self)
    }

    /// Returns the number of symbols of context that `state` remembers.
    #[inline(always)]
    pub fn depth(&self, state: State) -> usize {
        self.node(state).depth.into()
    }

    /// Returns the one of `children` that has `symbol`.
    #[inline(always)]
    fn find_child(&self, children: Range<u32>, symbol: char) -> Option<u32> {
        const LOW_BITS: u128 = u128::from_le_bytes([1; SCAN_LEN]);
        let symbol = u32::from(symbol);
        if children.len() > MAX_SCANNED_CHILDREN {
            let nodes = &self.nodes()[children.start as usize..children.end as usize];
            let found = nodes.binary_search_by_key(&symbol, |child| Node::from_bytes(child).symbol);
            return found.ok().map(|offset| children.start + offset as u32);
        }
        let repeated_tag = u128::from_le_bytes([symbol as u8; SCAN_LEN]);
        let mut start = children.start;
        while start < children.end {
            let tags = u128::from_le_bytes(*self.tags[start as usize..].first_chunk()?);
            // The high bit of every byte that equals the tag is set, and perhaps of a few others.
            let differences = tags ^ repeated_tag;
            let mut candidates =
                differences.wrapping_sub(LOW_BITS) & !differences & (LOW_BITS << 7);
            while candidates != 0 {
                let index = start + candidates.trailing_zeros() / 8;
                if index >= children.end {
                    return None;
                } else if self.node(index).symbol == symbol {
                    return Some(index);
                }
                candidates &= candidates - 1;
            }
            start += SCAN_LEN as u32;
        }
        None
    }

    /// Reads the memory that [`next`](Self::next) needs first in `state`, and returns a meaningless value.
    #[inline(always)]
    pub(super) fn touch(&self, state: State) -> u8 {
        let node = self.node(state);
        let children = [node, self.node(node.suffix)].map(|node| node.first_child as usize);
        children.iter().fold(0, |all, &child| all ^ self.tags[child] ^ self.nodes()[child][0])
    }

    /// Returns the probability of `symbol` in `state`, and the state after it.
    #[inline(always)]
    pub fn next(&self, mut state: State, symbol: char) -> (f32, State) {
        let mut backoff = 1.0;
        loop {
            let context = self.node(state);
            let end = self.node(state + 1).first_child;
            if let Some(index) = self.find_child(context.first_child..end, symbol) {
                let child = self.node(index);
                let has_children = self.node(index + 1).first_child > child.first_child;
                let next = if has_children { index } else { child.suffix };
                return (backoff * child.probability, next);
            }
            backoff *= context.backoff;
            if state == 0 {
                return (backoff * UNIFORM_PROBABILITY, 0);
            }
            state = context.suffix;
        }
    }

    /// Returns `true` if every index is in range and every chain of suffix links ends at the root.
    #[cfg(feature = "serde")]
    pub fn is_valid(&self) -> bool {
        let nodes = self.nodes();
        let is_valid_node = |(index, pair): (usize, &[[u8; NODE_BYTES]])| {
            let [node, next] = [&pair[0], &pair[1]].map(Node::from_bytes);
            (node.first_child <= next.first_child)
                & ((next.first_child as usize) < nodes.len())
                & ((node.suffix as usize) < index.max(1))
                & (usize::from(node.depth) <= MAX_ORDER)
        };
        self.bytes.len().is_multiple_of(NODE_BYTES)
            && nodes.len() >= 2
            && self.tags.len() == nodes.len() - 1 + SCAN_LEN
            && nodes.windows(2).enumerate().all(is_valid_node)
    }
}
