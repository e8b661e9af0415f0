//! Putting elements in a file's reading order.

use std::collections::HashMap;

use super::xml::Element;

struct Walk<'a> {
    names: &'a [&'a str],
    ranks: HashMap<&'a str, usize>,
    last: Option<usize>,
    found: Vec<(Option<usize>, &'a Element, bool)>,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, parent: &'a Element, inherited: Option<usize>) {
        for element in &parent.children {
            let own =
                element.get("id").or(element.get("ID")).and_then(|id| self.ranks.get(id)).copied();
            if self.names.contains(&&element.name[..]) {
                self.last = own.or(inherited).or(self.last);
                self.found.push((
                    self.last,
                    element,
                    own.or(inherited).is_some() || self.ranks.is_empty(),
                ));
            }
            self.visit(element, own.or(inherited));
        }
    }
}

/// The elements with one of these `names`, by where `ids` lists them or what they are inside. Each has
/// whether it is listed; one that is not follows the element before it in the file.
pub(super) fn in_order<'a>(
    root: &'a Element,
    names: &'a [&str],
    ids: &[&'a str],
) -> Vec<(&'a Element, bool)> {
    let ranks = ids.iter().copied().enumerate().map(|(rank, id)| (id, rank)).rev().collect();
    let mut walk = Walk { names, ranks, last: None, found: Vec::new() };
    walk.visit(root, None);
    walk.found.sort_by_key(|found| found.0);
    walk.found.into_iter().map(|(_, element, listed)| (element, listed)).collect()
}
