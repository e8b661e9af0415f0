//! A trie of interned words, stored in flat arrays.

use std::ops::Range;

use super::strings::Strings;
use crate::Symbol;

/// A node of a [`Trie`], which stands for one prefix.
#[derive(Clone, Debug)]
pub struct Node {
    /// The last symbol of the prefix, or 0 in the root.
    pub symbol: Symbol,
    children: Range<u32>,
    /// The range of `Trie::sorted_words` that holds the words equal to this prefix.
    words: Range<u32>,
}

impl Node {
    /// Returns the indices of this node's children, which are sorted by symbol.
    #[inline]
    pub fn children(&self) -> Range<usize> {
        self.children.start as usize..self.children.end as usize
    }
}

/// A prefix tree. The root is node 0, a node comes before its children, and siblings are contiguous.
#[derive(Clone, Debug)]
pub struct Trie {
    /// Every node.
    pub nodes: Vec<Node>,
    /// The indices of the words in lexicographic order. Equal words are in the order they were chosen.
    sorted_words: Vec<usize>,
}

impl Trie {
    /// Builds the trie of the `words` whose indices are `chosen`. They must have fewer than 2^32 symbols
    /// in total.
    pub fn new(words: &Strings, chosen: impl IntoIterator<Item = usize>) -> Self {
        let mut sorted_words: Vec<usize> = chosen.into_iter().collect();
        sorted_words.sort_by_key(|&word| &words[word]);
        let mut nodes = vec![Node { symbol: 0, children: 0..0, words: 0..0 }];
        // The nodes still to expand, each with its depth and the range of `sorted_words` that has its prefix.
        let mut stack = vec![(0, 0, 0..sorted_words.len())];
        while let Some((node, depth, subtree)) = stack.pop() {
            let ending_here = sorted_words[subtree.clone()]
                .iter()
                .take_while(|&&word| words[word].len() == depth);
            let mut start = subtree.start + ending_here.count();
            let first_child = nodes.len();
            let stack_len = stack.len();
            nodes[node].words = subtree.start as u32..start as u32;
            for group in sorted_words[start..subtree.end]
                .chunk_by(|&a, &b| words[a][depth] == words[b][depth])
            {
                stack.push((nodes.len(), depth + 1, start..start + group.len()));
                nodes.push(Node { symbol: words[group[0]][depth], children: 0..0, words: 0..0 });
                start += group.len();
            }
            nodes[node].children = first_child as u32..nodes.len() as u32;
            // The first child is expanded first.
            stack[stack_len..].reverse();
        }
        Self { nodes, sorted_words }
    }

    /// Returns the indices of the words that end at `node`.
    #[inline]
    pub fn words(&self, node: &Node) -> &[usize] {
        &self.sorted_words[node.words.start as usize..node.words.end as usize]
    }

    /// Returns the index of the child of `node` that is labelled `symbol`.
    #[inline]
    pub fn child(&self, node: usize, symbol: Symbol) -> Option<usize> {
        let children = self.nodes[node].children();
        let offset =
            self.nodes[children.clone()].binary_search_by_key(&symbol, |child| child.symbol);
        Some(children.start + offset.ok()?)
    }
}
