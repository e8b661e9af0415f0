//! Listing the files of a folder.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Kind, to_notes};
use crate::document::xml;
use crate::error::Error;

/// The root elements of the XML files that describe an export: METS, MODS, MARC, Dublin Core, and the files of
/// Transkribus and the Internet Archive.
const METADATA_ROOTS: [&str; 11] = [
    "mets",
    "mods",
    "modsCollection",
    "record",
    "collection",
    "dc",
    "RDF",
    "OAI-PMH",
    "trpDocMetadata",
    "metadata",
    "files",
];

/// The number of bytes that are searched for the root element of a metadata file.
const ROOT_BYTES: u64 = 4096;

/// Images are skipped, because scans are often kept in the same folder as their text.
const IMAGE_EXTENSIONS: [&str; 15] = [
    "png", "jpg", "jpeg", "tif", "tiff", "jp2", "j2k", "gif", "bmp", "webp", "avif", "pbm", "pgm",
    "ppm", "pnm",
];

pub(crate) fn file_name(path: &Path) -> Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

/// Returns `true` for a hidden file or folder, an image, or a file that Windows adds to folders.
fn is_skipped(path: &Path) -> bool {
    let name = file_name(path).to_lowercase();
    let is_image =
        name.rsplit_once('.').is_some_and(|(_, extension)| IMAGE_EXTENSIONS.contains(&extension));
    is_image || name.starts_with('.') || ["thumbs.db", "desktop.ini"].contains(&&*name)
}

/// Lists the files in `folder` and its subfolders, sorted by path. Hidden files and images are skipped.
///
/// # Errors
///
/// Fails if `folder` or one of its subfolders cannot be read.
pub fn files_under(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
    let mut files = Vec::new();
    let mut pending = vec![folder.as_ref().to_owned()];
    let mut visited = HashSet::new();
    while let Some(folder) = pending.pop() {
        let io_error = |error| Error::io(folder.display(), &error);
        // Symbolic links can form a cycle.
        if !visited.insert(folder.canonicalize().map_err(io_error)?) {
            continue;
        }
        for entry in folder.read_dir().map_err(io_error)? {
            let path = entry.map_err(io_error)?.path();
            if is_skipped(&path) {
                continue;
            }
            if path.is_dir() {
                pending.push(path);
            } else {
                files.push(path);
            }
        }
    }
    files.sort();
    Ok(files)
}

/// Returns `true` for a file that describes the documents of its folder, and is not one itself.
fn is_metadata(path: &Path) -> bool {
    let name = file_name(path).to_lowercase();
    match name.rsplit_once('.') {
        Some(("manifest" | "metadata", "json") | (_, "xsd" | "xsl" | "xslt")) => true,
        Some((_, "xml" | "mets" | "rdf")) if path.is_file() => {
            let mut start = Vec::with_capacity(ROOT_BYTES as usize);
            // A file that cannot be read is reported when it is read as a document.
            _ = File::open(path).and_then(|file| file.take(ROOT_BYTES).read_to_end(&mut start));
            let root = xml::root(&String::from_utf8_lossy(&start));
            root.is_some_and(|root| METADATA_ROOTS.contains(&&root.name[..]))
        }
        _ => false,
    }
}

/// The result of [`documents_under`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// The files that may be documents, sorted by path.
    pub files: Vec<PathBuf>,
    /// A warning for each file of metadata that was skipped.
    pub notes: Vec<String>,
    /// The same warnings, as data.
    #[doc(hidden)]
    pub warnings: Vec<Diagnostic>,
}

/// Lists the files that [`files_under`] does, without metadata such as a METS file.
///
/// # Errors
///
/// Fails as [`files_under`] does.
pub fn documents_under(folder: impl AsRef<Path>) -> Result<Listing, Error> {
    let mut files = files_under(folder)?;
    let skipped = Diagnostic::new(Kind::Skipped, "this is metadata, and is skipped");
    let metadata = files.extract_if(.., |path| is_metadata(path));
    let warnings = Vec::from_iter(metadata.map(|path| skipped.clone().at(path.display())));
    Ok(Listing { files, notes: to_notes(&warnings), warnings })
}
