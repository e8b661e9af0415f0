//! Lists the documents that a path names, and reads the text of one in pieces.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_io::{DocumentOptions, Editable, Format, Input};

use crate::error::Result;

/// How much of a text is held at one time. The two ways give slightly different results, so each front end keeps
/// the one that it was released with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buffering {
    /// The text is processed in parts of bounded size, so it may have any length.
    Streamed,
    /// The text is processed whole. A file is read as a document, whose lines end in LF.
    Whole,
}

/// Returns the documents under `path` if that is a folder, and otherwise `path` itself. The warnings are about
/// skipped files, or that the folder has none.
///
/// # Errors
///
/// Fails if a folder cannot be read.
pub fn documents_at(path: &Path) -> Result<(Vec<PathBuf>, Vec<Diagnostic>)> {
    if !path.is_dir() {
        return Ok((vec![path.into()], Vec::new()));
    }
    let mut listing = noisy_io::documents_under(path)?;
    if listing.files.is_empty() {
        let warning = Diagnostic::new(Kind::Empty, "this folder has no files to read");
        listing.warnings.push(warning.at(path.display()));
    }
    Ok((listing.files, listing.warnings))
}

/// The text of a document. Plain text is streamed as it is, and any other format is parsed whole.
pub struct TextReader {
    /// The file, if it is plain text.
    pub plain: Option<Input>,
    /// The file, if it has any other format.
    pub document: Option<Arc<Editable>>,
    /// True once the text of `document` has been returned.
    is_done: bool,
    /// The warnings that reading has given so far.
    pub warnings: Vec<Diagnostic>,
}

impl TextReader {
    /// Starts to read a document of any format.
    ///
    /// # Errors
    ///
    /// Fails if the format is not supported, or if a document that is not plain text cannot be read.
    pub fn new(input: Input, options: &DocumentOptions) -> Result<Self> {
        Self::with_plain_formats(input, options, |format| format == Format::Text)
    }

    /// Does what [`new`](Self::new) does, but reads any detected format for which `is_plain` is true as plain text.
    ///
    /// # Errors
    ///
    /// Fails as [`new`](Self::new) does.
    pub fn with_plain_formats(
        mut input: Input,
        options: &DocumentOptions,
        is_plain: impl Fn(Format) -> bool,
    ) -> Result<Self> {
        let mut reader = Self { plain: None, document: None, is_done: false, warnings: Vec::new() };
        let is_plain = match options.format {
            Some(format) => format == Format::Text,
            None => is_plain(input.format()?),
        };
        if is_plain {
            reader.plain = Some(input);
        } else {
            let document = input.editable(options)?;
            reader.warnings = document.page().warnings.clone();
            reader.document = Some(document.into());
        }
        Ok(reader)
    }

    /// Returns the next piece of the text, or `None` at the end.
    ///
    /// # Errors
    ///
    /// Fails if plain text cannot be read or decoded.
    pub fn piece(&mut self) -> Result<Option<String>> {
        let Some(input) = &mut self.plain else {
            let is_done = std::mem::replace(&mut self.is_done, true);
            let document = self.document.as_ref().filter(|_| !is_done);
            return Ok(document.map(|document| document.page().text().into()));
        };
        let piece = input.piece()?;
        self.warnings.extend(input.take_warnings());
        Ok(piece)
    }
}
