//! Reads the pairs to train on: a table, or a truth and an observed text that are cut into pairs.

use std::path::Path;

use anyhow::{Result, ensure};
use noisy_io::diagnostic::{ColumnRole, Diagnostic, Kind, Setting};

use super::args::Args;
use crate::context::Context;
use crate::text_pairs::PairSource;
use crate::training_pairs::{LeftOut, cut_into_pairs};

/// The pairs, and where each came from.
#[derive(Default)]
pub struct TrainingPairs {
    /// The name of the table or of the observed text, for messages.
    pub file: String,
    /// Each truth, observed text and weight.
    pub rows: Vec<(String, String, f64)>,
    /// The line of each row in its table, or the name of its page.
    places: Vec<String>,
}

fn looks_like_weight_column(name: &str) -> bool {
    ["weight", "count", "frequency"].contains(&&*name.trim().to_lowercase())
}

impl TrainingPairs {
    /// Reads the pairs that `args` name, which may be none.
    pub fn read(args: &Args, context: &mut Context) -> Result<Self> {
        let Some(input) = args.input() else { return Ok(Self::default()) };
        let file = args.observed.as_deref().unwrap_or(input).display().to_string();
        let mut pairs = Self { file, ..Self::default() };
        match &args.observed {
            Some(observed) => pairs.cut(&args.files.source(input, observed), context)?,
            None => pairs.read_table(args, input, context)?,
        }
        Ok(pairs)
    }

    /// Describes where the pair at `index` came from.
    pub fn location(&self, index: usize) -> String {
        format!("{}:{}", self.file, self.places[index])
    }

    fn read_table(&mut self, args: &Args, path: &Path, context: &Context) -> Result<()> {
        ensure!(
            !path.is_dir(),
            "{}: this is a folder, not a table of pairs: give the observed text after the truth, or pass it \
             to --noisy if there is no truth",
            self.file
        );
        let mut layout = args.table.layout();
        layout.weight = args.weight_column.clone();
        let table = context.files.open(path)?.pairs(&layout)?;
        context.warn_all(&table.warnings);
        if args.weight_column.is_none()
            && let Some(name) =
                table.other_columns.iter().find(|name| looks_like_weight_column(name))
        {
            let warning = Diagnostic::new(Kind::TableLayout, "each pair is counted once")
                .when("to use the weights")
                .remedy(Setting::Column(ColumnRole::Weight, Some(name.trim().into())));
            context.warn(warning.at(&self.file));
        }
        for pair in table.rows {
            self.places.push(pair.line.to_string());
            self.rows.push((pair.truth, pair.observed, pair.weight));
        }
        Ok(())
    }

    fn cut(&mut self, source: &PairSource, context: &mut Context) -> Result<()> {
        let mut left_out = LeftOut::default();
        source.process(context, cut_into_pairs, |_, _, page| {
            left_out.add(&page);
            for (truth, observed) in page.pairs {
                self.places.push(page.name.clone());
                self.rows.push((truth, observed, 1.0));
            }
            Ok(())
        })?;
        ensure!(!context.failed, "no model was trained, because some of the pages cannot be read");
        if let Some(description) = left_out.describe() {
            context.inform(format!("{description} `noisy pairs --left-out` shows them."));
        }
        Ok(())
    }
}
