//! The names of the columns of a joined table, which has all the columns of both sides.

use std::collections::HashSet;

/// The suffixes of the left and the right side.
const SUFFIXES: [&str; 2] = ["_left", "_right"];

/// The name of a column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ColumnName {
    /// The name as it is written.
    pub text: String,
    /// False for a label of another type, such as the number 0 in a data frame, which differs from the string `0`.
    pub is_string: bool,
}

impl From<&str> for ColumnName {
    fn from(text: &str) -> Self {
        Self { text: text.into(), is_string: true }
    }
}

/// What is done if a name is still taken once it has the suffix of its side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameClash {
    /// The later of the two columns is numbered, as in `name_left_2`.
    Number,
    /// The suffix is repeated, as in `name_left_left`.
    RepeatSuffix,
}

/// Adds `_2`, `_3` and so on to each name that an earlier one has.
pub fn make_distinct<'a>(names: impl IntoIterator<Item = &'a mut String>) {
    let mut seen = HashSet::new();
    for name in names {
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut candidates = [name.clone()].into_iter().chain(numbered);
        *name = candidates.find(|candidate| seen.insert(candidate.clone())).unwrap_or_default();
    }
}

/// Returns the names that the columns of the `[left, right]` tables have in their join. A name gets the suffix
/// `_left` or `_right` if the other table has it too, or if it is among the columns that the join has `added`.
pub fn rename_columns(
    tables: [&[ColumnName]; 2],
    added: &[ColumnName],
    clash: NameClash,
) -> [Vec<ColumnName>; 2] {
    let mut renamed = [0, 1].map(|side| {
        let taken = HashSet::<&ColumnName>::from_iter(tables[1 - side].iter().chain(added));
        let mut used =
            HashSet::<ColumnName>::from_iter(tables.concat().into_iter().chain(added.to_vec()));
        let rename = |name: &ColumnName| {
            if !taken.contains(name) {
                return name.clone();
            }
            let mut new = ColumnName { text: name.text.clone() + SUFFIXES[side], is_string: true };
            while clash == NameClash::RepeatSuffix && !used.insert(new.clone()) {
                new.text += SUFFIXES[side];
            }
            new
        };
        Vec::from_iter(tables[side].iter().map(rename))
    });
    if clash == NameClash::Number {
        make_distinct(renamed.iter_mut().flatten().map(|name| &mut name.text));
    }
    renamed
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_suffixed_name_that_is_taken_is_numbered_or_suffixed_again() {
        let left = ["a", "a_left", "cost"].map(ColumnName::from);
        let right = ["a", "b"].map(ColumnName::from);
        let names = |clash| {
            let renamed = rename_columns([&left, &right], &["cost".into()], clash);
            Vec::from_iter(renamed.into_iter().flatten().map(|name| name.text)).join(" ")
        };
        assert_eq!(names(NameClash::Number), "a_left a_left_2 cost_left a_right b");
        assert_eq!(names(NameClash::RepeatSuffix), "a_left_left a_left cost_left a_right b");
    }
}
