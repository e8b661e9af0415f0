use anyhow::Result;
use hier_align::{Evaluator, Unit};
use serde_json::json;

use crate::context::Context;
use crate::output::Cell::Text;
use crate::page_files::PageFiles;

/// Cut a truth and its OCR into pairs of about a line, to train on
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  noisy pairs truth/ alto/ > pairs.tsv")]
pub struct Options {
    /// Print the stretches that do not correspond, in place of the pairs
    #[arg(long)]
    left_out: bool,
    #[command(flatten)]
    files: PageFiles,
}

pub fn run(options: &Options, context: &mut Context) -> Result<()> {
    let (evaluator, mut pairs, mut stretches, mut characters) =
        (Evaluator::new().unit(Unit::Char), 0, 0, [0, 0]);
    let owned = |all: Vec<(&str, &str)>| {
        Vec::from_iter(all.into_iter().map(|(truth, observed)| [truth, observed].map(String::from)))
    };
    context.out.header(&["Truth", "Observed"])?;
    options.files.each(
        context,
        options.files.options(),
        |_, [truth, observed]| {
            let comparison = evaluator.compare(truth.text(), observed.text());
            let cut = comparison.pairs();
            (owned(cut.pairs), owned(cut.left_out))
        },
        |context, source, (kept, left_out)| {
            (pairs, stretches) = (pairs + kept.len(), stretches + left_out.len());
            characters = [0, 1].map(|side| {
                characters[side]
                    + left_out.iter().map(|pair| pair[side].chars().count()).sum::<usize>()
            });
            for [truth, observed] in if options.left_out { &left_out } else { &kept } {
                match context.out.is_json() {
                    true => context.out.json(
                        &json!({ "truth": truth, "observed": observed, "page": source.name }),
                    )?,
                    false => context.out.row(&[Text(truth), Text(observed)])?,
                }
            }
            Ok(())
        },
    )?;
    context.out.flush()?;
    let [truth, observed] = characters;
    context.say(match stretches {
        0 => format!("Pairs: {pairs}. Nothing is left out."),
        _ => format!("Pairs: {pairs}. Stretches left out as not corresponding: {stretches}, with {truth} characters of truth and {observed} observed; --left-out shows them."),
    });
    Ok(())
}
