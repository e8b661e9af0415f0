//! Pairing truth files with observed files by name.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Kind, to_notes};
use crate::error::{Error, ParseError};
use crate::input::nfc;
use crate::listing::{documents_under, file_name};

/// Extensions that name a file's format, or say if it is a truth or an observed text.
const KNOWN_EXTENSIONS: [&str; 22] = [
    "txt", "text", "xml", "html", "htm", "xhtml", "hocr", "alto", "page", "conllu", "gt", "truth",
    "ocr", "pred", "tagged", "tsv", "abbyy", "gz", "trn", "ctm", "srt", "vtt",
];

/// Suffixes of a file's stem that say if it is a truth or an observed text.
const ROLE_SUFFIXES: [&str; 8] =
    ["_gt", "-gt", "_truth", "-truth", "_ocr", "-ocr", "_pred", "-pred"];

/// The truth file and the observed file of one page.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FilePair {
    /// The part of their relative paths that the two files share.
    pub name: String,
    /// The path of the truth.
    pub truth: PathBuf,
    /// The path of the observed text.
    pub observed: PathBuf,
    /// True if an unknown extension had to be removed from both names to pair them, as with `a.recto.txt`
    /// and `a.verso.txt`. Such files may be different pages.
    pub doubtful: bool,
}

/// The result of [`pair_folders`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FolderPairs {
    /// The pairs, sorted by name.
    pub pairs: Vec<FilePair>,
    /// The files that have no partner.
    pub unpaired: Vec<PathBuf>,
    /// Groups of files that share a name but cannot be paired, because one side has several of them.
    pub ambiguous: Vec<Vec<PathBuf>>,
    /// The warnings from listing the folders.
    listing_warnings: Vec<Diagnostic>,
}

impl FolderPairs {
    /// Returns a warning for each file that is metadata or has no partner, and one for the first doubtful pair.
    pub fn notes(&self) -> Vec<String> {
        to_notes(&self.warnings())
    }

    /// Returns an error message for each ambiguous group.
    pub fn errors(&self) -> Vec<String> {
        to_notes(&self.ambiguities())
    }

    /// Returns what [`notes`](Self::notes) does, as data.
    #[doc(hidden)]
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = self.listing_warnings.clone();
        let no_partner = Diagnostic::new(Kind::Pairing, "this file has no partner");
        warnings.extend(self.unpaired.iter().map(|file| no_partner.clone().at(file.display())));
        if let Some(pair) = self.pairs.iter().find(|pair| pair.doubtful) {
            let (truth, observed) = (pair.truth.display(), pair.observed.display());
            let problem = format!("{truth} is paired with {observed}, though their names differ");
            warnings.push(Diagnostic::new(Kind::Pairing, problem));
        }
        warnings
    }

    /// Returns what [`errors`](Self::errors) does, as data.
    #[doc(hidden)]
    pub fn ambiguities(&self) -> Vec<Diagnostic> {
        let error = |files: &Vec<PathBuf>| {
            let files = Vec::from_iter(files.iter().map(|file| file.to_string_lossy())).join(", ");
            Diagnostic::new(Kind::Pairing, "these share a name, so none is paired")
                .remedy("keep one on each side")
                .details(files)
        };
        self.ambiguous.iter().map(error).collect()
    }
}

/// Removes trailing [`KNOWN_EXTENSIONS`], so that `a.gt.txt` becomes `a`.
fn strip_known_extensions(mut name: &str) -> &str {
    while let Some((stem, extension)) = name.rsplit_once('.')
        && KNOWN_EXTENSIONS.contains(&&*extension.to_lowercase())
    {
        name = stem;
    }
    name
}

/// Removes all extensions and then one of the [`ROLE_SUFFIXES`], so that `a_gt.tesseract.txt` becomes `a`.
///
/// It stops at an extension that does not start with a letter or that ends in a digit. One such as `.0012`
/// or `.p12` is kept as a page number.
fn strip_all_labels(mut name: &str) -> &str {
    while let Some((stem, extension)) = name.rsplit_once('.')
        && extension.starts_with(char::is_alphabetic)
        && !extension.ends_with(char::is_numeric)
    {
        name = stem;
    }
    ROLE_SUFFIXES.into_iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name)
}

