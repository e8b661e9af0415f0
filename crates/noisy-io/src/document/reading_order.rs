//! Sorting of elements by the reading order of an ALTO or PAGE file, which is a list of element IDs.

use std::collections::HashMap;

use super::xml::Element;

/// An element and its place in the reading order.
pub(super) struct OrderedElement<'a> {
    pub element: &'a Element,
    /// True if the reading order lists the element or one of its ancestors, or if the reading order is empty.
    pub is_listed: bool,
    /// The sort key. `None` sorts first.
    rank: Option<usize>,
}

/// A depth-first traversal that collects the elements with one of the `names`.
struct Collector<'a> {
    names: &'a [&'a str],
    /// The index of each ID's first occurrence in the reading order.
    ranks: HashMap<&'a str, usize>,
    found: Vec<OrderedElement<'a>>,
}

impl<'a> Collector<'a> {
    /// Visits the descendants of `parent`. `inherited_rank` is the rank of their nearest listed ancestor.
    fn visit(&mut self, parent: &'a Element, inherited_rank: Option<usize>) {
        for element in &parent.children {
            let id = element.attribute("id").or(element.attribute("ID"));
            let rank = id.and_then(|id| self.ranks.get(id)).copied().or(inherited_rank);
            if self.names.contains(&&element.name[..]) {
                let previous_rank = self.found.last().and_then(|previous| previous.rank);
                let is_listed = rank.is_some() || self.ranks.is_empty();
                self.found.push(OrderedElement {
                    element,
                    is_listed,
                    rank: rank.or(previous_rank),
                });
            }
            self.visit(element, rank);
        }
    }
}

/// Returns the descendants of `root` that have one of the `names`, sorted by the reading order `ids`.
///
/// An element that is not listed takes the place of its nearest listed ancestor. If it has none, it follows
/// the element that precedes it in the file.
pub(super) fn in_reading_order<'a>(
    root: &'a Element,
    names: &'a [&str],
    ids: &[&'a str],
) -> Vec<OrderedElement<'a>> {
    let ranks = ids.iter().copied().enumerate().map(|(rank, id)| (id, rank)).rev().collect();
    let mut collector = Collector { names, ranks, found: Vec::new() };
    collector.visit(root, None);
    collector.found.sort_by_key(|found| found.rank);
    collector.found
}
