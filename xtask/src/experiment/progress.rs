//! Progress on standard error: a bar on a terminal, and otherwise a line at every 10%.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

pub struct Progress(ProgressBar);

impl Progress {
    /// Starts reporting on a job of `total_work` units.
    pub fn new(name: &'static str, total_work: usize) -> Self {
        let style = ProgressStyle::with_template("{prefix} [{bar:30}] {percent}% {elapsed} {msg}")
            .expect("the template is valid")
            .progress_chars("=> ");
        let bar = ProgressBar::new(total_work.max(1) as u64).with_style(style).with_prefix(name);
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    /// Records that `work` more units are done, and shows `message`.
    pub fn advance(&self, work: usize, message: String) {
        let tenths = || 10 * self.0.position() / self.0.length().unwrap_or(1);
        let before = tenths();
        self.0.inc(work as u64);
        if self.0.is_hidden() && tenths() > before {
            eprintln!("{}: {}% ({message})", self.0.prefix(), 10 * tenths());
        }
        self.0.set_message(message);
    }
}
