//! Writing output files.

use std::io::Write;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use transducer_em::engine::store::{self, AtomicFile, about};

use crate::error::Result;

/// Writes `contents` to a temporary file and renames it to `path`, so that a failure leaves any
/// existing file intact. A device or a pipe is written to directly.
///
/// # Errors
///
/// Returns [`Error::Io`](crate::Error::Io) if the file cannot be created, written or renamed.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<()> {
    Ok(about(path, store::write(path, contents))?)
}

/// A document that is written in pieces, and appears only once it is complete. It is compressed with gzip if
/// its name ends in `.gz`.
pub struct OutputFile {
    path: PathBuf,
    file: AtomicFile,
    /// Compresses into a buffer, which is emptied after each piece.
    encoder: Option<GzEncoder<Vec<u8>>>,
}

/// Returns `true` if `path` ends in `.gz`, so that a file which is written there is compressed.
pub fn names_gzip(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

impl OutputFile {
    /// Starts the file.
    ///
    /// # Errors
    ///
    /// Fails if no file can be created beside `path`.
    pub fn create(path: &Path) -> Result<Self> {
        let encoder = names_gzip(path).then(|| GzEncoder::new(Vec::new(), Compression::default()));
        Ok(Self { path: path.into(), file: about(path, AtomicFile::create(path))?, encoder })
    }

    /// Appends `bytes`.
    ///
    /// # Errors
    ///
    /// Fails if they cannot be written.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let outcome = match &mut self.encoder {
            Some(encoder) => (encoder.write_all(bytes).map_err(Into::into))
                .and_then(|()| self.file.write(&std::mem::take(encoder.get_mut()))),
            None => self.file.write(bytes),
        };
        Ok(about(&self.path, outcome)?)
    }

    /// Ends the file, and gives it its name.
    ///
    /// # Errors
    ///
    /// Fails if it cannot be written or renamed.
    pub fn commit(mut self) -> Result<()> {
        if let Some(encoder) = self.encoder.take() {
            self.write(&about(&self.path, encoder.finish().map_err(Into::into))?)?;
        }
        Ok(about(&self.path, self.file.commit())?)
    }
}

/// Writes `contents` as one [`OutputFile`].
///
/// # Errors
///
/// Fails as [`write_atomically`] does.
pub fn write_document(path: &Path, contents: &[u8]) -> Result<()> {
    let mut file = OutputFile::create(path)?;
    file.write(contents)?;
    file.commit()
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind;

    use noisy_io::diagnostic::Kind;

    use super::*;

    #[test]
    fn a_failure_to_write_is_an_io_error_with_the_file_as_its_place() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("gone/page.html");
        for error in
            [write_atomically(&path, b"a"), write_document(&path, b"a")].map(Result::unwrap_err)
        {
            let diagnostic = error.diagnostic();
            assert_eq!((diagnostic.kind, error.io_kind()), (Kind::Io, Some(ErrorKind::NotFound)));
            assert_eq!(diagnostic.place.name, Some(path.display().to_string()));
        }
    }
}
