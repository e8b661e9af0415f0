//! Sorting of elements by the reading order of an ALTO or PAGE file, which is a list of element IDs.

use std::collections::{HashMap, HashSet};

use super::xml::Element;
use crate::diagnostic::{Diagnostic, Kind};
use crate::error::quoted;

/// Sorts `elements` by `key`, if every one of them has it.
pub(super) fn sort_if_all_have<K: Ord>(
    elements: &mut [&Element],
    key: impl Fn(&Element) -> Option<K>,
) {
    if elements.len() > 1 && elements.iter().all(|element| key(element).is_some()) {
        elements.sort_by_cached_key(|element| key(element));
    }
}

/// Returns the index in PAGE's `custom="readingOrder {index:3;}"`, which Transkribus writes.
pub(super) fn custom_index(element: &Element) -> Option<i64> {
    let (_, properties) = element.attribute("custom")?.split_once("readingOrder")?;
    let (_, value) = properties.split('}').next()?.split_once("index")?;
    value.trim_start().strip_prefix(':')?.split(';').next()?.trim().parse().ok()
}

/// Returns the row and column of a PAGE table cell, as the schema or Transkribus gives them.
fn cell_position(cell: &Element) -> Option<(i64, i64)> {
    let role = cell.child("Roles").and_then(|roles| roles.child("TableCellRole"));
    let (row, column) = match role {
        Some(role) => (role.number("rowIndex")?, role.number("columnIndex")?),
        None => (cell.number("row")?, cell.number("col")?),
    };
    Some((row as i64, column as i64))
}

/// Returns the children in the order in which they are read if no list of IDs says otherwise.
///
/// ALTO stores all four margins before the body, but the right and bottom ones are read after it. The cells
/// of a table are read row by row.
pub(super) fn children_in_order<'a>(parent: &'a Element<'a>) -> Vec<&'a Element<'a>> {
    let mut children = Vec::from_iter(&parent.children);
    let is_region = |child: &&Element| child.name.ends_with("Region") || child.name == "TableCell";
    match parent.name {
        "Page" if !children.iter().any(is_region) => {
            children.sort_by_key(|child| match child.name {
                "TopMargin" => 0,
                "LeftMargin" => 1,
                "RightMargin" => 3,
                "BottomMargin" => 4,
                _ => 2,
            })
        }
        "Page" => {
            children.retain(is_region);
            sort_if_all_have(&mut children, custom_index);
        }
        "TableRegion" => {
            children.retain(is_region);
            sort_if_all_have(&mut children, cell_position);
        }
        _ => {}
    }
    children
}

/// An element and its place in the reading order.
pub(super) struct OrderedElement<'a> {
    pub element: &'a Element<'a>,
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
    in_file_order: bool,
    found: Vec<OrderedElement<'a>>,
}

impl<'a> Collector<'a> {
    /// Visits the descendants of `parent`. `inherited_rank` is the rank of their nearest listed ancestor.
    fn visit(&mut self, parent: &'a Element<'a>, inherited_rank: Option<usize>) {
        let children = match self.in_file_order {
            true => Vec::from_iter(&parent.children),
            false => children_in_order(parent),
        };
        for element in children {
            let rank = element.id().and_then(|id| self.ranks.get(id)).copied().or(inherited_rank);
            if self.names.contains(&element.name) {
                let previous_rank = self.found.last().and_then(|previous| previous.rank);
                let is_listed = rank.is_some() || self.ranks.is_empty();
                self.found.push(OrderedElement {
                    element,
                    is_listed,
                    rank: rank.or(previous_rank),
                });
            }
            if element.name != "TextLine" {
                self.visit(element, rank);
            }
        }
    }
}

/// Returns the descendants of `root` that have one of the `names`, sorted by the reading order `ids`.
///
/// An element that is not listed takes the place of its nearest listed ancestor. If it has none, it follows
/// the element that precedes it: in the file if `in_file_order` is true, or else by [`children_in_order`].
pub(super) fn in_reading_order<'a>(
    root: &'a Element<'a>,
    names: &'a [&str],
    ids: &[&'a str],
    in_file_order: bool,
) -> Vec<OrderedElement<'a>> {
    let ranks = ids.iter().copied().enumerate().map(|(rank, id)| (id, rank)).rev().collect();
    let mut collector = Collector { names, ranks, in_file_order, found: Vec::new() };
    collector.visit(root, None);
    collector.found.sort_by_key(|found| found.rank);
    collector.found
}

/// Returns a warning if some of `ids` belong to no descendant of `root`.
pub(super) fn dangling_ids_warning(root: &Element, ids: &[&str]) -> Option<Diagnostic> {
    let mut missing: HashSet<&str> = ids.iter().copied().collect();
    let mut pending = vec![root];
    while !missing.is_empty()
        && let Some(element) = pending.pop()
    {
        if let Some(id) = element.id() {
            missing.remove(id);
        }
        pending.extend(element.children.iter().filter(|child| child.name != "Word"));
    }
    let first = ids.iter().find(|id| missing.contains(*id))?;
    let problem = "IDs in the reading order that no element has are ignored";
    let details = format!("{} here, such as {}", missing.len(), quoted(first));
    Some(Diagnostic::new(Kind::PageLayout, problem).details(details))
}
