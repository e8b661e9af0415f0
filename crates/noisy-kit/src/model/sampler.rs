//! Draws noisy copies of texts from a model.

use edit_core::engine::lines::{lines_with_ends, split_line_end};

use crate::error::{Error, Result};
use crate::limits::{MAX_SAMPLED_LENGTH, check_length};

/// Draws an observed text for a truth, or returns `None` if the model cannot generate one.
type Draw<'a> = Box<dyn FnMut(&str) -> Option<String> + 'a>;

/// A seeded source of noisy copies, made by [`AnyModel::sampler`](crate::AnyModel::sampler).
pub struct Sampler<'a>(pub(super) Draw<'a>);

impl Sampler<'_> {
    /// Returns a noisy copy of `truth`. An empty text stays empty.
    ///
    /// # Errors
    ///
    /// Fails if `truth` is longer than [`MAX_SAMPLED_LENGTH`], or if the model cannot generate any output for it.
    pub fn sample(&mut self, truth: &str) -> Result<String> {
        check_length(truth, MAX_SAMPLED_LENGTH)?;
        if truth.is_empty() {
            Ok(String::new())
        } else {
            (self.0)(truth).ok_or(Error::CannotSample)
        }
    }

    /// Returns the result of [`sample`](Self::sample) for each line of `text`, with the line's own end appended.
    pub fn sample_lines(&mut self, text: &str) -> impl Iterator<Item = Result<String>> {
        let lines = lines_with_ends(text).map(split_line_end);
        lines.map(|(content, end)| Ok(self.sample(content)? + end))
    }
}
