//! `noisy inspect`: lists, draws or exports what a model has learned.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use noisy_io::diagnostic::{Diagnostic, Kind};
use noisy_kit::AnyModel;
use noisy_report::{confusion_matrix_svg, edit_label};

use crate::context::Context;
use crate::files::{check_output_path, load_model};
use crate::output::Cell::{Number, Ratio, Text};
use crate::output::OutputFormat;

/// The extensions of picture formats other than SVG.
const OTHER_PICTURE_EXTENSIONS: [&str; 13] =
    ["png", "jpg", "jpeg", "gif", "bmp", "webp", "avif", "tif", "tiff", "pdf", "eps", "ps", "svgz"];

/// List the errors that a model has learned, or export the whole model with --json
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  noisy inspect ocr.model --picture errors.svg")]
pub struct Args {
    /// A model file, or a model exported as JSON
    model: PathBuf,
    /// Number of errors to list
    #[arg(long, value_name = "K", default_value_t = 20)]
    top: usize,
    /// Draw the listed errors as a confusion matrix in this SVG file
    #[arg(long, value_name = "FILE")]
    picture: Option<PathBuf>,
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let model = load_model(&args.model)?;
    let errors = model.errors(args.top);
    if let Some(path) = &args.picture {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        ensure!(
            !OTHER_PICTURE_EXTENSIONS.contains(&&*extension),
            "{}: the picture can only be SVG; name it {}",
            path.display(),
            path.with_extension("svg").display()
        );
        check_output_path(path, &[&args.model])?;
        let title = format!("Errors learned by {}", args.model.display());
        let svg = confusion_matrix_svg(&title, &errors)?;
        noisy_kit::write_atomically(path, svg.as_bytes())?;
    }
    if context.out.is_json() && matches!(model, AnyModel::Corrector(_)) {
        let problem = "only the corrector's error model is exported, without its language model";
        context.warn(Diagnostic::new(Kind::PartialOutput, problem));
    }
    let out = &mut context.out;
    if out.is_json() {
        return Ok(out.json_text(&model.to_json()?)?);
    }
    let on_terminal = out.format == OutputFormat::Terminal;
    if on_terminal {
        let heading = format!(
            "A {} model with {} symbols. ∅ is the empty string, and ␣ is a space.\n\n",
            model.kind(),
            model.alphabet_size()
        );
        out.raw(heading.as_bytes())?;
    }
    out.header(&["Truth", "Observed", "Probability", "Count"])?;
    for error in errors {
        let [from, to] =
            [error.from, error.to].map(|text| if on_terminal { edit_label(&text) } else { text });
        let count = error.count.map(|count| if on_terminal { count.round() } else { count });
        out.row(&[Text(&from), Text(&to), Ratio(Some(error.probability)), Number(count)])?;
    }
    Ok(())
}
