//! Reading and atomic writing of model files.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use super::binary::{HEADER_BYTES, MAGIC, MAX_BODY_BYTES};
use super::json_text::as_json;
use crate::error::Error;

/// Reads a model file, binary or JSON. If its first eight bytes show that it is neither, only those
/// are returned, so that a large file given by mistake is not loaded.
///
/// # Errors
///
/// Returns [`Error::Io`] if reading fails, and [`Error::InvalidModel`] if the file is over 1 GiB.
pub fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    Read::by_ref(&mut file).take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes == MAGIC || as_json(&bytes).is_some() {
        if file.metadata()?.len() > (HEADER_BYTES + MAX_BODY_BYTES) as u64 {
            return Err(Error::InvalidModel("the file is larger than the limit of 1 GiB".into()));
        }
        file.take((HEADER_BYTES + MAX_BODY_BYTES) as u64).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// Writes `bytes` to a temporary file in the folder of `path`, and renames it to `path`. A reader
/// therefore sees either the old file or the complete new one.
///
/// # Errors
///
/// Returns [`Error::Io`] if the file cannot be created, written or renamed.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    // Resolve symbolic links, so that the target is replaced and the link is preserved.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    // A device or a pipe must not be replaced, so it is written to directly.
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return Ok(File::options().write(true).open(path)?.write_all(bytes)?);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    // `File::create_new` gives the default permissions, unlike `tempfile`'s private ones, and an
    // error that does not mention the temporary name.
    let mut file = tempfile::Builder::new()
        .make_in(folder.unwrap_or(Path::new(".")), |temporary| File::create_new(temporary))?;
    if let Ok(existing) = path.metadata() {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path).map_err(|failed| failed.error)?;
    Ok(())
}

/// Attaches `path` to the error of `result`, if there is one.
///
/// # Errors
///
/// Returns the error of `result`, wrapped in [`Error::File`].
pub fn about<T>(path: &Path, result: Result<T, Error>) -> Result<T, Error> {
    result.map_err(|error| Error::File { path: path.to_owned(), error: Box::new(error) })
}
