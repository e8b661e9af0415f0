//! Extraction of text from PAGE XML.
//!
//! Regions contain lines, lines contain words, and words contain glyphs. An element at any of those levels can
//! have its own text, in a `TextEquiv`. In this module a `level` of `None` means that an element's own text is
//! used if it has any, and otherwise the text of its children.

use std::collections::HashSet;

use super::options::{DocumentOptions, Level};
use super::reading_order::in_reading_order;
use super::xml::Element;
use crate::error::{ParseError, fail};

/// The levels from the outermost, each with the name of its element and the separator between two of them.
const LEVELS: [(Level, &str, &str); 4] = [
    (Level::Region, "TextRegion", "\n"),
    (Level::Line, "TextLine", "\n"),
    (Level::Word, "Word", " "),
    (Level::Glyph, "Glyph", ""),
];

fn is_blank(text: &str) -> bool {
    text.trim().is_empty()
}

fn numeric_attribute(element: &Element, name: &str) -> Option<f64> {
    element.attribute(name)?.trim().parse().ok()
}

/// Returns the `index` attribute, by which PAGE orders siblings.
fn sibling_index(element: &Element) -> Option<i64> {
    numeric_attribute(element, "index").map(|index| index as i64)
}

/// Returns the text of the element's own `TextEquiv`, or an empty string. Of several alternatives it takes the
/// one with the lowest `index`, and among those the one with the highest confidence.
fn own_text(element: &Element) -> &str {
    let rank = |alternative: &Element| {
        let index = numeric_attribute(alternative, "index").unwrap_or(f64::MAX);
        let confidence = numeric_attribute(alternative, "conf").unwrap_or(-1.0);
        (index, -confidence)
    };
    let alternatives = element.children_named("TextEquiv");
    let Some(best) =
        alternatives.reduce(|best, next| if rank(next) < rank(best) { next } else { best })
    else {
        return "";
    };
    let forms = best.children_named("Unicode").chain(best.children_named("PlainText"));
    forms.map(|form| &form.text[..]).find(|text| !text.is_empty()).unwrap_or("")
}

/// Returns the text of `element` at `level`. `depth` is the index in [`LEVELS`] of the element's own level.
fn element_text(element: &Element, depth: usize, level: Option<Level>) -> String {
    let own = own_text(element);
    let use_children = match level {
        Some(level) => LEVELS[depth].0 < level,
        None => is_blank(own),
    };
    let Some(&(_, child_name, separator)) = LEVELS.get(depth + 1).filter(|_| use_children) else {
        return own.into();
    };
    let mut children: Vec<&Element> = element.children_named(child_name).collect();
    if children.iter().all(|child| sibling_index(child).is_some()) {
        children.sort_by_key(|child| sibling_index(child));
    }
    let texts: Vec<_> =
        children.iter().map(|child| element_text(child, depth + 1, level)).collect();
    texts.join(separator)
}

fn has_text(region: &Element, level: Option<Level>) -> bool {
    !is_blank(&element_text(region, 0, level))
}

/// Appends the region IDs of a `ReadingOrder`, or of a group inside it, to `ids`.
fn collect_region_ids<'a>(group: &'a Element, ids: &mut Vec<&'a str>) {
    let mut members = Vec::from_iter(&group.children);
    if group.name.starts_with("OrderedGroup") {
        members.sort_by_key(|member| sibling_index(member));
    }
    for member in members {
        if member.name.starts_with("RegionRef") {
            ids.extend(member.attribute("regionRef"));
        } else {
            collect_region_ids(member, ids);
        }
    }
}

/// Returns the text regions in reading order. Adds a note if some with text are missing from that order.
fn ordered_regions<'a>(
    root: &'a Element,
    like_dinglehopper: bool,
    notes: &mut Vec<String>,
) -> Vec<&'a Element> {
    let mut ids = Vec::new();
    for reading_order in root.descendants_named("ReadingOrder") {
        collect_region_ids(reading_order, &mut ids);
    }
    // Transkribus writes a `TableCell` where other tools nest a `TextRegion` in a table.
    let names: &[&str] =
        if like_dinglehopper { &["TextRegion"] } else { &["TextRegion", "TableCell"] };
    let ordered = in_reading_order(root, names, &ids);
    let unlisted =
        ordered.iter().filter(|region| !region.is_listed && has_text(region.element, None)).count();
    if unlisted > 0 {
        let treatment = match like_dinglehopper {
            true => "left out, as dinglehopper does",
            false => "read at their place in the file",
        };
        notes.push(format!(
            "regions with text that are not in the reading order are {treatment} ({unlisted} here)"
        ));
    }
    let mut regions: Vec<&Element> = ordered.into_iter().map(|region| region.element).collect();
    if like_dinglehopper && !ids.is_empty() {
        let ids: HashSet<&str> = ids.into_iter().collect();
        regions.retain(|region| region.attribute("id").is_some_and(|id| ids.contains(id)));
    }
    regions
}

/// Joins the text of `regions` at `level`.
fn join_regions(regions: &[&Element], level: Option<Level>, like_dinglehopper: bool) -> String {
    // If a region has text but no lines, that text is taken to include the regions nested in it. Those are
    // skipped, so that they are not read twice.
    let mut skipped = HashSet::new();
    if !like_dinglehopper && level.is_none_or(|level| level == Level::Region) {
        for region in regions {
            if region.children_named("TextLine").next().is_none() && !is_blank(own_text(region)) {
                skipped.extend(
                    region.descendants_named("TextRegion").into_iter().map(std::ptr::from_ref),
                );
            }
        }
    }
    let texts: Vec<String> = regions
        .iter()
        .filter(|&&region| !skipped.contains(&std::ptr::from_ref(region)))
        .map(|region| element_text(region, 0, level))
        .filter(|text| !text.is_empty())
        .collect();
    texts.join("\n")
}

/// Returns the text of the page, and appends any warnings to `notes`. Fails if the user chose a level that has
/// no text while another level has some.
pub(super) fn extract_text(
    root: &Element,
    options: &DocumentOptions,
    notes: &mut Vec<String>,
) -> Result<String, ParseError> {
    let regions = ordered_regions(root, options.like_dinglehopper, notes);
    let text_at = |level| join_regions(&regions, level, options.like_dinglehopper);
    let level = options.level.unwrap_or(Level::Region);
    let name = level.name();
    let text = text_at(Some(level));

    if is_blank(&text) {
        let mut levels = LEVELS.into_iter().map(|(level, ..)| level);
        let Some(other) = levels.find(|&other| !is_blank(&text_at(Some(other)))).map(Level::name)
        else {
            return Ok(text);
        };
        if options.level.is_some() {
            return fail(
                None,
                format!(
                    "the {name} level has no text, but the {other} level has: pass --level {other}"
                ),
            );
        }
        notes.push(format!("the region level has no text, so the {other} level is read"));
        return Ok(text_at(None));
    }

    let one_level_only = options.level.is_some() || options.like_dinglehopper;
    if !one_level_only {
        return Ok(text_at(None));
    }
    let left_out = regions
        .iter()
        .filter(|region| !has_text(region, Some(level)) && has_text(region, None))
        .count();
    if left_out > 0 {
        notes.push(format!(
            "regions with text only at another level than {name} are left out ({left_out} here)"
        ));
    }
    Ok(text)
}
