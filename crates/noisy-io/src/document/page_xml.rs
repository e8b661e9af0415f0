//! Extraction of text from PAGE XML: the order of the regions, and the level at which they are read.

use std::collections::HashSet;

use super::options::{DocumentOptions, Level};
use super::page_elements::{Child, Selection, join, own_text, sibling_index};
use super::page_layout::mark_segments;
use super::reading_order::{dangling_ids_warning, in_reading_order};
use super::segment::{Extract, Scan, is_blank, same_but_for_spaces};
use super::xml::Element;
use crate::diagnostic::{Diagnostic, Kind, Remedy, Setting};
use crate::error::ParseError;

/// Appends the region IDs of a `ReadingOrder`, or of a group inside it, to `ids`. A group may itself stand for
/// the region that contains its members.
fn collect_region_ids<'a>(group: &'a Element, like_dinglehopper: bool, ids: &mut Vec<&'a str>) {
    if !like_dinglehopper || group.name.starts_with("RegionRef") {
        ids.extend(group.attribute("regionRef"));
    }
    let mut members = Vec::from_iter(&group.children);
    if group.name.starts_with("OrderedGroup") {
        members.sort_by_key(|member| sibling_index(member));
    }
    for member in members {
        collect_region_ids(member, like_dinglehopper, ids);
    }
}

/// Returns the text regions in reading order. Adds a warning if some with text are missing from that order.
fn ordered_regions<'a>(
    root: &'a Element<'a>,
    any_level: Selection,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<&'a Element<'a>> {
    let like_dinglehopper = any_level.like_dinglehopper;
    let mut ids = Vec::new();
    for parent in root.children_named("Page").chain([root]) {
        for reading_order in parent.children_named("ReadingOrder") {
            collect_region_ids(reading_order, like_dinglehopper, &mut ids);
        }
    }
    warnings.extend(dangling_ids_warning(root, &ids));
    // Transkribus writes a `TableCell` where other tools nest a `TextRegion` in a table.
    let names: &[&str] =
        if like_dinglehopper { &["TextRegion"] } else { &["TextRegion", "TableCell"] };
    let ordered = in_reading_order(root, names, &ids, like_dinglehopper);
    let unlisted = ordered
        .iter()
        .filter(|region| !region.is_listed && !is_blank(&any_level.text(region.element)))
        .count();
    if unlisted > 0 {
        let treatment = match like_dinglehopper {
            true => "left out, as dinglehopper does",
            false => "read at their place in the file",
        };
        let problem =
            format!("regions with text that are not in the reading order are {treatment}");
        warnings
            .push(Diagnostic::new(Kind::PageLayout, problem).details(format!("{unlisted} here")));
    }
    let mut regions: Vec<&Element> = ordered.into_iter().map(|region| region.element).collect();
    if like_dinglehopper && !ids.is_empty() {
        let ids: HashSet<&str> = ids.into_iter().collect();
        regions.retain(|region| region.attribute("id").is_some_and(|id| ids.contains(id)));
    }
    regions
}

/// Returns the regions inside `region`, if it has text but no lines. That text is taken to include theirs.
pub(crate) fn included_regions<'a>(
    region: &'a Element<'a>,
) -> impl Iterator<Item = &'a Element<'a>> {
    let includes = region.child("TextLine").is_none() && !is_blank(own_text(region));
    includes.then(|| region.descendants_named("TextRegion")).into_iter().flatten()
}

/// Returns the regions that have text under `selection`, without those whose text another includes.
fn region_texts<'a>(regions: &[&'a Element<'a>], selection: Selection) -> Vec<Child<'a>> {
    let mut skipped = HashSet::new();
    if !selection.like_dinglehopper && selection.level.is_none_or(|level| level == Level::Region) {
        let included = regions.iter().flat_map(|region| included_regions(region));
        skipped.extend(included.map(|region| region.range.start));
    }
    regions
        .iter()
        .filter(|region| !skipped.contains(&region.range.start))
        .map(|&region| (region, selection.text(region)))
        .filter(|(_, text)| !text.is_empty())
        .collect()
}

/// Returns a warning if the own text of some regions is not that of their lines.
fn stale_regions_warning(regions: &[&Element], any_level: Selection) -> Option<Diagnostic> {
    let is_stale = |region: &Element| {
        let own = own_text(region);
        !is_blank(own) && {
            let lines = join(&any_level.children(region), "\n");
            !is_blank(&lines) && !same_but_for_spaces(own, &lines)
        }
    };
    let count = regions.iter().filter(|region| is_stale(region)).count();
    (count > 0).then(|| {
        let problem = "the text of a region and that of its lines differ, and the region's is read";
        Diagnostic::new(Kind::PageLayout, problem)
            .remedy(Remedy::pass(Setting::Level(Level::Line)).words("to read the lines"))
            .details(format!("{count} here"))
    })
}

/// Returns the regions that are read, with their texts, and the selection that gave those. Appends any
/// warnings to `warnings`. Fails if the user chose a level that has no text while another level has some.
pub(crate) fn read_regions<'a>(
    root: &'a Element<'a>,
    options: &DocumentOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Vec<Child<'a>>, Selection), ParseError> {
    let any_level = Selection { level: None, like_dinglehopper: options.like_dinglehopper };
    let regions = ordered_regions(root, any_level, warnings);
    let has_text = |region, level| !is_blank(&any_level.at(level).text(region));
    let page_has_text = |level| regions.iter().any(|region| has_text(region, Some(level)));
    let level = options.level.unwrap_or(Level::Region);
    let name = level.name();
    let mut selection = any_level.at(Some(level));

    if !page_has_text(level) {
        let levels = [Level::Region, Level::Line, Level::Word, Level::Glyph];
        if let Some(other) = levels.into_iter().find(|&other| page_has_text(other)) {
            let other_name = other.name();
            if options.level.is_some() {
                let problem =
                    format!("the {name} level has no text, but the {other_name} level has");
                let error = Diagnostic::new(Kind::PageLayout, problem);
                return Err(error.remedy(Setting::Level(other)).into());
            }
            let problem =
                format!("the region level has no text, so the {other_name} level is read");
            warnings.push(Diagnostic::new(Kind::PageLayout, problem));
            selection = any_level;
        }
    } else if options.level.is_some() || options.like_dinglehopper {
        let left_out = regions
            .iter()
            .filter(|region| !has_text(region, Some(level)) && has_text(region, None))
            .count();
        if left_out > 0 {
            let problem =
                format!("regions with text only at another level than {name} are left out");
            let warning = Diagnostic::new(Kind::PageLayout, problem);
            warnings.push(warning.details(format!("{left_out} here")));
        }
    } else {
        selection = any_level;
    }
    if options.level.is_none() {
        warnings.extend(stale_regions_warning(&regions, any_level));
    }
    Ok((region_texts(&regions, selection), selection))
}

/// Returns the text and layout of the page. Fails as [`read_regions`] does.
pub(super) fn extract(root: &Element, options: &DocumentOptions) -> Result<Extract, ParseError> {
    let mut extract = Extract::default();
    let (regions, selection) = read_regions(root, options, &mut extract.warnings)?;
    extract.text = join(&regions, "\n");
    let mut start = 0;
    for (region, text) in &regions {
        mark_segments(&mut extract, region, start..start + text.len(), selection, &|| None);
        start += text.len() + 1;
    }
    extract.scans.extend(root.child("Page").map(|page| {
        let image = page.attribute("imageFilename");
        Scan::new(image, page.number("imageWidth"), page.number("imageHeight"))
    }));
    Ok(extract)
}
