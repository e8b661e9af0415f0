//! Paths in the workspace, and helpers that read and write text files.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, anyhow, bail};

/// Returns the root of the repository.
///
/// # Panics
///
/// Panics if this crate was built in the root of the file system, and not in a workspace.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the workspace")
}

/// Returns Cargo's target folder, which also holds generated reports and cached downloads.
pub fn target() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or_else(|| workspace().join("target"), PathBuf::from)
}

/// Writes a file atomically, and creates its folder if that is missing.
///
/// # Errors
///
/// Fails if the folder cannot be created or the file cannot be written.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let attempt = || {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = folder.unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let mut file = tempfile::Builder::new().make_in(folder, |new| fs::File::create_new(new))?;
        file.as_file_mut().write_all(contents.as_ref())?;
        file.persist(path).map_err(|failed| failed.error)
    };
    attempt().map(drop).with_context(|| format!("cannot write {}", path.display()))
}

/// Reads a UTF-8 file, removes its byte-order mark, and converts its line endings to `\n`.
///
/// # Errors
///
/// Fails if the file cannot be read, is not UTF-8, or contains a NUL character.
pub fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let line_of = |offset: usize| bytes[..offset].iter().filter(|&&byte| byte == b'\n').count() + 1;
    let not_text = |offset| {
        anyhow!(
            "{}:{}: this is not UTF-8 text; convert the file to UTF-8",
            path.display(),
            line_of(offset)
        )
    };
    let text = str::from_utf8(&bytes).map_err(|error| not_text(error.valid_up_to()))?;
    if let Some(offset) = text.find('\0') {
        return Err(not_text(offset));
    }
    Ok(text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n"))
}

/// Reads the lines of a UTF-8 file.
///
/// # Errors
///
/// Fails if [`read`] does, or if the file is empty.
pub fn read_lines(path: &Path) -> Result<Vec<String>> {
    let lines: Vec<String> = read(path)?.lines().map(String::from).collect();
    if lines.is_empty() {
        bail!("{} is empty", path.display());
    }
    Ok(lines)
}

/// Reads the rows of a `truth<TAB>observed` table.
///
/// # Errors
///
/// Fails if [`read_lines`] does, or if a row does not have exactly one tab.
pub fn read_pairs(path: &Path) -> Result<Vec<(String, String)>> {
    let pair = |(number, line): (usize, String)| match line.split('\t').collect::<Vec<_>>()[..] {
        [truth, observed] => Ok((truth.into(), observed.into())),
        ref cells => bail!(
            "{}:{number}: expected the truth, a tab and the observed text, found {} tabs",
            path.display(),
            cells.len() - 1
        ),
    };
    (1..).zip(read_lines(path)?).map(pair).collect()
}

/// Reads the `.txt` files of `folder`, in the order of their names.
///
/// # Errors
///
/// Fails if the folder or one of those files cannot be read.
pub fn read_text_files(folder: &Path) -> Result<Vec<String>> {
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
    paths.sort();
    paths.iter().map(|path| read(path)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_read_back_and_a_bad_row_is_named() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new/pairs.tsv");
        write(&path, "\u{feff}a\tb\r\n\tc\r\n").unwrap();
        assert_eq!(read_pairs(&path).unwrap(), [("a".into(), "b".into()), ("".into(), "c".into())]);
        for bad in [&b"a\tb\nc\n"[..], b"a\tb\nc\td\te", b"a\tb\n\xff\tc"] {
            write(&path, bad).unwrap();
            assert!(read_pairs(&path).unwrap_err().to_string().contains("pairs.tsv:2: "));
        }
    }
}
