//! Progress on standard error: a bar on a terminal, and a line for each tenth in a log.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(name: &'static str, work: usize) -> Self {
        let style = ProgressStyle::with_template("{prefix} [{bar:30}] {percent}% {elapsed} {msg}")
            .expect("the template is valid")
            .progress_chars("=> ");
        let bar = ProgressBar::new(work.max(1) as u64).with_style(style).with_prefix(name);
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    /// Counts `work` as done.
    pub fn advance(&self, work: usize, what: String) {
        let tenths = || 10 * self.0.position() / self.0.length().unwrap_or(1);
        let before = tenths();
        self.0.inc(work as u64);
        if self.0.is_hidden() && tenths() > before {
            eprintln!("{}: {}% ({what})", self.0.prefix(), 10 * tenths());
        }
        self.0.set_message(what);
    }
}
