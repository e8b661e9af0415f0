//! The format version, shared by the binary model file, the JSON form and serialised counts.

use crate::error::Error;

/// The format version of everything but a model file that is made of sections.
pub const VERSION: u32 = 1;

/// The format version of a model file that is made of named sections.
pub(super) const SECTIONS_VERSION: u32 = 2;

/// The kinds of model that are written as sections.
const KINDS_WITH_SECTIONS: [&str; 1] = ["corrector"];

/// Checks that this release can read the format `version`.
///
/// # Errors
///
/// Returns [`Error::Damaged`] for version 0, and [`Error::Newer`] for one above [`VERSION`].
pub fn check_version(version: u32) -> Result<(), Error> {
    check_up_to(VERSION, version)
}

/// Checks that this release can read a binary model file of this `kind` and `version`.
pub(super) fn check_file_version(kind: &str, version: u32) -> Result<(), Error> {
    check_up_to(
        if KINDS_WITH_SECTIONS.contains(&kind) { SECTIONS_VERSION } else { VERSION },
        version,
    )
}

fn check_up_to(supported: u32, version: u32) -> Result<(), Error> {
    match version {
        0 => Err(Error::Damaged("there is no format version 0".into())),
        _ if version > supported => Err(Error::Newer { version, supported }),
        _ => Ok(()),
    }
}
