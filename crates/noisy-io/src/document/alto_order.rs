//! The order of an ALTO file's lines: by its `ReadingOrder`, or else by the `IDNEXT` links of its blocks.

use std::collections::HashMap;

use super::reading_order::{children_in_order, dangling_ids_warning, in_reading_order};
use super::xml::Element;
use crate::diagnostic::{Diagnostic, Kind};

/// The innermost blocks of one page, and the links between them.
#[derive(Default)]
struct Blocks<'a> {
    /// Each block with the ID of the block that follows it.
    blocks: Vec<(&'a Element<'a>, Option<&'a str>)>,
    /// The index of the block with each ID. A composed block stands for the first block in it.
    indices: HashMap<&'a str, usize>,
}

impl<'a> Blocks<'a> {
    fn collect(&mut self, parent: &'a Element<'a>) {
        for element in children_in_order(parent) {
            let first = self.blocks.len();
            let is_innermost = matches!(element.name, "TextBlock" | "TextLine");
            if !is_innermost {
                self.collect(element);
            }
            if is_innermost || (self.blocks.len() == first && element.id().is_some()) {
                self.blocks.push((element, None));
            }
            if let Some((_, next)) = self.blocks[first..].last_mut() {
                *next = next.or(element.attribute("IDNEXT").filter(|id| !id.is_empty()));
                if let Some(id) = element.id() {
                    self.indices.entry(id).or_insert(first);
                }
            }
        }
    }

    /// Follows each chain of links from its first block. A circle starts at its first block in the file.
    /// Also returns whether there was a circle.
    fn in_order(&self) -> (Vec<&'a Element<'a>>, bool) {
        let next =
            Vec::from_iter(self.blocks.iter().map(|(_, id)| self.indices.get((*id)?).copied()));
        let mut has_predecessor = vec![false; next.len()];
        for &index in next.iter().flatten() {
            has_predecessor[index] = true;
        }
        // The number of the walk that visited each block.
        let mut walks = vec![None; next.len()];
        let mut chains = Vec::new();
        let mut has_circle = false;
        let heads = (0..next.len()).filter(|&index| !has_predecessor[index]);
        for (walk, head) in heads.chain(0..next.len()).enumerate() {
            let mut current = Some(head);
            while let Some(index) = current.filter(|&index| walks[index].is_none()) {
                walks[index] = Some(walk);
                chains.push((head, self.blocks[index].0));
                current = next[index];
            }
            has_circle |= current.is_some_and(|index| walks[index] == Some(walk));
        }
        chains.sort_by_key(|&(head, _)| head);
        (chains.into_iter().map(|(_, block)| block).collect(), has_circle)
    }
}

/// Returns the `Page` elements.
pub(super) fn pages<'a>(root: &'a Element<'a>) -> Vec<&'a Element<'a>> {
    let layouts = root.children_named("Layout").chain([root]);
    layouts.flat_map(|layout| layout.children_named("Page")).collect()
}

/// Returns the `TextLine` elements in reading order, and appends any warnings to `warnings`.
pub(super) fn ordered_lines<'a>(
    root: &'a Element<'a>,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<&'a Element<'a>> {
    let parents = root.children_named("Layout").chain([root]);
    let references = parents
        .flat_map(|parent| parent.children_named("ReadingOrder"))
        .flat_map(|order| order.descendants_named("ElementRef"));
    let mut ids = Vec::from_iter(
        references
            .flat_map(|reference| reference.attribute("REF").unwrap_or("").split_whitespace()),
    );
    let mut lines = Vec::new();
    if ids.is_empty() {
        let pages = pages(root);
        let mut has_circle = false;
        // `IDNEXT` gives the order within a page.
        for page in if pages.len() > 1 { pages } else { vec![root] } {
            let mut blocks = Blocks::default();
            blocks.collect(page);
            let links = blocks.blocks.iter().filter_map(|&(_, next)| next);
            ids.extend(links.filter(|id| !blocks.indices.contains_key(id)));
            let (ordered, is_circular) = blocks.in_order();
            has_circle |= is_circular;
            for block in ordered {
                let elements = std::iter::once(block).chain(block.descendants());
                lines.extend(elements.filter(|element| element.name == "TextLine"));
            }
        }
        if has_circle {
            let problem = "the IDNEXT links form a circle, so each block is read only once";
            warnings.push(Diagnostic::new(Kind::PageLayout, problem));
        }
    } else {
        let ordered = in_reading_order(root, &["TextLine"], &ids, false);
        lines.extend(ordered.iter().map(|line| line.element));
    }
    warnings.extend(dangling_ids_warning(root, &ids));
    lines
}
