//! `noisy pairs`: aligns pages and splits them into training pairs.

use anyhow::Result;
use hier_align::{Evaluator, Unit};
use serde_json::json;

use crate::context::Context;
use crate::output::Cell::Text;
use crate::page_pairs::PagePairArgs;

/// Align OCR output with its ground truth, and split them into line-sized training pairs
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  noisy pairs truth/ alto/ > pairs.tsv")]
pub struct Args {
    /// Print the passages that were left out because the two texts differ too much, instead of the
    /// pairs
    #[arg(long)]
    left_out: bool,
    #[command(flatten)]
    inputs: PagePairArgs,
}

fn to_owned_pairs(pairs: Vec<(&str, &str)>) -> Vec<(String, String)> {
    pairs.into_iter().map(|(truth, observed)| (truth.into(), observed.into())).collect()
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let evaluator = Evaluator::new().unit(Unit::Char);
    let mut pair_count = 0;
    let mut left_out_count = 0;
    let mut left_out_truth_length = 0;
    let mut left_out_observed_length = 0;
    context.out.header(&["Truth", "Observed"])?;
    args.inputs.process_pages(
        context,
        args.inputs.document_options(),
        |_, [truth, observed]| {
            let comparison = evaluator.compare(truth.text(), observed.text());
            let split = comparison.pairs();
            (to_owned_pairs(split.pairs), to_owned_pairs(split.left_out))
        },
        |context, files, (pairs, left_out)| {
            pair_count += pairs.len();
            left_out_count += left_out.len();
            for (truth, observed) in &left_out {
                left_out_truth_length += truth.chars().count();
                left_out_observed_length += observed.chars().count();
            }
            let out = &mut context.out;
            for (truth, observed) in if args.left_out { &left_out } else { &pairs } {
                if out.is_json() {
                    out.json(&json!({ "truth": truth, "observed": observed, "page": files.name }))?;
                } else {
                    out.row(&[Text(truth), Text(observed)])?;
                }
            }
            Ok(())
        },
    )?;
    context.out.flush()?;
    context.inform(match left_out_count {
        0 => format!("Pairs: {pair_count}. Nothing was left out."),
        _ => format!(
            "Pairs: {pair_count}. Passages left out because the texts differ too much: \
             {left_out_count} ({left_out_truth_length} characters of ground truth, \
             {left_out_observed_length} of observed text). Use --left-out to see them."
        ),
    });
    Ok(())
}
