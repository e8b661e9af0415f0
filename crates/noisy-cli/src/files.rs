//! Opening input files, and checking output paths.

use std::path::Path;

use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use noisy_correct::Corrector;
use noisy_io::{DocumentOptions, Encoding, Input};
use noisy_kit::{AnyModel, TextReader};

/// Opens input files with the user's `--encoding`. It can be copied to any thread.
#[derive(Clone, Copy)]
pub struct FileOpener(pub Encoding);

impl FileOpener {
    /// Opens `path`, or standard input for `-`. Standard input can be opened only once.
    pub fn open(self, path: &Path) -> Result<Input> {
        static STDIN_OPENED: AtomicBool = AtomicBool::new(false);
        ensure!(
            path != Path::new("-") || !STDIN_OPENED.swap(true, Ordering::Relaxed),
            "only one input can be read from standard input: give - at most once"
        );
        Ok(Input::open(path)?.encoding(self.0))
    }

    /// Opens a document of any format, to read its text in pieces.
    pub fn open_text(self, path: &Path, options: &DocumentOptions) -> Result<TextReader> {
        Ok(TextReader::new(self.open(path)?, options)?)
    }
}

/// Loads a model from `path`, or from standard input for `-`.
pub fn load_model(path: &Path) -> Result<AnyModel> {
    Ok(AnyModel::load(if path.as_os_str() == "-" { "/dev/stdin".as_ref() } else { path })?)
}

/// Loads the corrector at `path`, with this threshold if one is given, and with these protected words.
pub fn load_corrector(
    path: &Path,
    min_confidence: Option<f64>,
    keep: &[String],
) -> Result<Corrector> {
    Ok(load_model(path)?
        .corrector(min_confidence, keep)
        .map_err(|error| error.at(path.display(), None))?)
}

/// Checks that `path` names a file in an existing folder, and that writing it would not overwrite
/// one of `inputs` or a file inside one. Commands call this before they start long work.
pub fn check_output_path(path: &Path, inputs: &[&Path]) -> Result<()> {
    ensure!(
        path != Path::new("-"),
        "this output cannot be written to standard output: name a file instead of -"
    );
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    ensure!(folder.is_dir(), "{}: there is no folder {}", path.display(), folder.display());
    ensure!(!path.is_dir(), "{}: this is a folder; name a file instead", path.display());
    let is_input = path.canonicalize().is_ok_and(|path| {
        inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| path.starts_with(input)))
    });
    ensure!(!is_input, "{}: this would overwrite an input; name another file", path.display());
    Ok(())
}
