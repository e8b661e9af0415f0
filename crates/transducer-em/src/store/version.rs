//! The format version, shared by the binary model file, the JSON form and serialised counts.

use crate::error::Error;

/// The format version that this release writes, which is also the latest that it reads.
pub const VERSION: u32 = 1;

/// Checks that this release can read the format `version`.
///
/// # Errors
///
/// Returns [`Error::Damaged`] for version 0, and [`Error::Newer`] for one above [`VERSION`].
pub fn check_version(version: u32) -> Result<(), Error> {
    match version {
        0 => Err(Error::Damaged("there is no format version 0".into())),
        1..=VERSION => Ok(()),
        _ => Err(Error::Newer { version, supported: VERSION }),
    }
}
