//! Options whose value is one of a fixed list of names.

use edit_core::Unit;

use crate::error::{Error, Result};

/// The units into which a string can be split, by name.
pub const UNITS: [(&str, Unit); 3] =
    [("char", Unit::Char), ("grapheme", Unit::Grapheme), ("word", Unit::Word)];

/// Returns the value that `choices` lists under `name`. `option` names the option in the error.
///
/// # Errors
///
/// Returns [`Error::Options`], which lists the valid names, if `name` is not among them.
pub fn parse_choice<T: Copy>(option: &str, name: &str, choices: &[(&str, T)]) -> Result<T> {
    if let Some(&(_, value)) = choices.iter().find(|(known, _)| *known == name) {
        return Ok(value);
    }
    let names = Vec::from_iter(choices.iter().map(|&(known, _)| known)).join(", ");
    Err(Error::Options(format!("the {option} {name:?} is not one of {names}")))
}
