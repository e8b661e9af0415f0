//! Prints the texts of several files, one after another.

use std::io;

use edit_core::engine::lines::ends_with_line_end;
use noisy_report::escape_controls;

use crate::output::{Output, OutputFormat};

#[derive(Default)]
pub struct TextPrinter {
    /// Whether the text so far ends within a line.
    is_line_open: bool,
}

impl TextPrinter {
    /// Ends the current line if it is open, so that the next file starts on a line of its own.
    pub fn end_line(&mut self, out: &mut Output) -> io::Result<()> {
        self.print(out, if self.is_line_open { "\n" } else { "" })
    }

    /// Prints `text`. On a terminal, control characters other than line ends and tabs are made visible.
    pub fn print(&mut self, out: &mut Output, text: &str) -> io::Result<()> {
        if !text.is_empty() {
            self.is_line_open = !ends_with_line_end(text);
        }
        if out.format != OutputFormat::Terminal {
            return out.raw(text.as_bytes());
        }
        for run in text.split_inclusive(['\n', '\t']) {
            let visible = run.trim_end_matches(['\r', '\n', '\t']);
            out.raw([&escape_controls(visible), &run[visible.len()..]].concat().as_bytes())?;
        }
        Ok(())
    }
}
