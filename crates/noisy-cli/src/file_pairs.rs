//! Lists the pairs of files that two paths give: the two files, or those of two folders paired by name.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use noisy_report::Message;

use crate::context::Context;

/// The two files of one page.
pub struct FilePair {
    /// The name under which the page is reported.
    pub name: String,
    pub truth: PathBuf,
    pub observed: PathBuf,
}

/// The files or utterances that were not processed, and why.
#[derive(Default)]
pub struct Skipped {
    /// The paths or ids that have no counterpart on the other side.
    pub unpaired: Vec<String>,
    /// The error messages for files that have ambiguous names or could not be read.
    pub errors: Vec<Message>,
    /// The warnings from pairing them.
    pub warnings: Vec<Message>,
}

/// Lists the pairs of files, and reports the files that cannot be paired.
pub fn pair_files(
    [truth, observed]: [&Path; 2],
    context: &mut Context,
) -> Result<(Vec<FilePair>, Skipped)> {
    if !(truth.is_dir() && observed.is_dir()) {
        for (path, other) in [(truth, observed), (observed, truth)] {
            ensure!(
                !path.is_dir() || other.exists(),
                "{}: there is no such folder",
                other.display()
            );
            ensure!(
                !path.is_dir(),
                "{} is a folder and {} is not: give two files or two folders",
                path.display(),
                other.display()
            );
        }
        let pair = FilePair {
            name: observed.display().to_string(),
            truth: truth.into(),
            observed: observed.into(),
        };
        return Ok((vec![pair], Skipped::default()));
    }
    let pairing = noisy_io::pair_folders(truth, observed)?;
    let warnings = context.warn_and_keep(&pairing.warnings());
    context.sum_up_warnings();
    let skipped = Skipped {
        unpaired: pairing.unpaired.iter().map(|path| path.display().to_string()).collect(),
        errors: pairing
            .ambiguities()
            .into_iter()
            .map(|error| context.report_error(error))
            .collect(),
        warnings,
    };
    ensure!(
        !pairing.pairs.is_empty(),
        "no file in {} can be paired with one in {}: use matching names, such as a.gt.txt and a.xml",
        truth.display(),
        observed.display()
    );
    let pairs = pairing.pairs.into_iter().map(|pair| FilePair {
        name: pair.name,
        truth: pair.truth,
        observed: pair.observed,
    });
    Ok((pairs.collect(), skipped))
}
