//! `noisy pairs`: aligns pages and splits them into training pairs.

use anyhow::Result;
use serde_json::json;

use crate::context::Context;
use crate::options::PairInputArgs;
use crate::output::Cell::Text;
use crate::training_pairs::{LeftOut, cut_into_pairs};

/// Align recognised text with its ground truth, and split them into line-sized training pairs
#[derive(Debug, clap::Args)]
#[command(after_help = "Example:\n  noisy pairs truth/ alto/ > pairs.tsv")]
pub struct Args {
    /// Print the passages that were left out because the two texts differ too much, instead of the
    /// pairs
    #[arg(long)]
    left_out: bool,
    #[command(flatten)]
    inputs: PairInputArgs,
}

pub fn run(args: &Args, context: &mut Context) -> Result<()> {
    let mut pair_count = 0;
    let mut left_out = LeftOut::default();
    context.out.header(&["Truth", "Observed"])?;
    args.inputs.source().process(context, cut_into_pairs, |context, _, cut| {
        pair_count += cut.pairs.len();
        left_out.add(&cut);
        let out = &mut context.out;
        for (truth, observed) in if args.left_out { &cut.left_out } else { &cut.pairs } {
            if out.is_json() {
                out.json(&json!({ "truth": truth, "observed": observed, "page": cut.name }))?;
            } else {
                out.row(&[Text(truth), Text(observed)])?;
            }
        }
        Ok(())
    })?;
    context.out.flush()?;
    context.inform(match left_out.describe() {
        None => format!("Pairs: {pair_count}. Nothing was left out."),
        Some(description) => {
            format!("Pairs: {pair_count}. {description} Use --left-out to see them.")
        }
    });
    Ok(())
}
