//! Words by their shared prefixes.

use std::ops::Range;

use super::Strings;
use crate::Symbol;

/// One prefix.
#[derive(Clone, Debug)]
pub struct Node {
    /// Its last symbol. The root has 0.
    pub symbol: Symbol,
    children: Range<u32>,
    words: Range<u32>,
}

impl Node {
    /// The nodes of the prefixes that are one symbol longer, in order of that symbol.
    #[inline]
    pub fn children(&self) -> Range<usize> {
        self.children.start as usize..self.children.end as usize
    }
}

/// A tree of words. The root is node 0, a node comes before its children, and siblings lie together.
#[derive(Clone, Debug)]
pub struct Trie {
    /// Every node.
    pub nodes: Vec<Node>,
    /// In alphabetical order, and equal words by index.
    order: Vec<usize>,
}

impl Trie {
    /// The tree of the `words` that are `chosen`, which must have under 2^32 symbols in all.
    pub fn new(words: &Strings, chosen: impl IntoIterator<Item = usize>) -> Self {
        let mut order: Vec<usize> = chosen.into_iter().collect();
        order.sort_by_key(|&word| &words[word]);
        let mut nodes = vec![Node { symbol: 0, children: 0..0, words: 0..0 }];
        // A node, its depth, and the words that begin with it.
        let mut open = vec![(0, 0, 0..order.len())];
        while let Some((node, depth, below)) = open.pop() {
            let ending =
                order[below.clone()].iter().take_while(|&&word| words[word].len() == depth);
            let (mut start, first, waiting) =
                (below.start + ending.count(), nodes.len(), open.len());
            nodes[node].words = below.start as u32..start as u32;
            for alike in
                order[start..below.end].chunk_by(|&a, &b| words[a][depth] == words[b][depth])
            {
                open.push((nodes.len(), depth + 1, start..start + alike.len()));
                nodes.push(Node { symbol: words[alike[0]][depth], children: 0..0, words: 0..0 });
                start += alike.len();
            }
            nodes[node].children = first as u32..nodes.len() as u32;
            open[waiting..].reverse();
        }
        Self { nodes, order }
    }

    /// The words that end at `node`.
    #[inline]
    pub fn words(&self, node: &Node) -> &[usize] {
        &self.order[node.words.start as usize..node.words.end as usize]
    }

    /// The child of `node` that ends in `symbol`.
    #[inline]
    pub fn child(&self, node: usize, symbol: Symbol) -> Option<usize> {
        let children = self.nodes[node].children();
        let at = self.nodes[children.clone()].binary_search_by_key(&symbol, |child| child.symbol);
        Some(children.start + at.ok()?)
    }
}
