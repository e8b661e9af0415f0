//! Opening input files, and checking output paths.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use noisy_io::{DocumentOptions, Editable, Encoding, Format, Input};
use noisy_kit::AnyModel;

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
        self.open_text_or_plain(path, options, |format| format == Format::Text)
    }

    /// Does what [`open_text`](Self::open_text) does, but reads any detected format for which `is_plain` is true
    /// as plain text.
    pub fn open_text_or_plain(
        self,
        path: &Path,
        options: &DocumentOptions,
        is_plain: impl Fn(Format) -> bool,
    ) -> Result<TextReader> {
        let mut input = self.open(path)?;
        let mut reader =
            TextReader { plain: None, document: None, is_done: false, warnings: Vec::new() };
        let is_plain = match options.format {
            Some(format) => format == Format::Text,
            None => is_plain(input.format()?),
        };
        if is_plain {
            reader.plain = Some(input);
        } else {
            let document = input.editable(options)?;
            reader.warnings = document.page().notes.clone();
            reader.document = Some(document.into());
        }
        Ok(reader)
    }
}

/// The text of a document. Plain text is streamed as it is, and any other format is parsed whole.
pub struct TextReader {
    /// The file, if it is plain text.
    pub plain: Option<Input>,
    /// The file, if it has any other format.
    pub document: Option<Arc<Editable>>,
    /// True once the text of `document` has been returned.
    is_done: bool,
    pub warnings: Vec<String>,
}

impl TextReader {
    /// Returns the next piece of the text, or `None` at the end.
    pub fn piece(&mut self) -> Result<Option<String>> {
        let Some(input) = &mut self.plain else {
            let is_done = std::mem::replace(&mut self.is_done, true);
            let document = self.document.as_ref().filter(|_| !is_done);
            return Ok(document.map(|document| document.page().text().into()));
        };
        let piece = input.piece()?;
        self.warnings.extend(input.take_notes());
        Ok(piece)
    }
}

/// Loads a model from `path`, or from standard input for `-`.
pub fn load_model(path: &Path) -> Result<AnyModel> {
    Ok(AnyModel::load(if path.as_os_str() == "-" { "/dev/stdin".as_ref() } else { path })?)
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
