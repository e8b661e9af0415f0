//! Decides where each corrected file goes, and checks before any work that no input would be replaced.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use noisy_io::Format;

use crate::context::Context;
use crate::files::check_output_path;

/// One file to correct.
pub struct Job {
    pub input: PathBuf,
    /// `None` stands for standard output.
    pub output: Option<PathBuf>,
}

/// Returns the absolute form of `path`, with the links in its existing part resolved.
fn resolved(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolve = |existing: &Path| {
        Some(existing.canonicalize().ok()?.join(path.strip_prefix(existing).ok()?))
    };
    path.ancestors().find_map(resolve).unwrap_or_else(|| path.clone())
}

/// Returns the path under the output folder for `file`, which is `argument` or is inside it.
fn relative_name(argument: &Path, file: &Path, is_only_argument: bool) -> PathBuf {
    let inside = file.strip_prefix(argument).unwrap_or(file);
    let own_name = || {
        PathBuf::from(argument.file_name().or(resolved(argument).file_name()).unwrap_or_default())
    };
    match (inside.as_os_str().is_empty(), is_only_argument) {
        (true, _) => own_name(),
        (false, true) => inside.to_owned(),
        (false, false) => own_name().join(inside),
    }
}

/// Returns `path` without a final `.gz`.
fn uncompressed_name(path: &Path) -> PathBuf {
    if noisy_kit::names_gzip(path) { path.with_extension("") } else { path.into() }
}

/// Returns `true` for a name such as `a.txt` or `a.txt.gz`.
pub fn names_plain_text(path: &Path) -> bool {
    uncompressed_name(path)
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("txt"))
}

/// Returns `true` if `input` has markup that cannot be written back. `format` is the one that the user chose.
fn loses_markup(input: &Path, format: Option<Format>, context: &Context) -> bool {
    // A pipe cannot be read twice, and a file that cannot be read is reported when its turn comes.
    let detect = || context.files.open(input).ok()?.format().ok();
    let format = format.or_else(|| input.is_file().then(detect)?);
    format.is_some_and(|format| format != Format::Text && !format.is_rewritable())
}

/// Lists the files under `arguments`, each with its destination. `inputs` has every path that the command reads.
pub fn plan(
    arguments: &[PathBuf],
    output: Option<&Path>,
    inputs: &[&Path],
    format: Option<Format>,
    context: &mut Context,
) -> Result<Vec<Job>> {
    let Some(output) = output.filter(|&output| output != Path::new("-")) else {
        return Ok(context
            .expand_folders(arguments)
            .into_iter()
            .map(|input| Job { input, output: None })
            .collect());
    };
    let names_folder =
        output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator);
    if let [input] = arguments
        && !input.is_dir()
        && !names_folder
    {
        check_output_path(output, inputs)?;
        return Ok(vec![Job { input: input.clone(), output: Some(output.to_owned()) }]);
    }

    let shown = output.display();
    ensure!(
        output.is_dir() || !output.exists(),
        "{shown}: this is a file, and several inputs need a folder"
    );
    let mut jobs = Vec::new();
    for argument in arguments {
        ensure!(
            argument != Path::new("-"),
            "standard input has no name to write under {shown}: give it alone, with a file for -o"
        );
        ensure!(
            !(argument.is_dir() && resolved(output).starts_with(resolved(argument))),
            "{shown}: the output would replace inputs or lie among them; name a folder outside {}",
            argument.display()
        );
        for input in context.expand_folders(std::slice::from_ref(argument)) {
            let mut name = relative_name(argument, &input, arguments.len() == 1);
            if loses_markup(&input, format, context) {
                name = uncompressed_name(&name).with_extension("txt");
            }
            jobs.push(Job { input, output: Some(output.join(name)) });
        }
    }
    let read: HashSet<PathBuf> =
        jobs.iter().map(|job| &*job.input).chain(inputs.iter().copied()).map(resolved).collect();
    let mut sources = HashMap::new();
    for (input, output) in jobs.iter().filter_map(|job| Some((&job.input, job.output.as_ref()?))) {
        let target = resolved(output);
        ensure!(
            !read.contains(&target),
            "{}: this would overwrite an input; name another folder",
            output.display()
        );
        if let Some(other) = sources.insert(target, input) {
            bail!(
                "{} and {} would both be written to {}: correct them separately",
                other.display(),
                input.display(),
                output.display()
            );
        }
    }
    Ok(jobs)
}

/// Checks the path of the page of changes, which must be neither one of `inputs` nor the output of one of `jobs`.
pub fn check_page_path(path: &Path, inputs: &[&Path], jobs: &[Job]) -> Result<()> {
    let outputs = || jobs.iter().flat_map(|job| &job.output);
    // The page may go into a folder that the corrected files are about to create.
    let is_in_new_folder = path.parent().is_some_and(|folder| {
        folder != Path::new("")
            && !folder.exists()
            && outputs().any(|output| output.parent() == Some(folder))
    });
    if !is_in_new_folder {
        check_output_path(path, inputs)?;
    }
    let target = resolved(path);
    let is_taken = outputs().any(|output| resolved(output) == target);
    ensure!(
        !is_taken,
        "{}: corrected text is written there too; name another file",
        path.display()
    );
    Ok(())
}
