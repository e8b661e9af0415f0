//! Writing output files.

use std::path::Path;

use transducer_em::engine::store;

use crate::error::Result;

/// Writes `contents` to a temporary file and renames it to `path`, so that a failure leaves any
/// existing file intact. A device or a pipe is written to directly.
///
/// # Errors
///
/// Returns an error that names `path` if the file cannot be created, written or renamed.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    Ok(store::about(path, store::write(path, contents))?)
}
