//! Reading and atomic writing of model files.

use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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

/// A file that is written under a temporary name, and gets its own only when it is complete. A reader
/// therefore sees either the old file or the whole new one. Dropping it discards what was written.
#[derive(Debug)]
pub struct AtomicFile(Destination);

#[derive(Debug)]
enum Destination {
    Temporary {
        file: NamedTempFile,
        path: PathBuf,
    },
    /// A device or a pipe must not be replaced, so it is written to directly.
    Direct(File),
}

impl AtomicFile {
    /// Starts the file that will replace `path`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Io`] if no file can be created in the folder of `path`.
    pub fn create(path: &Path) -> Result<Self, Error> {
        // Resolve symbolic links, so that the target is replaced and the link is preserved.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Ok(Self(Destination::Direct(File::options().write(true).open(path)?)));
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        // `File::create_new` gives the default permissions, unlike `tempfile`'s private ones, and an
        // error that does not mention the temporary name.
        let file = tempfile::Builder::new()
            .make_in(folder.unwrap_or(Path::new(".")), |temporary| File::create_new(temporary))?;
        if let Ok(existing) = path.metadata() {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self(Destination::Temporary { file, path }))
    }

    /// Appends `bytes`.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Io`] if writing fails.
    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let file = match &mut self.0 {
            Destination::Temporary { file, .. } => file.as_file_mut(),
            Destination::Direct(file) => file,
        };
        Ok(file.write_all(bytes)?)
    }

    /// Gives the file its name.
    ///
    /// # Errors
    ///
    /// Returns [`Error::Io`] if the file cannot be flushed or renamed.
    pub fn commit(self) -> Result<(), Error> {
        if let Destination::Temporary { file, path } = self.0 {
            file.as_file().sync_all()?;
            file.persist(path).map_err(|failed| failed.error)?;
        }
        Ok(())
    }
}

/// Writes `bytes` to `path` as an [`AtomicFile`].
///
/// # Errors
///
/// Returns [`Error::Io`] if the file cannot be created, written or renamed.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let mut file = AtomicFile::create(path)?;
    file.write(bytes)?;
    file.commit()
}

/// Attaches `path` to the error of `result`, if there is one.
///
/// # Errors
///
/// Returns the error of `result`, wrapped in [`Error::File`].
pub fn about<T>(path: &Path, result: Result<T, Error>) -> Result<T, Error> {
    result.map_err(|error| Error::File { path: path.to_owned(), error: Box::new(error) })
}
