//! PAGE: regions in their reading order, at a level of text.

use std::collections::HashSet;

use super::order::in_order;
use super::xml::Element;
use super::{DocumentOptions, Level};
use crate::error::{Problem, refuse};

/// Each level, with its element and what stands between two of those.
const LEVELS: [(Level, &str, &str); 4] = [
    (Level::Region, "TextRegion", "\n"),
    (Level::Line, "TextLine", "\n"),
    (Level::Word, "Word", " "),
    (Level::Glyph, "Glyph", ""),
];

fn number(element: &Element, name: &str) -> Option<f64> {
    element.get(name)?.trim().parse().ok()
}

/// Of several readings, that with the lowest index counts, or else the most confident.
fn own_text(element: &Element) -> &str {
    let rank = |reading: &Element| {
        (number(reading, "index").unwrap_or(f64::MAX), -number(reading, "conf").unwrap_or(-1.0))
    };
    let best = element
        .named("TextEquiv")
        .reduce(|best, next| if rank(next) < rank(best) { next } else { best });
    let texts =
        best.into_iter().flat_map(|best| best.named("Unicode").chain(best.named("PlainText")));
    texts.map(|text| &text.text[..]).find(|text| !text.is_empty()).unwrap_or("")
}

/// `element` is at `depth` in [`LEVELS`].
fn text_at(element: &Element, depth: usize, level: Option<Level>) -> String {
    let own = own_text(element);
    match LEVELS.get(depth + 1) {
        Some(&(_, name, between))
            if level.map_or(own.trim().is_empty(), |level| LEVELS[depth].0 < level) =>
        {
            let mut parts: Vec<&Element> = element.named(name).collect();
            if parts.iter().all(|part| number(part, "index").is_some()) {
                parts.sort_by_key(|part| number(part, "index").map(|index| index as i64));
            }
            parts
                .iter()
                .map(|part| text_at(part, depth + 1, level))
                .collect::<Vec<_>>()
                .join(between)
        }
        _ => own.into(),
    }
}

/// The identifiers that a group lists, in order.
fn listed<'a>(group: &'a Element, ids: &mut Vec<&'a str>) {
    let mut members = Vec::from_iter(&group.children);
    if group.name.starts_with("OrderedGroup") {
        members.sort_by_key(|member| number(member, "index").map(|index| index as i64));
    }
    for member in members {
        match member.name.starts_with("RegionRef") {
            true => ids.extend(member.get("regionRef")),
            false => listed(member, ids),
        }
    }
}

fn regions<'a>(
    root: &'a Element,
    options: &DocumentOptions,
    notes: &mut Vec<String>,
) -> Vec<&'a Element> {
    let mut ids = Vec::new();
    root.all("ReadingOrder").into_iter().for_each(|order| listed(order, &mut ids));
    // Transkribus has cells in place of a table's regions.
    let mut regions = in_order(
        root,
        if options.like_dinglehopper { &["TextRegion"] } else { &["TextRegion", "TableCell"] },
        &ids,
    );
    let unlisted = regions
        .iter()
        .filter(|(region, listed)| !listed && !text_at(region, 0, None).trim().is_empty())
        .count();
    if options.like_dinglehopper && !ids.is_empty() {
        let ids: HashSet<&str> = ids.into_iter().collect();
        regions.retain(|(region, _)| region.get("id").is_some_and(|id| ids.contains(id)));
    }
    let fate = if options.like_dinglehopper {
        "left out, as dinglehopper does"
    } else {
        "read at their place in the file"
    };
    notes.extend((unlisted > 0).then(|| {
        format!("regions with text that are not in the reading order are {fate} ({unlisted} here)")
    }));
    regions.into_iter().map(|(region, _)| region).collect()
}

pub(super) fn text(
    root: &Element,
    options: &DocumentOptions,
    notes: &mut Vec<String>,
) -> Result<String, Problem> {
    let regions = regions(root, options, notes);
    let at = |level: Option<Level>| {
        // A region's own text holds that of the regions inside it.
        let (mut covered, mut texts) = (HashSet::new(), Vec::new());
        for region in regions.iter().filter(|region| {
            !options.like_dinglehopper && region.named("TextLine").next().is_none()
        }) {
            if level.is_none_or(|level| level == Level::Region)
                && !own_text(region).trim().is_empty()
            {
                covered.extend(region.all("TextRegion").into_iter().map(std::ptr::from_ref));
            }
        }
        texts.extend(
            regions
                .iter()
                .filter(|&&region| !covered.contains(&std::ptr::from_ref(region)))
                .map(|region| text_at(region, 0, level)),
        );
        texts.retain(|text| !text.is_empty());
        texts.join("\n")
    };
    let first = options.level.unwrap_or(Level::Region);
    let chosen = at(Some(first));
    if !chosen.trim().is_empty() {
        let lacks = |region: &&&Element| {
            [Some(first), None].map(|level| text_at(region, 0, level).trim().is_empty())
                == [true, false]
        };
        let lacking = regions
            .iter()
            .filter(|_| options.level.is_some() || options.like_dinglehopper)
            .filter(lacks)
            .count();
        notes.extend((lacking > 0).then(|| {
            format!(
                "regions with text only at another level than {} are left out ({lacking} here)",
                first.name()
            )
        }));
        return Ok(if options.level.is_some() || options.like_dinglehopper {
            chosen
        } else {
            at(None)
        });
    }
    match LEVELS
        .into_iter()
        .map(|level| level.0)
        .find(|&level| !at(Some(level)).trim().is_empty())
        .map(Level::name)
    {
        None => Ok(chosen),
        Some(other) if options.level.is_some() => refuse(
            None,
            format!(
                "the {} level has no text, but the {other} level has: pass --level {other}",
                first.name()
            ),
        ),
        Some(other) => {
            notes.push(format!("the region level has no text, so the {other} level is read"));
            Ok(at(None))
        }
    }
}
