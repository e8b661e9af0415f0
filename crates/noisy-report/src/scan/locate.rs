//! Finds the image file of a document, inside the folders that the user has named.
//!
//! A document may come from anyone, and may name any path as its image. So a file counts only if it lies under
//! one of those folders once all links are resolved.

use std::path::{Path, PathBuf};

/// The extensions that are tried with the name of a document.
const EXTENSIONS: [&str; 10] =
    ["png", "tif", "tiff", "jpg", "jpeg", "PNG", "TIF", "TIFF", "JPG", "JPEG"];

/// Returns the names under which the image may be stored, the likeliest first: the name that the document gives,
/// that name without its folders, and either name or the document's own with an image's extension.
fn candidate_names(document: &Path, given: Option<&str>) -> Vec<PathBuf> {
    let given =
        given.map(|name| PathBuf::from(name.trim_start_matches("file://").replace('\\', "/")));
    let bare = given.as_deref().and_then(Path::file_name).map(PathBuf::from);
    // Both `a.ocr.png` and `a.png` are tried for `a.ocr.xml`.
    let stems = [bare.as_deref(), Some(document)].into_iter().flatten().flat_map(|name| {
        std::iter::successors(name.file_stem(), |&stem| {
            let extension = Path::new(stem).extension()?.to_str()?;
            Path::new(stem).file_stem().filter(|_| extension.chars().all(char::is_alphabetic))
        })
    });
    let renamed = stems
        .flat_map(|stem| EXTENSIONS.map(|extension| format!("{}.{extension}", stem.display())));
    let renamed = Vec::from_iter(renamed.map(PathBuf::from));
    given.into_iter().chain(bare).chain(renamed).collect()
}

fn has_image_extension(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

/// Returns the image of `document`, which calls it `given`. It is looked for in `image_folder`, and from the
/// document's own folder up to `input_folder`.
pub(crate) fn find_image(
    document: &Path,
    given: Option<&str>,
    input_folder: Option<&Path>,
    image_folder: Option<&Path>,
) -> Option<PathBuf> {
    let resolve = |folder: &Path| Path::new(".").join(folder).canonicalize().ok();
    let allowed =
        Vec::from_iter([image_folder, input_folder].into_iter().flatten().filter_map(resolve));
    let mut folders = Vec::new();
    let parent = document.parent().unwrap_or(Path::new(""));
    if let Some(images) = image_folder {
        // The folder of images may have the same subfolders as the input.
        folders.extend(
            input_folder.and_then(|input| Some(images.join(parent.strip_prefix(input).ok()?))),
        );
        folders.push(images.into());
    }
    if let Some(input) = input_folder {
        folders.extend(
            parent.ancestors().take_while(|folder| folder.starts_with(input)).map(PathBuf::from),
        );
    }
    let names = candidate_names(document, given);
    let names = names.iter().filter(|name| has_image_extension(name));
    let candidates = names.flat_map(|name| folders.iter().map(move |folder| folder.join(name)));
    candidates
        .filter_map(|path| path.canonicalize().ok())
        .find(|path| path.is_file() && allowed.iter().any(|folder| path.starts_with(folder)))
}