/// Returns `true` if [`strip_all_labels`] removes an extension that [`strip_known_extensions`] keeps.
fn has_unknown_extension(path: &Path) -> bool {
    let name = file_name(path);
    let stem = strip_known_extensions(&name);
    stem[strip_all_labels(&name).len().min(stem.len())..].contains('.')
}

/// Returns `true` for a name such as `a.gt.txt`, `a_gt.txt` or `a.truth.txt`.
fn is_named_as_truth(path: &Path) -> bool {
    let name = file_name(path).to_lowercase();
    let mut labels = name[strip_all_labels(&name).len()..].split(['.', '_', '-']);
    name.contains(".gt.") || labels.any(|label| ["gt", "truth"].contains(&label))
}

/// The rounds of pairing. Each compares less of the names, and sees only the files that are still unpaired.
#[derive(Clone, Copy, PartialEq)]
enum Round {
    WholeName,
    WithoutKnownExtensions,
    WithoutLabels,
}

impl Round {
    /// Returns the part of a file name that this round compares.
    fn key(self, name: &str) -> &str {
        match self {
            Self::WholeName => name,
            Self::WithoutKnownExtensions => strip_known_extensions(name),
            Self::WithoutLabels => strip_all_labels(name),
        }
    }
}

/// Pairs the files of two folders by name, ignoring extensions where necessary: `a.gt.txt` is paired with
/// `a.xml`. Paired files must be in subfolders of the same name.
///
/// If `truth` and `observed` are the same folder, the truths are the files with names like `a.gt.txt`,
/// `a_gt.txt` or `a.truth.txt`.
///
/// # Errors
///
/// Fails if a folder cannot be read, or if the folders are the same and no file is named as a truth.
pub fn pair_folders(
    truth: impl AsRef<Path>,
    observed: impl AsRef<Path>,
) -> Result<FolderPairs, Error> {
    // Each array of two holds the truth side and then the observed side.
    let folders = [truth.as_ref(), observed.as_ref()];
    let listings = [documents_under(folders[0])?, documents_under(folders[1])?];
    let mut listing_warnings = listings[0].warnings.clone();
    let is_one_folder = folders[0].canonicalize().ok() == folders[1].canonicalize().ok();
    if !is_one_folder {
        listing_warnings.extend_from_slice(&listings[1].warnings);
    }
    let mut unpaired = listings.map(|listing| listing.files);
    if is_one_folder {
        unpaired[0].retain(|path| is_named_as_truth(path));
        unpaired[1].retain(|path| !is_named_as_truth(path));
        if unpaired[0].is_empty() {
            let problem = "this folder is given for both sides, and no file in it is named as a truth, \
                           like a.gt.txt or a_gt.txt";
            let error = ParseError::from(Diagnostic::new(Kind::Pairing, problem));
            return Err(error.in_file(&folders[0].to_string_lossy()));
        }
    }
    let mut pairs = Vec::new();
    let mut ambiguous = Vec::new();
    for round in [Round::WholeName, Round::WithoutKnownExtensions, Round::WithoutLabels] {
        let mut groups: BTreeMap<String, [Vec<PathBuf>; 2]> = BTreeMap::new();
        for (side, files) in unpaired.iter_mut().enumerate() {
            for path in files.drain(..) {
                let relative = path.strip_prefix(folders[side]).unwrap_or(&path);
                let key = relative.with_file_name(round.key(&file_name(&path)));
                groups.entry(nfc(key.to_string_lossy())).or_default()[side].push(path);
            }
        }
        for (key, [truth_files, observed_files]) in groups {
            match (&truth_files[..], &observed_files[..]) {
                ([truth], [observed]) => pairs.push(FilePair {
                    name: strip_known_extensions(&key).into(),
                    truth: truth.clone(),
                    observed: observed.clone(),
                    doubtful: round == Round::WithoutLabels
                        && has_unknown_extension(truth)
                        && has_unknown_extension(observed),
                }),
                ([], _) | (_, []) => {
                    unpaired[0].extend(truth_files);
                    unpaired[1].extend(observed_files);
                }
                _ => ambiguous.push([truth_files, observed_files].concat()),
            }
        }
    }
    pairs.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(FolderPairs { pairs, unpaired: unpaired.concat(), ambiguous, listing_warnings })
}
