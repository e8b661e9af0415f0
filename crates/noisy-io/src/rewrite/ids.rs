//! IDs for the words that a split adds, and references to the words that a merge removes.

use std::collections::HashMap;

use super::patches::Patches;
use crate::document::xml::Element;

pub(super) struct Ids {
    /// A text that the source lacks, so that any ID which contains it is new.
    infix: String,
    /// For the ID of each removed element, the ID that takes its place.
    successors: HashMap<String, String>,
}

impl Ids {
    pub fn new(source: &str) -> Self {
        let underscores = |(at, found): (usize, &str)| {
            source[at + found.len()..].bytes().take_while(|&byte| byte == b'_').count()
        };
        let longest = source.match_indices("_part").map(underscores).max();
        let infix = format!("_part{}", "_".repeat(longest.map_or(0, |count| count + 1)));
        Self { infix, successors: HashMap::new() }
    }

    /// Returns the ID of new word number `index` of a group, counted from 0. It is that of the old word in the
    /// same place if there is one, and is otherwise derived from the first.
    pub fn of_new_word(&self, old_ids: &[Option<&str>], index: usize) -> Option<String> {
        match old_ids.get(index) {
            Some(id) => id.map(String::from),
            None => Some(format!("{}{}{}", old_ids[0]?, self.infix, index + 1)),
        }
    }

    /// Records that the elements with the IDs `removed` are now part of the one called `successor`.
    pub fn merge(&mut self, removed: &[Option<&str>], successor: Option<&str>) {
        let pairs = removed.iter().filter_map(|&id| Some((id?.into(), successor?.into())));
        self.successors.extend(pairs);
    }

    /// Points each `attribute` that refers to a removed element at its successor, so that the file stays valid.
    pub fn update_references(&self, root: &Element, attribute: &str, patches: &mut Patches) {
        for element in root.descendants() {
            let ids = element.attribute(attribute).unwrap_or("").split_whitespace();
            if ids.clone().any(|id| self.successors.contains_key(id)) {
                let ids = Vec::from_iter(
                    ids.map(|id| self.successors.get(id).map_or(id, String::as_str)),
                );
                patches.set_attribute(&element.start_tag(), attribute, &ids.join(" "));
            }
        }
    }
}
